/* usage: hidden speed | hidden design CRC_BITS EFFORT SEED
 * Measures the callback for a caller's own decoder, at N = 256 and K = 128.
 *   speed   the seconds that the example's SC takes to temper 5G's code at 4 dB
 *   design  the mask and the figures of `refined` at 1e-7, for SCL with L = 4 behind the
 *           callback. CRC_BITS is 0 or 16, and EFFORT a polarcons_effort. */
#include "../examples/decoder/sc_decoder.h"
#include "polarcons.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static atomic_ullong frames_seen;

static void require(polarcons_status status) {
    if (status != POLARCONS_OK) {
        fprintf(stderr, "hidden: %s\n", polarcons_status_text(status));
        exit(1);
    }
}

static bool by_example(void *context, const polarcons_batch *batch) {
    const sc_code *code = context;
    float llr[2 * 256];
    for (size_t i = 0; i < batch->frames; i++) {
        memcpy(llr, batch->llrs + i * code->n, sizeof *llr * code->n);
        batch->accepted[i] = sc_decode(code, llr, batch->messages + i * code->k);
    }
    return true;
}

static bool by_list(void *context, const polarcons_batch *batch) {
    polarcons_options options;
    polarcons_options_defaults(&options, sizeof options);
    options.threads = 1;
    frames_seen += batch->frames;
    return polarcons_frames_decode_checked(batch->code, context, &options, batch->frames,
                                           batch->llrs, batch->messages,
                                           batch->accepted) == POLARCONS_OK;
}

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void time_example(const polarcons_shape *shape, polarcons_decoder *decoder,
                         const polarcons_channel *channel, polarcons_options *options) {
    static sc_code example = {.n = 256, .k = 128, .limit = INFINITY};
    polarcons_code *code = NULL;
    options->method = POLARCONS_5G;
    require(polarcons_code_construct(shape, NULL, NULL, options, &code, NULL, NULL));
    memcpy(example.mask, polarcons_code_mask(code), example.n);
    decoder->decode = by_example;
    decoder->decode_context = &example;
    options->estimator = POLARCONS_TEMPER;
    polarcons_bler result = {.size = sizeof result};
    const double start = seconds_now();
    require(polarcons_bler_estimate(code, decoder, channel, options, &result));
    printf("%.2f s, %.0f decodes, BLER %.3e\n", seconds_now() - start, (double)result.frames,
           result.bler);
    polarcons_code_destroy(code);
}

static void design(const polarcons_shape *shape, polarcons_decoder *decoder,
                   const polarcons_channel *channel, polarcons_options *options) {
    static polarcons_decoder list;
    polarcons_decoder_defaults(&list, sizeof list);
    list.kind = POLARCONS_SCL;
    decoder->decode = by_list;
    decoder->decode_context = &list;
    options->target_bler = 1e-7;
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    polarcons_bler estimate = {.size = sizeof estimate};
    require(polarcons_code_construct(shape, decoder, channel, options, &code, &report, &estimate));
    for (uint32_t i = 0; i < polarcons_code_mask_length(code); i++) {
        putchar('0' + polarcons_code_mask(code)[i]);
    }
    printf("\n# %.3f dB (%.3f to %.3f), %.3f +- %.3f over the classical code; %.3g decodes, %.3g "
           "through the callback\n",
           report.point, report.point_low, report.point_high, report.classical_gain_db,
           report.classical_gain_margin_db, (double)report.decodes, (double)frames_seen);
    polarcons_code_destroy(code);
}

int main(int count, char **words) {
    polarcons_shape shape;
    polarcons_decoder decoder;
    polarcons_options options;
    polarcons_channel *channel = NULL;
    polarcons_shape_defaults(&shape, sizeof shape);
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    polarcons_options_defaults(&options, sizeof options);
    decoder.kind = POLARCONS_EXEC;
    require(polarcons_channel_create(POLARCONS_AWGN, 4, &channel));
    if (count == 5 && strcmp(words[1], "design") == 0) {
        shape.crc_bits = (uint32_t)strtoul(words[2], NULL, 10);
        shape.crc_polynomial = shape.crc_bits > 0 ? 0x1021 : 0;
        options.effort = (polarcons_effort)strtoul(words[3], NULL, 10);
        options.seed = strtoull(words[4], NULL, 10);
        design(&shape, &decoder, channel, &options);
    } else {
        require(count == 2 && strcmp(words[1], "speed") == 0 ? POLARCONS_OK
                                                             : POLARCONS_BAD_ARGUMENT);
        time_example(&shape, &decoder, channel, &options);
    }
    polarcons_channel_destroy(channel);
    return 0;
}
