/* Prints the exact BLER of a small code, from outside the estimators: by formula for
 * a repetition code, else by enumeration on the BEC or BSC, up to 16 bits.
 * usage: exact MASK CRC_BITS POLYNOMIAL DECODER SIZE ARITHMETIC CHANNEL POINT
 * Fixed point is written with its widths, as in fixed-6-8-1-16. */
#include "closed_forms.h"
#include "enumerate.h"
#include "fixtures.h"

static uint32_t place_of(const char *word, const char *const *words) {
    uint32_t place = 0;
    while (words[place] != NULL && strcmp(word, words[place]) != 0) {
        place++;
    }
    REQUIRE(words[place] != NULL);
    return place;
}

static void read_arithmetic(char *word, polarcons_decoder *decoder) {
    uint32_t *const widths[] = {&decoder->channel_bits, &decoder->internal_bits,
                                &decoder->fraction_bits, &decoder->metric_bits};
    char *const dash = word + strcspn(word, "-");
    char *rest = dash;
    for (size_t i = 0; i < COUNT_OF(widths) && *rest == '-'; i++) {
        *widths[i] = (uint32_t)strtoul(rest + 1, &rest, 10);
    }
    *dash = '\0';
    decoder->arithmetic = (polarcons_arithmetic)place_of(
        word, (const char *const[]){"minsum", "exact", "fixed", NULL});
}

int main(int argc, char **argv) {
    REQUIRE(argc == 9 && strlen(argv[1]) <= MOST_ENUMERATED);
    polarcons_code *code = code_from_text(argv[1], (uint32_t)strtoul(argv[2], NULL, 0),
                                          (uint32_t)strtoul(argv[3], NULL, 0));
    const uint32_t kind =
        place_of(argv[4], (const char *const[]){"sc", "scl", "dscf", "ascl", NULL});
    polarcons_decoder decoder =
        decoder_of((polarcons_decoder_kind)kind, (uint32_t)strtoul(argv[5], NULL, 0));
    read_arithmetic(argv[6], &decoder);
    const uint32_t noise =
        place_of(argv[7], (const char *const[]){"awgn", "bec", "bsc", "rayleigh", NULL});
    polarcons_channel *channel = channel_of((polarcons_channel_kind)noise, strtod(argv[8], NULL));
    const bool repeats = code_dimension(code) == 1 && code->mask[code->n - 1] &&
                         decoder.arithmetic != POLARCONS_FIXED;
    REQUIRE(repeats || channel->pair_count > 0);
    printf("%.6g\n", repeats
                         ? repetition_bler(code->n, (polarcons_channel_kind)noise, channel->point)
                         : enumerated_bler(code, &decoder, channel));
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
    return 0;
}
