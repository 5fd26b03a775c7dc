/* Runs that do not reach their end. */
#include "cli/program.h"
#include "support/cases.h"

#include <omp.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_status(const char *expected)
{
    const attribute status = read_attribute("out.nc", NULL, "run_status");
    ck_assert_str_eq(status.text, expected);
}

/* The last record is written meanwhile, with no help from this thread. */
static bool die_after_35_seconds(void *context, double seconds_done, double seconds_total)
{
    (void)context;
    (void)seconds_total;
    return seconds_done < 35 || sleep(2) != 0 || raise(SIGKILL) != 0;
}

static void run_until_killed(void)
{
    const thalweg_observer observer = {.progress = die_after_35_seconds};
    thalweg_case *study = NULL;
    thalweg_error error;
    if (thalweg_case_open("case.ini", &study, &error) == THALWEG_OK)
        thalweg_run(study, &observer, &error);
    _exit(EXIT_FAILURE);
}

static void kill_run(void)
{
    const pid_t child = fork();
    if (child == 0)
        run_until_killed();
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status));
}

TERRAIN(rough_flood, .bed = sin(x * y), .depth = x < 100 && y < 100 ? 3 : 0)

START_TEST(a_killed_run_leaves_every_finished_record)
{
    write_text("case.ini", "terrain = valley.nc\nend = 50\nevery = 10\noutput = out.nc\n");
    ASSERT_SHELL("thalweg example valley . && thalweg run case.ini -o whole.nc");
    kill_run();
    assert_status("running");
    ck_assert_uint_eq(read_values("out.nc", "time").count, 4);
    const values kept = read_values("out.nc", "depth"), whole = read_values("whole.nc", "depth");
    ck_assert(memcmp(kept.at, whole.at, kept.count * sizeof(double)) == 0);
}
END_TEST

/* The second grid is too large to have its maxima put at every record. */
START_TEST(a_killed_run_keeps_its_maxima_as_of_a_record)
{
    static const char *const maxima[] = {"max_depth",  "max_level",    "max_speed",
                                         "max_hazard", "arrival_time", "time_of_max_depth"};
    const int columns = _i == 0 ? 30 : 1100, rows = _i == 0 ? 20 : 260;
    omp_set_num_threads(1); /* OpenMP's threads would not survive the fork */
    write_terrain("dem.nc", tw_grid_2d(columns, rows, 10, 10), rough_flood);
    write_case("end = 50\nevery = 3\noutput = out.nc\n");
    kill_run();
    const double time = read_values("out.nc", "maxima_time").at[0];
    ck_assert_double_eq(time, _i == 0 ? 33 : 27);
    ASSERT_SHELL("thalweg run case.ini --end %g -o short.nc", time);
    for (size_t k = 0; k < TW_COUNT(maxima); k++)
        assert_same_bits("short.nc", "out.nc", maxima[k]);
    ASSERT_SHELL("thalweg run case.ini --end 1 --overwrite && ! ls -A | grep lock");
}
END_TEST

static const int signals[] = {SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGPIPE};

/* Each comes twice, as it does from a terminal, a scheduler or timeout(1). */
START_TEST(a_signal_leaves_a_checkpoint)
{
    ck_assert(signal(signals[_i], SIG_DFL) != SIG_ERR);
    const shell_result ran = shell("thalweg example valley . && { thalweg run valley.nc --end 999d "
                                   "-o out.nc --checkpoint c.nc & "
                                   "until test -s out.nc || ! kill -0 $!; do sleep 0.05; done; "
                                   "kill -%d $!; kill -%d $!; wait $!; }",
                                   signals[_i], signals[_i]);
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "add --resume c.nc");
    ASSERT_SHELL("thalweg check valley.nc --resume c.nc");
}
END_TEST

/* Its log is a full pipe, so the run cannot end, and is there to take every signal. */
START_TEST(only_a_later_signal_kills)
{
    const shell_result ran =
        shell("thalweg example valley . && mkfifo log && exec 3<>log; "
              "thalweg run valley.nc --end 999d -o out.nc 2>log 3>&- & "
              "until test -s out.nc || ! kill -0 $!; do sleep 0.05; done; "
              "dd if=/dev/zero of=log bs=1 oflag=nonblock; "
              "kill $!; sleep 0.02; kill $!; sleep 1; kill $! && echo alive; exec 3>&-; wait $!; "
              "echo status $?");
    ASSERT_CONTAINS(ran.text, "alive");
    ASSERT_CONTAINS(ran.text, "status 143");
}
END_TEST

START_TEST(a_full_result_leaves_a_checkpoint_that_goes_on_to_the_same_bits)
{
    write_terrain("dem.nc", tw_grid_2d(30, 20, 10, 10), rough_flood);
    write_case("end = 200\nevery = 1\ncheckpoint = c.nc\n");
    const shell_result ran = shell("ulimit -f 1200; thalweg run case.ini -o out.nc");
    ck_assert_msg(ran.code == 1, "exit %d: %.1500s", ran.code, ran.text);
    ASSERT_CONTAINS(ran.text, "ulimit -f");
    ASSERT_CONTAINS(ran.text, "add --resume c.nc");
    ASSERT_SHELL("thalweg run case.ini --resume c.nc -o rest.nc && thalweg run case.ini -o "
                 "whole.nc --overwrite");
    assert_same_ending("whole.nc", "rest.nc", "depth", 0);
    assert_same_bits("whole.nc", "rest.nc", "max_depth");
}
END_TEST

START_TEST(a_signal_closes_the_result)
{
    const shell_result ran =
        shell("thalweg example valley . && { thalweg run valley.nc --end 999d -o out.nc --summary "
              "s.json & "
              "until test -s out.nc || ! kill -0 $!; do sleep 0.05; done; kill $!; wait $!; }");
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "interrupted at t = ");
    assert_status("interrupted");
    const values time = read_values("out.nc", "time");
    ck_assert_double_eq(time.at[time.count - 1], read_json_number("s.json", "simulated_seconds"));
    ck_assert_double_ge(read_values("out.nc", "max_depth").at[0], 0);
}
END_TEST

START_TEST(a_collapse_exits_1_and_marks_the_result)
{
    ASSERT_SHELL("thalweg example bump .");
    const shell_result ran = shell("thalweg run bump.ini --qx 1e5 -o out.nc --summary s.json");
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "collapsed");
    ASSERT_CONTAINS(ran.text, "at t = 0 s, at x = 9.95");
    assert_status("failed");
    ASSERT_SHELL("grep '\"status\": \"failed\"' s.json");
}
END_TEST

START_TEST(a_file_that_cannot_grow_exits_1)
{
    ASSERT_SHELL("thalweg example valley .");
    const shell_result ran = shell("ulimit -f 1000; thalweg run valley.ini -o out.nc");
    ck_assert_msg(ran.code == 1, "exit %d: %.1500s", ran.code, ran.text);
    ASSERT_CONTAINS(ran.text, "out.nc: cannot be written");
    ck_assert_msg(!strstr(ran.text, "HDF5-DIAG"), "%.1500s", ran.text);
}
END_TEST

void add_stop_tests(Suite *suite)
{
    TCase *group = add_group(suite, "stop");
    tcase_add_test(group, a_killed_run_leaves_every_finished_record);
    tcase_add_loop_test(group, a_killed_run_keeps_its_maxima_as_of_a_record, 0, 2);
    ADD_FOR_EACH(group, a_signal_leaves_a_checkpoint, signals);
    tcase_add_test(group, only_a_later_signal_kills);
    tcase_add_test(group, a_full_result_leaves_a_checkpoint_that_goes_on_to_the_same_bits);
    tcase_add_test(group, a_signal_closes_the_result);
    tcase_add_test(group, a_collapse_exits_1_and_marks_the_result);
    tcase_add_test(group, a_file_that_cannot_grow_exits_1);
}
