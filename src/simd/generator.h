/* Random numbers in each lane, fixed by a stream and a frame number alone. */
#ifndef POLARCONS_SIMD_GENERATOR_H
#define POLARCONS_SIMD_GENERATOR_H

#include "simd/elementary.h"

typedef struct {
    vu s[4];
} generator;

INLINE vu rotate(vu x, uint32_t places) {
    return x << places | x >> (32 - places);
}

/* Threefry-4x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011) scrambles a counter. */
INLINE generator threefry(uint64_t stream, generator counter) {
    static const uint8_t turns[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                        {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    const uint32_t low = (uint32_t)stream;
    const uint32_t high = (uint32_t)(stream >> 32);
    const uint32_t key[5] = {low, high, 0, 0, 0x1BD11BDAU ^ low ^ high};
    vu *x = counter.s;
    UNROLL
    for (uint32_t group = 0; group <= 5; group++) {
        UNROLL
        for (uint32_t i = 0; i < 4; i++) {
            x[i] += key[(group + i) % 5] + (i == 3 ? group : 0);
        }
        if (group == 5) {
            break;
        }
        UNROLL
        for (uint32_t round = 0; round < 4; round++) {
            const uint8_t *turn = turns[group % 2 * 4 + round];
            const uint32_t partner = round % 2 == 0 ? 1 : 3;
            x[0] += x[partner];
            x[partner] = rotate(x[partner], turn[0]) ^ x[0];
            x[2] += x[4 - partner];
            x[4 - partner] = rotate(x[4 - partner], turn[1]) ^ x[2];
        }
    }
    return counter;
}

/* Lane l gets the generator of frame first + l. */
INLINE generator generator_for_frames(uint64_t stream, uint64_t first) {
    const vu low = vu_lane() + (uint32_t)first;
    const vu carry =
        vu_select(vu_equal(vu_min(low, vu_splat((uint32_t)first)), vu_splat((uint32_t)first)),
                  vu_splat(0), vu_splat(1));
    return threefry(stream,
                    (generator){{low, carry + (uint32_t)(first >> 32), vu_splat(0), vu_splat(0)}});
}

/* xoshiro128++ (Blackman and Vigna, 2021) runs along the frame. */
INLINE vu random_bits(generator *g) {
    vu *s = g->s;
    const vu result = rotate(s[0] + s[3], 7) + s[0];
    const vu shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
}

/* Box and Muller's radius. 31 bits of `a` and 9 of `b` reach 7.5 standard deviations. */
INLINE vf normal_radius(vu a, vu b) {
    const vf fine = as_floats((b & 0x1FFU) << 14 | 0x3F802000U) - 1.0F;
    const vf uniform = (vf_from_int(a >> 1) + fine) * 0x1p-31F;
    return vf_sqrt(vf_log(uniform) * -2.0F);
}

/* Two independent normals. The top 21 bits of `b` give an angle within 45 degrees of an axis, and
 * the next two pick one of the four axes. */
INLINE void normal_pair(vf radius, vu b, vf pair[2]) {
    static const float sine[] = {1.0F, -0.166666507F, 0.00833203633F, -0.000195039631F};
    static const float cosine[] = {1.0F, -0.499998566F, 0.0416550209F, -0.00135858439F};
    const vf angle = vf_from_int((b & 0xFFFFF800U) | 0x400U) * (0.785398163F * 0x1p-31F);
    const vf square = angle * angle;
    const vf across = radius * angle * polynomial(square, sine, 4);
    const vf along = vf_flip(radius, b << 21) * polynomial(square, cosine, 4);
    const vmask upright = vu_equal(b & 0x200U, vu_splat(0));
    pair[0] = vf_select(upright, across, along);
    pair[1] = vf_select(upright, along, across);
}

#endif
