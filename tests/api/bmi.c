/* BMI, against its specification and against a run. */
#include "support/weather.h"
#include "unit.h"

#include <thalweg/bmi.h>

#include <stdio.h>

enum { NX = 30, NY = 4, CELLS = NX * NY };

static const char RAIN[] = "atmosphere_water__liquid_equivalent_precipitation_rate",
                  INFLOW[] = "channel_entrance_water__volume_flow_rate",
                  OUTFLOW[] = "channel_exit_water__volume_flow_rate",
                  DEPTH[] = "land_surface_water__depth",
                  LEVEL[] = "land_surface_water_surface__elevation",
                  U[] = "land_surface_water_flow__x_component_of_velocity",
                  VOLUME[] = "land_surface_water__volume";

TERRAIN(reach, .bed = 3 - 0.005 * x + 0.02 * y)

#define CALL(function, ...) ck_assert_int_eq(bmi.function(&bmi, __VA_ARGS__), BMI_SUCCESS)
#define REFUSE(function, ...) ck_assert_int_eq(bmi.function(&bmi, __VA_ARGS__), BMI_FAILURE)
#define UPDATE() ck_assert_int_eq(bmi.update(&bmi), BMI_SUCCESS)

static Bmi start(const char *lines)
{
    Bmi bmi;
    write_terrain("dem.nc", tw_grid_2d(NX, NY, 10, 5), reach);
    write_case("manning = 0.03\neast = normal\n%s", lines);
    ck_assert_ptr_eq(register_bmi(&bmi), &bmi);
    CALL(initialize, "case.ini");
    return bmi;
}

static void finish(Bmi bmi)
{
    ck_assert_int_eq(bmi.finalize(&bmi), BMI_SUCCESS);
    ck_assert_int_eq(bmi.update(&bmi), BMI_FAILURE);
}

START_TEST(stepping_gives_the_bits_of_a_run)
{
    char lines[256] = "";
    write_text("flow.csv", "s,q\n0,0\n37,12\n500,3\n");
    tw_append(lines, sizeof lines,
              "west = discharge:flow.csv\nrain = 40\ninfiltration = horton:30,5,9\n"
              "end = 100\nevery = 7.3\nstore = double\norder = %d",
              _i);
    Bmi bmi = start(lines);
    thalweg_error error;
    thalweg_case *study = NULL;
    ASSERT_OK(thalweg_case_open("case.ini", &study, &error));
    ASSERT_OK(thalweg_run(study, NULL, &error));
    thalweg_case_free(study);
    const values times = read_values("case_out.nc", "time"),
                 depths = read_values("case_out.nc", "depth"),
                 velocities = read_values("case_out.nc", "u");
    void *depth = NULL;
    double time = 0, u[CELLS], rain[CELLS];
    CALL(get_value_ptr, DEPTH, &depth);
    for (size_t record = 1; record < times.count; record++) {
        CALL(get_value, RAIN, rain);
        if (record % 3)
            UPDATE();
        else
            CALL(update_until, times.at[record]);
        CALL(get_current_time, &time);
        CALL(get_value, U, u);
        ck_assert_double_eq(time, times.at[record]);
        ck_assert_mem_eq(depth, depths.at + record * CELLS, sizeof u);
        ck_assert_mem_eq(u, velocities.at + record * CELLS, sizeof u);
    }
    ck_assert_double_eq(time, 100);
    finish(bmi);
}
END_TEST

/* Cells of 2 x 3 pixels, of which those in the north have only 2 x 1. */
START_TEST(subgrid_terrain_exchanges_its_cells)
{
    Bmi bmi = start("cell-size = 15\nsubgrid = yes\nwest = discharge:0\nevery = 1h");
    double inflow = 4, outflow = 0, rain[NX] = {360}, volume = 0, depths[NX];
    int size = 0;
    CALL(get_grid_size, 0, &size);
    ck_assert_int_eq(size, NX);
    CALL(set_value, INFLOW, &inflow);
    CALL(set_value, RAIN, rain);
    UPDATE();
    UPDATE();
    CALL(get_value, OUTFLOW, &outflow);
    ASSERT_NEAR(outflow, 4 + 300 * 1e-4, 1e-5);
    CALL(get_value, VOLUME, &volume);
    CALL(get_value, DEPTH, depths);
    for (int cell = 0; cell < size; cell++)
        volume -= 300 * depths[cell];
    ck_assert_double_eq_tol(volume, 0, 1e-9);
    finish(bmi);
}
END_TEST

START_TEST(what_goes_in_comes_out)
{
    Bmi bmi = start("west = discharge:0\nsource = 100,7:0\nevery = 1h");
    double inflows[] = {4, 0}, source = 1, outflow = 0, volume = 0, level[CELLS];
    void *rain = NULL;
    CALL(get_value, LEVEL, level);
    ck_assert_double_eq(level[NX], reach(5, 7.5).bed);
    CALL(set_value, INFLOW, inflows);
    CALL(set_value_at_indices, INFLOW, (int[]){1}, 1, &source);
    CALL(get_value_ptr, RAIN, &rain);
    for (int cell = 0; cell < CELLS / 2; cell++)
        ((double *)rain)[cell] = 360;
    const double entering = 5 + 1e-4 * 50 * CELLS / 2;
    UPDATE();
    CALL(get_value, OUTFLOW, &outflow);
    CALL(get_value, VOLUME, &volume);
    ASSERT_NEAR(volume + 3600 * outflow, 3600 * entering, 1e-13);
    UPDATE();
    CALL(get_value_at_indices, OUTFLOW, &outflow, (int[]){0}, 1);
    ASSERT_NEAR(outflow, entering, 1e-6);
    finish(bmi);
}
END_TEST

static void check_variable(Bmi bmi, const char *name)
{
    thalweg_error error;
    tw_units units = {0};
    char text[BMI_MAX_UNITS_NAME];
    int grid = -1, size = 0, item = 0, bytes = 0, rank = -1;
    double factor = 0, numbers[CELLS];
    ASSERT_CONTAINS(name, "__");
    CALL(get_var_grid, name, &grid);
    CALL(get_grid_size, grid, &size);
    CALL(get_grid_rank, grid, &rank);
    CALL(get_var_itemsize, name, &item);
    CALL(get_var_nbytes, name, &bytes);
    ck_assert_int_eq(bytes, (long)size * item);
    CALL(get_grid_type, grid, text);
    ck_assert_str_eq(text, rank == 0 ? "scalar" : rank == 1 ? "vector" : "uniform_rectilinear");
    CALL(get_var_type, name, text);
    ck_assert_str_eq(text, "double");
    CALL(get_var_location, name, text);
    ck_assert_str_eq(text, "node");
    CALL(get_var_units, name, text);
    ASSERT_OK(tw_units_factor(&units, text,
                              rank == 2           ? strchr(text, '-') ? "km/d" : "ft"
                              : strchr(text, '-') ? "L/s"
                                                  : "L",
                              &factor, &error));
    tw_units_free(&units);
    CALL(get_value, name, numbers);
    ck_assert(isfinite(numbers[size - 1]));
}

START_TEST(variables_grids_and_times_describe_themselves)
{
    Bmi bmi = start(_i ? "west = discharge:2\nevery = 60\nend = 1h" : "every = 60\nend = 1h");
    char room[8][BMI_MAX_VAR_NAME], *names[8];
    int inputs = 0, outputs = 0, shape[2];
    for (int k = 0; k < 8; k++)
        names[k] = room[k];
    CALL(get_input_item_count, &inputs);
    CALL(get_input_var_names, names);
    ck_assert_int_eq(inputs, 1 + _i);
    for (int k = 0; k < inputs; k++)
        check_variable(bmi, names[k]);
    CALL(get_output_item_count, &outputs);
    CALL(get_output_var_names, names);
    ck_assert_int_eq(outputs, 7);
    for (int k = 0; k < outputs; k++)
        check_variable(bmi, names[k]);

    double spacing[2], origin[2], x[NX], y[NY], times[3];
    CALL(get_grid_shape, 0, shape);
    CALL(get_grid_spacing, 0, spacing);
    CALL(get_grid_origin, 0, origin);
    CALL(get_grid_x, 0, x);
    CALL(get_grid_y, 0, y);
    ck_assert(shape[0] == NY && shape[1] == NX && spacing[0] == 5 && spacing[1] == 10);
    ck_assert(origin[0] == 2.5 && origin[1] == 5 && x[NX - 1] == 295 && y[NY - 1] == 17.5);
    CALL(get_start_time, &times[0]);
    CALL(get_time_step, &times[1]);
    CALL(get_end_time, &times[2]);
    ck_assert(times[0] == 0 && times[1] == 60 && times[2] == 3600);
    CALL(update_until, 10);
    UPDATE();
    CALL(get_current_time, &times[0]);
    ck_assert_double_eq(times[0], 70);
    finish(bmi);
}
END_TEST

/* The case's inflow rises from 4 m3/s. Writing 4 again through the pointer is no change, and so it
 * goes on rising; but 4 by set_value holds, and so does 5 through the pointer. */
START_TEST(a_pointer_sets_only_what_it_changes)
{
    write_text("q.csv", "0,4\n100,14\n");
    Bmi bmi = start("west = discharge:q.csv\nevery = 10");
    void *inflow = NULL;
    CALL(get_value_ptr, INFLOW, &inflow);
    *(double *)inflow = _i == 2 ? 5 : 4;
    if (_i == 1)
        CALL(set_value, INFLOW, inflow);
    UPDATE();
    UPDATE();
    ck_assert_double_eq_tol(*(double *)inflow, _i == 0 ? 6 : 3 + _i, 1e-12);
    finish(bmi);
}
END_TEST

START_TEST(bad_calls_fail_and_say_why)
{
    ck_assert_ptr_nonnull(freopen("log", "w", stderr));
    Bmi bmi = start("end = 60");
    double numbers[CELLS] = {-1};
    int number = 0;
    REFUSE(get_value, "sea_water__salinity", numbers);
    REFUSE(get_value, INFLOW, numbers);
    REFUSE(get_value_at_indices, DEPTH, numbers, (int[]){CELLS}, 1);
    REFUSE(get_grid_size, 3, &number);
    REFUSE(get_grid_edge_count, 0, &number);
    REFUSE(set_value, DEPTH, numbers);
    REFUSE(set_value, RAIN, numbers);
    REFUSE(update_until, 61);
    CALL(update_until, 60);
    CALL(get_value, VOLUME, numbers);
    ck_assert_double_eq(numbers[0], 0);
    write_case("manning = 0.03");
    REFUSE(initialize, "case.ini");
    REFUSE(get_var_nbytes, DEPTH, &number);
    finish(bmi);
    ck_assert_int_eq(fflush(stderr), 0);
    ASSERT_SHELL("grep 'is an output' log && grep 'rain: -1' log && grep 'needs a time step' log");
}
END_TEST

static const char WIND_X[] = "land_surface_wind__x_component_of_velocity",
                  WIND_Y[] = "land_surface_wind__y_component_of_velocity",
                  PRESSURE[] = "atmosphere_bottom_air__pressure";

WEATHER(breeze, .u = 12, .v = -5, .low = x)

/* Inside the outer cells, a linear pressure comes to the same from maps and from the caller. */
START_TEST(weather_that_is_set_acts_as_that_of_a_case)
{
    write_weather(tw_grid_2d(NX, NY, 10, 5), 100, 10, breeze);
    Bmi maps = start("level = 4\nevery = 0.3\nwind = met.nc\npressure = met.nc");
    Bmi bmi = start("level = 4\nevery = 0.3\nwind = 0,0\npressure = 101325");
    const char *const names[] = {WIND_X, WIND_Y, PRESSURE};
    double given[CELLS], got[CELLS];
    for (size_t k = 0; k < TW_COUNT(names); k++) {
        ck_assert_int_eq(maps.get_value(&maps, names[k], given), BMI_SUCCESS);
        ck_assert_double_eq_tol(given[NX + 2], k == 0 ? 12 : k == 1 ? -5 : 101300, 1e-9);
        CALL(set_value, names[k], given);
    }
    UPDATE();
    CALL(get_value, PRESSURE, got);
    ck_assert_mem_eq(got, given, sizeof got);
    given[0] = 1013;
    REFUSE(set_value, PRESSURE, given);
    ck_assert_int_eq(maps.update(&maps), BMI_SUCCESS);
    ck_assert_int_eq(maps.get_value(&maps, U, given), BMI_SUCCESS);
    CALL(get_value, U, got);
    ck_assert_double_ge(got[NX + 15], 3e-4);
    ASSERT_NEAR(got[NX + 15], given[NX + 15], 1e-5);
    finish(maps);
    finish(bmi);
    bmi = start("every = 1");
    REFUSE(get_value, WIND_X, got);
    REFUSE(get_value, PRESSURE, got);
    finish(bmi);
}
END_TEST

void add_bmi_tests(Suite *suite)
{
    TCase *group = add_group(suite, "bmi");
    tcase_add_loop_test(group, stepping_gives_the_bits_of_a_run, 1, 3);
    tcase_add_test(group, what_goes_in_comes_out);
    tcase_add_test(group, weather_that_is_set_acts_as_that_of_a_case);
    tcase_add_test(group, subgrid_terrain_exchanges_its_cells);
    tcase_add_loop_test(group, variables_grids_and_times_describe_themselves, 0, 2);
    tcase_add_loop_test(group, a_pointer_sets_only_what_it_changes, 0, 3);
    tcase_add_test(group, bad_calls_fail_and_say_why);
}
