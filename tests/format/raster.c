/* One terrain, stored in many ways, must give one model. A doubtful file must be refused. */
#include "support/cases.h"
#include "unit.h"

static const char *const same_terrain[] = {
    SMALL_GRID "double z(y, x); " SMALL_CENTRES "z = 1, 2, 3, 4, _, 6;",
    SMALL_GRID "float z(y, x); " SMALL_CENTRES "z = 1, 2, 3, 4, NaN, 6;",
    SMALL_GRID "float z(y, x); z:_FillValue = -9999.f; " SMALL_CENTRES "z = 1, 2, 3, 4, -9999, 6;",
    SMALL_GRID "float z(y, x); z:missing_value = -1.1e30; " SMALL_CENTRES
               "z = 1, 2, 3, 4, -1.1e30, 6;",
    SMALL_GRID "float z(y, x); z:missing_value = \"-99\"; " SMALL_CENTRES "z = 1, 2, 3, 4, -99, 6;",
    SMALL_GRID "float z(y, x); z:valid_range = 0.f, 9.f; " SMALL_CENTRES "z = 1, 2, 3, 4, 99, 6;",
    SMALL_GRID
    "short z(y, x); z:scale_factor = 0.5; z:add_offset = 1.; z:_FillValue = -1s; " SMALL_CENTRES
    "z = 0, 2, 4, 6, -1, 10;",
    SMALL_GRID "byte z(y, x); z:_Unsigned = \"true\"; z:scale_factor = 0.025; z:_FillValue = "
               "-1b; " SMALL_CENTRES "z = 40, 80, 120, -96, -1, -16;",
    SMALL_GRID "double z(y, x); z:units = \"cm\"; " SMALL_CENTRES "z = 100, 200, 300, 400, _, 600;",
    SMALL_GRID "double depth(y, x); depth:positive = \"down\"; " SMALL_CENTRES
               "depth = -1, -2, -3, -4, _, -6;",
    SMALL_GRID "x:long_name = \"x [km]\"; y:Units = \"km\"; double elevation_cm(y, x); data: x = "
               ".105, .115, .125; y = .01, .03; elevation_cm = 100, 200, 300, 400, _, 600;",
    SMALL_GRID "double z(y, x); z:esri_pe_string = \"PROJCS[\\\"a\\\",UNIT[\\\"b\\\",5]]\"; data: "
               "x = 21, 23, 25; y = 2, 6; z = 1, 2, 3, 4, _, 6;",
    SMALL_GRID "double Band1(y, x); " SMALL_CENTRES "Band1 = 1, 2, 3, 4, _, 6;",
    SMALL_GRID "double a(y, x), b(y, x); b:standard_name = \"surface_altitude\"; " SMALL_CENTRES
               "b = 1, 2, 3, 4, _, 6;",
    SMALL_GRID "double z(x, y); " SMALL_CENTRES "z = 1, 4, 2, _, 3, 6;",
    SMALL_GRID "double z(y, x); data: x = 105, 115, 125; y = 30, 10; z = 4, _, 6, 1, 2, 3;",
    SMALL_GRID "double z(y, x); data: x = 125, 115, 105; y = 10, 30; z = 3, 2, 1, 6, _, 4;",
    SMALL_GRID "x:units = \"km\"; y:units = \"kilometres\"; double z(y, x); data: x = .105, .115, "
               ".125; y = .01, .03; z = 1, 2, 3, 4, _, 6;",
    SMALL_GRID
    "int crs; crs:spatial_ref = "
    "\"PROJCS[\\\"a\\\",GEOGCS[UNIT[\\\"degree\\\",0.017]],UNIT[\\\"b\\\",5]]\"; double z(y, x); "
    "z:grid_mapping = \"crs\"; data: x = 21, 23, 25; y = 2, 6; z = 1, 2, 3, 4, _, 6;",
    "dimensions: e = 3, n = 2, band = 1; variables: double e(e), n(n), z(band, e, n); e:axis = "
    "\"X\"; data: e = 105, 115, 125; n = 10, 30; z = 1, 4, 2, _, 3, 6;",
    "dimensions: x = 3, y = 2, time = UNLIMITED; variables: double x(x), y(y), z(time, y, "
    "x); " SMALL_CENTRES "z = 9, 9, 9, 9, 9, 9, 1, 2, 3, 4, _, 6;",
    SMALL_GRID SMALL_CENTRES "group: outer { group: inner { variables: double z(y, x); string "
                             "z:units = \"Meters\"; data: z = 1, 2, 3, 4, _, 6; } }",
    "dimensions: side = 2, xysize = 6; variables: double x_range(side), y_range(side), "
    "z_range(side), spacing(side); int dimension(side); float z(xysize); z:node_offset = 1; data: "
    "x_range = 100, 130; y_range = 0, 40; dimension = 3, 2; z = 4, NaN, 6, 1, 2, 3;",
    "dimensions: side = 2, xysize = 6; variables: double x_range(side), y_range(side); int "
    "dimension(side); float z(xysize); x_range:units = \"user_x_unit\"; data: x_range = 105, 125; "
    "y_range = 10, 30; dimension = 3, 2; z = 4, NaN, 6, 1, 2, 3;",
};

static void assert_usual_terrain(const char *path, const char *const *settings)
{
    static const double bed[2][3] = {{1, 2, 3}, {4, TW_MISSING_BED, 6}};
    loaded got;
    load_case(&got, path, settings);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    tw_grid expected = tw_grid_2d(3, 2, 10, 20);
    expected.axis[TW_X].first = 105;
    ck_assert(tw_grids_match(&got.setup.model.grid, &expected));
    ck_assert_double_eq(got.setup.model.volume_start, 0);
    for (int j = 0; j < 2; j++)
        for (int i = 0; i < 3; i++)
            ck_assert_double_eq_tol(tw_model_get(&got.setup.model, i, j).bed, bed[j][i], 1e-12);
    ck_assert_ptr_null(got.setup.read_context.gis);
    free_case(&got);
}

START_TEST(every_storage_gives_the_same_terrain_without_gdal)
{
    write_netcdf("dem.nc", same_terrain[_i]);
    assert_usual_terrain("dem.nc", NULL);
}
END_TEST

static const struct {
    const char *cdl, *path, *settings[5];
} settled[] = {
    {SMALL_GRID "double depth(y, x); " SMALL_CENTRES "depth = -1, -2, -3, -4, _, -6;",
     "dem.nc",
     {"assume", "dem.nc:depth:positive=down"}},
    {SMALL_GRID "double z(y, x); z:units = \"m\"; " SMALL_CENTRES
                "z = 100, 200, 300, 400, -9999, 600;",
     "dem.nc",
     {"assume", "dem.nc:unit=cm", "assume", "./dem.nc:z:missing=-9999"}},
    {SMALL_GRID "x:units = \"degrees\"; y:units = \"degrees\"; double z(y, x); " SMALL_CENTRES
                "z = 1, 2, 3, 4, _, 6;",
     "dem.nc",
     {"assume", "dem.nc:crs=model"}},
    {SMALL_GRID SMALL_CENTRES "group: a { variables: double z(y, x); } group: b { variables: "
                              "double z(y, x); data: z = 1, 2, 3, 4, _, 6; }",
     "dem.nc:/b/z",
     {NULL}},
    {"dimensions: x = 5, y = 3; variables: double x(x), y(y), z(x, y); data: x = 135, 125, 115, "
     "105, 95; y = 50, 30, 10; z = 9, 9, 9, 9, 6, 3, 9, _, 2, 9, 4, 1, -9999, 9, 9;",
     "dem.nc",
     {"extent", "101,-500,130,21"}},
};

START_TEST(settings_settle_doubts_and_crop)
{
    write_netcdf("dem.nc", settled[_i].cdl);
    assert_usual_terrain(settled[_i].path, settled[_i].settings);
}
END_TEST

static const struct {
    const char *cdl, *message;
} doubtful[] = {
    {SMALL_GRID "x:units = \"degrees_east\"; y:units = \"m\"; double z(y, x); " SMALL_CENTRES,
     "different units"},
    {SMALL_GRID "int crs; crs:grid_mapping_name = \"latitude_longitude\"; double z(y, x); data: x "
                "= 1, 2, 3; y = 500, 530;",
     "beyond the poles"},
    {SMALL_GRID
     "double z(y, x); data: x = 7, 7.01, 7.02; y = 45, 45.01; z = 100, 120, 150, 90, 80, 85;",
     "look like degrees"},
    {SMALL_GRID
     "double z(y, x); data: x = 7, 7.0003, 7.0006; y = 45, 45.0003; z = 1, 1, 1, 1, 1, 1;",
     "look like degrees"},
    {"dimensions: i = 2, j = 2; variables: double lon(j, i), lat(j, i), z(j, i);",
     "gdalwarp -geoloc"},
    {SMALL_GRID
     "double z(y, x); z:long_name = \"bathymetry\"; z:standard_name = \"bed\"; " SMALL_CENTRES,
     "height or a depth"},
    {SMALL_GRID "short z(y, x); z:scale_factor = 0.1; " SMALL_CENTRES "z = 1, 2, 3, 4, -9999, 6;",
     "looks like missing"},
    {SMALL_GRID "x:units = \"ft\"; y:units = \"ft\"; double z(y, x); " SMALL_CENTRES,
     "--assume dem.nc:z:unit=ft, or unit=m"},
    {SMALL_GRID "double z(y, x); z:long_name = \"Water depth\"; " SMALL_CENTRES,
     "--assume dem.nc:z:positive=down"},
    {SMALL_GRID "float z(y, x); z:_FillValue = NaNf; " SMALL_CENTRES "z = 1, 2, 3, 4, -9999, 6;",
     "--assume dem.nc:z:missing=-9999"},
    {SMALL_GRID SMALL_CENTRES
     "group: a { variables: double z(y, x); } group: b { variables: double z(y, x); }",
     "any of a/z, b/z"},
    {SMALL_GRID "double z(y, x); data: x = 0, 10, 21; y = 0, 1;", "x is not evenly spaced"},
    {SMALL_GRID "double z(y, x); data: x = 0, NaN, 20; y = 0, 1;", "x is not evenly spaced"},
    {SMALL_GRID "double z(y, x); data: x = 0, 1, 2; y = 5, 5;", "y is not evenly spaced"},
    {SMALL_GRID "x:units = \"km\"; double z(y, x); " SMALL_CENTRES, "different units"},
    {"dimensions: x = 3, y = 2; variables: double z(y, x);", "no coordinates"},
    {"dimensions: x = 3; variables: double x(x), z(x); data: x = 0, 2, 1;", "one direction"},
    {"dimensions: x = 1; variables: double x(x), z(x); data: x = 0; z = 0;", "single cell"},
    {"dimensions: x = 2, y = 2, k = 2; variables: double x(x), y(y), z(k, y, x);",
     "varies along k, y and x"},
    {SMALL_GRID SMALL_CENTRES, "no raster"},
    {SMALL_GRID "double a(y, x), b(y, x); " SMALL_CENTRES, "any of a, b"},
    {SMALL_GRID "double z(y, x); " SMALL_CENTRES, "every cell is missing"},
    {SMALL_GRID "double depth(y, x); " SMALL_CENTRES "depth = 1, 2, 3, 4, 5, 6;",
     "height or a depth"},
    {SMALL_GRID "double z(y, x); z:units = \"kg\"; " SMALL_CENTRES, "'kg'"},
    {SMALL_GRID "double z(y, x); " SMALL_CENTRES "z = 1, 2, 3, 4, -9999, 6;",
     "x = 115, y = 30 looks like missing"},
    {SMALL_GRID "float z(y, x); " SMALL_CENTRES "z = 1, 2, -3.4e38, 4, 5, 6;",
     "x = 125, y = 10 is not a possible terrain"},
    {SMALL_GRID "double z(y, x); " SMALL_CENTRES "z = 1, 2, Infinity, 4, 5, 6;",
     "not a possible terrain"},
    {SMALL_GRID "double z(y, x), h(y, x); " SMALL_CENTRES
                "z = 1, 2, 3, 4, 5, 6; h = 0, -1e-12, 0, 0, 0, 0;",
     "not a possible depth"},
    {SMALL_GRID "double z(y, x), manning(y, x); " SMALL_CENTRES
                "z = 1, 2, 3, 4, 5, 6; manning = 0, 0, 0, _, 0, 0;",
     "manning is missing at x = 105, y = 30"},
};

static void assert_refused(const char *message)
{
    loaded got;
    load_case(&got, "dem.nc", NULL);
    ck_assert_int_eq(got.status, THALWEG_BAD_INPUT);
    ASSERT_CONTAINS(got.error.message, "dem.nc");
    ASSERT_CONTAINS(got.error.message, message);
    free_case(&got);
}

START_TEST(doubtful_files_are_refused)
{
    write_netcdf("dem.nc", doubtful[_i].cdl);
    assert_refused(doubtful[_i].message);
}
END_TEST

static const char *const formats[] = {"classic", "64-bit-offset", "cdf5", "netCDF-4"};

START_TEST(a_file_that_lacks_one_byte_is_refused)
{
    write_netcdf("made.nc", same_terrain[2]);
    ASSERT_SHELL("nccopy -k %s made.nc dem.nc", formats[_i]);
    loaded got;
    load_case(&got, "dem.nc", NULL);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    free_case(&got);
    ASSERT_SHELL("truncate -s -1 dem.nc");
    assert_refused("cut short");
}
END_TEST

START_TEST(a_grid_beyond_memory_is_refused_unread)
{
    ASSERT_SHELL(
        "{ echo 'netcdf a { dimensions: x = 400000, y = 400000; variables: int x(x), y(y); "
        "float z(y, x); z:_ChunkSizes = 100, 100; data: x ='; seq -s, 400000; echo '; y ='; "
        "seq -s, 400000; echo '; }'; } | ncgen -k nc4 -o dem.nc");
    assert_refused("crop or coarsen");
}
END_TEST

void add_raster_tests(Suite *suite)
{
    if (!has_program("ncgen", "rasters"))
        return;
    TCase *group = add_group(suite, "raster");
    ADD_FOR_EACH(group, every_storage_gives_the_same_terrain_without_gdal, same_terrain);
    ADD_FOR_EACH(group, settings_settle_doubts_and_crop, settled);
    ADD_FOR_EACH(group, doubtful_files_are_refused, doubtful);
    ADD_FOR_EACH(group, a_file_that_lacks_one_byte_is_refused, formats);
    tcase_add_test(group, a_grid_beyond_memory_is_refused_unread);
}
