/* --decoder exec:COMMAND runs one copy of the user's decoder for each thread. The man page
 * describes the protocol. */
#include "cli/exec/program.h"

#include "cli/output/messages.h"
#include "support/common.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* All in milliseconds. TICK is the interval at which we check on a silent decoder. After a silence
 * of PATIENCE, the user gets a note. GRACE is the time that a decoder has to exit. */
enum { TICK = 100, PATIENCE = 3000, GRACE = 2000 };

typedef struct {
    child process;
    bool runs;
    uint64_t code_id;
    uint32_t restarts;
} program;

static program programs[POLARCONS_MAX_THREADS];
static atomic_bool has_failed, has_noted;
static phrase failure;

/* One batch in transit. Sending and receiving are interleaved, since either pipe may fill up. */
typedef struct {
    struct iovec unsent[2]; /* the lines, and the floats */
    uint8_t *answer;        /* with room for a byte too many */
    size_t received, expected;
} exchange;

static bool fail(phrase why) {
    if (!atomic_exchange(&has_failed, true)) {
        failure = why;
    }
    return false;
}

const char *program_failure(void) {
    return failure.text;
}

static phrase too_long(void) {
    return phrase_of("the decoder answered with more than K + 1 bytes to a frame; it may write "
                     "nothing else to its standard output, not even a newline");
}

static phrase how_it_ended(int status) {
    if (WIFSIGNALED(status)) {
        return phrase_of("was killed by signal %d", WTERMSIG(status));
    }
    const int code = WEXITSTATUS(status);
    return phrase_of("ended with status %d%s", code,
                     code == 127   ? " (the shell found no such command)"
                     : code == 126 ? " (the shell could not run it)"
                                   : "");
}

static bool fail_short(child *c, const exchange *x) {
    const bool was_stalled = c->input < 0;
    child_close_input(c);
    const phrase end =
        child_has_ended(c, GRACE) ? how_it_ended(c->status) : phrase_of("closed its output");
    if (was_stalled) {
        return fail(phrase_of("the decoder answered short, with %zu of a batch's %zu bytes; each "
                              "frame needs K + 1: the message, and then 1 to accept it",
                              x->received, x->expected));
    }
    return fail(phrase_of("the decoder %s, after %zu of a batch's %zu bytes", end.text, x->received,
                          x->expected));
}

static void send_some(const child *c, exchange *x) {
    const ssize_t sent = writev(c->input, x->unsent, COUNT_OF(x->unsent));
    size_t left = sent > 0 ? (size_t)sent : 0;
    for (struct iovec *part = x->unsent; part < x->unsent + COUNT_OF(x->unsent); part++) {
        const size_t taken = MIN(left, part->iov_len);
        part->iov_base = (char *)part->iov_base + taken;
        part->iov_len -= taken;
        left -= taken;
    }
}

static bool receive_some(child *c, exchange *x) {
    uint8_t *bytes = x->answer + x->received;
    const ssize_t count = read(c->output, bytes, x->expected + 1 - x->received);
    if (count <= 0) {
        return (count < 0 && errno == EINTR) || fail_short(c, x);
    }
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] > 1) {
            return fail(phrase_of("the decoder answered with the byte %d; it may write only the "
                                  "bytes 0 and 1, %s",
                                  bytes[i],
                                  bytes[i] == '0' || bytes[i] == '1'
                                      ? "not those digits"
                                      : "and all else to its standard error"));
        }
    }
    x->received += (size_t)count;
    return x->received <= x->expected || fail(too_long());
}

/* Checks on a silent decoder. One that stalls within an answer may be slow, may be buffering the
 * rest, or may think that it has finished. Closing its input tells these cases apart, and harms
 * none of them. Each restart that this causes makes the next wait four times as long. */
static bool bear_silence(program *p, const exchange *x, uint64_t silence) {
    child *c = &p->process;
    if (has_failed) {
        return false;
    }
    if (child_has_ended(c, 0)) {
        struct pollfd last_words = {c->output, POLLIN, 0};
        return poll(&last_words, 1, 0) > 0 || fail_short(c, x);
    }
    if (child_stop_signal(c) == SIGTTIN || child_stop_signal(c) == SIGTTOU) {
        return fail(phrase_of(
            "the terminal has stopped the decoder, which runs in the background and tried to %s",
            child_stop_signal(c) == SIGTTIN
                ? "read from it; give it its settings as arguments or in a file"
                : "write to it or change its modes; use stty -tostop, or send its messages to a "
                  "file with 2>FILE"));
    }
    if (silence >= PATIENCE && !atomic_exchange(&has_noted, true)) {
        summarise("polarcons: the decoder has been silent for %d s; unless it is just slow, make "
                  "it flush its "
                  "output after each batch",
                  PATIENCE / 1000);
    }
    if (silence >> 2 * p->restarts >= PATIENCE && x->received > 0 && x->unsent[1].iov_len == 0) {
        child_close_input(c);
    }
    return true;
}

static bool converse(program *p, exchange *x) {
    child *c = &p->process;
    uint64_t silence = 0;
    while (x->received < x->expected) {
        struct pollfd ends[] = {{c->output, POLLIN, 0},
                                {x->unsent[1].iov_len > 0 ? c->input : -1, POLLOUT, 0}};
        const bool ready = poll(ends, COUNT_OF(ends), TICK) > 0;
        silence = ready ? 0 : silence + TICK;
        if (ends[1].revents != 0) {
            send_some(c, x);
        }
        if (ready ? ends[0].revents != 0 && !receive_some(c, x) : !bear_silence(p, x, silence)) {
            return false;
        }
    }
    if (x->unsent[1].iov_len > 0) {
        return fail(too_long());
    }
    if (c->input < 0) {
        (void)child_has_ended(c, GRACE);
        child_release(c);
        *p = (program){.restarts = p->restarts + 1};
    }
    return true;
}

static void copy_little_endian(const float *values, size_t count, uint8_t *bytes) {
    for (size_t i = 0; i < count; i++) {
        uint32_t word = 0;
        memcpy(&word, values + i, sizeof word);
        const uint8_t four[] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                                (uint8_t)(word >> 24)};
        memcpy(bytes + sizeof word * i, four, sizeof four);
    }
}

bool program_decode(void *context, const polarcons_batch *batch) {
    program *p = &programs[batch->thread];
    const bool is_new = !p->runs || p->code_id != batch->code_id;
    if (!p->runs && !child_start(&p->process, context)) {
        return fail(phrase_of("cannot start the decoder: %s", strerror(errno)));
    }
    p->runs = true;
    p->code_id = batch->code_id;
    const polarcons_shape *shape = polarcons_code_shape(batch->code);
    const size_t bits = shape->message_bits;
    const size_t floats = (size_t)batch->frames * shape->length;
    exchange x = {.expected = batch->frames * (bits + 1)};
    char *lines = request_lines(batch, is_new, &x.unsent[0].iov_len);
    uint8_t *bytes = malloc(sizeof(float) * floats + x.expected + 1);
    bool answered = (lines && bytes) || fail(phrase_of("out of memory"));
    if (answered) {
        copy_little_endian(batch->llrs, floats, bytes);
        x.unsent[0].iov_base = lines;
        x.unsent[1] = (struct iovec){bytes, sizeof(float) * floats};
        x.answer = bytes + sizeof(float) * floats;
        answered = converse(p, &x);
    }
    for (size_t i = 0; answered && i < batch->frames; i++) {
        memcpy(batch->messages + i * bits, x.answer + i * (bits + 1), bits);
        batch->accepted[i] = x.answer[i * (bits + 1) + bits];
    }
    free(lines);
    free(bytes);
    return answered;
}

static void see_it_end(child *c) {
    struct pollfd end = {c->output, POLLIN, 0};
    uint8_t byte = 0;
    const bool has_ended = child_has_ended(c, GRACE);
    if (poll(&end, 1, 0) > 0 && read(c->output, &byte, 1) > 0) {
        give_up("%s", too_long().text);
    }
    if (!has_ended) {
        warn("the decoder did not end with its input, and is killed");
    } else if (c->status != 0) {
        warn("after its last answer the decoder %s", how_it_ended(c->status).text);
    }
}

void program_finish(void) {
    for (program *p = programs; p < programs + COUNT_OF(programs); p++) {
        if (p->runs) {
            child_close_input(&p->process);
        }
    }
    for (program *p = programs; p < programs + COUNT_OF(programs); p++) {
        if (p->runs) {
            see_it_end(&p->process);
            child_release(&p->process);
            *p = (program){0};
        }
    }
    children_kill();
}
