#include <sys/stat.h>

#include "system/limits.h"
#include "tests/unit/support.h"

static void make_folders(const char *const *names) {
    for (; *names; names++) assert_int_equal(mkdir(scratch_path(*names), 0700), 0);
}

TEST(the_tightest_group_above_a_process_sets_its_limits) {
    make_folders((const char *[]){"proc", "proc/self", "sys", "sys/fs", "sys/fs/cgroup", "sys/fs/cgroup/job",
                                  "sys/fs/cgroup/job/step", "sys/fs/cgroup/memory",
                                  "sys/fs/cgroup/memory/job", "sys/fs/cgroup/cpu", "sys/fs/cgroup/cpu/job",
                                  NULL});
    assert_int_equal(system_group_memory(scratch_path("")), SIZE_MAX);
    scratch_file("sys/fs/cgroup/job/step/memory.max", "max\n");
    scratch_file("sys/fs/cgroup/job/memory.max", "5000\n");
    scratch_file("sys/fs/cgroup/job/step/cpu.max", "250000 100000\n");
    scratch_file("sys/fs/cgroup/job/cpu.max", "max 100000\n");
    scratch_file("proc/self/cgroup", "0::/job/step\n");
    assert_int_equal(system_group_memory(scratch_path("")), 5000);
    assert_int_equal(system_group_processors(scratch_path("")), 3);

    scratch_file("proc/self/cgroup", "0::/\n"); /* as in a container */
    assert_int_equal(system_group_processors(scratch_path("")), SIZE_MAX);
    scratch_file("sys/fs/cgroup/cpu.max", "600000 100000\n");
    assert_int_equal(system_group_processors(scratch_path("")), 6);

    scratch_file("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
    scratch_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    scratch_file("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "400000\n");
    scratch_file("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
    scratch_file("proc/self/cgroup", "9:cpuset:/other\n5:memory:/job\n3:cpu,cpuacct:/job\n");
    assert_int_equal(system_group_memory(scratch_path("")), 7000);
    assert_int_equal(system_group_processors(scratch_path("")), 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_tightest_group_above_a_process_sets_its_limits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
