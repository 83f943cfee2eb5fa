#include "cli/output/output.h"

#include "cli/output/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static bool same_file(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* /dev/stdout may lead to a regular file, which the shell has opened and we must not replace. */
static FILE *standard_stream(const char *path) {
    struct stat file;
    struct stat stream;
    if (!path || strcmp(path, "-") == 0) {
        return stdout;
    }
    if (stat(path, &file) != 0) {
        return NULL;
    }
    if (fstat(STDOUT_FILENO, &stream) == 0 && same_file(&file, &stream)) {
        return stdout;
    }
    return fstat(STDERR_FILENO, &stream) == 0 && same_file(&file, &stream) ? stderr : NULL;
}

static bool is_written_directly(const char *path) {
    struct stat file;
    return (stat(path, &file) == 0 && !S_ISREG(file.st_mode)) ||
           strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/", 6) == 0;
}

static bool fail_with(int error) {
    errno = error;
    return false;
}

/* Unlike realpath, this follows a link whose target does not exist yet. */
static bool follow_links(const char *path, char target[PATH_CAPACITY]) {
    if (snprintf(target, PATH_CAPACITY, "%s", path) >= PATH_CAPACITY) {
        return fail_with(ENAMETOOLONG);
    }
    for (int links = 0; links < MAX_LINKS; links++) {
        char link[PATH_CAPACITY];
        const ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0) {
            return errno == EINVAL || errno == ENOENT;
        }
        const char *slash = link[0] == '/' ? NULL : strrchr(target, '/');
        const size_t kept = slash ? (size_t)(slash - target) + 1 : 0;
        if (kept + (size_t)length >= PATH_CAPACITY) {
            return fail_with(ENAMETOOLONG);
        }
        memcpy(target + kept, link, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return fail_with(ELOOP);
}

/* Gives the new file the group, mode and owner of the one that it replaces. Each may be refused, by
 * the file system or for want of the right, and the data matters more. The owner comes last, since
 * only an owner may set the others. */
static void inherit_access(int descriptor, const char *target) {
    struct stat file;
    if (stat(target, &file) != 0) {
        const mode_t withheld = umask(0);
        umask(withheld);
        (void)fchmod(descriptor, 0666 & ~withheld);
        return;
    }
    (void)!fchown(descriptor, (uid_t)-1, file.st_gid);
    (void)fchmod(descriptor, file.st_mode & 0777);
    (void)!fchown(descriptor, file.st_uid, (gid_t)-1);
}

bool output_try_open(output *out, const char *path) {
    out->stream = standard_stream(path);
    out->name = out->stream == stdout ? "standard output" : path;
    out->target[0] = '\0';
    if (out->stream) {
        return true;
    }
    int descriptor = -1;
    if (is_written_directly(path)) {
        descriptor = open(path, O_WRONLY | O_APPEND | O_NOCTTY);
    } else if (follow_links(path, out->target) &&
               (access(out->target, W_OK) == 0 || errno == ENOENT)) {
        descriptor = temporary_create(out->target);
    }
    if (descriptor < 0) {
        return false;
    }
    if (out->target[0]) {
        inherit_access(descriptor, out->target);
    }
    out->stream = fdopen(descriptor, "w");
    if (!out->stream) {
        close(descriptor);
        temporary_remove();
    }
    return out->stream != NULL;
}

static bool try_flush(FILE *stream) {
    return fflush(stream) == 0 && !ferror(stream);
}

/* Flushes, syncs and closes the output, but does not rename the temporary file. */
static bool try_finish(output *out) {
    const bool replaces = out->target[0] != '\0';
    const bool flushed =
        try_flush(out->stream) && (!replaces || fsync(fileno(out->stream)) == 0 || errno == EINVAL);
    const int error = errno;
    const bool closed = out->stream == stdout || out->stream == stderr || fclose(out->stream) == 0;
    return (flushed || fail_with(error)) && closed;
}

bool output_try_close(output *out) {
    const bool done = try_finish(out) && (!out->target[0] || temporary_replace(out->target));
    temporary_remove();
    return done;
}

static _Noreturn void cannot_write(const char *name) {
    if (errno == EPIPE) {
        /* The reader has closed the pipe, and SIGPIPE is ignored. That is no failure. */
        temporary_remove();
        _Exit(0);
    }
    give_up("cannot write %s: %s", name, strerror(errno));
}

FILE *output_open(output *out, const char *path) {
    progress_clear();
    if (!output_try_open(out, path)) {
        cannot_write(path);
    }
    return out->stream;
}

void output_flush(output *out) {
    if (!try_flush(out->stream)) {
        cannot_write(out->name);
    }
}

/* If the finished file cannot be renamed, it is kept under its temporary name. The run goes on to
 * write its other outputs. */
void output_close(output *out) {
    if (!try_finish(out)) {
        cannot_write(out->name);
    }
    if (out->target[0] && !temporary_replace(out->target)) {
        const char *cause = strerror(errno);
        const char *kept = temporary_keep();
        complain("cannot write %s: %s; the result is kept in %s", out->name, cause,
                 kept ? kept : out->name);
    }
}

void output_report(const arguments *args, result_writer writer, const void *result) {
    if (given(args, OPTION_REPORT)) {
        output out;
        writer(output_open(&out, args->values[OPTION_REPORT].text), FORMAT_JSON, result);
        output_close(&out);
    }
}

void output_result(const arguments *args, data_format format, result_writer writer,
                   const void *result) {
    output out;
    writer(output_open(&out, args->values[OPTION_OUTPUT].text), format, result);
    output_close(&out);
}

void output_publish(const arguments *args, data_format format, result_writer writer,
                    const void *result) {
    output_report(args, writer, result);
    output_result(args, format, writer, result);
}

bool output_has_stdout_alone(const arguments *args) {
    for (option_id id = OPTION_REPORT; id <= OPTION_VECTORS; id++) {
        if (given(args, id) && standard_stream(args->values[id].text) == stdout) {
            return false;
        }
    }
    return standard_stream(args->values[OPTION_OUTPUT].text) == stdout;
}

void output_end_stdout(void) {
    const int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere >= 0) {
        (void)dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
}

static void check_writable(const char *path) {
    struct stat file;
    if (stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
        errno = EISDIR;
        cannot_write(path);
    }
    /* Opening a FIFO would wait for its reader, and closing it would send that reader away. */
    if (is_written_directly(path)) {
        if (access(path, W_OK) != 0) {
            cannot_write(path);
        }
        return;
    }
    output out;
    fclose(output_open(&out, path));
    temporary_remove();
}

/* Splits off the last name of `target`, and looks up the folder that remains. */
static const char *locate(char *target, struct stat *folder) {
    char *slash = strrchr(target, '/');
    if (!slash) {
        return stat(".", folder) == 0 ? target : NULL;
    }
    *slash = '\0';
    return stat(slash == target ? "/" : target, folder) == 0 ? slash + 1 : NULL;
}

/* Compares folder and name, since neither file need exist yet. */
static bool same_place(const char *one, const char *other) {
    char targets[2][PATH_CAPACITY];
    struct stat folders[2];
    if (!one || !other || standard_stream(one) || is_written_directly(one) ||
        !follow_links(one, targets[0]) || !follow_links(other, targets[1])) {
        return false;
    }
    const char *first = locate(targets[0], &folders[0]);
    const char *second = locate(targets[1], &folders[1]);
    return first && second && same_file(&folders[0], &folders[1]) && strcmp(first, second) == 0;
}

bool output_replaces(const char *path, const char *input) {
    struct stat file;
    struct stat stream;
    if (path && input && strcmp(input, "-") == 0) {
        return stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
               fstat(STDIN_FILENO, &stream) == 0 && same_file(&file, &stream);
    }
    return same_place(path, input);
}

static void check_spares_inputs(const arguments *args, option_id id) {
    const char *path = args->values[id].text;
    const char *channel = args->values[OPTION_CHANNEL].text;
    const char *table = channel ? strchr(channel, ':') : NULL;
    const bool is_record = id == OPTION_REPORT ||
                           (id == OPTION_OUTPUT && chosen_format(args, FORMAT_MASK) == FORMAT_JSON);
    const bool reads_frames = args->command == COMMAND_ENCODE || args->command == COMMAND_DECODE;
    bool clash = output_replaces(path, args->values[OPTION_FLIP_SET].text) ||
                 output_replaces(path, args->values[OPTION_SEQUENCE].text) ||
                 output_replaces(path, table ? table + 1 : NULL) ||
                 (!is_record && output_replaces(path, args->values[OPTION_REPEAT].text)) ||
                 (reads_frames && args->operand_count < 2 && output_replaces(path, "-"));
    /* convert may work in place, once it has seen that nothing is lost. */
    for (size_t i = 0; i < args->operand_count && args->command != COMMAND_CONVERT; i++) {
        const char *operand = args->operands[i];
        const bool is_method =
            args->command == COMMAND_COMPARE && strcmp(operand, "-") != 0 && access(operand, F_OK);
        clash = clash || (!is_method && output_replaces(path, operand));
    }
    if (clash) {
        refuse("%s %s would overwrite an input; name another file", option_table[id].name, path);
    }
}

void output_check_all(const arguments *args) {
    static const option_id outputs[] = {OPTION_OUTPUT,   OPTION_REPORT,  OPTION_PLOT,
                                        OPTION_FAILURES, OPTION_VECTORS, OPTION_CHECKPOINT};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *path = args->values[outputs[i]].text;
        if (outputs[i] == OPTION_CHECKPOINT && path &&
            (standard_stream(path) || is_written_directly(path))) {
            refuse("--checkpoint %s cannot be read back; name a regular file", path);
        }
        if (standard_stream(path)) {
            continue;
        }
        for (size_t j = 0; j < i; j++) {
            if (same_place(path, args->values[outputs[j]].text)) {
                refuse("%s and %s both name %s; give each its own file",
                       option_table[outputs[j]].name, option_table[outputs[i]].name, path);
            }
        }
        check_spares_inputs(args, outputs[i]);
        check_writable(path);
    }
}
