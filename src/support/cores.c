/* Finds how many cores this process may use, from its CPU affinity and its cgroup quotas. */
/* Under a strict standard, macOS and the BSDs hide _SC_NPROCESSORS_ONLN. */
#undef _XOPEN_SOURCE
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* sched_getaffinity */
#endif

#include "support/common.h"
#include "support/parallel.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TEXT_SIZE = 4096 };

static FILE *open_in(const char *directory, const char *name) {
    char path[TEXT_SIZE];
    const int length = snprintf(path, sizeof path, "%s/%s", directory, name);
    return length > 0 && length < TEXT_SIZE ? fopen(path, "re") : NULL;
}

/* One of the numbers that start a file; 0 for a word such as "max", or without the file. */
static long long read_number(const char *directory, const char *name, int index) {
    FILE *file = open_in(directory, name);
    if (file == NULL) {
        return 0;
    }
    char line[64];
    char *rest = fgets(line, sizeof line, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; rest != NULL && i <= index; i++) {
        number = strtoll(rest, &rest, 10);
    }
    return number;
}

static uint32_t quota_of_group(const char *directory, bool unified) {
    const long long quota = read_number(directory, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    const long long period = unified ? read_number(directory, "cpu.max", 1)
                                     : read_number(directory, "cpu.cfs_period_us", 0);
    if (quota <= 0 || period <= 0) {
        return UINT32_MAX;
    }
    return (uint32_t)MIN((quota - 1) / period + 1, UINT32_MAX);
}

static bool lists_cpu(char *names) {
    char *rest = NULL;
    for (char *name = strtok_r(names, ",\n", &rest); name; name = strtok_r(NULL, ",\n", &rest)) {
        if (strcmp(name, "cpu") == 0) {
            return true;
        }
    }
    return false;
}

/* This process's group in one hierarchy, as a part of line[TEXT_SIZE]; "" if it has none. Lines
 * read ID:CONTROLLERS:GROUP, with no controllers for version 2. */
static const char *find_group(const char *root, bool unified, char *line) {
    FILE *file = open_in(root, "proc/self/cgroup");
    if (file == NULL) {
        return "";
    }
    const char *found = "";
    while (*found == '\0' && fgets(line, TEXT_SIZE, file) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers != NULL ? strchr(controllers + 1, ':') : NULL;
        if (group != NULL) {
            *group = '\0';
            if (unified ? controllers[1] == '\0' : lists_cpu(controllers + 1)) {
                found = group + 1;
            }
        }
    }
    fclose(file);
    return found;
}

/* Walks from this process's group up to the mount point, which shows the group `top`. */
static uint32_t quota_of_hierarchy(const char *root, const char *top, const char *mount_point,
                                   bool unified) {
    char line[TEXT_SIZE];
    const char *group = find_group(root, unified, line);
    const size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    const bool inside = strncmp(group, top, hidden) == 0 && group[hidden] == '/';
    char directory[TEXT_SIZE];
    const int length = snprintf(directory, sizeof directory, "%s%s%s", root, mount_point,
                                inside ? group + hidden : "");
    if (length < 0 || length >= TEXT_SIZE) {
        return UINT32_MAX;
    }
    char *below_mount = directory + strlen(root) + strlen(mount_point);
    uint32_t least = quota_of_group(directory, unified);
    for (char *slash = strrchr(below_mount, '/'); slash; slash = strrchr(below_mount, '/')) {
        *slash = '\0';
        const uint32_t quota = quota_of_group(directory, unified);
        least = MIN(least, quota);
    }
    return least;
}

/* A mount reads: ID PARENT DEVICE TOP MOUNT_POINT ... - TYPE SOURCE OPTIONS. */
static uint32_t quota_of_mount(const char *root, char *line) {
    enum { TOP = 3, MOUNT_POINT = 4, MAX_FIELDS = 24 };
    char *fields[MAX_FIELDS];
    char *rest = NULL;
    int count = 0;
    for (char *field = strtok_r(line, " ", &rest); field != NULL && count < MAX_FIELDS;
         field = strtok_r(NULL, " ", &rest)) {
        fields[count++] = field;
    }
    if (count < MOUNT_POINT + 5) {
        return UINT32_MAX;
    }
    const char *type = fields[count - 3];
    const bool unified = strcmp(type, "cgroup2") == 0;
    if (!unified && !(strcmp(type, "cgroup") == 0 && lists_cpu(fields[count - 1]))) {
        return UINT32_MAX;
    }
    return quota_of_hierarchy(root, fields[TOP], fields[MOUNT_POINT], unified);
}

uint32_t cgroup_cores(const char *root) {
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (mounts == NULL) {
        return UINT32_MAX;
    }
    uint32_t least = UINT32_MAX;
    char line[TEXT_SIZE];
    while (fgets(line, sizeof line, mounts) != NULL) {
        const uint32_t quota = quota_of_mount(root, line);
        least = MIN(least, quota);
    }
    fclose(mounts);
    return least;
}

static long affinity_cores(void) {
#ifdef CPU_COUNT_S
    cpu_set_t sets[8]; /* the kernel refuses a mask that is shorter than its own */
    if (sched_getaffinity(0, sizeof sets, sets) == 0) {
        return CPU_COUNT_S(sizeof sets, sets);
    }
#endif
#ifdef _SC_NPROCESSORS_ONLN
    return sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

uint32_t usable_cores(void) {
    const long allowed = affinity_cores();
    const uint32_t quota = cgroup_cores("");
    return allowed < 1 ? 1 : MIN((uint32_t)allowed, quota);
}
