/* Decodes the caller's own frames, from LLRs or from symbols. */
#ifndef POLARCONS_RECEIVE_RECEIVE_H
#define POLARCONS_RECEIVE_RECEIVE_H

#include "code/code.h"
#include "decoder/decoder.h"
#include "link/link.h"
#include "run/call.h"

/* ---- symbols.c ---- */

/* As polarcons_symbols_decode takes them. */
typedef struct {
    const float *symbols, *gains;
    double esn0;
} received_symbols;

/* One thread's demapper for a range of the bits of each frame. */
typedef struct {
    received_symbols from;
    transmission how;
    constellation points;
    size_t stride;  /* the symbols of a whole frame */
    uint32_t count; /* the symbols that hold the range */
    float *rows;
} symbol_reader;

/* For the `length` bits from `first_bit` on. Check the arena for failure. */
symbol_reader symbol_reader_create(const polarcons_code *code, const decoder_setup *decoder,
                                   received_symbols from, simd unit, uint32_t first_bit,
                                   uint32_t length, arena *memory);

/* Fills a block's LLRs from the frames that start at `first`. False if a value is NaN. */
bool symbol_reader_demap(const symbol_reader *reader, size_t first, uint32_t frames, float *llr);

/* ---- frames.c ---- */

/* polarcons_frames_decode_checked, within a call. */
polarcons_status frames_decode(call_state *run, const polarcons_code *code,
                               const decoder_setup *decoder, size_t frames, const float *llrs,
                               uint8_t *messages, uint8_t *passed);

#endif
