#include "cli/output/messages.h"

#include "cli/output/temporary.h"
#include "format/rows.h"
#include "support/hash.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MESSAGE_CAPACITY = 5000, REMEMBERED_NOTES = 256 };

static bool silenced;

static struct {
    uint32_t message_bits;
    bool first;
    uint64_t gists[REMEMBERED_NOTES];
    size_t count;
} repeating;

static struct {
    bool wanted, on_screen;
    double started, drawn;
    size_t step, steps;
} progress = {.steps = 1};

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void messages_start(bool quiet) {
    silenced = quiet;
    progress.wanted = !quiet && isatty(STDERR_FILENO);
    progress.started = progress.drawn = seconds_now();
}

void progress_step(size_t step, size_t steps) {
    progress.step = step;
    progress.steps = steps;
}

static void write_time_left(double seconds) {
    if (seconds < 100) {
        fprintf(stderr, ", about %.0f s left", ceil(seconds));
    } else if (seconds < 6000) {
        fprintf(stderr, ", about %.0f min left", seconds / 60);
    } else {
        fprintf(stderr, ", about %.3g h left", seconds / 3600);
    }
}

bool progress_show(void *context, const char *stage, double done) {
    (void)context;
    const double now = seconds_now();
    if (!progress.wanted || now - progress.drawn < 0.2) {
        return true;
    }
    const double whole = ((double)progress.step + fmin(fmax(done, 0), 1)) / (double)progress.steps;
    fprintf(stderr, "\r%.36s", stage ? stage : "working");
    if (progress.steps > 1) {
        fprintf(stderr, " (%zu of %zu)", progress.step + 1, progress.steps);
    }
    fprintf(stderr, ": %.0f %%", floor(100 * whole));
    if (whole > 0) {
        write_time_left((now - progress.started) * (1 - whole) / whole);
    }
    fputs("\033[K", stderr);
    fflush(stderr);
    progress.drawn = now;
    progress.on_screen = true;
    return true;
}

void progress_clear(void) {
    if (progress.on_screen) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
        progress.on_screen = false;
    }
}

#ifdef __GNUC__
__attribute__((format(printf, 2, 0)))
#endif
static void
write_message(const char *prefix, const char *format, va_list values) {
    char text[MESSAGE_CAPACITY];
    vsnprintf(text, sizeof text, format, values);
    progress_clear();
    fputs(prefix, stderr);
    write_printable(stderr, text);
    fputc('\n', stderr);
    fflush(stderr);
}

#define WRITE_MESSAGE(prefix, format)                                                              \
    do {                                                                                           \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        write_message(prefix, format, values);                                                     \
        va_end(values);                                                                            \
    } while (0)

void notes_for_size(uint32_t message_bits, bool first) {
    repeating.message_bits = message_bits;
    repeating.first = first;
}

static bool is_news(const char *text) {
    uint64_t gist = HASH_START;
    for (; *text; text++) {
        gist = *text >= '0' && *text <= '9' ? gist : hash_bytes(gist, text, 1);
    }
    for (size_t i = 0; i < repeating.count; i++) {
        if (repeating.gists[i] == gist) {
            return repeating.first;
        }
    }
    if (repeating.count < REMEMBERED_NOTES) {
        repeating.gists[repeating.count++] = gist;
    }
    return true;
}

void note(const char *format, ...) {
    char text[MESSAGE_CAPACITY];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (repeating.message_bits == 0) {
        summarise("polarcons: %s", text);
    } else if (is_news(text)) {
        summarise("polarcons: %s (first at K = %" PRIu32 ")", text, repeating.message_bits);
    }
}

void summarise(const char *format, ...) {
    if (!silenced) {
        WRITE_MESSAGE("", format);
    }
}

/* _Exit drops what standard output still buffers: a failed run prints no half result. */
static _Noreturn void end_with(int status) {
    temporary_remove();
    _Exit(status);
}

void refuse(const char *format, ...) {
    WRITE_MESSAGE("polarcons: ", format);
    end_with(2);
}

void give_up(const char *format, ...) {
    WRITE_MESSAGE("polarcons: ", format);
    end_with(1);
}

void require_sound(bool sound, const char *source, const problem *why) {
    if (!sound) {
        require(why->out_of_memory ? POLARCONS_NO_MEMORY : POLARCONS_OK);
        refuse("%s: %s", source, why->text);
    }
}

void require(polarcons_status status) {
    switch (status) {
    case POLARCONS_OK:
        return;
    case POLARCONS_NO_MEMORY:
        give_up("out of memory; free some, or try fewer --threads");
    case POLARCONS_CANCELLED:
        /* The only callback that cancels is the checkpoint's, which has given the reason. */
        give_up("stopped, since the checkpoint could not be saved");
    case POLARCONS_UNREACHABLE:
        refuse("no channel point or CRC meets the target; relax --target-bler or "
               "--max-undetected, or change -K");
    case POLARCONS_BAD_CHECKPOINT:
        refuse("the checkpoint does not belong to this run; delete it to start again");
    default:
        refuse("%s; see --help", polarcons_status_text(status));
    }
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    require(memory ? POLARCONS_OK : POLARCONS_NO_MEMORY);
    return memory;
}
