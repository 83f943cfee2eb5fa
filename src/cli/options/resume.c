#include "cli/options/setup.h"

#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "format/digest.h"
#include "run/checkpoint.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static struct {
    const char *path;
    uint64_t fingerprint;
} file;

static bool save(void *context, const void *bytes, size_t size) {
    (void)context;
    uint8_t header[CHECKPOINT_HEADER_SIZE];
    checkpoint_file_header(file.fingerprint, bytes, size, header);
    output out;
    if (output_try_open(&out, file.path)) {
        fwrite(header, 1, sizeof header, out.stream);
        if (size > 0) {
            fwrite(bytes, 1, size, out.stream);
        }
        if (output_try_close(&out)) {
            return true;
        }
    }
    /* Cancelling, unlike exiting here, lets the library stop its threads. */
    const char *cause = strerror(errno);
    progress_clear();
    fputs("polarcons: cannot write ", stderr);
    write_printable(stderr, file.path);
    fprintf(stderr, ": %s\n", cause);
    return false;
}

static _Noreturn void cannot_read(const char *path) {
    give_up("cannot read %s: %s", path, strerror(errno));
}

/* The whole file once it has been checked, or null if there is none yet. */
static uint8_t *load(size_t *size) {
    FILE *stream = fopen(file.path, "rb");
    if (!stream && errno == ENOENT) {
        return NULL;
    }
    struct stat status;
    if (!stream || fstat(fileno(stream), &status) != 0) {
        cannot_read(file.path);
    }
    problem why;
    uint8_t header[CHECKPOINT_HEADER_SIZE] = {0};
    if (fread(header, 1, sizeof header, stream) < sizeof header && ferror(stream)) {
        cannot_read(file.path);
    }
    require_sound(checkpoint_file_check_header(header, (uint64_t)status.st_size, &why), file.path,
                  &why);
    uint8_t *bytes = allocate((size_t)status.st_size, 1);
    memcpy(bytes, header, sizeof header);
    *size = sizeof header +
            fread(bytes + sizeof header, 1, (size_t)status.st_size - sizeof header, stream);
    if (ferror(stream)) {
        cannot_read(file.path);
    }
    fclose(stream);
    require_sound(checkpoint_file_check(bytes, *size, file.fingerprint, &why), file.path, &why);
    return bytes;
}

polarcons_checkpoint *resume_open(const arguments *args, uint64_t digest) {
    file.path = args->values[OPTION_CHECKPOINT].text;
    file.fingerprint = digest_count(digest, args->command);
    if (!file.path) {
        return NULL;
    }
    size_t size = CHECKPOINT_HEADER_SIZE;
    uint8_t *bytes = load(&size);
    polarcons_checkpoint *checkpoint = NULL;
    require(polarcons_checkpoint_create(bytes ? bytes + CHECKPOINT_HEADER_SIZE : NULL,
                                        size - CHECKPOINT_HEADER_SIZE, save, NULL, &checkpoint));
    /* The file's fingerprint has shown that it is this run's. */
    checkpoint_trust(checkpoint);
    if (bytes) {
        note("resuming from %s", file.path);
    }
    free(bytes);
    return checkpoint;
}
