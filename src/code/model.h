/* The one form in which decoders see any code: a mask, parity rows, check rows and a message map.
 * Only code/ knows whether they came from a CRC, a convolution, 5G or a user's list. */
#ifndef POLARCONS_CODE_MODEL_H
#define POLARCONS_CODE_MODEL_H

#include "code/code.h"

/* All that a decoder needs to know of the message map. The message is wrong exactly when one of
 * `bits` is wrong. They are bits of x if `of_codeword` is set, and otherwise bits of u.
 * code_read_message applies the full map. */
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
    uint32_t levels; /* the polar codes that share the n bits; see mapping.h */
    uint8_t *mask;   /* [n] the bits that a decoder decides */
    /* Each parity row sets one 0 of the mask while a path is decoded. The rows are in ascending
     * order, and their sources are information bits. */
    row_set parity;
    /* A finished path must obey the check rows. They are in descending order. Each equates an
     * information bit with a sum of earlier bits, none of which has a check row of its own. */
    row_set checks;
    /* A packed constant, usually 0. Every sent u is this constant plus a word that obeys the
     * rows. */
    uint32_t *constant;
    message_map message;
    uint32_t *scratch;
    /* If set, model_passes logs every word's syndrome here, and rejects the word. */
    offer_log *offers;
} code_model;

/* The code's model, with room for any variation. Check the arena for failure. */
code_model model_create(const polarcons_code *code, arena *memory);

/* Changes the model to the same code under another mask, for a search. A real CRC would change
 * throughout when one bit is added or frozen. Here the code's own bits keep their checks, and other
 * bits get pseudo-random checks. A smaller mask therefore always gives a subcode. */
void model_vary(code_model *model, const polarcons_code *code, const uint8_t *mask);

/* Returns the value of a bit that is not on the mask, given the earlier bits. u has one byte for
 * each bit. */
uint8_t model_forced_bit(const code_model *model, const uint8_t *u, uint32_t bit);
/* Whether u obeys the check rows once the constant is removed. */
bool model_passes(const code_model *model, const uint8_t *u);

#endif
