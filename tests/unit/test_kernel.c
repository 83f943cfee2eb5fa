/* Every instruction set against the scalar reference, on random codes, decoders and messages. */
#include "decoder/receiver.h"
#include "decoder/reference.h"
#include "fixtures.h"
#include "support/digits.h"

enum { FRAMES = 21, MOST_N = 512, MOST_WORDS = MOST_N / 32 };

typedef struct {
    polarcons_code *code;
    polarcons_decoder decoder;
    uint8_t flip_set[MOST_N];
    uint8_t sent[FRAMES][MOST_N];
    float noise[FRAMES][MOST_N]; /* the LLRs that the all-zero word would have given */
    uint8_t decided[FRAMES][MOST_N];
} trial;

static void pick_code(trial *s, uint64_t *seed) {
    const uint32_t n = 2U << test_random(seed) % 9;
    const double disorder = (double)(test_random(seed) % 3) * 1.5;
    char text[MOST_N + 1] = {0};
    uint32_t ones = 0;
    for (uint32_t i = 0; i < n; i++) {
        double weight = disorder * test_normal(seed);
        for (uint32_t bit = 1; bit < n; bit *= 2) {
            weight += i & bit ? 1 : -1;
        }
        text[i] = weight > 0 || i == n - 1 ? '1' : '0';
        ones += text[i] == '1';
        s->flip_set[i] = test_random(seed) % 2;
    }
    const uint32_t sizes[] = {1, 2, 3, 4, 5, 8, 11, 16, 17, 32, 40, 64, 100, 256};
    const uint32_t size = sizes[test_random(seed) % (n > 64 ? 10 : COUNT_OF(sizes))];
    s->decoder = decoder_of((polarcons_decoder_kind)(test_random(seed) % 4), size);
    s->decoder.arithmetic = (polarcons_arithmetic)(test_random(seed) % 3);
    s->decoder.channel_bits = 2 + (uint32_t)(test_random(seed) % 6);
    s->decoder.internal_bits = s->decoder.channel_bits + (uint32_t)(test_random(seed) % 4);
    s->decoder.fraction_bits = (uint32_t)(test_random(seed) % 3);
    if (test_random(seed) % 4 == 0) {
        /* So fine that metrics may outgrow 16-bit lanes. */
        s->decoder.fraction_bits += 6;
        s->decoder.channel_bits += 6;
        s->decoder.internal_bits += 6;
    }
    s->decoder.metric_bits = test_random(seed) % 2 ? 4 + (uint32_t)(test_random(seed) % 12) : 16;
    s->decoder.flip_set = test_random(seed) % 2 ? s->flip_set : NULL;
    const uint32_t longest = test_random(seed) % 2 ? 4 : 32;
    const uint32_t crc_bits =
        (uint32_t)(test_random(seed) % MIN(ones, longest)) + decoder_type_of(&s->decoder)->retries;
    const uint32_t crc = crc_bits == 0 ? 0 : (uint32_t)(test_random(seed) >> (64 - crc_bits)) | 1;
    s->code = code_of_kind(code_from_text(text, crc_bits, crc),
                           (code_kind)(test_random(seed) % CODE_KINDS), seed);
}

/* Half of the masks go by the weights of two blocks of digits, which gives an ensemble members. */
static void pick_code_without_margin(trial *s, uint64_t *seed) {
    pick_code(s, seed);
    const uint32_t n = s->code->coding.n;
    const uint32_t low = (1U << test_random(seed) % 4) - 1;
    const bool symmetric = test_random(seed) % 2;
    char text[MOST_N + 1] = {0};
    uint32_t ones = 0;
    for (uint32_t i = 0; i < n; i++) {
        const uint32_t worth = 2 * count_ones(i & low) + 3 * count_ones(i & ~low);
        text[i] = (symmetric ? 5 * worth >= 6 * ceil_log2(n) : s->code->coding.mask[i]) ? '1' : '0';
        ones += text[i] == '1';
    }
    REQUIRE(ones > 0);
    const uint32_t crc_bits = (uint32_t)(test_random(seed) % MIN(ones, 5));
    polarcons_code_destroy(s->code);
    s->code = code_of_kind(code_from_text(text, crc_bits, crc_bits > 0),
                           test_random(seed) % 3 ? AS_IT_IS : SYSTEMATIC, seed);
    s->decoder = decoder_of((polarcons_decoder_kind)(POLARCONS_BP + test_random(seed) % 3),
                            1 + (uint32_t)(test_random(seed) % 9));
    s->decoder.arithmetic = (polarcons_arithmetic)(test_random(seed) % 2);
    s->decoder.iterations = 1 + (uint32_t)(test_random(seed) % 7);
    s->decoder.scale = (double)(2 + test_random(seed) % 15) / 16;
}

/* Coarse LLRs tie often, and lie on halves; strong ones take the kernel's shortcuts. */
static void pick_frames(trial *s, uint64_t *seed) {
    const uint32_t n = s->code->coding.n;
    const bool coarse = test_random(seed) % 2;
    const double mean = test_random(seed) % 3 == 0 ? 14 : 3.5;
    for (uint32_t f = 0; f < FRAMES; f++) {
        uint8_t x[MOST_N];
        float llr[MOST_N];
        for (uint32_t i = 0; i < n; i++) {
            x[i] = test_random(seed) % 2;
        }
        code_place_message(s->code, x, s->sent[f]);
        memcpy(x, s->sent[f], n);
        polar_transform(x, n);
        for (uint32_t i = 0; i < n; i++) {
            const double value = mean + sqrt(2 * mean) * test_normal(seed);
            s->noise[f][i] = (float)(coarse ? 2.5 * round(value / 2.5) : value);
            llr[i] = x[i] ? -s->noise[f][i] : s->noise[f][i];
        }
        REQUIRE(reference_decode(s->code, &s->decoder, llr, s->decided[f]) == POLARCONS_OK);
    }
}

static void run_kernel(const trial *s, simd k, uint32_t wants, bool smoothed,
                       frame_outcome *outcomes) {
    const uint32_t n = s->code->coding.n;
    arena memory = {0};
    const code_model model = model_create(s->code, &memory);
    const receiver_order order = {
        .unit = k, .model = &model, .decoder = setup_of(s->decoder), .wants = wants | WANT_BITS};
    receiver *r = receiver_create(&order, &memory);
    REQUIRE(r != NULL);
    uint32_t bits[FRAMES * MOST_WORDS];
    for (uint32_t first = 0; first < FRAMES; first += k.lanes) {
        const uint32_t frames = MIN(k.lanes, FRAMES - first);
        memset(r->ties, 0, sizeof *r->ties * r->plan.words * k.lanes);
        for (uint32_t i = 0; i < n * frames; i++) {
            const uint32_t lane = i / n;
            const uint32_t bit = i % n;
            r->llr[bit * k.lanes + lane] = s->noise[first + lane][bit];
            r->ties[bit / 32 * k.lanes + lane] |= s->sent[first + lane][bit] * packed_bit(bit);
        }
        receiver_decode(r, (llr_block){.frames = frames, .smoothed = smoothed}, outcomes + first,
                        bits + first * r->plan.words);
    }
    receiver_flush(r);
    for (uint32_t f = 0; f < FRAMES && !smoothed; f++) {
        bool same = true;
        uint8_t u[MOST_N];
        uint8_t messages[2][MOST_N];
        code_read_message(s->code, memcpy(u, s->sent[f], n), messages[0]);
        code_read_message(s->code, memcpy(u, s->decided[f], n), messages[1]);
        const bool wrong = memcmp(messages[0], messages[1], s->code->shape.message_bits) != 0;
        for (uint32_t i = 0; i < n; i++) {
            const bool error = s->sent[f][i] != s->decided[f][i];
            same &= error == ((bits[f * r->plan.words + i / 32] & packed_bit(i)) != 0);
        }
        CHECK(same);
        CHECK(outcomes[f].wrong == wrong);
        CHECK(outcomes[f].passes == is_codeword(s->code, s->decided[f]));
    }
    arena_free(&memory);
}

/* Margins steer the sampler, so they too must not depend on the lanes. */
static bool fails_first_frame(const trial *s, bool smoothed) {
    frame_outcome scalar[FRAMES];
    frame_outcome other[FRAMES];
    run_kernel(s, simd_select(POLARCONS_ISA_SCALAR), WANT_MARGINS, smoothed, scalar);
    for (polarcons_isa isa = POLARCONS_ISA_SCALAR; isa <= POLARCONS_ISA_NEON; isa++) {
        if (polarcons_isa_available(isa) && !smoothed) {
            run_kernel(s, simd_select(isa), WANT_OUTCOMES, false, other);
        }
        if (polarcons_isa_available(isa) && isa != POLARCONS_ISA_SCALAR) {
            run_kernel(s, simd_select(isa), WANT_MARGINS, smoothed, other);
            for (uint32_t f = 0; f < FRAMES; f++) {
                CHECK(other[f].wrong || other[f].margin == scalar[f].margin);
                CHECK(other[f].lost == scalar[f].lost && other[f].wrong == scalar[f].wrong);
            }
        }
    }
    return scalar[0].wrong;
}

static void every_isa_decides_as_the_reference(void) {
    static trial s;
    uint64_t seed = 1;
    uint32_t failures = 0;
    for (uint32_t round = 0; round < 1350; round++) {
        pick_code(&s, &seed);
        pick_frames(&s, &seed);
        failures += fails_first_frame(&s, false);
        if (s.decoder.arithmetic == POLARCONS_FIXED) {
            fails_first_frame(&s, true);
        }
        polarcons_code_destroy(s.code);
    }
    CHECK(failures > 150 && failures < 1200); /* both outcomes were tried */
}

static void so_do_bp_scan_and_ensembles(void) {
    static trial s;
    uint64_t seed = 2;
    uint32_t failures = 0;
    for (uint32_t round = 0; round < 600; round++) {
        pick_code_without_margin(&s, &seed);
        pick_frames(&s, &seed);
        failures += fails_first_frame(&s, false);
        polarcons_code_destroy(s.code);
    }
    CHECK(failures > 60 && failures < 540);
}

int main(void) {
    RUN(every_isa_decides_as_the_reference);
    RUN(so_do_bp_scan_and_ensembles);
    return TESTS_END();
}
