/* A program as a user of version 0.2 wrote it, against that version's header, for what that version
 * added. Its structs lie on the heap, exactly as long as they were and with dirt in their padding.
 */
#include "polarcons-0.2.h"

#include "../common/check.h"

#include <string.h>

#define SOIL(field) memset(field, 0xA5, sizeof(field))

static void *dirty(size_t size) {
    void *bytes = malloc(size);
    REQUIRE(bytes != NULL);
    memset(bytes, 0xA5, size);
    memcpy(bytes, &size, sizeof size);
    return bytes;
}

static polarcons_shape *shape_of(uint32_t n, uint32_t k) {
    polarcons_shape *shape = dirty(sizeof *shape);
    polarcons_shape_defaults(shape, sizeof *shape);
    SOIL(shape->more_padding);
    shape->length = n;
    shape->message_bits = k;
    return shape;
}

static polarcons_options *quick_options(void) {
    polarcons_options *options = dirty(sizeof *options);
    polarcons_options_defaults(options, sizeof *options);
    SOIL(options->padding);
    SOIL(options->more_padding);
    SOIL(options->last_padding);
    options->effort = POLARCONS_QUICK;
    return options;
}

static polarcons_decoder *list_decoder(polarcons_arithmetic arithmetic) {
    polarcons_decoder *decoder = dirty(sizeof *decoder);
    polarcons_decoder_defaults(decoder, sizeof *decoder);
    decoder->kind = POLARCONS_SCL;
    decoder->arithmetic = arithmetic;
    return decoder;
}

static void a_chain_goes_there_and_back(void) {
    enum { N = 108, K = 40 };
    polarcons_shape *shape = shape_of(N, K);
    polarcons_shape *copy = dirty(sizeof *copy);
    polarcons_decoder *decoder = list_decoder(POLARCONS_FIXED);
    shape->nr = POLARCONS_CHAIN_DCI;
    shape->rnti = 0x4601;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(shape, NULL, &code) == POLARCONS_OK);
    CHECK(polarcons_code_copy_shape(code, copy) == POLARCONS_OK);
    CHECK(copy->size == sizeof *copy && copy->rnti == 0x4601 && copy->crc_bits == 24);
    const uint8_t message[K] = {1, 0, 1, 1};
    uint8_t sent[N], decoded[K], passed = 0;
    float llrs[N];
    CHECK(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
    for (size_t j = 0; j < N; j++) {
        llrs[j] = sent[j] != (j == 7) ? -3.0F : 3.0F;
    }
    CHECK(polarcons_frames_decode_checked(code, decoder, NULL, 1, llrs, decoded, &passed) ==
          POLARCONS_OK);
    CHECK(passed == 1 && memcmp(decoded, message, K) == 0);
    polarcons_code_destroy(code);
    free(decoder);
    free(copy);
    free(shape);
}

/* The extended Hamming code has 14 words of weight 4. At p = 0.1 SC fails 0.1497 of the time, and
 * the tolerance is four standard deviations. */
static void it_counts_words_and_wrong_bits(void) {
    polarcons_shape *shape = shape_of(8, 4);
    polarcons_options *options = quick_options();
    polarcons_spectrum *spectrum = dirty(sizeof *spectrum);
    polarcons_bler *bler = dirty(sizeof *bler);
    polarcons_code *code = NULL;
    polarcons_channel *channel = NULL;
    REQUIRE(polarcons_code_create_parity(shape, (const uint8_t[]){0, 0, 0, 1, 0, 1, 1, 1}, NULL, 0,
                                         &code) == POLARCONS_OK);
    REQUIRE(polarcons_channel_create(POLARCONS_BSC, 0.1, &channel) == POLARCONS_OK);
    uint64_t counts[9];
    CHECK(polarcons_code_spectrum(code, options, 8, counts, spectrum) == POLARCONS_OK);
    CHECK(spectrum->size == sizeof *spectrum && spectrum->complete && counts[4] == 14);
    options->errors = 10000;
    options->count_bit_errors = true;
    CHECK(polarcons_bler_estimate(code, NULL, channel, options, bler) == POLARCONS_OK);
    CHECK_NEAR(bler->bler, 0.1497, 0.006);
    CHECK(bler->message_bits == 4 && bler->ber > bler->bler / 4 && bler->ber < bler->bler);
    uint8_t message[4], decoded[4];
    float llrs[8];
    size_t count = 0;
    CHECK(polarcons_failures_find(code, NULL, channel, options, 1, message, llrs, &count) ==
          POLARCONS_OK);
    CHECK(count == 1 &&
          polarcons_frames_decode(code, NULL, NULL, 1, llrs, decoded) == POLARCONS_OK);
    CHECK(memcmp(message, decoded, sizeof message) != 0);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
    free(bler);
    free(spectrum);
    free(options);
    free(shape);
}

static void it_searches_for_parity_bits(void) {
    polarcons_shape *shape = shape_of(16, 7);
    polarcons_options *options = quick_options();
    polarcons_decoder *decoder = list_decoder(POLARCONS_MINSUM);
    polarcons_report *report = dirty(sizeof *report);
    polarcons_bler *bler = dirty(sizeof *bler);
    options->search_parity = true;
    polarcons_channel *channel = NULL;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_channel_create(POLARCONS_AWGN, 0, &channel) == POLARCONS_OK);
    CHECK(polarcons_code_construct(shape, decoder, channel, options, &code, report, bler) ==
          POLARCONS_OK);
    CHECK(report->size == sizeof *report && report->plain_bler > 0 && report->plain_crc_bits == 0);
    CHECK(bler->size == sizeof *bler && bler->low > 0);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
    free(bler);
    free(report);
    free(decoder);
    free(options);
    free(shape);
}

/* The reports lie side by side, so a library must step by the caller's size. */
static void it_designs_a_sequence(void) {
    polarcons_family *family = dirty(sizeof *family);
    polarcons_options *options = quick_options();
    polarcons_sequence_report *reports = dirty(2 * sizeof *reports);
    polarcons_family_defaults(family, sizeof *family);
    family->length = 16;
    family->shorter_lengths = 8;
    family->least_message_bits = 4;
    family->most_message_bits = 5;
    reports->size = sizeof *reports;
    options->target_bler = 1e-2;
    uint32_t sequence[16];
    CHECK(polarcons_sequence_design(family, NULL, POLARCONS_AWGN, options, sequence, reports) ==
          POLARCONS_OK);
    CHECK(sequence[0] == 0 && sequence[15] == 15);
    CHECK(reports[0].length == 8 && reports[1].length == 16);
    free(reports);
    free(options);
    free(family);
}

int main(void) {
    RUN(a_chain_goes_there_and_back);
    RUN(it_counts_words_and_wrong_bits);
    RUN(it_searches_for_parity_bits);
    RUN(it_designs_a_sequence);
    return TESTS_END();
}
