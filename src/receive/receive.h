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

/* ---- segment.c ---- */

typedef struct {
    const float *llrs; /* null for symbols */
    received_symbols symbols;
    bool is_recovered; /* the LLRs are those of the mother code */
} frame_source;

/* A thread decodes up to this many frames at a time. */
enum { FRAMES_AN_ITEM = 16 * MAX_LANES };

typedef struct {
    const polarcons_code *code; /* the whole block */
    uint32_t segment;
    const decoder_setup *decoder;
    simd unit;
    frame_source source; /* only its symbols and is_recovered are read */
    size_t frames;       /* of every call; 0 if calls of any size may come */
    uint32_t threads;
    _Atomic(polarcons_status) *fault; /* receives POLARCONS_BAD_ARGUMENT after a NaN */
} segment_order;

/* The tables and the memory for decoding one segment of each frame. */
typedef struct segment_decoder segment_decoder;

/* The frames that make one item of work. */
uint32_t segment_item_frames(const polarcons_code *code);

/* Null when the arena fails. */
segment_decoder *segment_decoder_create(const segment_order *order, arena *memory);

/* Decodes the segment in `count` frames from frame `first` on, at most segment_item_frames of them.
 * A failed CRC clears the frame's entry in `passed`, which may be null. */
void segment_decode(const segment_decoder *d, uint32_t thread, const float *llrs, size_t first,
                    uint32_t count, uint8_t *messages, uint8_t *passed);

/* ---- frames.c ---- */

/* polarcons_frames_decode_checked, within a call. */
polarcons_status frames_decode(call_state *run, const polarcons_code *code,
                               const decoder_setup *decoder, size_t frames, const float *llrs,
                               uint8_t *messages, uint8_t *passed);

#endif
