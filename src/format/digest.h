/* 64-bit FNV-1a digests. They tell runs apart and expose damage; they do not resist forgery. */
#ifndef POLARCONS_FORMAT_DIGEST_H
#define POLARCONS_FORMAT_DIGEST_H

#include "format/record.h"
#include "support/hash.h"

uint64_t digest_count(uint64_t digest, uint64_t count);
uint64_t digest_real(uint64_t digest, double real);

/* Each covers what can change a result, and so not threads or the instruction set. */
uint64_t digest_code(uint64_t digest, const run_record *record);
uint64_t digest_decoder(uint64_t digest, const run_record *record);
uint64_t digest_channel(uint64_t digest, const run_record *record);
/* Those three, and the options. */
uint64_t digest_record(uint64_t digest, const run_record *record);

#endif
