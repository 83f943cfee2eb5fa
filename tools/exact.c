/* Prints the exact BLER of a small code, from outside the estimators: by formula for
 * a repetition code, else by enumeration on the BEC or BSC, up to 16 bits.
 * usage: exact MASK CRC_BITS POLYNOMIAL DECODER SIZE ARITHMETIC CHANNEL POINT */
#include "../tests/closed_forms.h"
#include "../tests/enumerate.h"
#include "../tests/fixtures.h"

static uint32_t place_of(const char *word, const char *const *words) {
    uint32_t place = 0;
    while (words[place] != NULL && strcmp(word, words[place]) != 0) {
        place++;
    }
    REQUIRE(words[place] != NULL);
    return place;
}

int main(int argc, char **argv) {
    REQUIRE(argc == 9 && strlen(argv[1]) <= MOST_ENUMERATED);
    polarcons_code *code = code_from_text(argv[1], (uint32_t)strtoul(argv[2], NULL, 0),
                                          (uint32_t)strtoul(argv[3], NULL, 0));
    const uint32_t kind =
        place_of(argv[4], (const char *const[]){"sc", "scl", "dscf", "ascl", NULL});
    polarcons_decoder decoder =
        decoder_of((polarcons_decoder_kind)kind, (uint32_t)strtoul(argv[5], NULL, 0));
    decoder.arithmetic =
        (polarcons_arithmetic)place_of(argv[6], (const char *const[]){"minsum", "exact", NULL});
    const uint32_t noise =
        place_of(argv[7], (const char *const[]){"awgn", "bec", "bsc", "rayleigh", NULL});
    polarcons_channel *channel = channel_of((polarcons_channel_kind)noise, strtod(argv[8], NULL));
    const bool repeats = code_dimension(code) == 1 && code->mask[code->n - 1];
    REQUIRE(repeats || channel->pair_count > 0);
    printf("%.6g\n", repeats ? repetition_bler(code->n, channel->kind, channel->point)
                             : enumerated_bler(code, &decoder, channel));
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
    return 0;
}
