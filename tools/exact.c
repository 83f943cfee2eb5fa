/* Prints the exact BLER of a small code, from outside the estimators: by formula for
 * a repetition code, else by enumeration on the BEC or BSC, up to 16 bits. A longer code on the BSC
 * gets a weighted count, with a standard error of 0.3 %.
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

/* Sends real codewords over a BSC with four flips to a frame, and weights each failure by its
 * likelihood under the true p. */
static double weighted_bler(const polarcons_code *code, const polarcons_decoder *decoder,
                            double p) {
    enum { BATCH = 1 << 14, LONGEST = 64 };
    static float llrs[BATCH * LONGEST];
    static uint8_t sent[BATCH * LONGEST], got[BATCH * LONGEST], flips[BATCH];
    const size_t n = code->coding.n;
    const size_t k = code->shape.message_bits;
    const double q = 4.0 / (double)n;
    const float llr = (float)log((1 - p) / p);
    REQUIRE(n <= LONGEST);
    double sum = 0;
    double squares = 0;
    uint64_t seed = 1;
    uint64_t frames = 0;
    for (; !(sqrt(squares) < 0.003 * sum); frames += BATCH) {
        for (size_t f = 0; f < BATCH; f++) {
            uint8_t word[LONGEST];
            for (size_t i = 0; i < k; i++) {
                sent[f * k + i] = test_uniform(&seed) < 0.5;
            }
            REQUIRE(polarcons_code_encode(code, sent + f * k, word) == POLARCONS_OK);
            flips[f] = 0;
            for (size_t j = 0; j < n; j++) {
                const bool flipped = test_uniform(&seed) < q;
                flips[f] += flipped;
                llrs[f * n + j] = word[j] != flipped ? -llr : llr;
            }
        }
        REQUIRE(polarcons_frames_decode(code, decoder, NULL, BATCH, llrs, got) == POLARCONS_OK);
        for (size_t f = 0; f < BATCH; f++) {
            if (memcmp(sent + f * k, got + f * k, k) != 0) {
                const double weight =
                    pow(p / q, flips[f]) * pow((1 - p) / (1 - q), (double)(n - flips[f]));
                sum += weight;
                squares += weight * weight;
            }
        }
    }
    return sum / (double)frames;
}

int main(int argc, char **argv) {
    REQUIRE(argc == 9);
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
    const bool repeats = code_dimension(code) == 1 && code->coding.mask[code->coding.n - 1] &&
                         decoder.arithmetic != POLARCONS_FIXED;
    REQUIRE(repeats || channel->pair_count > 0);
    if (repeats) {
        printf("%.6g\n",
               repetition_bler(code->coding.n, (polarcons_channel_kind)noise, channel->point));
    } else if (code->coding.n <= MOST_ENUMERATED) {
        printf("%.6g\n", enumerated_bler(code, &decoder, channel));
    } else {
        REQUIRE(noise == POLARCONS_BSC);
        printf("%.6g\n", weighted_bler(code, &decoder, channel->point));
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
    return 0;
}
