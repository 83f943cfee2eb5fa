#include "run/call.h"

#include "support/cores.h"
#include "support/hash.h"
#include "support/parallel.h"

#include <string.h>

static const polarcons_options DEFAULTS = {.size = sizeof DEFAULTS, .seed = 1, .precision = 0.2};

void polarcons_options_defaults(polarcons_options *options, size_t size) {
    sized_init(options, size, &DEFAULTS);
}

static bool options_fit(const polarcons_options *o) {
    const bool target_fits = o->target_bler == 0 ||
                             (o->target_bler >= POLARCONS_MIN_TARGET_BLER && o->target_bler <= 0.5);
    return o->threads <= POLARCONS_MAX_THREADS && (uint32_t)o->estimator <= POLARCONS_RARE &&
           (uint32_t)o->method <= POLARCONS_RM_POLAR && (uint32_t)o->effort <= POLARCONS_THOROUGH &&
           o->precision > 0 && o->precision < 1e3 && o->max_undetected >= 0 && target_fits;
}

polarcons_status call_begin(call_state *run, const polarcons_options *options,
                            call_purpose purpose) {
    *run = (call_state){.options = DEFAULTS,
                        .used.streams = (uint64_t)purpose << 48,
                        .threshold_limit = UINT64_MAX,
                        .stage = "simulating"};
    if ((options != NULL && !sized_copy(&run->options, options)) || !options_fit(&run->options)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (run->options.threads == 0) {
        const uint32_t cores = usable_cores();
        run->options.threads = MIN(cores, POLARCONS_MAX_THREADS);
    }
    run->kernel = kernel_select(run->options.isa);
    return run->kernel != NULL ? POLARCONS_OK : POLARCONS_NO_ISA;
}

static uint64_t hash_numbers(uint64_t hash, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[i], sizeof bits);
        hash = hash_mix(hash, bits);
    }
    return hash;
}

static uint64_t hash_options(uint64_t hash, const polarcons_options *o) {
    const double numbers[] = {o->estimator,   o->method,         o->tv_alphabet,
                              o->effort,      o->search_crc,     o->precision,
                              o->target_bler, o->max_undetected, o->search_parity};
    hash = hash_mix(hash_mix(hash_mix(hash, o->errors), o->max_frames), o->first_frame);
    hash = hash_bytes(hash + o->count_bit_errors, o->sequence,
                      o->sequence != NULL ? sizeof *o->sequence * o->sequence_length : 0);
    return hash_numbers(hash, numbers, COUNT_OF(numbers));
}

static uint64_t hash_decoder(uint64_t hash, const polarcons_decoder *decoder, uint32_t n) {
    const bool flips = decoder->kind == POLARCONS_DSCF;
    const double numbers[] = {decoder->kind, decoder->arithmetic, decoder->list_size,
                              flips ? decoder->flips : 0, flips ? decoder->alpha : 0};
    const double widths[] = {decoder->channel_bits, decoder->internal_bits, decoder->fraction_bits,
                             decoder->metric_bits};
    hash =
        hash_numbers(hash, widths, decoder->arithmetic == POLARCONS_FIXED ? COUNT_OF(widths) : 0);
    return hash_bytes(hash_numbers(hash, numbers, COUNT_OF(numbers)), decoder->flip_set,
                      flips && decoder->flip_set != NULL ? n : 0);
}

void call_bind(call_state *run, const polarcons_shape *shape, uint32_t n,
               const polarcons_decoder *decoder, const polarcons_channel *channel,
               uint64_t variant) {
    const double numbers[] = {shape->length,         shape->message_bits, shape->crc_bits,
                              shape->crc_polynomial, shape->rate_match,   shape->pac_polynomial,
                              shape->systematic};
    uint64_t hash = hash_numbers(hash_options(variant, &run->options), numbers, COUNT_OF(numbers));
    hash = hash_decoder(hash + shape->nr, decoder, n);
    if (channel != NULL) {
        hash = hash_numbers(hash_mix(hash, channel->kind), &channel->point, 1);
        hash = hash_bytes(hash, channel->pairs, sizeof *channel->pairs * channel->pair_count);
    }
    run->identity = hash;
}

polarcons_status call_end(call_state *run, polarcons_status status) {
    const polarcons_status saved = checkpoint_flush(run->options.checkpoint);
    return status != POLARCONS_OK ? status : saved;
}

uint64_t call_stream(call_state *run) {
    return hash_mix(run->options.seed, run->used.streams++);
}

void call_expect(call_state *run, double decodes) {
    if (!run->forecast_fixed) {
        run->forecast = (double)run->used.decodes + decodes;
    }
}

static bool report_progress(void *context, uint32_t items_started) {
    const call_state *run = context;
    const double spent = (double)run->used.decodes + run->under_way * items_started;
    const double done = spent / MAX(run->forecast, spent * 1.02 + 1);
    return run->options.progress == NULL ||
           run->options.progress(run->options.progress_context, run->stage, done);
}

polarcons_status call_parallel(call_state *run, uint32_t items, double decodes_each,
                               void (*work)(void *context, uint32_t worker, uint32_t item),
                               void *context) {
    run->under_way = decodes_each;
    const parallel_job job = {work, context, items, run->options.threads, report_progress, run};
    return parallel_run(&job) ? POLARCONS_OK : POLARCONS_CANCELLED;
}

static polarcons_status resume(call_state *run, loop_record *record) {
    return checkpoint_open(run->options.checkpoint, run->options.seed, run->identity, &run->used,
                           record);
}

polarcons_status call_resume(call_state *run, void *state, size_t size, loop_record *record) {
    *record = (loop_record){.state = state, .size = size};
    return resume(run, record);
}

polarcons_status call_resume_unchanged(call_state *run, void *state, size_t size,
                                       loop_record *record) {
    *record = (loop_record){.state = state, .size = size, .unchanged = true};
    return resume(run, record);
}

polarcons_status call_store(call_state *run, const loop_record *record) {
    return checkpoint_store(run->options.checkpoint, &run->used, record);
}
