#include "run/checkpoint.h"

#include "support/hash.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The bytes: a log_header, then for each record a record_header and its state. */
enum { LOG_FORMAT = 1 };
/* Raise this when a loop's state or its results change, so that older records are redone. */
enum { STATE_REVISION = 2 };
/* The records of this revision do not say which call they belong to. */
enum { UNBOUND_REVISION = 1 };
static const double SECONDS_BETWEEN_SAVES = 0.25;

typedef struct {
    uint64_t format, checksum;
} log_header;

typedef struct {
    uint64_t key, size;
    run_counters counters;
} record_header;

struct polarcons_checkpoint {
    unsigned char *bytes;
    size_t length, capacity;
    size_t cursor; /* where the next loop's record is, or goes */
    polarcons_save save;
    void *context;
    double saved_at;
    bool changed, trusted;
};

static uint64_t checksum(const unsigned char *bytes, size_t length) {
    return hash_bytes(HASH_START, bytes + sizeof(log_header), length - sizeof(log_header));
}

static bool is_whole(const unsigned char *bytes, size_t length) {
    log_header log;
    if (length < sizeof log) {
        return false;
    }
    memcpy(&log, bytes, sizeof log);
    size_t offset = sizeof log;
    for (record_header record; length - offset >= sizeof record; offset += record.size) {
        memcpy(&record, bytes + offset, sizeof record);
        offset += sizeof record;
        if (record.size > length - offset) {
            return false;
        }
    }
    return offset == length && log.format == LOG_FORMAT && log.checksum == checksum(bytes, length);
}

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

polarcons_status polarcons_checkpoint_create(const void *bytes, size_t size, polarcons_save save,
                                             void *context, polarcons_checkpoint **checkpoint) {
    if (checkpoint == NULL || save == NULL || (bytes == NULL && size > 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *checkpoint = NULL;
    if (size > 0 && !is_whole(bytes, size)) {
        return POLARCONS_BAD_CHECKPOINT;
    }
    const size_t length = MAX(size, sizeof(log_header));
    polarcons_checkpoint *log = malloc(sizeof *log);
    unsigned char *copy = calloc(1, length);
    if (log == NULL || copy == NULL) {
        free(log);
        free(copy);
        return POLARCONS_NO_MEMORY;
    }
    if (size > 0) {
        memcpy(copy, bytes, size);
    }
    *log = (polarcons_checkpoint){.bytes = copy,
                                  .length = length,
                                  .capacity = length,
                                  .cursor = sizeof(log_header),
                                  .save = save,
                                  .context = context};
    *checkpoint = log;
    return POLARCONS_OK;
}

void polarcons_checkpoint_destroy(polarcons_checkpoint *checkpoint) {
    if (checkpoint != NULL) {
        free(checkpoint->bytes);
        free(checkpoint);
    }
}

void checkpoint_trust(polarcons_checkpoint *checkpoint) {
    checkpoint->trusted = true;
}

static void write_record(polarcons_checkpoint *log, record_header header,
                         const loop_entry *record) {
    memcpy(log->bytes + record->offset, &header, sizeof header);
    memcpy(log->bytes + record->offset + sizeof header, record->state, record->size);
    log->length = log->cursor = record->offset + sizeof header + record->size;
    log->changed = true;
}

static polarcons_status reserve(polarcons_checkpoint *log, size_t length) {
    if (length > log->capacity) {
        unsigned char *grown = realloc(log->bytes, 2 * length);
        if (grown == NULL) {
            return POLARCONS_NO_MEMORY;
        }
        log->bytes = grown;
        log->capacity = 2 * length;
    }
    return POLARCONS_OK;
}

polarcons_status checkpoint_witness(polarcons_checkpoint *log, uint64_t key, uint64_t value) {
    struct {
        record_header header;
        uint64_t value;
    } wanted = {{key, sizeof value, {0, 0}}, value}, stored = {{0}, 0};
    if (log->length - log->cursor >= sizeof stored) {
        memcpy(&stored, log->bytes + log->cursor, sizeof stored);
    }
    if (stored.header.key != key || stored.header.size != sizeof value) {
        TRY(reserve(log, log->length + sizeof wanted));
        memmove(log->bytes + log->cursor + sizeof wanted, log->bytes + log->cursor,
                log->length - log->cursor);
        memcpy(log->bytes + log->cursor, &wanted, sizeof wanted);
        log->length += sizeof wanted;
        log->changed = true;
    } else if (stored.value != value) {
        return POLARCONS_DECODER_CHANGED;
    }
    log->cursor += sizeof wanted;
    return POLARCONS_OK;
}

polarcons_status checkpoint_open(polarcons_checkpoint *log, uint64_t seed, uint64_t identity,
                                 run_counters *counters, loop_entry *record) {
    if (log == NULL) {
        return POLARCONS_OK;
    }
    const uint64_t place = hash_mix(counters->streams, counters->decodes);
    const uint64_t key = hash_mix(hash_mix(hash_mix(seed, STATE_REVISION), place), identity);
    const uint64_t unbound_key = hash_mix(hash_mix(seed, UNBOUND_REVISION), place);
    record_header header = {0};
    record->offset = log->cursor;
    const size_t end = record->offset + sizeof header + record->size;
    if (record->offset < log->length) {
        memcpy(&header, log->bytes + record->offset, sizeof header);
        const bool vouched = log->trusted && record->unchanged && header.key == unbound_key;
        if ((header.key == key || vouched) && header.size == record->size) {
            header.key = key;
            memcpy(log->bytes + record->offset, &header, sizeof header);
            memcpy(record->state, log->bytes + record->offset + sizeof header, record->size);
            *counters = header.counters;
            log->cursor = end;
            return POLARCONS_OK;
        }
    }
    TRY(reserve(log, end));
    write_record(log, (record_header){key, record->size, *counters}, record);
    return POLARCONS_OK;
}

polarcons_status checkpoint_store(polarcons_checkpoint *log, const run_counters *counters,
                                  const loop_entry *record) {
    if (log == NULL) {
        return POLARCONS_OK;
    }
    record_header header;
    memcpy(&header, log->bytes + record->offset, sizeof header);
    header.counters = *counters;
    write_record(log, header, record);
    return seconds_now() - log->saved_at < SECONDS_BETWEEN_SAVES ? POLARCONS_OK
                                                                 : checkpoint_flush(log);
}

polarcons_status checkpoint_flush(polarcons_checkpoint *log) {
    if (log == NULL || !log->changed) {
        return POLARCONS_OK;
    }
    const log_header header = {LOG_FORMAT, checksum(log->bytes, log->length)};
    memcpy(log->bytes, &header, sizeof header);
    const bool saved = log->save(log->context, log->bytes, log->length);
    log->saved_at = seconds_now();
    log->changed = false;
    return saved ? POLARCONS_OK : POLARCONS_CANCELLED;
}
