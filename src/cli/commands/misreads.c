/* Decodes the first frames of decode's input again with another sign, bit order or scale. The input
 * is refused if one of those readings fits far better. */
#include "cli/commands/frames.h"

#include "cli/output/messages.h"
#include "code/mapping.h"
#include "decoder/decoder.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PROBED_FRAMES = 16 };

/* The evidence, in bits, that another reading needs: 10 bits are a likelihood ratio of 1024. */
static const double TELLING_BITS = 10;

static size_t frames_to_probe(const misread_probe *probe, size_t count) {
    return given(probe->args, OPTION_AS_IS) ? 0 : MIN(count, PROBED_FRAMES - probe->probed);
}

/* Whether the rescued frames are too many for chance. A decoder that tests many candidates against
 * the CRC passes more frames by chance. */
static bool is_telling(const misread_probe *probe, uint32_t rescued) {
    const polarcons_decoder *decoder = &probe->record->decoder;
    const double offers = (decoder_takes(decoder, SETTING_LIST_SIZE) ? decoder->list_size : 1) +
                          (decoder_takes(decoder, SETTING_FLIPS) ? decoder->flips : 0);
    return 2 * rescued > probe->probed &&
           rescued * (probe->record->shape.crc_bits - log2(offers)) >= TELLING_BITS;
}

void probe_llrs(misread_probe *probe, bool is_recovered, size_t count, const float *llrs,
                const uint8_t *passed) {
    const run_record *record = probe->record;
    const uint32_t length =
        is_recovered ? shape_recovered_length(&record->shape) : record->shape.length;
    const input_kind input = (input_kind)probe->args->values[OPTION_INPUT].count;
    const bool applies[OTHER_READINGS] = {input <= INPUT_LOGITS || input == INPUT_FLOAT32,
                                          frames_can_be_reversed(&record->shape)};
    count = frames_to_probe(probe, count);
    float *other = allocate(length, sizeof *other);
    uint8_t *message = allocate(record->shape.message_bits, 1);
    for (size_t i = 0; i < count * OTHER_READINGS; i++) {
        const size_t frame = i / OTHER_READINGS;
        const size_t reading = i % OTHER_READINGS;
        if (passed[frame] || !applies[reading]) {
            continue;
        }
        for (uint32_t j = 0; j < length; j++) {
            const float llr = llrs[frame * length + j];
            other[j] = reading == OTHER_SIGN ? 0 - llr : llr;
        }
        if (reading == OTHER_ORDER) {
            frame_reverse(other, length, sizeof *other);
        }
        uint8_t passes = 0;
        require((is_recovered ? polarcons_recovered_decode : polarcons_frames_decode_checked)(
            probe->code, &record->decoder, &record->options, 1, other, message, &passes));
        probe->rescued[reading] += passes;
    }
    free(other);
    free(message);
    probe->probed += (uint32_t)count;
    if (is_telling(probe, probe->rescued[OTHER_SIGN]) && input == INPUT_FLOAT32) {
        doubt("%s: the first frames pass the CRC only with the opposite sign; negate the values, "
              "so that a positive one means 0",
              probe->name);
    } else if (is_telling(probe, probe->rescued[OTHER_SIGN])) {
        doubt("%s: %" PRIu32 " of the first %" PRIu32
              " frames pass the CRC only with the opposite sign; if a positive value means %d, %s "
              "--input logits",
              probe->name, probe->rescued[OTHER_SIGN], probe->probed, input != INPUT_LOGITS,
              input == INPUT_LOGITS ? "drop" : "add");
    }
    if (is_telling(probe, probe->rescued[OTHER_ORDER])) {
        const bool is_reversed = given(probe->args, OPTION_BIT_REVERSED);
        doubt("%s: %" PRIu32 " of the first %" PRIu32
              " frames pass the CRC only in %s order; %s --bit-reversed",
              probe->name, probe->rescued[OTHER_ORDER], probe->probed,
              is_reversed ? "natural" : "bit-reversed", is_reversed ? "drop" : "add");
    }
}

/* Sums over the values of I and Q: of the received y and the decided x. */
typedef struct {
    double yy, xy, xx;
} symbol_fit;

static symbol_fit fit_of(const misread_probe *probe, size_t count, const float *symbols,
                         const uint8_t *messages) {
    const polarcons_shape *shape = &probe->record->shape;
    const uint32_t values = shape_amplitudes(shape);
    uint8_t *bits = allocate(shape->length, 1);
    float *x = allocate(values, sizeof *x);
    symbol_fit fit = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        require(polarcons_code_encode(probe->code, messages + i * shape->message_bits, bits));
        require(polarcons_code_modulate(probe->code, bits, x));
        for (uint32_t j = 0; j < values; j++) {
            const double y = symbols[i * values + j];
            fit = (symbol_fit){fit.yy + y * y, fit.xy + x[j] * y, fit.xx + (double)x[j] * x[j]};
        }
    }
    free(bits);
    free(x);
    return fit;
}

/* Detects symbols at the wrong scale. Their energy alone is no proof, since noise adds to it and a
 * message may use only the constellation's inner symbols. So the frames are decoded again at the
 * scale that their energy suggests. That scale wins if it gives other messages, whose symbols lie
 * far nearer to the received ones. */
void probe_symbols(misread_probe *probe, size_t count, const float *symbols,
                   const uint8_t *messages) {
    const run_record *record = probe->record;
    count = frames_to_probe(probe, count);
    probe->probed += (uint32_t)count;
    const size_t values = count * shape_amplitudes(&record->shape);
    const symbol_fit own = fit_of(probe, count, symbols, messages);
    const double energy = 2 * own.yy / (double)values;
    if (!(energy > 0 && isfinite(energy))) {
        return;
    }
    float *scaled = allocate(values, sizeof *scaled);
    uint8_t *others = allocate(count, record->shape.message_bits);
    symbol_fit other = own;
    double gain = sqrt(energy);
    /* The first decisions give a better scale for the second. */
    for (int pass = 0; pass < 2 && gain > 0; pass++) {
        for (size_t j = 0; j < values; j++) {
            scaled[j] = (float)(symbols[j] / gain);
        }
        require(polarcons_symbols_decode(probe->code, &record->decoder, &record->options, count,
                                         scaled, NULL, record->point, others, NULL));
        other = fit_of(probe, count, symbols, others);
        gain = other.xy / other.xx;
    }
    const bool differs = memcmp(messages, others, count * record->shape.message_bits) != 0;
    free(scaled);
    free(others);
    const double closer = (own.yy - 2 * own.xy + own.xx) / fmax(0, other.yy - gain * other.xy);
    if (differs && gain > 0 && closer > 2 && (double)values / 2 * log2(closer) > 2 * TELLING_BITS) {
        const double stated =
            given(probe->args, OPTION_GAIN) ? probe->args->values[OPTION_GAIN].real : 1;
        doubt("%s: the symbols have a mean energy of %.4g, and do not fit a constellation whose "
              "energy is %.4g; use --gain %.4g",
              probe->name, energy * stated * stated, stated * stated, gain * stated);
    }
}
