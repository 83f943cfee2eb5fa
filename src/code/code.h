/* A polar code as it was described: its shape, mask, rate matching and parity rows. */
#ifndef POLARCONS_CODE_CODE_H
#define POLARCONS_CODE_CODE_H

#include "code/mapping.h"
#include "code/rows.h"

enum { MOST_INTERLEAVED_BITS = 164 };

/* What a 5G chain adds to a code. All 0 without one. */
typedef struct {
    polarcons_nr_chain kind;
    uint32_t rnti;
    uint32_t payload_bits, sent_bits; /* of all segments */
    bool split;                       /* into two */
    /* The downlink's CRC is over the message and so many zeros. places[j] says which bit of the
     * three together the mask's j-th 1 holds. */
    uint32_t padding;
    uint8_t places[MOST_INTERLEAVED_BITS];
} code_chain;

/* Of a chain, all but `shown` and `chain` describe the last segment. */
struct polarcons_code {
    polarcons_shape shape;
    polarcons_shape shown; /* the caller's with the size of version 0.1: polarcons_code_shape */
    uint32_t n;            /* the mother length; with several levels, that of them all */
    uint8_t *mask;         /* [n] */
    uint8_t *barred;       /* [n] bits that constructions must freeze for this rate matching */
    uint8_t *shortened;    /* [n] code bits that are not sent, and known to be 0 */
    uint32_t *pattern;     /* [shape.length] the mother position of each transmitted bit */
    /* Those given as terms, with bits of the mask as sources. For model_vary, a search's own code
     * has rows and sources on and off its mask. */
    row_set parity;
    arena memory; /* of the rows */
    code_chain chain;
    polarcons_code *first_segment; /* owned; null unless a filler bit makes it another code */
};

static inline uint32_t code_segment_count(const polarcons_code *code) {
    return code->chain.split ? 2 : 1;
}

static inline const polarcons_code *code_segment(const polarcons_code *code, uint32_t index) {
    return index == 0 && code->first_segment != NULL ? code->first_segment : code;
}

static inline bool code_is_downlink(const polarcons_code *code) {
    return code->chain.kind == POLARCONS_CHAIN_DCI || code->chain.kind == POLARCONS_CHAIN_BCH;
}

static inline polarcons_interleaver chain_interleaver(polarcons_nr_chain chain) {
    return chain == POLARCONS_CHAIN_UCI ? POLARCONS_INTERLEAVE_TRIANGLE : POLARCONS_INTERLEAVE_NONE;
}

/* TS 38.211, 7.3.2.4 and 7.3.3.2: the downlink's channels use QPSK, which BPSK stands in for. */
static inline bool chain_takes_modulation(polarcons_nr_chain chain,
                                          polarcons_modulation modulation) {
    return chain == POLARCONS_CHAIN_UCI || modulation <= POLARCONS_QPSK;
}

/* The length of each polar code in the mask: a power of two. */
static inline uint32_t code_level_length(const polarcons_code *code) {
    return code->n / shape_levels(&code->shape);
}

/* log2 of the weight of a bit's row. A level's amplitudes lie twice as far apart as those of the
 * one below, which is worth four times the weight. */
uint32_t code_row_strength(const polarcons_code *code, uint32_t bit);

/* Copies the caller's shape, of whatever version, into a whole one and checks that. A chain's gets
 * its CRC and rate matching. */
polarcons_status shape_read(const polarcons_shape *given, polarcons_shape *shape);

/* The shape as the caller sees it, with all segments. */
polarcons_shape code_whole_shape(const polarcons_code *code);

static inline bool code_is_pac(const polarcons_code *code) {
    return code->shape.pac_polynomial != 0;
}

static inline bool code_has_parity(const polarcons_code *code) {
    return code_is_pac(code) || code->parity.count > 0;
}

/* The code of `shape` with every bit that is not barred set to information, so its
 * shape.message_bits may exceed the one asked for. Pattern and barred bits stay those of `shape`.
 * At least message_bits + crc_bits bits are free, or the status is POLARCONS_BAD_DIMENSION. */
polarcons_status code_create_full(const polarcons_shape *shape, polarcons_code **code);

polarcons_status code_clone(const polarcons_code *code, polarcons_code **copy);

/* For two codes of one transmitted length: whether they are the same in all. */
bool codes_equal(const polarcons_code *a, const polarcons_code *b);

/* Replaces the mask and makes shape.message_bits agree; it must hold at least the CRC. */
void code_set_mask(polarcons_code *code, const uint8_t *mask);

/* Replaces the CRC, and makes shape.message_bits agree. */
void code_set_crc(polarcons_code *code, uint32_t bits, uint32_t polynomial);

/* Message and CRC bits together. */
uint32_t code_dimension(const polarcons_code *code);

/* In place, u to u F^(kron m) for n = 2^m bytes. It is its own inverse. */
void polar_transform(uint8_t *bits, uint32_t n);

/* Fills u[n] with the word of this message, less any constant. */
void code_place_message(const polarcons_code *code, const uint8_t *message, uint8_t *u);

/* Adds to u[n] what a chain adds to every word: DCI's CRC register of ones, and its RNTI. */
void code_add_constant(const polarcons_code *code, uint8_t *u);

/* polarcons_code_encode without its checks. `word` holds n bytes. */
void code_encode(const polarcons_code *code, const uint8_t *message, uint8_t *word,
                 uint8_t *transmitted);

/* The message map, for any u[n] that obeys the parity rows. It overwrites u. */
void code_read_message(const polarcons_code *code, uint8_t *u, uint8_t *message);

/* Fills times[n] with how often each code bit is sent. */
void code_count_sendings(const polarcons_code *code, uint32_t *times);

/* Of the code's mask, parity rows and chain. */
uint64_t code_hash(const polarcons_code *code);

/* Shifts one bit into a CRC register: zero start, most significant bit first. */
uint32_t crc_shift(uint32_t state, uint32_t bit, uint32_t polynomial, uint32_t crc_bits);

/* Whether, within each level, h and j in the set imply every i between them in the order of binary
 * digits. `scratch` holds n bytes. */
bool mask_is_contiguous(const uint8_t *mask, uint32_t n, uint32_t level_length, uint8_t *scratch);

#endif
