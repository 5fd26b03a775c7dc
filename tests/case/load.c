/* From settings to a model. */
#include "support/cases.h"
#include "unit.h"

static void write_inputs(void)
{
    ASSERT_SHELL("mkdir in");
    write_netcdf("in/dem.nc",
                 SMALL_GRID "double z(y, x), eta(y, x), u(y, x), manning(y, x); " SMALL_CENTRES
                            "z = 1, 2, 3, 4, 5, 6; eta = 3, 3, 3, 3, 3, _; u = 4, 4, _, _, _, _; "
                            "manning = .1, .2, .3, .4, .5, .6;");
    write_netcdf("in/flipped.nc", SMALL_GRID "double a(y, x), b(y, x); b:units = \"ft\"; data: x = "
                                             "105, 115, 125; y = 30, 10; b = 0, 0, 0, 10, 0, 0;");
    write_netcdf("in/moved.nc", SMALL_GRID "double h(y, x); data: x = 210, 220, 230; y = 10, 30;");
    write_netcdf("in/channel.nc",
                 "dimensions: x = 2; variables: double x(x), z(x); data: x = 0, 1; z = 0, 0;");
    write_netcdf(
        "in/uneven.nc",
        "dimensions: x = 3; variables: double x(x), z(x); data: x = 0, 1, 3; z = 0, 0, 0;");
    write_text("in/plasma.ini", "doping = flipped.nc:b\nscheme = subsonic\n");
    write_text("in/case.ini",
               "terrain = dem.nc\ndepth = 7\nqy = 1\nend = 1h\noutput = result.nc\n");
}

/* What the south-west cell must hold. */
static const struct {
    const char *path, *settings[7];
    tw_sample cell;
} starts[] = {
    {"in/dem.nc", {NULL}, {1, 2, {8, 0}, 0.1}},
    {"in/dem.nc", {"depth", "0.5", "qx", "3", "manning", "0.03"}, {1, 0.5, {3, 0}, 0.03}},
    {"in/dem.nc", {"depth", "in/flipped.nc:b", "u", "0", "v", "2"}, {1, 3.048, {0, 6.096}, 0.1}},
    {"in/dem.nc:manning", {"depth", "1", "u", "0"}, {0.1, 1, {0, 0}, 0}},
    {"in/dem.nc", {"terrain", "-1", "depth", "in/flipped.nc:b"}, {-1, 3.048, {0, 0}, 0}},
    {"in/case.ini", {"u", "1"}, {1, 7, {7, 1}, 0.1}},
    {"in/case.ini", {"level", "2.5", "v", "2"}, {1, 1.5, {6, 3}, 0.1}},
};

START_TEST(fields_come_from_flags_then_the_file_then_the_terrain)
{
    write_inputs();
    loaded got;
    load_case(&got, starts[_i].path, starts[_i].settings);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    const tw_sample cell = tw_model_get(&got.setup.model, 0, 0), expected = starts[_i].cell;
    ck_assert_double_eq_tol(cell.bed, expected.bed, 1e-12);
    ck_assert_double_eq_tol(cell.depth, expected.depth, 1e-12);
    ck_assert_double_eq_tol(cell.q[TW_X], expected.q[TW_X], 1e-12);
    ck_assert_double_eq_tol(cell.q[TW_Y], expected.q[TW_Y], 1e-12);
    ck_assert_double_eq_tol(cell.roughness, expected.roughness, 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(paths_are_relative_to_where_they_were_written)
{
    write_inputs();
    loaded got;
    load_case(&got, "in/case.ini", (const char *[]){"u", "0", "summary", "s.json", NULL});
    ck_assert_str_eq(got.setup.options.paths[TW_RESULT], "in/result.nc");
    ck_assert_str_eq(got.setup.options.paths[TW_SUMMARY], "s.json");
    free_case(&got);
}
END_TEST

static const struct {
    const char *path, *settings[7], *message;
} mistakes[] = {
    {"in/dem.nc", {"maning", "1"}, "the nearest is 'manning'"},
    {"in/dem.nc", {"manning", "0,03"}, "--manning: '0,03' is neither a number nor a file"},
    {"in/dem.nc", {"manning", "-0.03"}, "--manning: -0.03 is out of range"},
    {"in/dem.nc", {"manning", ""}, "manning has no value"},
    {"in/dem.nc", {"depth", "1", "level", "2"}, "contradict"},
    {"in/dem.nc", {"depth", "in/moved.nc"}, "the first at x = 210"},
    {"in/dem.nc", {"depth", "in/channel.nc"}, "a channel is not resampled"},
    {"in/dem.nc", {"depth", "/vsis3/bucket/dem.tif"}, "local files"},
    {"in/dem.nc", {"depth", "NETCDF:/vsizip/a.zip/dem.nc:z"}, "local files"},
    {"in/dem.nc", {"extent", "0,0,50,50"}, "--extent: this lies off the terrain"},
    {"in/dem.nc", {"extent", "100,130,0,40"}, "the south-west corner first"},
    {"in/dem.nc", {"cell-size", "0"}, "out of range"},
    {"in/dem.nc", {"cell-size", "1km"}, "leave no grid"},
    {"in/dem.nc", {"cell-size", "1e-5"}, "crop or coarsen"},
    {"in/dem.nc", {"crs", "utm"}, "its zone is unknown"},
    {"in/channel.nc", {"cell-size", "2"}, "a channel is not cropped"},
    {"in/dem.nc", {"assume", "dem.nc:units=ft"}, "choose from unit, positive"},
    {"in/dem.nc", {"assume", "unit=ft"}, "name the file"},
    {"in/dem.nc", {"assume", "dates=ymd"}, "dmy mdy"},
    {"in/dem.nc", {"assume", "zone=Paris"}, "offset from UTC"},
    {"in/dem.nc", {"assume", "dem.nc"}, "the = is missing"},
    {"in/dem.nc", {"depth", "in/flipped.nc:c"}, "no variable 'c'; choose from a, b"},
    {"in/dem.nc", {"depth", "1"}, "u is missing at x = 125, y = 10"},
    {"in/dem.nc", {"depth", "absent.nc"}, "absent.nc: No such file"},
    {"in/dem.nc", {"depth", "/dev/null"}, "not a regular file"},
    {"in/dem.nc", {"depth", "in/case.ini"}, "not a NetCDF file"},
    {"in/dem.nc", {"depth", "file:///dem.nc"}, "local files"},
    {"in/dem.nc", {"terrain", "0"}, "no grid"},
    {"in/dem.nc", {"end", "-5"}, "--end: '-5' is not a positive duration"},
    {"in/dem.nc", {"end", "2024-01-01"}, "needs a start"},
    {"in/dem.nc", {"end", "2024-01-01", "start", "2024-01-02"}, "not after the start"},
    {"in/dem.nc", {"end", "1d", "every", "1e-6"}, "records"},
    {"in/dem.nc", {"scheme", "best"}, "choose from hdr-stable"},
    {"in/dem.nc", {"order", "3"}, "choose from 1, 2"},
    {"in/dem.nc", {"flux", "best"}, "hll"},
    {"in/dem.nc", {"cfl", "1.5"}, "at most 1"},
    {"in/dem.nc", {"gravity", "0"}, "more than 0"},
    {"in/dem.nc", {"precision", "half"}, "choose double, single or full"},
    {"in/dem.nc",
     {"precision", "single", "scheme", "hsr"},
     "hsr computes in double precision only"},
    {"in/dem.nc", {"simd", "mmx"}, "baseline"},
    {"in/dem.nc", {"east", "closed"}, "choose from wall, open"},
    {"in/dem.nc", {"east", "level"}, "level:SERIES"},
    {"in/dem.nc", {"east", "open:1"}, "not a boundary"},
    {"in/dem.nc", {"east", "level:1,5"}, "not one number"},
    {"in/dem.nc", {"east", "depth:-1"}, "out of range"},
    {"in/dem.nc", {"east", "discharge:3 m"}, "cannot be converted"},
    {"in/dem.nc", {"east", "discharge:3@50..60"}, "no face of a valid cell"},
    {"in/dem.nc", {"east", "discharge:3 m3/s @ 10"}, "not a span"},
    {"in/dem.nc", {"east", "supercritical:3"}, "the depth is missing"},
    {"in/dem.nc",
     {"west", "supercritical:3,1"},
     "--west: over a width of 40 m this inflow is not supercritical"},
    {"in/dem.nc", {"east", "periodic"}, "make west periodic"},
    {"in/dem.nc", {"fields", "depth,colour"}, "no field 'colour'"},
    {"in/dem.nc", {"store", "half"}, "single or double"},
    {"in/dem.nc", {"output", "in/../in/dem.nc"}, "would replace the input"},
    {"in/dem.nc", {"output", "a", "summary", "./a"}, "also the result"},
    {"in/case.ini", {"summary", "in/case.ini"}, "would replace the input"},
    {"in/dem.nc", {"scheme", "godunov"}, "godunov cannot take a 2D grid; use --scheme hdr-stable"},
    {"in/dem.nc", {"scheme", "weno"}, "weno cannot take dry cells; use --scheme hdr-stable"},
    {"in/channel.nc",
     {"scheme", "lagrange-projection", "depth", "1", "manning", "0.1"},
     "cannot take friction"},
    {"in/channel.nc",
     {"gamma", "1.4"},
     "another pressure law, or Euler-Poisson; use --scheme subsonic"},
    {"in/channel.nc", {"gamma", "1"}, "more than 1"},
    {"in/uneven.nc", {NULL}, "not evenly spaced; use --scheme subsonic, or resample"},
    {"in/channel.nc", {"scheme", "godunov", "flux", "roe"}, "solver of its own"},
    {"in/channel.nc", {"flux", "lax-friedrichs"}, "choose from hll rusanov"},
    {"in/channel.nc", {"flux", "hll-cell"}, "hdr-stable has no flux 'hll-cell'"},
    {"in/channel.nc", {"voltage", "1"}, "set doping too"},
    {"in/case.ini", {"doping", "1"}, "takes the place of a terrain"},
    {"in/channel.nc", {"doping", "in/channel.nc", "east", "level:1"}, "no level; use density"},
    {"in/channel.nc", {"doping", "in/channel.nc", "level", "1"}, "--level: a plasma has no level"},
    {"in/channel.nc", {"fields", "density"}, "no field 'density'"},
    {"in/plasma.ini", {NULL}, "a channel with two ends"},
    {"in/channel.nc", {"north", "open"}, "only the ends"},
    {"in/channel.nc", {"depth", "1", "v", "1"}, "no flow along y"},
};

START_TEST(mistakes_are_named)
{
    write_inputs();
    loaded got;
    load_case(&got, mistakes[_i].path, mistakes[_i].settings);
    ck_assert_int_eq(got.status, THALWEG_BAD_INPUT);
    ASSERT_CONTAINS(got.error.message, mistakes[_i].message);
    free_case(&got);
}
END_TEST

static const struct {
    const char *text, *message;
} bad_files[] = {
    {"end = 1h\n", "bad.ini: no terrain"},
    {"\nends = 1h\n", "bad.ini:2: there is no setting 'ends'; the nearest is 'end'"},
    {"Until_Steady = 1e-9\nuntil-steady = 1e-6\n", "bad.ini:2: this setting was already given"},
    {"end = 1h\nend = 2h\n", "bad.ini:2: this setting was already given (bad.ini:1"},
    {"\n\nend = soon\n", "bad.ini:3: end: 'soon'"},
    {"overwrite = perhaps\n", "yes or no"},
};

START_TEST(mistakes_in_a_case_file_give_its_line)
{
    write_text("bad.ini", bad_files[_i].text);
    loaded got;
    load_case(&got, "bad.ini", NULL);
    ck_assert_int_eq(got.status, THALWEG_BAD_INPUT);
    ASSERT_CONTAINS(got.error.message, bad_files[_i].message);
    free_case(&got);
}
END_TEST

void add_load_tests(Suite *suite)
{
    if (!has_program("ncgen", "cases"))
        return;
    TCase *group = add_group(suite, "load");
    ADD_FOR_EACH(group, fields_come_from_flags_then_the_file_then_the_terrain, starts);
    tcase_add_test(group, paths_are_relative_to_where_they_were_written);
    ADD_FOR_EACH(group, mistakes_are_named, mistakes);
    ADD_FOR_EACH(group, mistakes_in_a_case_file_give_its_line, bad_files);
}
