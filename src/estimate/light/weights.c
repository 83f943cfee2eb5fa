/* The public call that counts a code's light words. */
#include "run/call.h"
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

static uint64_t add_product(uint64_t sum, uint64_t a, uint64_t b) {
    return a != 0 && b > (UINT64_MAX - sum) / a ? UINT64_MAX : sum + a * b;
}

/* A word of two segments is a word of each, and one of them may be the zero word. */
static polarcons_status add_first_segment(const polarcons_code *code, spectrum_order order,
                                          light_words *words, uint64_t *counts, arena *memory) {
    light_words first = *words;
    if (code->first_segment != NULL) {
        order.max_weight = MAX(words->top, 1);
        TRY(spectrum_of_code(code->first_segment, &order, &first, memory));
    }
    for (uint32_t a = 0; a <= MIN(first.top, words->top); a++) {
        counts[a] = add_product(counts[a], first.counts[a], 1);
        for (uint32_t b = 0; first.counts[a] > 0 && a + b <= words->top; b++) {
            counts[a + b] = add_product(counts[a + b], first.counts[a], words->counts[b]);
        }
    }
    words->complete &= first.complete;
    words->exact_below = MIN(words->exact_below, first.exact_below);
    return POLARCONS_OK;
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
    if (code->shape.multilevel) {
        return POLARCONS_BAD_MODULATION;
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
        memset(counts, 0, sizeof *counts * (code->shown.length + 1));
        memcpy(counts, words.counts, sizeof *counts * (words.top + 1));
        status =
            code->chain.split ? add_first_segment(code, order, &words, counts, &memory) : status;
    }
    if (status == POLARCONS_OK) {
        const polarcons_spectrum found = {.size = sizeof found,
                                          .max_weight = words.top,
                                          .exact_below = words.exact_below,
                                          .complete = words.complete};
        status = sized_copy(result, &found) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
    }
    return arena_finish(&memory, status);
}
