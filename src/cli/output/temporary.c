#include "cli/output/temporary.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char name[PATH_CAPACITY + 32];
static atomic_bool exists;

void temporary_remove(void) {
    if (exists) {
        const int error = errno;
        unlink(name);
        exists = false;
        errno = error;
    }
}

/* The handler has been reset on entry, so the raised signal has its usual effect. */
static void remove_and_die(int signal_number) {
    temporary_remove();
    raise(signal_number);
}

void temporary_watch_signals(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    struct sigaction action = {.sa_flags = (int)SA_RESETHAND};
    action.sa_handler = remove_and_die;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        /* What the parent ignores stays ignored, or nohup would not work. */
        struct sigaction inherited;
        if (sigaction(fatal[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &action, NULL);
        }
    }
    /* A file size limit then shows as a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

int temporary_create(const char *path) {
    const char *slash = strrchr(path, '/');
    snprintf(name, sizeof name, "%.*s.polarcons-XXXXXX", slash ? (int)(slash - path) + 1 : 0, path);
    exists = true; /* first, since a signal may come as soon as the file does */
    const int descriptor = mkstemp(name);
    exists = descriptor >= 0;
    return descriptor;
}

bool temporary_replace(const char *path) {
    if (rename(name, path) != 0) {
        return false;
    }
    exists = false;
    return true;
}
