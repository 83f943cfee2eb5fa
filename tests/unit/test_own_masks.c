/* A mask that looks misread is refused. That must never happen to one that we construct, even if it
 * comes back without the options that built it. */
#include "fixtures.h"
#include "format/mask.h"

typedef struct {
    polarcons_shape shape;
    polarcons_decoder decoder;
    polarcons_options options;
    polarcons_channel_kind kind;
    double point;
} request;

static uint32_t pick(uint64_t *seed, uint32_t count) {
    return (uint32_t)(test_random(seed) % count);
}

/* From a hopeless channel to a clean one, and at any rate. */
static request random_request(polarcons_method method, polarcons_channel_kind kind,
                              polarcons_rate_match match, uint32_t longest, uint64_t *seed) {
    const uint32_t n = 4U << pick(seed, ceil_log2(longest) - 1);
    const uint32_t length = match == POLARCONS_MATCH_NONE ? n : n / 2 + 1 + pick(seed, n / 2);
    request r = {shape_of(length, 1 + pick(seed, length), 0, 0),
                 decoder_of(POLARCONS_SCL, 1U << pick(seed, 3)), options_of(POLARCONS_AUTO, *seed),
                 kind, 0};
    r.shape.rate_match = match;
    r.options.method = method;
    r.options.effort = POLARCONS_QUICK;
    r.options.max_frames = 2000;
    r.options.threads = 1;
    const bool has_esn0 = kind == POLARCONS_AWGN || kind == POLARCONS_RAYLEIGH;
    r.point = has_esn0 ? 20 * test_uniform(seed) - 10 : 0.5 * pow(test_uniform(seed), 2);
    const polarcons_modulation modulation = (polarcons_modulation)pick(seed, 5);
    if (has_esn0 && pick(seed, 2) == 0 && length % symbol_bits(modulation) == 0 &&
        modulation != POLARCONS_BPSK) {
        r.shape.modulation = modulation;
        r.shape.interleaver = (polarcons_interleaver)pick(seed, 4);
        r.point += 4 * label_digits(modulation);
    }
    return r;
}

static polarcons_channel *channel_for(const request *r) {
    if (r->kind != POLARCONS_TABLE) {
        return channel_of(r->kind, r->point);
    }
    const double given_0[] = {0.8 * (1 - r->point), 0.2, 0.8 * r->point};
    const double given_1[] = {given_0[2], given_0[1], given_0[0]};
    polarcons_channel *channel = NULL;
    REQUIRE(polarcons_channel_create_table(given_0, given_1, 3, NULL, &channel) == POLARCONS_OK);
    return channel;
}

/* Writes the code in one style, and reads it as the hints say. */
static bool comes_back(const polarcons_code *code, const uint32_t *order, mask_style style,
                       mask_hints hints, problem *why) {
    static char text[1 << 14];
    const run_record written = {.mask = code->coding.mask, .mask_length = code->coding.n};
    FILE *out = fmemopen(text, sizeof text, "w");
    REQUIRE(out != NULL);
    mask_write(out, &style, &written, order);
    fclose(out);
    run_record read;
    record_start(&read);
    const bool sound = mask_read(text, &hints, &read, why);
    record_release(&read);
    return sound;
}

static void check_request(const request *r) {
    polarcons_channel *channel = channel_for(r);
    polarcons_code *code = NULL;
    uint32_t order[1024];
    if (polarcons_code_construct(&r->shape, &r->decoder, channel, &r->options, &code, NULL, NULL) ==
        POLARCONS_OK) {
        REQUIRE(polarcons_code_rank(code, channel, &r->options, order) == POLARCONS_OK);
    }
    for (data_format format = FORMAT_MASK; code != NULL && format <= FORMAT_HEX; format++) {
        const mask_hints hints = {.has_format = format != FORMAT_MASK,
                                  .format = format,
                                  .length = code->coding.n,
                                  .has_ones = format >= FORMAT_INFO,
                                  .ones = r->shape.message_bits};
        problem why;
        if (!CHECK(comes_back(code, order, (mask_style){.format = format}, hints, &why))) {
            printf("    %s by %s, %s, (%u,%u) on %s at %g: %.60s\n", format_names[format],
                   method_names[r->options.method], rate_match_names[r->shape.rate_match],
                   r->shape.length, r->shape.message_bits, channel_names[r->kind], r->point,
                   why.text);
        }
    }
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
}

static void check_methods(polarcons_method first, polarcons_method last, uint32_t longest,
                          uint32_t rounds) {
    uint64_t seed = first;
    for (uint32_t i = 0; i < rounds; i++) {
        for (polarcons_method method = first; method <= last; method++) {
            for (polarcons_channel_kind kind = POLARCONS_AWGN; kind <= POLARCONS_TABLE; kind++) {
                for (polarcons_rate_match match = POLARCONS_MATCH_NONE;
                     match < POLARCONS_MATCH_AUTO; match++) {
                    const request r = random_request(method, kind, match, longest, &seed);
                    check_request(&r);
                }
            }
        }
    }
}

static void formulas_are_never_refused(void) {
    check_methods(POLARCONS_GA, POLARCONS_RM_POLAR, 256, 3);
}

static void searches_are_never_refused(void) {
    check_methods(POLARCONS_REFINED, POLARCONS_GREEDY_LITERAL, 32, 1);
}

int main(void) {
    RUN(formulas_are_never_refused);
    RUN(searches_are_never_refused);
    return TESTS_END();
}
