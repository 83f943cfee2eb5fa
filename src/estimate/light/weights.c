/* The public call that counts a code's light words. */
#include "job/job.h"
#include "spectrum/of_code.h"

#include <string.h>

/* The most work that the count may do at each effort. A unit is about a nanosecond of one core. */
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

/* Combines the segments' weight counts into those of the block. A codeword of the block consists of
 * one word of each segment. Some of those may be zero, but not all. On entry, `counts` holds the
 * counts of the last segment. */
static polarcons_status add_segments(const polarcons_code *code, spectrum_order order,
                                     light_words *words, uint64_t *counts, arena *memory) {
    for (uint32_t index = code->framing.segments - 1; index-- > 0;) {
        light_words own = *words;
        if (code_segment(code, index) != code) {
            order.max_weight = MAX(words->top, 1);
            TRY(spectrum_of_code(code_segment(code, index), &order, &own, memory));
        }
        for (uint32_t sum = words->top + 1; sum-- > 0;) {
            uint64_t total = counts[sum];
            for (uint32_t a = 0; a <= MIN(own.top, sum); a++) {
                total = add_product(total, own.counts[a], counts[sum - a]);
                total = add_product(total, own.counts[a], a == sum);
            }
            counts[sum] = total;
        }
        words->complete &= own.complete;
        words->exact_below = MIN(words->exact_below, own.exact_below);
    }
    return POLARCONS_OK;
}

polarcons_status polarcons_code_spectrum(const polarcons_code *code,
                                         const polarcons_options *options, uint32_t max_weight,
                                         uint64_t *counts, polarcons_spectrum *result) {
    if (counts == NULL || result == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    code_job job;
    TRY(job_begin(&job, POLARCONS_TO_COUNT_SPECTRUM, code, NULL, NULL, options));
    const spectrum_order order = {.max_weight = max_weight,
                                  .max_work = WORK_LIMITS[job.run.options.effort],
                                  .threads = job.run.options.threads,
                                  .poll = poll,
                                  .context = &job.run.options};
    arena memory = {0};
    light_words words;
    polarcons_status status = spectrum_of_code(code, &order, &words, &memory);
    if (status == POLARCONS_OK) {
        memset(counts, 0, sizeof *counts * (code->shape.length + 1));
        memcpy(counts, words.counts, sizeof *counts * (words.top + 1));
        status = add_segments(code, order, &words, counts, &memory);
        *result =
            (polarcons_spectrum){sizeof *result, words.top, words.exact_below, words.complete};
    }
    return arena_finish(&memory, status);
}
