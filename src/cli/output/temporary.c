#include "cli/output/temporary.h"

#include "cli/exec/program.h"
#include "support/common.h"

#include <errno.h>
#include <fcntl.h>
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
    children_ask_to_end();
    raise(signal_number);
}

void temporary_watch_signals(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    struct sigaction action = {.sa_flags = (int)SA_RESETHAND};
    action.sa_handler = remove_and_die;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        /* What the parent ignores stays ignored, or nohup would not work. */
        struct sigaction inherited;
        if (sigaction(fatal[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &action, NULL);
        }
    }
    /* A file size limit then shows as a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

/* With its last slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

int temporary_create(const char *path) {
    snprintf(name, sizeof name, "%.*s.polarcons-XXXXXX", folder_length(path), path);
    exists = true; /* first, since a signal may come as soon as the file does */
    const int descriptor = mkstemp(name);
    exists = descriptor >= 0;
    return descriptor;
}

/* A rename outlasts a crash only once its folder is on the disk. A folder that we may not read, or
 * whose file system cannot sync it, is no failure. */
static bool sync_folder(const char *path) {
    char folder[PATH_CAPACITY + 1];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    const int descriptor = open(folder, O_RDONLY);
    if (descriptor < 0) {
        return true;
    }
    const int error = fsync(descriptor) == 0 ? 0 : errno;
    close(descriptor);
    errno = error;
    return error == 0 || error == EINVAL || error == EBADF || error == ENOTSUP;
}

bool temporary_replace(const char *path) {
    if (rename(name, path) != 0) {
        return false;
    }
    exists = false;
    return sync_folder(path);
}

const char *temporary_keep(void) {
    return atomic_exchange(&exists, false) ? name : NULL;
}
