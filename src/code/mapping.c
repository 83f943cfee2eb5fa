#include "code/code.h"

#include <math.h>

uint32_t shape_level_at(const polarcons_shape *shape, uint32_t place) {
    return shape->multilevel ? place / (shape->length / shape_levels(shape))
                             : place % symbol_bits(shape->modulation) / 2;
}

static bool levels_fit(const polarcons_shape *shape) {
    return shape->modulation != POLARCONS_BPSK && shape->nr == POLARCONS_CHAIN_NONE &&
           !shape_has_pattern(shape) && shape->pac_polynomial == 0 && !shape->systematic;
}

/* BPSK keeps the value 0, which is all that its older shapes have. */
polarcons_status shape_settle_modulation(polarcons_shape *shape) {
    if ((uint32_t)shape->modulation > POLARCONS_256QAM ||
        (uint32_t)shape->interleaver > POLARCONS_INTERLEAVE_BLOCKS) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (shape->multilevel && !levels_fit(shape)) {
        return POLARCONS_BAD_MODULATION;
    }
    if (shape->modulation == POLARCONS_BPSK) {
        const bool interleaves = shape->interleaver > POLARCONS_INTERLEAVE_NONE;
        shape->interleaver = POLARCONS_INTERLEAVE_USUAL;
        return interleaves ? POLARCONS_BAD_MODULATION : POLARCONS_OK;
    }
    if (shape->nr != POLARCONS_CHAIN_NONE) {
        shape->interleaver = chain_interleaver(shape->nr);
    } else if (shape->interleaver == POLARCONS_INTERLEAVE_USUAL) {
        const bool unequal = shape->modulation > POLARCONS_QPSK && !shape->multilevel;
        shape->interleaver = unequal ? POLARCONS_INTERLEAVE_TRIANGLE : POLARCONS_INTERLEAVE_NONE;
    }
    return shape->length % symbol_bits(shape->modulation) == 0 ? POLARCONS_OK
                                                               : POLARCONS_BAD_LENGTH;
}

/* TS 38.211, 5.1.3 to 5.1.6: each digit says on which side of a threshold the rest lies. */
static double gray_amplitude(uint32_t digits, uint32_t label) {
    double size = 1;
    for (uint32_t k = digits - 1; k > 0; k--) {
        size = (1U << (digits - k)) + (label >> k & 1 ? size : -size);
    }
    return label & 1 ? -size : size;
}

void label_amplitudes(uint32_t digits, bool multilevel, double *amplitudes) {
    const double count = 1U << digits;
    const double unit = sqrt(1.5 / (count * count - 1));
    for (uint32_t label = 0; label < 1U << digits; label++) {
        amplitudes[label] =
            unit * (multilevel ? 2.0 * label + 1 - count : gray_amplitude(digits, label));
    }
}

/* BPSK sends one bit on both I and Q. */
polarcons_status polarcons_code_modulate(const polarcons_code *code, const uint8_t *transmitted,
                                         float *symbols) {
    if (code == NULL || transmitted == NULL || symbols == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const polarcons_shape *shape = &code->shape;
    const uint32_t length = code->shown.length;
    const uint32_t digits = MAX(1, label_digits(shape->modulation));
    double amplitudes[MOST_AMPLITUDES];
    label_amplitudes(digits, shape->multilevel, amplitudes);
    for (uint32_t j = 0; j < 2 * length / symbol_bits(shape->modulation); j++) {
        uint32_t label = 0;
        for (uint32_t level = 0; level < digits; level++) {
            const uint32_t place = shape->modulation == POLARCONS_BPSK
                                       ? j / 2
                                       : digit_place(digits, shape->multilevel, length, j, level);
            if (transmitted[place] > 1) {
                return POLARCONS_BAD_ARGUMENT;
            }
            label |= (uint32_t)transmitted[place] << level;
        }
        symbols[j] = (float)amplitudes[label];
    }
    return POLARCONS_OK;
}
