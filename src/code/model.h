/* The one form in which decoders see any code: a mask, parity rows, check rows and a message map.
 * Only code/ knows whether they came from a CRC, a convolution, 5G or a user's list. */
#ifndef POLARCONS_CODE_MODEL_H
#define POLARCONS_CODE_MODEL_H

#include "code/code.h"

/* All that a decoder needs of the message map: the message is wrong just when one of these bits of
 * u is, or of x. code_read_message is the map itself. */
typedef struct {
    uint32_t *bits; /* packed */
    bool of_codeword;
} message_map;

/* The different syndromes of the words that a decoder has offered to the checks. */
typedef struct {
    uint32_t count;
    uint32_t syndromes[POLARCONS_MAX_FLIPS + 1]; /* no decoder offers more */
} offer_log;

typedef struct code_model {
    uint32_t n;
    uint32_t levels; /* the polar codes that share the n bits; see modulation.h */
    uint8_t *mask;   /* [n] the bits that a decoder decides */
    /* Each forces a 0 of the mask while a path is decoded. They ascend, and sum bits of the mask.
     */
    row_set parity;
    /* A finished path must obey them. They descend, and each ties a bit of the mask to earlier ones
     * that no check ties. */
    row_set checks;
    uint32_t *constant; /* packed: what every sent u adds to a word that obeys them; mostly 0 */
    message_map message;
    uint32_t *scratch;
    offer_log *offers; /* optional: model_passes notes every word there, and refuses it */
} code_model;

/* The code's model, with room for any variation. Check the arena for failure. */
code_model model_create(const polarcons_code *code, arena *memory);

/* The code with another mask, as a search needs it. A real CRC changes throughout when one bit is
 * added or frozen. Here the code's bits keep their checks and other bits get pseudo-random ones, so
 * that a smaller mask always gives a subcode. */
void model_vary(code_model *model, const polarcons_code *code, const uint8_t *mask);

/* With a byte for each bit of u: the value of a bit that is not on the mask, given the earlier
 * ones; and whether u, less the constant, obeys the checks. */
uint8_t model_forced_bit(const code_model *model, const uint8_t *u, uint32_t bit);
bool model_passes(const code_model *model, const uint8_t *u);

#endif
