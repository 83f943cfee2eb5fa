/* The public call that counts a code's light words. */
#include "estimate/call.h"
#include "spectrum/of_code.h"

#include <string.h>

/* In units of about a nanosecond of one core. */
static const uint64_t WORK_LIMITS[] = {[POLARCONS_QUICK] = 500000000,
                                       [POLARCONS_NORMAL] = 100000000000,
                                       [POLARCONS_THOROUGH] = 2000000000000};

static bool poll(void *context, double done) {
    const polarcons_options *options = context;
    return options->progress == NULL ||
           options->progress(options->progress_context, "counting words", done);
}

polarcons_status polarcons_code_spectrum(const polarcons_code *code,
                                         const polarcons_options *options, uint32_t max_weight,
                                         uint64_t *counts, polarcons_spectrum *result) {
    if (code == NULL || counts == NULL || result == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (code->n > POLARCONS_MAX_PARITY_LENGTH) {
        return POLARCONS_BAD_LENGTH;
    }
    call_state run;
    TRY(call_begin(&run, options, PURPOSE_MEASURE));
    const spectrum_order order = {.max_weight = max_weight,
                                  .max_work = WORK_LIMITS[run.options.effort],
                                  .threads = run.options.threads,
                                  .poll = poll,
                                  .context = &run.options};
    arena memory = {0};
    light_words words;
    polarcons_status status = spectrum_of_code(code, &order, &words, &memory);
    if (status == POLARCONS_OK) {
        memset(counts, 0, sizeof *counts * (code->shape.length + 1));
        memcpy(counts, words.counts, sizeof *counts * (words.top + 1));
        const polarcons_spectrum found = {.size = sizeof found,
                                          .max_weight = words.top,
                                          .exact_below = words.exact_below,
                                          .complete = words.complete};
        status = sized_copy(result, &found) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
    }
    return arena_finish(&memory, status);
}
