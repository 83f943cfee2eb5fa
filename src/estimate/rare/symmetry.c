#include "estimate/rare/symmetry.h"

#include "support/hash.h"

#include <string.h>

static uint32_t times_sent(const noise_symmetry *group, uint32_t bit) {
    return group->first[bit + 1] - group->first[bit];
}

noise_symmetry symmetry_create(const polarcons_code *code, arena *memory) {
    noise_symmetry group = {.n = code->coding.n, .digits = code->coding.n - 1};
    group.first = arena_alloc(memory, code->coding.n + 1, sizeof *group.first);
    group.symbols = arena_alloc(memory, code->coding.length, sizeof *group.symbols);
    group.image = arena_alloc(memory, code->coding.n, sizeof *group.image);
    if (memory->failed) {
        return group;
    }
    for (uint32_t j = 0; j < code->coding.length; j++) {
        group.first[code->coding.pattern[j]]++;
    }
    for (uint32_t bit = 0; bit < code->coding.n; bit++) {
        group.first[bit + 1] += group.first[bit];
    }
    for (uint32_t j = code->coding.length; j-- > 0;) {
        group.symbols[--group.first[code->coding.pattern[j]]] = j;
    }
    for (uint32_t digit = 1; digit < code->coding.n; digit *= 2) {
        for (uint32_t bit = 0; bit < code->coding.n; bit++) {
            if (times_sent(&group, bit) != times_sent(&group, bit ^ digit)) {
                group.digits &= ~digit;
            }
        }
    }
    return group;
}

void symmetry_apply(const noise_symmetry *group, uint64_t stream, uint32_t lanes, const float *from,
                    float *to) {
    uint32_t *image = group->image;
    image[0] = (uint32_t)hash_mix(stream, 0) & group->digits;
    for (uint32_t digit = 1; digit < group->n; digit *= 2) {
        const uint32_t higher = group->digits & ~(2 * digit - 1);
        const uint32_t column = digit | ((uint32_t)hash_mix(stream, digit) & higher);
        for (uint32_t bit = 0; bit < digit; bit++) {
            image[digit + bit] = image[bit] ^ column;
        }
    }
    for (uint32_t bit = 0; bit < group->n; bit++) {
        const uint32_t *source = group->symbols + group->first[image[bit]];
        for (uint32_t i = group->first[bit]; i < group->first[bit + 1]; i++) {
            memcpy(to + (size_t)group->symbols[i] * lanes, from + (size_t)*source++ * lanes,
                   sizeof *to * lanes);
        }
    }
}
