/* Subgrid terrain through the program: what it refuses, says, stores and draws. */
#include "cli/program.h"
#include "support/rough_pixels.h"

#define CHECK "thalweg check lidar.nc --subgrid "

static const expectation remarks[] = {
    {CHECK, "thalweg: --subgrid", NULL},
    {CHECK "--cell-size 1", "a cell must be 2 to 128 pixels", NULL},
    {CHECK "--cell-size 100", "less than 2 x 2", NULL},
    {CHECK "--cell-size 4 --order 2", "order 1 only", NULL},
    {CHECK "--cell-size 4 --scheme hsr", "takes each cell to be flat", NULL},
    {CHECK "--cell-size 4 --flux rusanov", "hll only", NULL},
    {CHECK "--cell-size 4 --precision full", "as floats", NULL},
    {CHECK "--cell-size 4 --local-steps yes", "one step in all cells", NULL},
    {CHECK "--cell-size 4 --west periodic --east periodic", "do not fill whole cells", NULL},
    {CHECK "--cell-size 4.4", "no multiple of the pixel, so the cells are 4 x 4 m", NULL},
    {CHECK "--cell-size 4", "4 x 4 pixels of 1 x 1 m", "no multiple"},
    {"thalweg check lidar.nc --channels a.csv", "set subgrid too", NULL},
    {"thalweg run lidar.nc --subgrid --cell-size 4 --end 1 -o a.nc && thalweg check a.nc",
     "lowest pixel of each cell", NULL},
    {"thalweg run lidar.nc --subgrid --cell-size 4 --end 1 --checkpoint c.nc && thalweg check "
     "lidar.nc --cell-size 4 --resume c.nc",
     "thalweg: ", NULL},
};

START_TEST(what_cannot_work_is_refused_with_the_reason)
{
    write_small_rough_pixels(7, 0);
    ASSERT_SHELL("mv dem.nc lidar.nc");
    assert_expectation(&remarks[_i]);
}
END_TEST

/* The map that `export` draws, with its rows from the south. */
static values exported(const char *arguments)
{
    ASSERT_SHELL("thalweg export %s -o drawn.tif --overwrite && gdal_translate -q -of netCDF "
                 "drawn.tif drawn.nc",
                 arguments);
    return read_values("drawn.nc", "Band1");
}

/* The terrain is gone by the time that it is drawn. */
START_TEST(a_lake_is_drawn_on_the_pixels_from_the_result_alone)
{
    write_small_rough_pixels(_i, 0);
    const values bed = read_values("dem.nc", "z");
    ASSERT_SHELL("thalweg run dem.nc --subgrid --cell-size %d --level 0.6 --end 30 --store double "
                 "-o a.nc && rm dem.nc",
                 rough_cell_size(_i));
    const values depths = exported("a.nc:depth");
    ck_assert_uint_eq(depths.count, bed.count);
    int wet = 0, missed = 0;
    for (size_t p = 0; p < bed.count; p++) {
        ck_assert(isnan(depths.at[p]) == isnan(bed.at[p]));
        if (depths.at[p] > 0)
            ck_assert_double_eq_tol(depths.at[p], 0.6 - bed.at[p], 1e-6);
        wet += bed.at[p] < 0.59;
        missed += bed.at[p] < 0.59 && depths.at[p] == 0;
    }
    ck_assert_int_lt(missed, wet / 100);
}
END_TEST

static double across(double x, double y)
{
    return (y - 20) * cos(0.3) - x * sin(0.3);
}

static double valley_bed(double x, double y)
{
    const double side = fabs(across(x, y));
    return 5 - 0.004 * (x * cos(0.3) + (y - 20) * sin(0.3)) +
           (side < 6   ? 0.02 * side * side
            : side < 8 ? 3
                       : 1);
}

/* A stream runs askew between dykes. The land behind them is lower than its surface will be. */
TERRAIN(valley, .bed = valley_bed(x, y))

enum { NX = 201, NY = 99 };

static void write_stream(void)
{
    write_terrain("dem.nc", tw_grid_2d(NX, NY, 1, 1), valley);
    write_text("gauges.csv", "name,x,y\nmiddle,100.5,50.5\nedge,100.5,55.5\nbehind,100.5,60.5\n");
    write_text("sections.csv", "name,x1,y1,x2,y2\nacross,110,30,95,80\n");
    write_case(
        "cell-size = 8\nsubgrid = yes\nmanning = 0.03\nwest = discharge:20@14..26\neast = "
        "normal:0.004\n"
        "gauges = gauges.csv\nsections = sections.csv\nend = 900\nevery = 300\nstore = double");
}

START_TEST(a_stream_is_drawn_with_its_slope_and_no_puddles)
{
    write_stream();
    ASSERT_SHELL("thalweg run case.ini");
    const values levels = exported("case_out.nc:level");
    int pairs = 0, falling = 0; /* of neighbours within one cell */
    for (int j = 0; j < NY; j++) {
        for (int i = 0; i < NX; i++) {
            const double side = fabs(across(i + 0.5, j + 0.5));
            ck_assert_msg(side > 5 || levels.at[j * NX + i] > 0, "%d, %d is dry", i, j);
            ck_assert_msg(side < 6 || isnan(levels.at[j * NX + i]), "%d, %d is wet", i, j);
            if (side < 4 && i % 8 < 7 && i + 1 < NX) {
                pairs++;
                falling += levels.at[j * NX + i + 1] < levels.at[j * NX + i];
            }
        }
    }
    ck_assert_int_gt(falling, pairs * 8 / 10);
}
END_TEST

START_TEST(gauges_read_their_pixels_and_a_section_the_flow)
{
    static const int rows[] = {50, 55, 60};
    write_stream();
    ASSERT_SHELL("thalweg run case.ini %s", _i ? "--rain 60" : "");
    const values depths = exported("case_out.nc:depth"), u = exported("case_out.nc:u");
    const values gauged = read_values("case_out_gauges.nc", "depth"),
                 gauged_u = read_values("case_out_gauges.nc", "u");
    for (int k = 0; k < 3; k++) {
        ck_assert_double_eq_tol(gauged.at[gauged.count - 3 + k], depths.at[rows[k] * NX + 100],
                                1e-4);
        ck_assert_double_eq_tol(gauged_u.at[gauged.count - 3 + k], u.at[rows[k] * NX + 100], 1e-4);
    }
    ck_assert_double_gt(gauged.at[gauged.count - 3], gauged.at[gauged.count - 2] + 0.3);
    ck_assert((gauged.at[gauged.count - 1] > 0) == _i);
    const values flows = read_values("case_out_sections.nc", "discharge");
    ASSERT_NEAR(flows.at[flows.count - 1], 20, _i ? 0.01 : 1e-4);
}
END_TEST

START_TEST(pictures_and_outlines_follow_the_pixels)
{
    write_stream();
    ASSERT_SHELL("thalweg run case.ini && thalweg export case_out.nc -o a.gpkg && thalweg plot "
                 "case_out.nc -o a.png && "
                 "thalweg plot case_out.nc --field speed --frames -o b.png && thalweg plot "
                 "case_out.nc --field dam_height -o c.png");
    const shell_result area =
        shell("ogr2ogr -f CSV /vsistdout/ a.gpkg -sql \"select sum(ST_Area(geom)) from $(ogrinfo "
              "-q a.gpkg | cut -d ' ' -f 2)\" | tail -n 1");
    ASSERT_NEAR(strtod(area.text, NULL), 12 * NX / cos(0.3), 0.01);
}
END_TEST

START_TEST(a_resumed_run_has_the_bits_of_an_unbroken_one)
{
    static const char *const names[] = {"depth",       "level",           "u",
                                        "max_level",   "max_sheet_depth", "depression_depth",
                                        "infiltrated", "volume_out"};
    write_small_rough_pixels(_i, 0.02);
    write_case("cell-size = %d\nsubgrid = yes\nmanning = 0.03\nrain = 200\ninfiltration = "
               "green-ampt:20,100,0.3\n"
               "west = discharge:9\nboundary = open\nweir = 30,0,40,50:0\nfields = "
               "u,infiltrated\nevery = 70\nstore = double",
               rough_cell_size(_i));
    ASSERT_SHELL("thalweg run case.ini --end 210 -o whole.nc && thalweg run case.ini --end 70 "
                 "--checkpoint c.nc -o a.nc && "
                 "thalweg run case.ini --end 210 --resume c.nc -o b.nc");
    for (size_t k = 0; k < TW_COUNT(names); k++)
        assert_same_ending("whole.nc", "b.nc", names[k], 0);
}
END_TEST

TERRAIN(rough_strip, .bed = 0.002 * (160 - x), .roughness = y > 11 && y < 14 ? 0.02 : 0.2)

/* Three smooth pixels carry most of the flow. Their cell's mean roughness would not. */
START_TEST(each_pixel_conveys_with_its_own_roughness)
{
    write_terrain("dem.nc", tw_grid_2d(160, 16, 1, 1), rough_strip);
    write_text("classes.csv", "class,manning\n1,0.02\n2,0.2\n");
    ASSERT_SHELL(
        "awk 'BEGIN { print \"ncols 160\\nnrows 16\\nxllcorner 0\\nyllcorner 0\\ncellsize 1\"; "
        "for (p = 0; p < 2560; p++) print (p >= 320 && p < 800 ? 1 : 2) }' >cover.asc");
    ASSERT_SHELL("thalweg run dem.nc --subgrid --cell-size 8 --west discharge:3 --east normal "
                 "--end 2h -o a.nc %s",
                 _i ? "--land-use cover.asc --land-use-table classes.csv" : "");
    const values depths = read_values("a.nc", "depth");
    ASSERT_NEAR(depths.at[depths.count - 10], pow(3 / sqrt(0.002) / (3 / 0.02 + 13 / 0.2), 0.6),
                0.05);
}
END_TEST

TERRAIN(flat, .bed = 0)

START_TEST(a_raised_line_of_one_pixel_holds_the_water)
{
    write_terrain("dem.nc", tw_grid_2d(64, 64, 1, 1), flat);
    write_text("wall.csv", "x1,y1,x2,y2\n20,-1,43,65\n");
    ASSERT_SHELL("thalweg run dem.nc --subgrid --cell-size 8 --raise wall.csv:2 --manning 0.03 "
                 "--source 4,4:2 --east depth:0 --end 1000 -o a.nc --summary s.json");
    ck_assert_double_eq(read_json_number("s.json", "volume_out"), 0);
    ck_assert_double_eq(exported("a.nc:bed").at[32 * 64 + 31], 2);
}
END_TEST

/* The stream's bed is above the land behind its dykes. */
TERRAIN(perched, .bed = valley_bed(x, y) - 2 * (fabs(across(x, y)) >= 8))

START_TEST(a_dammed_stream_is_warned_of_and_an_outline_opens_it)
{
    write_stream();
    ASSERT_SHELL("! thalweg check case.ini 2>&1 | grep 'dam a watercourse'");
    write_terrain("dem.nc", tw_grid_2d(NX, NY, 1, 1), perched);
    write_text("river.csv", "x1,y1,x2,y2,width\n-10,16.9,210,84.96,12\n");
    ASSERT_CONTAINS(shell("thalweg check case.ini").text, "dam a watercourse");
    ASSERT_SHELL(
        "thalweg run case.ini --channels river.csv 2>log && ! grep 'dam a watercourse' log");
    const values depths = read_values("case_out_gauges.nc", "depth");
    ck_assert_double_eq_tol(depths.at[depths.count - 3], 1.15, 0.1);
    ck_assert_double_eq(depths.at[depths.count - 1], 0);
}
END_TEST

/* Its pixels are about 2.2 x 3.1 m. */
START_TEST(a_terrain_in_degrees_gets_new_pixels)
{
    write_stream();
    ASSERT_SHELL("gdal_translate -q -a_srs EPSG:4326 -a_ullr 9 45.00275 9.005583 45 "
                 "NETCDF:dem.nc:z dem.tif");
    const shell_result ran =
        shell("thalweg run dem.tif --subgrid --cell-size 20 --level 5.5 --end 9 -o a.nc && thalweg "
              "export a.nc:level -o a.tif && gdalinfo -stats a.tif");
    ck_assert_msg(ran.code == 0, "%.1500s", ran.text);
    ASSERT_CONTAINS(ran.text, "subgrid: 8 x 8 pixels of 2.5 x 2.5 m");
    ASSERT_CONTAINS(ran.text, "Pixel Size = (2.5");
    ASSERT_CONTAINS(ran.text, "Minimum=5.500, Maximum=5.500");
}
END_TEST

void add_subgrid_tests(Suite *suite)
{
    TCase *group = add_group(suite, "subgrid");
    ADD_FOR_EACH(group, what_cannot_work_is_refused_with_the_reason, remarks);
    tcase_add_loop_test(group, a_resumed_run_has_the_bits_of_an_unbroken_one, 0, 3);
    if (!has_gdal("drawing subgrid results"))
        return;
    tcase_add_loop_test(group, a_lake_is_drawn_on_the_pixels_from_the_result_alone, 0, 4);
    tcase_add_test(group, a_stream_is_drawn_with_its_slope_and_no_puddles);
    tcase_add_loop_test(group, gauges_read_their_pixels_and_a_section_the_flow, 0, 2);
    tcase_add_test(group, pictures_and_outlines_follow_the_pixels);
    tcase_add_loop_test(group, each_pixel_conveys_with_its_own_roughness, 0, 2);
    tcase_add_test(group, a_raised_line_of_one_pixel_holds_the_water);
    tcase_add_test(group, a_dammed_stream_is_warned_of_and_an_outline_opens_it);
    tcase_add_test(group, a_terrain_in_degrees_gets_new_pixels);
}
