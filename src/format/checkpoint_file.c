/* A checkpoint file is a header and then the library's bytes. The header is a 16-byte magic and
 * four little-endian 64-bit words: the format's version, the fingerprint of the run, the number
 * of bytes that follow, and a checksum of the fingerprint and those bytes. */
#include "format/digest.h"

#include <string.h>

static const char MAGIC[] = "polarcons resume";
enum { MAGIC_SIZE = sizeof MAGIC - 1 };
typedef enum { FIELD_VERSION, FIELD_FINGERPRINT, FIELD_SIZE, FIELD_CHECKSUM, FIELDS } header_field;

#define WAY_OUT "; delete it to start again, or name another file"

static uint64_t read_field(const uint8_t *header, header_field field) {
    uint64_t value = 0;
    for (size_t i = 0; i < 8; i++) {
        value |= (uint64_t)header[MAGIC_SIZE + 8 * (size_t)field + i] << (8 * i);
    }
    return value;
}

static uint64_t checksum(uint64_t fingerprint, const void *payload, size_t size) {
    return hash_bytes(digest_count(HASH_START, fingerprint), payload, size);
}

void checkpoint_file_header(uint64_t fingerprint, const void *payload, size_t payload_size,
                            uint8_t header[CHECKPOINT_HEADER_SIZE]) {
    const uint64_t fields[FIELDS] = {CHECKPOINT_FILE_VERSION, fingerprint, payload_size,
                                     checksum(fingerprint, payload, payload_size)};
    memcpy(header, MAGIC, MAGIC_SIZE);
    for (size_t i = 0; i < sizeof fields; i++) {
        header[MAGIC_SIZE + i] = (uint8_t)(fields[i / 8] >> (8 * (i % 8)));
    }
}

bool checkpoint_file_check_header(const uint8_t *bytes, uint64_t file_size, problem *why) {
    if (file_size < CHECKPOINT_HEADER_SIZE || memcmp(bytes, MAGIC, MAGIC_SIZE) != 0) {
        return REJECT(why, "this is not a checkpoint, or it is damaged" WAY_OUT);
    }
    if (read_field(bytes, FIELD_VERSION) > CHECKPOINT_FILE_VERSION) {
        return REJECT(why, "this checkpoint has a newer format than this version reads; "
                           "upgrade polarcons, or name another file");
    }
    if (read_field(bytes, FIELD_VERSION) == 0 ||
        read_field(bytes, FIELD_SIZE) != file_size - CHECKPOINT_HEADER_SIZE) {
        return REJECT(why, "this checkpoint is damaged: it does not match its header" WAY_OUT);
    }
    return true;
}

bool checkpoint_file_check(const uint8_t *bytes, size_t size, uint64_t fingerprint, problem *why) {
    if (!checkpoint_file_check_header(bytes, size, why)) {
        return false;
    }
    const uint64_t stored = read_field(bytes, FIELD_FINGERPRINT);
    if (read_field(bytes, FIELD_CHECKSUM) !=
        checksum(stored, bytes + CHECKPOINT_HEADER_SIZE, size - CHECKPOINT_HEADER_SIZE)) {
        return REJECT(why, "this checkpoint is damaged: its checksum is wrong" WAY_OUT);
    }
    return stored == fingerprint ||
           REJECT(why, "this checkpoint is from other options, other input or another version; "
                       "repeat that command, or name another file");
}
