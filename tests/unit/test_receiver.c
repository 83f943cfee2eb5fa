/* The packed encoder against the definitions, and a receiver against the scalar reference, with
 * single frames, batches and long frames on every instruction set. */
#include "decoder/reference.h"
#include "fixtures.h"

enum { LONGEST = 2048, FRAMES = 20 };

static polarcons_code *random_code(uint32_t trial, uint64_t *seed) {
    const uint32_t n = trial % 16 == 0 ? LONGEST : 8U << test_random(seed) % 6;
    const uint32_t crc_bits = trial % 3 == 0 ? 0 : n > 32 ? 11 : 3;
    polarcons_shape shape = shape_of(n, 1 + (uint32_t)(test_random(seed) % (n * 3 / 4 - crc_bits)),
                                     crc_bits, 0x621 & ((1U << crc_bits) - 1));
    polarcons_code *code = classical_code(shape, POLARCONS_PW, NULL);
    uint8_t mask[LONGEST];
    memcpy(mask, code->coding.mask, n);
    for (uint32_t swaps = trial % 2 * n / 4; swaps > 0; swaps--) {
        const uint64_t i = test_random(seed) % n, j = test_random(seed) % n;
        const uint8_t kept = mask[i];
        mask[i] = mask[j];
        mask[j] = kept;
    }
    code_set_mask(code, mask);
    const code_kind kind = (code_kind)(trial % CODE_KINDS);
    return code_of_kind(code, n == LONGEST && kind != SYSTEMATIC ? AS_IT_IS : kind, seed);
}

static void check_encoder(const polarcons_code *code, uint64_t *seed) {
    static uint8_t message[LONGEST], u[LONGEST], sent[LONGEST];
    for (uint32_t i = 0; i < code->shape.message_bits; i++) {
        message[i] = test_random(seed) & 1;
    }
    REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
    code_place_message(code, message, u);
    code_add_constant(code, u);
    coding_transform(&code->coding, u);
    uint32_t wrong = 0;
    for (uint32_t j = 0; j < code->coding.length; j++) {
        wrong += sent[j] != u[code->coding.pattern[j]];
    }
    CHECK(wrong == 0);
}

static void the_encoder_follows_the_definitions(void) {
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 600; trial++) {
        polarcons_code *code = trial < 540 ? random_code(trial, &seed)
                                           : chain_of(POLARCONS_CHAIN_DCI, trial - 539, 216);
        check_encoder(code, &seed);
        polarcons_code_destroy(code);
    }
}

/* Whole numbers make many ties, and a low mean makes many frames fail. */
static void check_receiver(const polarcons_code *code, polarcons_decoder decoder, bool has_ties,
                           uint64_t *seed) {
    static float llrs[FRAMES * LONGEST];
    static uint8_t wanted[FRAMES * LONGEST], got[FRAMES * LONGEST], u[LONGEST];
    uint8_t passes[FRAMES], passed[FRAMES];
    const size_t n = code->coding.n, k = code->shape.message_bits;
    arena memory = {0};
    const code_model model = model_create(code, &memory);
    for (size_t f = 0; f < FRAMES; f++) {
        for (size_t j = 0; j < n; j++) {
            const double llr = 0.3 * (double)f + 2 * test_normal(seed);
            llrs[f * n + j] = (float)(has_ties ? round(llr) : llr);
        }
        REQUIRE(reference_decode(code, &decoder, llrs + f * n, u) == POLARCONS_OK);
        passes[f] = model_passes(&model, u);
        code_read_message(code, u, wanted + f * k);
    }
    arena_free(&memory);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    for (options.isa = POLARCONS_ISA_SCALAR; options.isa <= POLARCONS_ISA_NEON; options.isa++) {
        polarcons_receiver *prepared = NULL;
        if (simd_select(options.isa).lanes == 0) {
            continue;
        }
        REQUIRE(polarcons_receiver_create(code, &decoder, &options, &prepared) == POLARCONS_OK);
        for (size_t step = 1; step <= FRAMES; step *= FRAMES) {
            memset(got, 2, FRAMES * k);
            for (size_t f = 0; f < FRAMES; f += step) {
                CHECK(polarcons_receiver_decode(prepared, step, llrs + f * n, got + f * k,
                                                passed + f) == POLARCONS_OK);
            }
            CHECK(memcmp(got, wanted, FRAMES * k) == 0 && memcmp(passed, passes, FRAMES) == 0);
        }
        polarcons_receiver_destroy(prepared);
    }
}

static void a_receiver_decides_as_the_reference(void) {
    uint64_t seed = 2;
    for (uint32_t trial = 0; trial < 210; trial++) {
        polarcons_code *code = random_code(trial, &seed);
        const polarcons_decoder_kind kind = trial % 7 > 3 && code->shape.crc_bits > 0
                                                ? (polarcons_decoder_kind)(trial % 7 - 3)
                                                : POLARCONS_SC;
        polarcons_decoder decoder = decoder_of(kind, 2);
        decoder.arithmetic = (polarcons_arithmetic)(test_random(&seed) % 3);
        decoder.channel_bits = decoder.internal_bits = 4;
        check_receiver(code, decoder, test_random(&seed) & 1, &seed);
        polarcons_code_destroy(code);
    }
}

static void a_receiver_outlives_its_code_and_a_nan(void) {
    polarcons_code *code = chain_of(POLARCONS_CHAIN_UCI, 401, 1201);
    static uint8_t message[401] = {1, 0, 1, [400] = 1}, sent[1201], decoded[401];
    static float llrs[1201];
    polarcons_receiver *prepared = NULL;
    REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
    REQUIRE(polarcons_receiver_create(code, NULL, NULL, &prepared) == POLARCONS_OK);
    polarcons_code_destroy(code);
    llrs[7] = NAN;
    CHECK(polarcons_receiver_decode(prepared, 1, llrs, decoded, NULL) == POLARCONS_BAD_ARGUMENT);
    for (size_t j = 0; j < 1201; j++) {
        llrs[j] = sent[j] ? -INFINITY : INFINITY;
    }
    uint8_t passed = 0;
    CHECK(polarcons_receiver_decode(prepared, 1, llrs, decoded, &passed) == POLARCONS_OK);
    CHECK(passed == 1 && memcmp(decoded, message, sizeof message) == 0);
    polarcons_receiver_destroy(prepared);
}

int main(void) {
    RUN(the_encoder_follows_the_definitions);
    RUN(a_receiver_decides_as_the_reference);
    RUN(a_receiver_outlives_its_code_and_a_nan);
    return TESTS_END();
}
