/* Masks in and out of every format. */
#ifndef POLARCONS_FORMAT_MASK_H
#define POLARCONS_FORMAT_MASK_H

#include "format/record.h"

/* What the user said about a file. All zeros means nothing. */
typedef struct {
    bool has_format;
    data_format format;
    bool one_based, bit_reversed;
    uint32_t length; /* of the mask: a list of indices needs it */
    bool has_ones;
    uint32_t ones; /* message and CRC bits: an order needs it */
} mask_hints;

/* Sets the mask of a started record, and all else that JSON holds. `text` comes from
 * text_decode. Release the record whether or not this succeeds. */
bool mask_read(const char *text, const mask_hints *hints, run_record *record, data_format *format,
               problem *why);

bool is_mask_length(uint64_t length);
/* Gives the record a mask of zeros. */
bool mask_allocate(run_record *record, uint32_t length, problem *why);

/* Whether the ones sit where a polar code has its frozen bits. */
bool mask_looks_inverted(const uint8_t *mask, uint32_t length);
uint32_t mask_reverse_index(uint32_t index, uint32_t length);

typedef struct {
    data_format format;
    bool one_based, bit_reversed;
    const char *separator; /* null for the format's own */
} mask_style;

/* Any format but JSON. AFF3CT's needs `order`, the indices from most to least reliable. */
void mask_write(FILE *out, const mask_style *style, const run_record *record,
                const uint32_t *order);

/* The picture of frozen bits in plain characters. `reference`, if not null, is a mask of the
 * same length, and differences from it are marked and listed. `parity`, if not null, marks the
 * parity bits. */
void mask_draw(FILE *out, const uint8_t *mask, const uint8_t *parity, const uint8_t *reference,
               uint32_t length);

#endif
