/* A checkpoint file is a header and then the library's bytes. The header is a 16-byte magic and
 * four little-endian 64-bit words: the format's version, the fingerprint of the run, the number
 * of bytes that follow, and a checksum of the fingerprint and those bytes. */
#ifndef POLARCONS_FORMAT_CHECKPOINT_FILE_H
#define POLARCONS_FORMAT_CHECKPOINT_FILE_H

#include "support/phrase.h"

#include <stddef.h>
#include <stdint.h>

enum { CHECKPOINT_FILE_VERSION = 1, CHECKPOINT_HEADER_SIZE = 48 };

void checkpoint_file_header(uint64_t fingerprint, const void *payload, size_t payload_size,
                            uint8_t header[CHECKPOINT_HEADER_SIZE]);
/* Needs only the header's bytes of a file of `file_size`, so that a stray file is not read. */
bool checkpoint_file_check_header(const uint8_t *bytes, uint64_t file_size, problem *why);
/* Checks a whole file. Its payload starts at CHECKPOINT_HEADER_SIZE. */
bool checkpoint_file_check(const uint8_t *bytes, size_t size, uint64_t fingerprint, problem *why);

#endif
