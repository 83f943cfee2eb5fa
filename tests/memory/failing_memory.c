#include "failing_memory.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <unistd.h>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define CHECKS_LEAKS
#endif
#endif
#if defined(CHECKS_LEAKS) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_do_leak_check()
#endif

void exit_after_leak_check(int status) {
    __lsan_do_leak_check();
    _exit(status);
}

static void log_site(const char *path, const char *file, int line, const char *function) {
    const int saved_errno = errno;
    const int log = open(path, O_WRONLY | O_CREAT | O_APPEND, 0600);
    if (log < 0 || dprintf(log, "%s:%d %s\n", file, line, function) < 0 || close(log) != 0) {
        abort();
    }
    errno = saved_errno;
}

bool allocation_fails(const char *file, int line, const char *function) {
    static atomic_ulong calls;
    const unsigned long call = atomic_fetch_add(&calls, 1) + 1;
    const char *log = getenv("ALLOCATION_LOG");
    if (log != NULL) {
        log_site(log, file, line, function);
    }
    const char *doomed = getenv("FAIL_ALLOCATION");
    if (doomed == NULL || strtoul(doomed, NULL, 10) != call) {
        return false;
    }
    errno = ENOMEM;
    return true;
}
