/* An ensemble of SC decoders. Each member decodes a different permutation of the frame, and the
 * most likely codeword wins. */
#ifndef POLARCONS_DECODER_ENSEMBLE_ENSEMBLE_H
#define POLARCONS_DECODER_ENSEMBLE_ENSEMBLE_H

#include "code/automorphisms.h"
#include "decoder/sc/sc.h"

polarcons_status ensemble_reference(const code_model *code, const polarcons_decoder *settings,
                                    const float *llr, uint8_t *u, arena *memory);

/* A permutation is affine in the binary digits of a position, so two small tables describe it.
 * Position j maps to high[j / 32] ^ low[j % 32]. */
typedef struct {
    uint32_t low[32];
    uint32_t *high; /* [words] */
} permutation;

typedef struct {
    permutation to_frame, to_member;
} ensemble_member;

typedef struct {
    sc_state sc; /* works on llr, ties and decided below */
    float *llr;  /* [n] */
    uint32_t *ties, *decided;
    uint32_t *scratch; /* [3][words] */
    ensemble_member *members;
    uint32_t count;
} ensemble_job;

/* Decodes a block of llr[n] with its ties[words] into the codewords word[words]. */
KERNEL(void, ensemble_run, const ensemble_job *job, const float *llr, const uint32_t *ties,
       uint32_t *word);

#endif
