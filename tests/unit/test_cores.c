#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* sched_setaffinity */
#endif

#include "check.h"
#include "support/parallel.h"

#include <ftw.h>
#include <sched.h>
#include <string.h>
#include <sys/stat.h>

static char root[1024];

static void put(const char *name, const char *text) {
    char path[2048];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    fputs(text, file);
    REQUIRE(fclose(file) == 0);
}

static void no_files_mean_no_quota(void) {
    CHECK(cgroup_cores(root) == UINT32_MAX);
}

static void version_2_takes_the_tightest_ancestor(void) {
    put("proc/self/mountinfo", "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 21 0:26 / /v2 rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    put("proc/self/cgroup", "1:name=systemd:/other\n0::/slice/job\n");
    put("v2/other/cpu.max", "100000 100000\n");
    put("v2/slice/job/cpu.max", "max 100000\n");
    CHECK(cgroup_cores(root) == UINT32_MAX);
    put("v2/slice/job/cpu.max", "800000 100000\n");
    CHECK(cgroup_cores(root) == 8);
    put("v2/slice/cpu.max", "250000 100000\n");
    CHECK(cgroup_cores(root) == 3);
    put("v2/cpu.max", "1000 100000\n");
    CHECK(cgroup_cores(root) == 1);
}

static void version_1_finds_the_cpu_controller(void) {
    put("proc/self/mountinfo", "31 21 0:27 / /sets rw - cgroup cgroup rw,cpuset\n"
                               "32 21 0:28 / /v1 rw - cgroup cgroup rw,cpuacct,cpu\n");
    put("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/box/job\n");
    put("v1/box/job/cpu.cfs_quota_us", "-1\n");
    put("v1/box/job/cpu.cfs_period_us", "100000\n");
    CHECK(cgroup_cores(root) == UINT32_MAX);
    put("v1/box/cpu.cfs_quota_us", "200000\n");
    put("v1/box/cpu.cfs_period_us", "50000\n");
    CHECK(cgroup_cores(root) == 4);
}

static void a_container_mounts_only_its_own_group(void) {
    put("proc/self/mountinfo", "32 21 0:28 /box /own rw - cgroup cgroup rw,cpu\n");
    put("proc/self/cgroup", "4:cpu:/box\n");
    put("own/cpu.cfs_quota_us", "600000\n");
    put("own/cpu.cfs_period_us", "100000\n");
    put("own/job/cpu.cfs_quota_us", "500000\n");
    put("own/job/cpu.cfs_period_us", "100000\n");
    CHECK(cgroup_cores(root) == 6);
    put("proc/self/cgroup", "4:cpu:/box/job\n");
    CHECK(cgroup_cores(root) == 5);
}

static void damaged_files_mean_no_quota(void) {
    put("proc/self/mountinfo", "\n- cgroup2 a b\n30 21 0:26 / /bad rw - cgroup2 none rw\n");
    put("proc/self/cgroup", "no colons\n0:\n");
    const char *const texts[] = {"", "100000", "100000 0", "-5 -5", "words"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        put("bad/cpu.max", texts[i]);
        CHECK(cgroup_cores(root) == UINT32_MAX);
    }
}

static void affinity_limits_the_cores(void) {
    CHECK(usable_cores() >= 1);
#ifdef CPU_COUNT_S
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
    CHECK(usable_cores() == 1);
#endif
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
    (void)info;
    (void)type;
    (void)walk;
    return remove(path);
}

int main(void) {
    const char *temporary = getenv("TMPDIR");
    snprintf(root, sizeof root, "%s/polarcons-XXXXXX", temporary != NULL ? temporary : "/tmp");
    REQUIRE(mkdtemp(root) != NULL);
    RUN(no_files_mean_no_quota);
    RUN(version_2_takes_the_tightest_ancestor);
    RUN(version_1_finds_the_cpu_controller);
    RUN(a_container_mounts_only_its_own_group);
    RUN(damaged_files_mean_no_quota);
    RUN(affinity_limits_the_cores);
    CHECK(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
    return TESTS_END();
}
