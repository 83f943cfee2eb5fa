#include "cli/output/messages.h"

#include "cli/exec/program.h"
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

static bool silenced, takes_as_is, has_complained;

static struct {
    uint32_t message_bits;
    bool first;
    uint64_t gists[REMEMBERED_NOTES];
    size_t count;
} repeating;

static struct {
    bool is_terminal, on_screen;
    double started, drawn;
    size_t step, steps;
} progress = {.steps = 1};

/* The pace is taken from the first report on, since a program may be slow to start. */
static struct {
    bool wanted;
    double first_time, first_share, told;
} forecast;

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void messages_start(bool quiet, bool as_is) {
    takes_as_is = as_is;
    silenced = quiet;
    progress.is_terminal = isatty(STDERR_FILENO);
    progress.started = progress.drawn = seconds_now();
}

void progress_step(size_t step, size_t steps) {
    progress.step = step;
    progress.steps = steps;
}

static phrase phrase_time(double seconds) {
    return seconds < 100    ? phrase_of("%.0f s", ceil(seconds))
           : seconds < 6000 ? phrase_of("%.0f min", seconds / 60)
                            : phrase_of("%.3g h", seconds / 3600);
}

void progress_tell_time(void) {
    forecast.wanted = true;
}

/* Notes the remaining time if it is over a minute, and again whenever the estimate has tripled. */
static void tell_time(double now, double whole) {
    enum { SECONDS_TO_JUDGE = 2, LONG_WAIT = 60 };
    if (forecast.first_time == 0) {
        forecast.first_time = now;
        forecast.first_share = whole;
    }
    const double spent = now - forecast.first_time;
    if (spent >= SECONDS_TO_JUDGE && whole > forecast.first_share) {
        const double left = spent * (1 - whole) / (whole - forecast.first_share);
        if (left > fmax(LONG_WAIT, 3 * forecast.told)) {
            forecast.told = left;
            note("at this decoder's pace, expect about %s more; --checkpoint lets a run resume",
                 phrase_time(left).text);
        }
    }
}

bool progress_show(void *context, const char *activity, double done) {
    (void)context;
    const double now = seconds_now();
    const double whole = ((double)progress.step + fmin(fmax(done, 0), 1)) / (double)progress.steps;
    if (forecast.wanted) {
        tell_time(now, whole);
    }
    /* A log file gets a line of its own about once a minute. */
    if (silenced || now - progress.drawn < (progress.is_terminal ? 0.2 : 60)) {
        return true;
    }
    flockfile(stderr);
    fprintf(stderr, "%s%.36s",
            progress.is_terminal ? "\r" : "polarcons: ", activity ? activity : "working");
    if (progress.steps > 1) {
        fprintf(stderr, " (%zu of %zu)", progress.step + 1, progress.steps);
    }
    fprintf(stderr, ": %.0f %%", floor(100 * whole));
    if (whole > 0) {
        fprintf(stderr, ", about %s left",
                phrase_time((now - progress.started) * (1 - whole) / whole).text);
    }
    fputs(progress.is_terminal ? "\033[K" : "\n", stderr);
    fflush(stderr);
    progress.drawn = now;
    progress.on_screen = progress.is_terminal;
    funlockfile(stderr);
    return true;
}

void progress_clear(void) {
    if (progress.on_screen) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
        progress.on_screen = false;
    }
}

static void write_line(const char *prefix, const char *text) {
    flockfile(stderr); /* a decoder's thread may have a note */
    progress_clear();
    fputs(prefix, stderr);
    write_printable(stderr, text);
    fputc('\n', stderr);
    fflush(stderr);
    funlockfile(stderr);
}

/* Declares `text`, and fills it from a variadic function's arguments. */
#define FORMAT_TEXT(text, format)                                                                  \
    char text[MESSAGE_CAPACITY];                                                                   \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(text, sizeof(text), format, values);                                                 \
    va_end(values)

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

static void write_note(const char *prefix, char text[MESSAGE_CAPACITY]) {
    if (repeating.message_bits == 0) {
        write_line(prefix, text);
    } else if (is_news(text)) {
        const size_t used = strlen(text);
        snprintf(text + used, MESSAGE_CAPACITY - used, " (first at K = %" PRIu32 ")",
                 repeating.message_bits);
        write_line(prefix, text);
    }
}

void note(const char *format, ...) {
    FORMAT_TEXT(text, format);
    if (!silenced) {
        write_note("polarcons: ", text);
    }
}

void warn(const char *format, ...) {
    FORMAT_TEXT(text, format);
    write_note("polarcons: warning: ", text);
}

void complain(const char *format, ...) {
    FORMAT_TEXT(text, format);
    write_line("polarcons: ", text);
    has_complained = true;
}

int exit_status(void) {
    return has_complained;
}

void summarise(const char *format, ...) {
    FORMAT_TEXT(text, format);
    if (!silenced) {
        write_line("", text);
    }
}

/* _Exit drops what standard output still buffers: a failed run prints no half result. */
static _Noreturn void end_with(int status) {
    temporary_remove();
    children_kill();
    _Exit(status);
}

void refuse(const char *format, ...) {
    FORMAT_TEXT(text, format);
    write_line("polarcons: ", text);
    end_with(2);
}

void doubt(const char *format, ...) {
    FORMAT_TEXT(text, format);
    if (!takes_as_is) {
        refuse("%s" AS_IS_ADVICE, text);
    }
}

void give_up(const char *format, ...) {
    FORMAT_TEXT(text, format);
    write_line("polarcons: ", text);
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
    case POLARCONS_DECODER_FAILED:
        give_up("%s", program_failure());
    case POLARCONS_DECODER_VARIES:
        give_up("the decoder gave two answers to one frame; it must keep nothing from one frame to "
                "the next, and draw any random numbers from a fixed seed for each");
    case POLARCONS_UNREACHABLE:
        refuse("no channel point or CRC meets the target; relax --target-bler or "
               "--max-undetected, or change -K");
    case POLARCONS_UNCOUNTABLE:
        refuse("this decoder fails in ways that sampling cannot follow, and the target is too low "
               "to count; raise --target-bler, or measure at channel points");
    case POLARCONS_DECODER_CHANGED:
        refuse("the decoder no longer answers as it did when the checkpoint was written; delete "
               "the checkpoint to start again, or name another file");
    case POLARCONS_BAD_CHECKPOINT:
        refuse("the checkpoint does not belong to this run; delete it to start again");
    default:
        refuse("%s; see --help", polarcons_status_text(status));
    }
}

void require_rule(polarcons_status status, const char *source, const phrase *why) {
    if (status != POLARCONS_OK && status != POLARCONS_NO_MEMORY) {
        refuse("%s%s%s", source ? source : "", source ? ": " : "", why->text);
    }
    require(status);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    require(memory ? POLARCONS_OK : POLARCONS_NO_MEMORY);
    return memory;
}
