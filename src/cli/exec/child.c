/* Starts and ends the processes of external decoders. They share a process group with a guard, a
 * shell that waits on a pipe from polarcons. One second after that pipe closes, the guard kills the
 * group. This works even if polarcons dies of a signal that it cannot catch. The delay lets the
 * children act on SIGTERM. */
#define _GNU_SOURCE /* NOLINT: for F_SETPIPE_SZ */
#include "cli/exec/program.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT: some systems declare it too */

/* Held until a new pipe is marked close-on-exec, so that no other thread's child inherits it. */
static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static _Atomic(pid_t) guard;

static bool make_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* Starts a command in the guard's process group. The guard itself starts a new group. */
static bool spawn(const char *command, int input, int output, pid_t *id) {
    char *const words[] = {"sh", "-c", (char *)command, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if ((errno = posix_spawn_file_actions_init(&actions)) != 0) {
        return false;
    }
    int error = posix_spawnattr_init(&attributes);
    if (error == 0) {
        error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
        error = error ? error : posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        error = error ? error : posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        error = error ? error : posix_spawnattr_setpgroup(&attributes, guard);
        error = error ? error : posix_spawn(id, "/bin/sh", &actions, &attributes, words, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    return error == 0;
}

/* The guard's pipe stays open until polarcons ends. The guard must not keep our standard output
 * open, since a reader may be waiting for its end. */
static bool start_guard(void) {
    int ends[2];
    pid_t id = 0;
    const bool started = make_pipe(ends) && spawn("trap '' HUP INT TERM TTIN TTOU; exec >/dev/null "
                                                  "2>&1; read -r _; sleep 1; kill -s KILL 0",
                                                  ends[0], STDERR_FILENO, &id);
    guard = id;
    return started;
}

bool child_start(child *c, const char *command) {
    int in[2] = {-1, -1};
    int out[2] = {-1, -1};
    pid_t id = 0;
    pthread_mutex_lock(&starting);
    const bool started = (guard != 0 || start_guard()) && make_pipe(in) && make_pipe(out) &&
                         fcntl(in[1], F_SETFL, O_NONBLOCK) == 0 &&
                         spawn(command, in[0], out[1], &id);
    if (started) {
#ifdef F_SETPIPE_SZ
        /* If a whole batch fits in the pipe, neither process has to wait for the other to drain
         * it. */
        (void)fcntl(in[1], F_SETPIPE_SZ, 1 << 19);
#endif
        close(out[1]);
        *c = (child){.id = id, .input = in[1], .output = out[0], .held = in[0]};
    }
    pthread_mutex_unlock(&starting);
    return started;
}

void child_close_input(child *c) {
    if (c->input >= 0) {
        close(c->input);
        c->input = -1;
    }
}

bool child_has_ended(child *c, int milliseconds) {
    while (c->id != 0) {
        const pid_t changed = waitpid(c->id, &c->status, WNOHANG | WUNTRACED);
        if (changed != 0 && (changed < 0 || !WIFSTOPPED(c->status))) {
            c->id = 0;
        } else if (milliseconds-- <= 0) {
            return false;
        } else {
            poll(NULL, 0, 1);
        }
    }
    return true;
}

int child_stop_signal(const child *c) {
    return c->id != 0 && WIFSTOPPED(c->status) ? WSTOPSIG(c->status) : 0;
}

void children_ask_to_end(void) {
    const pid_t group = guard;
    if (group != 0) {
        kill(-group, SIGTERM);
        kill(-group, SIGCONT);
    }
}

void child_release(child *c) {
    child_close_input(c);
    close(c->output);
    close(c->held);
    c->id = 0;
}

void children_kill(void) {
    if (guard != 0) {
        kill(-guard, SIGKILL);
        while (waitpid(-guard, NULL, 0) > 0) {
        }
        guard = 0;
    }
}
