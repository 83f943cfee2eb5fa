/* The random numbers, and the maps from them to LLRs. */
#include "fixtures.h"
#include "link/link.h"
#include "link/noise.h"
#include "simd/generator.h"
#include "support/statistics.h"

enum { ROWS = 64 };

static void threefry_gives_its_published_answer(void) {
    const generator out = threefry(0, (generator){{0, 0, 0, 0}});
    CHECK(out.s[0] == 0x9C6CA96AU && out.s[1] == 0xE17EAE66U);
    CHECK(out.s[2] == 0xFC10ECD4U && out.s[3] == 0x5256A7D8U);
}

static void elementary_functions_match_libm(void) {
    for (int i = 1; i < 13000; i++) {
        const float x = (float)i / 1000;
        CHECK_NEAR(vf_log(x), log((double)x), 4e-7 * fabs(log((double)x)) + 1e-9);
        CHECK_NEAR(vf_exp_negative(4 * x) / exp(-4.0 * x), 1, 4e-6);
    }
}

static void the_radius_is_exact_out_to_7_5_sigma(void) {
    for (uint32_t fine = 0; fine < 512; fine++) {
        CHECK_NEAR(normal_radius(0, fine), sqrt(-2 * log((fine + 0.5) * 0x1p-40)), 1e-5);
    }
    CHECK(normal_radius(0, 0) > 7.5F);
    CHECK(normal_radius(UINT32_MAX, UINT32_MAX) == 0);
}

/* 3.4e7 numbers. Each count may be 4.5 standard deviations off, which is 14 % at 4 sigma. */
static void noise_is_normal_and_uncorrelated(void) {
    const simd k = simd_select(POLARCONS_ISA_BEST);
    _Alignas(64) float noise[ROWS * MAX_LANES];
    _Alignas(64) uint32_t keys[MAX_LANES];
    const double frames = 1 << 19;
    double beyond[2][5] = {{0}};
    double along = 0;
    double squares = 0;
    for (uint32_t first = 0; first < 1 << 19; first += k.lanes) {
        ON(k, noise_draw)(7, first, ROWS, (frame_block){noise, keys});
        for (uint32_t i = 0; i < ROWS * k.lanes; i++) {
            const float z = noise[i];
            const float next = noise[(i + k.lanes) % (ROWS * k.lanes)];
            beyond[z < 0][MIN((int)fabsf(z), 4)]++;
            along += z * next;
            squares += (z * z - 1) * (next * next - 1);
        }
    }
    const double count = frames * ROWS;
    for (int i = 0; i < 10; i++) {
        const int band = i % 5;
        const double want = count * (normal_tail(band) - (band < 4 ? normal_tail(band + 1) : 0));
        CHECK_NEAR(beyond[i / 5][band], want, 4.5 * sqrt(want));
    }
    CHECK_NEAR(along, 0, 4.5 * sqrt(count));
    CHECK_NEAR(squares, 0, 4.5 * 2 * sqrt(count));
}

/* The frame numbers cross 2^32 inside a block. */
static void every_isa_draws_the_same_numbers(void) {
    const uint64_t first = (UINT64_C(1) << 32) - 3;
    for (polarcons_isa isa = POLARCONS_ISA_SCALAR; isa <= POLARCONS_ISA_NEON; isa++) {
        const simd k = simd_select(isa);
        _Alignas(64) float noise[ROWS * MAX_LANES];
        _Alignas(64) uint32_t keys[MAX_LANES];
        for (uint32_t lane = 0; lane < k.lanes; lane++) {
            float own[ROWS];
            uint32_t key = 0;
            ON(k, noise_draw)(9, first, ROWS, (frame_block){noise, keys});
            noise_draw_scalar(9, first + lane, ROWS, (frame_block){own, &key});
            CHECK(key == keys[lane]);
            for (uint32_t j = 0; j < ROWS; j++) {
                CHECK(own[j] == noise[j * k.lanes + lane]);
            }
        }
    }
}

/* Gaussian LLRs averaged over the fading by the midpoint rule, which the map does not use. */
static double rayleigh_below(double llr, double snr) {
    double sum = 0;
    for (int i = 0; i < 20000; i++) {
        const double gain = (i + 0.5) * 5 / 20000;
        const double mean = 4 * snr * gain * gain;
        sum += 2 * gain * exp(-gain * gain) * normal_tail((mean - llr) / sqrt(2 * mean));
    }
    return sum * 5 / 20000;
}

static void the_rayleigh_map_is_the_quantile_function(void) {
    polarcons_code *code = code_from_text("01", 0, 0);
    for (int db = -5; db <= 25; db += 10) {
        polarcons_channel *channel = channel_of(POLARCONS_RAYLEIGH, db);
        for (int i = -14; i <= 6; i++) {
            const float z[2] = {(float)i / 2, 0};
            float llr[2];
            llr_map_apply_scalar(&channel->map, code->coding.n, false, z, llr);
            CHECK_NEAR(rayleigh_below(llr[0], pow(10, db / 10.0)) / normal_tail(-z[0]), 1, 1e-3);
        }
        polarcons_channel_destroy(channel);
    }
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(threefry_gives_its_published_answer);
    RUN(elementary_functions_match_libm);
    RUN(the_radius_is_exact_out_to_7_5_sigma);
    RUN(noise_is_normal_and_uncorrelated);
    RUN(every_isa_draws_the_same_numbers);
    RUN(the_rayleigh_map_is_the_quantile_function);
    return TESTS_END();
}
