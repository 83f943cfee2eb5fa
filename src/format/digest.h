/* Digests that identify a run, and checkpoint files, which use a digest to recognise their run. */
#ifndef POLARCONS_FORMAT_DIGEST_H
#define POLARCONS_FORMAT_DIGEST_H

#include "format/record.h"
#include "support/hash.h"
#include "support/phrase.h"

#include <stddef.h>
#include <stdint.h>

/* ---- digest.c ---- */

uint64_t digest_count(uint64_t digest, uint64_t count);
uint64_t digest_real(uint64_t digest, double real);

/* A digest covers only what can change a result. It ignores threads and the instruction set. */
uint64_t digest_code(uint64_t digest, const run_record *record);
uint64_t digest_decoder(uint64_t digest, const run_record *record);
uint64_t digest_channel(uint64_t digest, const run_record *record);
/* Covers the code, the decoder, the channel and the options. */
uint64_t digest_record(uint64_t digest, const run_record *record);

/* ---- checkpoint_file.c ---- */

enum { CHECKPOINT_FILE_VERSION = 1, CHECKPOINT_HEADER_SIZE = 48 };

void checkpoint_file_header(uint64_t fingerprint, const void *payload, size_t payload_size,
                            uint8_t header[CHECKPOINT_HEADER_SIZE]);
/* Checks the header alone against the file's size, so that a wrong file need not be read whole. */
bool checkpoint_file_check_header(const uint8_t *bytes, uint64_t file_size, problem *why);
/* Checks a whole file. Its payload starts at CHECKPOINT_HEADER_SIZE. */
bool checkpoint_file_check(const uint8_t *bytes, size_t size, uint64_t fingerprint, problem *why);

#endif
