/* What a result file and a summary hold. */
#include "cli/program.h"
#include "support/cases.h"

static void assert_values(const char *variable, const double *expected, size_t count)
{
    const values found = read_values("out.nc", variable);
    ck_assert_uint_ge(found.count, count);
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(isnan(expected[i]) ? isnan(found.at[i])
                                         : fabs(found.at[i] - expected[i]) < 1e-12,
                      "%s[%zu] is %g, not %g", variable, i, found.at[i], expected[i]);
}

/* The first values of a variable. */
#define ASSERT_VALUES(variable, ...) \
    assert_values(variable, (double[]){__VA_ARGS__}, TW_COUNT(((double[]){__VA_ARGS__})))

static void assert_attribute(const char *variable, const char *name, const char *expected)
{
    const attribute found = read_attribute("out.nc", variable, name);
    ASSERT_CONTAINS(found.text, expected);
}

/* A pool, a dry bank and a missing cell, with y descending. */
static void write_pool(void)
{
    write_netcdf("pool.nc",
                 SMALL_GRID "double z(y, x), h(y, x); data: x = 105, 115, 125; y = 30, 10; "
                            "z = 1, _, 9, 1, 1, 9; h = 0, _, 0, 4, 0, 0;");
}

START_TEST(the_first_record_is_the_initial_state)
{
    write_pool();
    ASSERT_SHELL("thalweg run pool.nc --u 3 --v 4 --gravity 6.25 --end 25 --every 10 -o out.nc "
                 "--store double --fields depth,level,u,v,qx,qy,speed,froude,head");
    ASSERT_VALUES("x", 105, 115, 125);
    ASSERT_VALUES("y", 10, 30);
    ASSERT_VALUES("time", 0, 10, 20, 25);
    ASSERT_VALUES("bed", 1, 1, 9, 1, NAN, 9);
    ASSERT_VALUES("depth", 4, 0, 0, 0, NAN, 0);
    ASSERT_VALUES("level", 5, NAN, NAN, NAN, NAN, NAN);
    ASSERT_VALUES("u", 3, 0, 0, 0, NAN, 0);
    ASSERT_VALUES("v", 4, 0);
    ASSERT_VALUES("qx", 12, 0);
    ASSERT_VALUES("qy", 16, 0);
    ASSERT_VALUES("speed", 5, 0);
    ASSERT_VALUES("froude", 1, 0);
    ASSERT_VALUES("head", 7, NAN);
    ASSERT_VALUES("volume", 800, 800, 800, 800);
    ASSERT_VALUES("max_depth", 4);
    ASSERT_VALUES("max_level", 5);
    ASSERT_VALUES("arrival_time", 0);
    ASSERT_VALUES("time_of_max_depth", 0);
    ck_assert_double_ge(read_values("out.nc", "max_speed").at[0], 5);
    ck_assert_double_ge(read_values("out.nc", "max_hazard").at[0], 20);
    const values arrival = read_values("out.nc", "arrival_time");
    ck_assert(arrival.at[1] > 0 && arrival.at[1] < 10 && isnan(arrival.at[2]));
}
END_TEST

START_TEST(a_result_says_how_it_was_made)
{
    write_pool();
    ASSERT_SHELL("thalweg run pool.nc --start '2000-01-01 06:00' --end 2000-01-01T06:01 -o out.nc");
    assert_attribute(NULL, "Conventions", "CF-1.8");
    assert_attribute(NULL, "run_status", "complete");
    assert_attribute(NULL, "thalweg_version", thalweg_version());
    assert_attribute(NULL, "history", "run pool.nc --start '2000-01-01 06:00' --end");
    assert_attribute(NULL, "setting_depth", "pool.nc:h");
    assert_attribute(NULL, "setting_cfl", "0.9");
    assert_attribute(NULL, "setting_every", "3");
    assert_attribute("time", "units", "seconds since 2000-01-01 06:00:00");
    assert_attribute("x", "standard_name", "projection_x_coordinate");
    assert_attribute("y", "axis", "Y");
    assert_attribute("u", "long_name", "x-component of velocity");
    ASSERT_SHELL("ncdump -hs out.nc >head && grep 'float depth(time, y, x)' head && "
                 "grep depth:_DeflateLevel head && test -z \"$(grep -o 'long_name.*' head | sort | "
                 "uniq -d)\"");
}
END_TEST

START_TEST(a_steady_channel_stays_steady_through_the_files)
{
    ASSERT_SHELL(
        "thalweg example bump . && thalweg run bump.ini -o out.nc --summary s.json && "
        "ncdump -h out.nc | grep 'double qx(time, x)' && grep '\"status\": \"complete\"' s.json");
    const values q = read_values("out.nc", "qx"), head = read_values("out.nc", "head");
    ck_assert_uint_eq(q.count, (size_t)21 * 250);
    for (size_t i = 0; i < q.count; i++) {
        ck_assert_double_eq_tol(q.at[i], 4.42, 1e-12);
        ck_assert_double_eq_tol(head.at[i], 2 + 4.42 * 4.42 / (8 * 9.81), 1e-12);
    }
    ck_assert_double_eq(read_json_number("s.json", "cells"), 250);
    ck_assert_double_eq(read_json_number("s.json", "simulated_seconds"), 100);
    ck_assert_double_eq_tol(read_json_number("s.json", "volume_in"), 442, 1e-9);
    ck_assert_double_eq_tol(read_json_number("s.json", "volume_out"), 442, 1e-9);
}
END_TEST

/* The second clock starts at 0, and so rounds its steps otherwise. Floats would magnify that. */
START_TEST(a_result_can_start_another_run)
{
    ASSERT_SHELL("thalweg example valley . && "
                 "set -- --manning 0.04 --store double --precision full --fields depth,qx,qy && "
                 "thalweg run valley.nc --end 64 --every 32 -o whole.nc \"$@\" && "
                 "thalweg run valley.nc --end 32 --every 32 -o half.nc \"$@\" && "
                 "thalweg run half.nc --end 32 --every 32 -o rest.nc \"$@\"");
    const values whole = read_values("whole.nc", "depth"), rest = read_values("rest.nc", "depth");
    double largest = 0;
    for (size_t i = 0; i < rest.count; i++)
        largest = fmax(largest, fabs(rest.at[i] - whole.at[i + rest.count / 2]));
    ck_assert_double_le(largest, 1e-9);
}
END_TEST

/* A run that stores floats keeps its greatest depth as a float. */
START_TEST(the_greatest_depth_is_that_of_doubles_rounded)
{
    ASSERT_SHELL("thalweg example valley . && thalweg run valley.ini --end 200 -o floats.nc && "
                 "thalweg run valley.ini --end 200 --store double -o doubles.nc");
    const char *const names[] = {"max_depth", "arrival_time"};
    for (size_t k = 0; k < TW_COUNT(names); k++) {
        const values rounded = read_values("floats.nc", names[k]);
        const values whole = read_values("doubles.nc", names[k]);
        int faults = 0, flooded = 0;
        for (size_t i = 0; i < whole.count; i++) {
            const bool is_set = whole.at[i] > 0 && whole.at[i] < 1e6;
            flooded += is_set;
            faults += is_set && rounded.at[i] != (float)whole.at[i];
        }
        ck_assert_int_gt(flooded, 500);
        ck_assert_int_eq(faults, 0);
    }
}
END_TEST

START_TEST(a_strict_test_of_steadiness_takes_full_precision)
{
    ASSERT_SHELL("thalweg example valley .");
    ASSERT_CONTAINS(shell("thalweg check valley.ini --until-steady 1e-5").text, "double precision");
    ASSERT_CONTAINS(shell("thalweg check valley.ini --until-steady 1e-9").text, "full precision");
    ASSERT_CONTAINS(shell("thalweg check valley.ini --flux roe").text, "full precision");
}
END_TEST

START_TEST(threads_and_fields_do_not_change_a_result)
{
    ASSERT_SHELL(
        "thalweg example valley . && set -- valley.ini --end 100 --store double --order 2 && "
        "OMP_NUM_THREADS=1 thalweg run \"$@\" -o one.nc --fields depth,u && "
        "OMP_NUM_THREADS=5 thalweg run \"$@\" -o five.nc --summary s.json");
    ck_assert_double_eq(read_json_number("s.json", "threads"), 5);
    const char *const variables[] = {"depth", "u", "max_speed", "arrival_time"};
    for (size_t i = 0; i < TW_COUNT(variables); i++)
        assert_same_bits("one.nc", "five.nc", variables[i]);
}
END_TEST

/* These files are as a release wrote and read them. They must never be edited. */
START_TEST(files_of_format_1_still_open)
{
    ASSERT_SHELL("cp \"$THALWEG_SOURCE\"/tests/formats/case-1.ini . && "
                 "ncgen -k nc4 -o result-1.nc \"$THALWEG_SOURCE\"/tests/formats/result-1.cdl && "
                 "thalweg run case-1.ini");
    ASSERT_SHELL(
        "cp \"$THALWEG_SOURCE\"/tests/formats/case-1-*.ini . && thalweg example euler-poisson . && "
        "thalweg check case-1-sides.ini && thalweg check case-1-plasma.ini");
    const values old = read_values("result-1.nc", "depth");
    assert_values("depth", old.at + old.count - 6, 6);
    ASSERT_VALUES("bed", 1, 1, 9, 1, NAN, 9);
    ASSERT_VALUES("time", 0, 30, 60);
    assert_attribute("crs", "grid_mapping_name", "transverse_mercator");
    assert_attribute("depth", "grid_mapping", "crs");
}
END_TEST

void add_result_tests(Suite *suite)
{
    if (!has_program("ncgen", "results"))
        return;
    TCase *group = add_group(suite, "result");
    tcase_add_test(group, the_first_record_is_the_initial_state);
    tcase_add_test(group, a_result_says_how_it_was_made);
    tcase_add_test(group, a_steady_channel_stays_steady_through_the_files);
    tcase_add_test(group, a_result_can_start_another_run);
    tcase_add_test(group, the_greatest_depth_is_that_of_doubles_rounded);
    tcase_add_test(group, a_strict_test_of_steadiness_takes_full_precision);
    tcase_add_test(group, threads_and_fields_do_not_change_a_result);
    tcase_add_test(group, files_of_format_1_still_open);
}
