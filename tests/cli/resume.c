/* Checkpoints. */
#include "cli/program.h"
#include "support/cases.h"
#include "support/storm.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STUDY_CELLS = 139 * 67 };

static void assert_same_end(void)
{
    for (int k = 0; k < STUDY_MAPS; k++)
        assert_same_ending("whole.nc", "rest.nc", study_maps[k], STUDY_CELLS);
    assert_same_ending("whole.nc", "rest.nc", "infiltrated", STUDY_CELLS);
    assert_same_ending("whole.nc", "rest.nc", "flood_duration", STUDY_CELLS);
    for (int k = 0; k < STUDY_TERMS; k++)
        assert_same_ending("whole.nc", "rest.nc", study_terms[k], 1);
    assert_same_ending("whole_sections.nc", "rest_sections.nc", "volume", 0);
}

static const char STUDY[] = "fields = depth,u,infiltrated,flood_duration\ngauges = "
                            "gauges.csv\nsections = sections.csv\nend = 60\n";

START_TEST(a_resumed_run_has_the_bits_of_the_unbroken_one)
{
    write_study(STUDY);
    ASSERT_SHELL("set -- case.ini --order %d && thalweg run \"$@\" -o whole.nc && thalweg run "
                 "\"$@\" -o first.nc --end 20 --checkpoint c.nc && "
                 "thalweg run \"$@\" -o second.nc --end 40 --checkpoint c.nc --resume c.nc && "
                 "thalweg run \"$@\" -o rest.nc --resume c.nc",
                 _i);
    assert_same_end();
    ck_assert_double_eq(read_values("rest.nc", "time").at[0], 40);
    ASSERT_SHELL("{ cat first_gauges.csv; tail -qn +2 second_gauges.csv rest_gauges.csv; } | grep "
                 "-v '^[24]0,' | cmp - whole_gauges.csv");
}
END_TEST

static bool signal_after_25_seconds(void *number, double seconds_done, double seconds_total)
{
    (void)seconds_total;
    return seconds_done < 25 || (*(const int *)number == SIGKILL && raise(SIGKILL) != 0);
}

/* An interruption saves the state between two records, and a kill leaves the last one saved. */
START_TEST(a_run_that_was_stopped_goes_on_to_the_same_bits)
{
    int number = _i == 0 ? SIGTERM : SIGKILL;
    write_study(STUDY);
    ASSERT_SHELL("printf 'checkpoint = c.nc\\ncheckpoint-every = 11\\norder = 2\\n' >>case.ini && "
                 "thalweg run case.ini -o whole.nc && rm c.nc");
    const pid_t child = fork();
    if (child == 0) {
        const thalweg_observer observer = {.progress = signal_after_25_seconds, .context = &number};
        thalweg_case *study = NULL;
        thalweg_error error;
        _exit(thalweg_case_open("case.ini", &study, &error) == THALWEG_OK
                  ? (int)thalweg_run(study, &observer, &error)
                  : 0);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_ne(status, 0);
    ASSERT_SHELL("thalweg run case.ini -o rest.nc --resume c.nc");
    assert_same_end();
    ck_assert_double_eq_tol(read_values("rest.nc", "time").at[0], number == SIGKILL ? 22 : 25.5,
                            0.5);
}
END_TEST

START_TEST(sigterm_writes_the_checkpoint)
{
    write_study("end = 1d\n");
    const shell_result ran =
        shell("thalweg run case.ini -o out.nc --checkpoint c.nc & "
              "until test -s out.nc || ! kill -0 $!; do sleep 0.05; done; kill $!; wait $!");
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "--resume c.nc");
    ASSERT_SHELL("thalweg check case.ini --resume c.nc | grep 'resume: c.nc, at t = '");
}
END_TEST

TERRAIN(river, .bed = 0.1 * sin(x), .depth = 1 + 0.1 * cos(x / 2), .q = {0.5})

/* The detector of hdr remembers, and an open side keeps the inflow that it had at the start. */
START_TEST(schemes_and_sides_keep_their_memory)
{
    write_terrain("dem.nc", tw_grid_1d(100, 0.2), river);
    write_case(
        "scheme = hdr\norder = 3\nwest = open\neast = open\nevery = 1\nstore = double\nend = 4");
    ASSERT_SHELL(
        "thalweg run case.ini -o whole.nc && thalweg run case.ini --end 2 --checkpoint c.nc && "
        "thalweg run case.ini -o rest.nc --resume c.nc --depth 5 --qx 0");
    assert_same_ending("whole.nc", "rest.nc", "depth", 0);
}
END_TEST

START_TEST(a_storm_resumes_with_the_same_local_steps)
{
    write_storm();
    write_case(STORM STORM_SIDES "infiltration = horton:600,200,100\nevery = 5\nstore = double");
    ASSERT_SHELL("thalweg run case.ini -o whole.nc --summary s.json && thalweg run case.ini --end "
                 "10 --checkpoint c.nc && thalweg run case.ini -o rest.nc --resume c.nc");
    ck_assert_double_gt(2 * read_json_number("s.json", "local_steps"),
                        read_json_number("s.json", "steps"));
    const char *const names[] = {"depth", "u", "max_depth", "max_speed"};
    for (size_t k = 0; k < TW_COUNT(names); k++)
        assert_same_ending("whole.nc", "rest.nc", names[k], (size_t)299 * 110);
}
END_TEST

TERRAIN(flat, .bed = 0)

/* At the checkpoint the level is falling between the two that work the gate. */
START_TEST(a_gate_stays_open)
{
    write_terrain("dem.nc", tw_grid_1d(8, 10), flat);
    write_case("gate = 40:0,3,0.01,open_above=1.2,close_below=1\nsource = 5:0.01\neast = depth:0\n"
               "manning = 0.05\nevery = 1000\nstore = double\nend = 6000");
    ASSERT_SHELL(
        "thalweg run case.ini -o whole.nc && thalweg run case.ini --end 5000 --checkpoint c.nc && "
        "thalweg run case.ini -o rest.nc --resume c.nc");
    ck_assert_double_eq_tol(read_values("rest.nc", "depth").at[3], 1.1, 0.05);
    assert_same_ending("whole.nc", "rest.nc", "depth", 0);
    assert_same_ending("whole.nc", "rest.nc", "volume_forward_gate", 0);
}
END_TEST

TERRAIN(dug, .bed = river(x, y).bed - (x > 5 && x < 5.2), .depth = 1)

static const struct {
    const char *flags, *message;
} misfits[] = {
    {"--terrain shifted.nc",
     "c.nc: its grid (a channel of 100 cells of 0.2 m, the first at x = 0.1) is not the terrain's"},
    {"--terrain dug.nc", "its bed differs from the terrain at x = 5.1"},
    {"--end 2", "already at 2 s"},
    {"--start 2024-09-27", "its run started at 1970-01-01"},
    {"--arrival-depth 0.1", "resume with --arrival-depth 0.01"},
    {"--fields flood_duration", "did not keep flood_duration"},
    {"--resume case_out.nc", "not a checkpoint"},
    {"--resume cut.nc", "cut short"},
    {"--resume future.nc", "upgrade Thalweg"},
    {"-o c.nc --overwrite", "would replace the input"},
};

START_TEST(a_checkpoint_that_does_not_fit_is_refused)
{
    tw_grid grid = tw_grid_1d(100, 0.2);
    write_terrain("dem.nc", grid, river);
    write_terrain("dug.nc", grid, dug);
    grid.axis[TW_X].first += 1;
    write_terrain("shifted.nc", grid, river);
    write_case("end = 4");
    ASSERT_SHELL("thalweg run case.ini --end 2 --checkpoint c.nc && head -c 9000 c.nc >cut.nc && "
                 "ncdump c.nc | sed 's/checkpoint_format = 1/checkpoint_format = 99/' | ncgen -k "
                 "nc4 -o future.nc");
    const shell_result ran =
        shell("thalweg run case.ini --resume c.nc -o rest.nc %s", misfits[_i].flags);
    ck_assert_int_eq(ran.code, 2);
    ASSERT_CONTAINS(ran.text, misfits[_i].message);
    ASSERT_SHELL("test ! -e rest.nc");
}
END_TEST

START_TEST(a_checkpoint_that_cannot_be_written_leaves_the_last)
{
    write_study("");
    ASSERT_SHELL("thalweg run case.ini --end 1 --checkpoint c.nc && cp c.nc kept.nc");
    const shell_result ran =
        shell("trap '' XFSZ; ulimit -f 700; thalweg run case.ini --level 2 --end 20 "
              "--checkpoint c.nc --overwrite --checkpoint-every 10 "
              "--store single --fields depth");
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "c.nc.part1: cannot be written");
    ASSERT_SHELL("cmp c.nc kept.nc && test ! -e c.nc.part1");
}
END_TEST

/* These files are as a release wrote and read them. They must never be edited. */
START_TEST(a_checkpoint_of_format_1_still_resumes)
{
    ASSERT_SHELL("cp -r \"$THALWEG_SOURCE\"/tests/formats/study-1/* . && ncgen -k nc4 -o "
                 "checkpoint.nc checkpoint.cdl && "
                 "ncgen -o dem.nc dem.cdl && thalweg run case.ini");
    ck_assert_double_eq(read_values("out.nc", "time").at[0], 30);
    ASSERT_NEAR(read_values("out.nc", "volume_in_rain").at[1], 1100 * 60 * 1e-5, 1e-14);
    ck_assert_double_le(fabs(read_json_number("summary.json", "volume_error")), 1e-14);
    const values kept = read_values("checkpoint.nc", "infiltrated"),
                 resumed = read_values("out.nc", "infiltrated");
    ck_assert_double_eq(resumed.at[0], kept.at[0]);
}
END_TEST

void add_resume_tests(Suite *suite)
{
    if (!has_program("ncgen", "checkpoints"))
        return;
    TCase *group = add_group(suite, "resume");
    tcase_add_loop_test(group, a_resumed_run_has_the_bits_of_the_unbroken_one, 1, 3);
    tcase_add_loop_test(group, a_run_that_was_stopped_goes_on_to_the_same_bits, 0, 2);
    tcase_add_test(group, sigterm_writes_the_checkpoint);
    tcase_add_test(group, schemes_and_sides_keep_their_memory);
    tcase_add_test(group, a_storm_resumes_with_the_same_local_steps);
    tcase_add_test(group, a_gate_stays_open);
    ADD_FOR_EACH(group, a_checkpoint_that_does_not_fit_is_refused, misfits);
    tcase_add_test(group, a_checkpoint_that_cannot_be_written_leaves_the_last);
    tcase_add_test(group, a_checkpoint_of_format_1_still_resumes);
}
