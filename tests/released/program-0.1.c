/* A program as a user of version 0.1 wrote it, against that version's header. Its structs lie on
 * the heap, exactly as long as they were and with dirt in their padding, so that a library that
 * reads or writes any more of them shows, above all under AddressSanitizer. */
#include "polarcons-0.1.h"

#include "../common/check.h"

#include <string.h>

static void *dirty(size_t size) {
    void *bytes = malloc(size);
    REQUIRE(bytes != NULL);
    memset(bytes, 0xA5, size);
    memcpy(bytes, &size, sizeof size);
    return bytes;
}

static polarcons_shape *shape_of(uint32_t n, uint32_t k, uint32_t crc_bits, uint32_t crc) {
    polarcons_shape *shape = dirty(sizeof *shape);
    shape->length = n;
    shape->message_bits = k;
    shape->crc_bits = crc_bits;
    shape->crc_polynomial = crc;
    shape->rate_match = POLARCONS_MATCH_NONE;
    return shape;
}

static polarcons_options *default_options(void) {
    polarcons_options *options = dirty(sizeof *options);
    polarcons_options_defaults(options, sizeof *options);
    const size_t end = offsetof(polarcons_options, search_crc) + sizeof options->search_crc;
    memset((char *)options + end, 0xA5, sizeof *options - end);
    return options;
}

static polarcons_code *small_code(void) {
    const uint8_t mask[] = {0, 0, 0, 1, 0, 1, 1, 1};
    polarcons_shape *shape = shape_of(8, 4, 0, 0);
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(shape, mask, &code) == POLARCONS_OK);
    free(shape);
    return code;
}

static void a_copied_shape_makes_the_same_code(void) {
    polarcons_code *code = small_code();
    polarcons_shape *copy = dirty(sizeof *copy);
    *copy = *polarcons_code_shape(code);
    CHECK(copy->size == sizeof *copy);
    polarcons_code *twin = NULL;
    REQUIRE(polarcons_code_create(copy, polarcons_code_mask(code), &twin) == POLARCONS_OK);
    uint8_t word[8];
    CHECK(polarcons_code_encode(twin, (const uint8_t[]){1, 0, 0, 0}, word) == POLARCONS_OK);
    CHECK(memcmp(word, (const uint8_t[]){1, 1, 1, 1, 0, 0, 0, 0}, sizeof word) == 0);
    uint8_t message[4];
    const float llrs[] = {-2, -2, 1, -2, 2, 2, 2, 2};
    CHECK(polarcons_frames_decode(twin, NULL, NULL, 1, llrs, message) == POLARCONS_OK);
    CHECK(memcmp(message, (const uint8_t[]){1, 0, 0, 0}, sizeof message) == 0);
    polarcons_properties *properties = dirty(sizeof *properties);
    CHECK(polarcons_code_describe(twin, properties) == POLARCONS_OK);
    CHECK(properties->size == sizeof *properties && properties->minimum_distance == 4 &&
          properties->contiguous);
    free(properties);
    free(copy);
    polarcons_code_destroy(twin);
    polarcons_code_destroy(code);
}

/* The BLER is 0.1497 at p = 0.1. The tolerances are four standard deviations. */
static void it_measures(void) {
    polarcons_code *code = small_code();
    polarcons_options *options = default_options();
    polarcons_bler *bler = dirty(sizeof *bler);
    polarcons_threshold *threshold = dirty(sizeof *threshold);
    polarcons_channel *channel = NULL;
    REQUIRE(polarcons_channel_create(POLARCONS_BSC, 0.1, &channel) == POLARCONS_OK);
    options->errors = 10000;
    CHECK(polarcons_bler_estimate(code, NULL, channel, options, bler) == POLARCONS_OK);
    CHECK_NEAR(bler->bler, 0.1497, 0.006);
    options->target_bler = 0.1497;
    CHECK(polarcons_threshold_find(code, NULL, POLARCONS_BSC, options, threshold) == POLARCONS_OK);
    CHECK_NEAR(threshold->point, 0.1, 0.012);
    CHECK(threshold->size == sizeof *threshold && threshold->decodes > 0);
    polarcons_channel_destroy(channel);
    free(threshold);
    free(bler);
    free(options);
    polarcons_code_destroy(code);
}

/* The mask has 16 bits, but the rival with 5G's sequence has 32. */
static void it_constructs_within_a_flip_set(void) {
    polarcons_shape *shape = shape_of(12, 3, 3, 0x3);
    polarcons_options *options = default_options();
    polarcons_decoder *decoder = dirty(sizeof *decoder);
    polarcons_report *report = dirty(sizeof *report);
    polarcons_bler *bler = dirty(sizeof *bler);
    shape->rate_match = POLARCONS_MATCH_SHORTEN;
    options->effort = POLARCONS_QUICK;
    polarcons_decoder_defaults(decoder, sizeof *decoder);
    decoder->kind = POLARCONS_DSCF;
    uint8_t *flip_set = memset(dirty(16), 1, 16);
    decoder->flip_set = flip_set;
    polarcons_channel *channel = NULL;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_channel_create(POLARCONS_AWGN, 0, &channel) == POLARCONS_OK);
    CHECK(polarcons_code_construct(shape, decoder, channel, options, &code, report, bler) ==
          POLARCONS_OK);
    CHECK(polarcons_code_mask_length(code) == 16 && report->size == sizeof *report);
    CHECK(report->point == 0 && report->classical_bler > 0 && bler->low > 0);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
    free(flip_set);
    free(bler);
    free(report);
    free(decoder);
    free(options);
    free(shape);
}

int main(void) {
    RUN(a_copied_shape_makes_the_same_code);
    RUN(it_measures);
    RUN(it_constructs_within_a_flip_set);
    return TESTS_END();
}
