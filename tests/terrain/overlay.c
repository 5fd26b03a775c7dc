/* Overlays on every field, and the domain, against areas and volumes worked out by hand. */
#include "support/cases.h"
#include "support/layers.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)
TERRAIN(slope, .bed = 0.1 * x)
TERRAIN(pierced, .bed = x > 10 && x < 15 && y > 8 && y < 12 ? TW_MISSING_BED : 0)
TERRAIN(patch, .bed = x > 6 && y > 6 ? TW_MISSING_BED : 5)

/* All have 20 x 16 m of ground. */
static const char *const grids[] = {"", "cell-size = 4", "cell-size = 4\nsubgrid = yes"};
enum { ON_PIXELS, ON_MEANS, ON_SUBGRID, GRIDS };

static void write_site(tw_formula_fn *ground)
{
    write_terrain("dem.nc", tw_grid_2d(20, 16, 1, 1), ground);
    write_text(
        "site.geojson",
        LAYER(FEATURE("\"v\": 3, \"manning\": 0.1, \"h\": \"ground+2\"", "Polygon",
                      "[" YARD
                      "]") "," FEATURE("\"v\": 1, \"manning\": 0.2, \"h\": \"ground - 50 cm\"",
                                       "Polygon", "[" SHED "]")));
    write_text("shed.geojson", LAYER(FEATURE("", "Polygon", "[" SHED "]")));
    write_text("far.geojson", LAYER(FEATURE("\"v\": null", "Point", "[900, 9]") "," FEATURE(
                                  "\"v\": 1", "Polygon", "[" SHED "]")));
    write_text("classes.csv", "class,manning,infiltration\n1,0.01,10\n2,0.02,20\n3,0.03,\n");
    tw_grid corner = tw_grid_2d(8, 8, 0.5, 0.5); /* 12 m2 of it have values */
    corner.axis[TW_X].first += 4;
    corner.axis[TW_Y].first += 4;
    write_terrain("patch.nc", corner, patch);
}

typedef enum { BED, DEPTH, QX, QY, ROUGHNESS, SOIL_1, SOIL_2, SOIL_3 } measure;

static double integral(const loaded *got, measure what)
{
    ck_assert_msg(got->status == THALWEG_OK, "%s", got->error.message);
    const tw_model *model = &got->setup.model;
    const tw_source *soil = &model->physics.sources.all[TW_SOURCE_infiltration];
    double sum = 0;
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = cell_of(got, i, j);
        const double own[] = {cell.bed, cell.depth, cell.q[TW_X], cell.q[TW_Y], cell.roughness};
        if (cell.bed != TW_MISSING_BED)
            sum += what < SOIL_1
                       ? own[what]
                       : tw_parameter_at(&soil->values[what - SOIL_1].now,
                                         tw_cell(&model->grid, i, j)) /
                             tw_parameter_size(&tw_source_law_of(soil)->parameters[what - SOIL_1]);
    }
    return sum * tw_cell_area(&model->grid, 0);
}

#define CLASSES "land-use-table = classes.csv\n"

/* The site has 70 m2 of the yard, the shed's 20 m2, and 230 m2 of other ground. */
static const struct {
    const char *lines;
    measure what;
    double integral;
} fields[] = {
    {"overlay = terrain:site.geojson:v", BED, 3 * 70 + 20},
    {"overlay = terrain:site.geojson:h", BED, 2 * 70 - 0.5 * 20},
    {"overlay = terrain:site.geojson:2\noverlay = terrain:shed.geojson:ground+1", BED, 2 * 90 + 20},
    {"raise = site.geojson:1\noverlay = terrain:site.geojson:2", BED, 3 * 90},
    {"raise = site.geojson:-v", BED, -3 * 70 - 20},
    {"raise = site.geojson:1\noverlay = terrain:shed.geojson:4\noverlay = "
     "terrain:site.geojson:ground-v",
     BED, 80 + 90 - 230},
    {"raise = far.geojson:v", BED, 20},
    {"overlay = terrain:patch.nc", BED, 5 * 12},
    {"overlay = terrain:patch.nc\noverlay = terrain:site.geojson:1", BED, 90 + 5 * 6},
    {"overlay = depth:site.geojson:v", DEPTH, 3 * 70 + 20},
    {"depth = 1\noverlay = depth:site.geojson:50cm", DEPTH, 230 + 45},
    {"depth = 1\noverlay = depth:patch.nc:z", DEPTH, 308 + 5 * 12},
    {"depth = 2\noverlay = qx:site.geojson:v", QX, 3 * 70 + 20},
    {"depth = 2\nv = 1\noverlay = v:site.geojson", QY, 2 * (3 * 70 + 20 + 230)},
    {"manning = 0.05\noverlay = manning:site.geojson", ROUGHNESS, 7 + 4 + 0.05 * 230},
    {"manning = 0.05\noverlay = Manning:site.geojson:0\noverlay = manning:shed.geojson:1",
     ROUGHNESS, 20 + 0.05 * 230},
    {CLASSES "land-use = 2\noverlay = land-use:site.geojson:v", ROUGHNESS,
     0.03 * 70 + 0.2 + 0.02 * 230},
    {CLASSES "manning = 1\noverlay = land_use:site.geojson:v", ROUGHNESS, 0.03 * 70 + 0.2 + 230},
    {CLASSES "land-use = 2\noverlay = manning:site.geojson:1\noverlay = land-use:shed.geojson:1",
     ROUGHNESS, 70 + 0.2 + 0.02 * 230},
    {CLASSES "land-use = 2\noverlay = land-use:shed.geojson:1\noverlay = manning:site.geojson:1",
     ROUGHNESS, 90 + 0.02 * 230},
    {CLASSES "land-use = 2\noverlay = land-use:site.geojson:v", SOIL_1, 10 * 20 + 20 * 230},
    {CLASSES "land-use = 2\noverlay = infiltration:shed.geojson:1", SOIL_1, 20 + 20 * 300},
    {CLASSES "land-use = 2\ninfiltration = 7", SOIL_1, 7 * 320},
    {"overlay = infiltration:site.geojson:v", SOIL_1, 3 * 70 + 20},
    {"infiltration = 1\noverlay = initial-loss:shed.geojson:1cm", SOIL_2, 10 * 20},
    {"infiltration = green-ampt:10,100,0.3\noverlay = conductivity:site.geojson:0", SOIL_1, 2300},
    {"infiltration = green-ampt:10,100,0.3\noverlay = deficit:site.geojson:manning", SOIL_3,
     7 + 4 + 0.3 * 230},
    {"infiltration = horton:50,dem.nc:h,2\noverlay = final_rate:site.geojson:v\nassume = "
     "dem.nc:h:unit=mm/h\ndepth = 0",
     SOIL_2, 3 * 70 + 20},
    {"infiltration = curve-number:70\noverlay = curve_number:shed.geojson:98", SOIL_1,
     70 * 300 + 98 * 20},
};

/* A subgrid cell has no one bed and no one roughness. */
START_TEST(an_overlay_counts_by_its_area_on_any_cells)
{
    write_site(flat);
    for (int grid = 0;
         grid < (fields[_i].what == BED || fields[_i].what == ROUGHNESS ? ON_SUBGRID : GRIDS);
         grid++) {
        loaded got;
        LOAD_LINES(&got, "%s\n%s", fields[_i].lines, grids[grid]);
        ASSERT_NEAR(integral(&got, fields[_i].what), fields[_i].integral, 1e-12);
        free_case(&got);
    }
}
END_TEST

START_TEST(chezy_and_darcy_take_overlays)
{
    write_site(flat);
    loaded got;
    LOAD_LINES(&got, _i ? "darcy = 0.1\noverlay = darcy:shed.geojson:0.4"
                        : "chezy = 50\noverlay = chezy:shed.geojson:10");
    ASSERT_NEAR(integral(&got, ROUGHNESS), _i ? sqrt(0.1 / (8 * GRAVITY)) * (300 + 2 * 20) : 6 + 2,
                1e-12);
    free_case(&got);
}
END_TEST

/* The pond fills whole cells, and its ground rises from 0.4 to 1.2 m. */
static const struct {
    const char *lines;
    double volume;
} ponds[] = {
    {"overlay = level:pond.csv:2", 64 * 1.2},
    {"overlay = level:pond.csv:ground+0.5", 64 * 0.5},
    {"depth = 3\noverlay = level:pond.csv:2", 64 * 1.2 + 256 * 3},
    {"level = 3\noverlay = depth:pond.csv:0.1", 320 * 2 - 64 * 2.2 + 6.4},
    {"overlay = level:pond.csv:2\noverlay = depth:pond.csv:0.1", 6.4},
    {"overlay = depth:pond.csv:3\noverlay = level:pond.csv:2", 64 * 1.2},
};

START_TEST(levels_and_depths_lie_side_by_side)
{
    write_site(slope);
    write_text("pond.csv", "4,4\n12,4\n12,12\n4,12\n4,4\n");
    for (int grid = 0; grid < GRIDS; grid++) {
        loaded got;
        LOAD_LINES(&got, "%s\n%s", ponds[_i].lines, grids[grid]);
        ASSERT_NEAR(integral(&got, DEPTH), ponds[_i].volume, 1e-6);
        free_case(&got);
    }
}
END_TEST

/* The dam cuts the cells, and the lake is drawn up to it. */
START_TEST(a_lake_stays_behind_its_dam)
{
    write_site(flat);
    write_text("lake.csv", "-1,-1\n7.3,-1\n11.4,17\n-1,17\n-1,-1\n");
    loaded got;
    RUN_LINES(&got,
              "%s\noverlay = level:lake.csv:5\nweir = 7.3,-1,11.4,17:6\ncell-size = 4\nend = 20",
              _i ? "level = 1" : "");
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        ck_assert_double_eq(cell_of(&got, i, j).depth,
                            4 * i + 2 < 7.3 + 4.1 * (4 * j + 3) / 18 ? 5 : _i);
    free_case(&got);
}
END_TEST

/* The lake ends at a dam at x = 13, and at a shore at x = 3. Both leave the centres of their cells
 * dry, but the mean bed of the shore's is under water. */
TERRAIN(basin, .bed = x < 3 ? 1.1 : 0)
TERRAIN(lake, .bed = x > 3 && x < 13 ? 1 : TW_MISSING_BED)

START_TEST(a_raster_of_levels_reaches_its_shore_and_stops_at_its_dam)
{
    write_site(basin);
    write_terrain("lake.nc", tw_grid_2d(20, 16, 1, 1), lake);
    loaded got;
    LOAD_LINES(&got, "level = lake.nc:z\ncell-size = 4");
    ASSERT_NEAR(integral(&got, DEPTH), 16 * (4 * (1 - 0.75 * 1.1) + 8), 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(a_depth_over_a_level_keeps_its_volume_on_subgrid_cells)
{
    write_site(flat);
    loaded got;
    LOAD_LINES(&got, "level = 1\noverlay = depth:site.geojson:2\n%s", grids[ON_SUBGRID]);
    ASSERT_NEAR(integral(&got, DEPTH), 230 + 2 * 90, 1e-6);
    free_case(&got);
}
END_TEST

START_TEST(flags_add_to_the_overlays_of_a_case_file)
{
    write_site(flat);
    write_case("overlay = terrain:site.geojson:1");
    loaded got;
    load_case(&got, "case.ini", (const char *[]){"overlay", "terrain:shed.geojson:3", NULL});
    ck_assert_double_eq(integral(&got, BED), 70 + 3 * 20);
    free_case(&got);
}
END_TEST

/* On a circle, mean value coordinates give the rim's cos(2a) a surface of its own symmetry, which
 * is 0 on the diagonals. Most of the disc lies far from its sides, and is filled square by square.
 */
START_TEST(a_large_polygon_with_heights_is_smooth)
{
    write_terrain("dem.nc", tw_grid_2d(400, 400, 1, 1), flat);
    ASSERT_SHELL("awk 'BEGIN { print \"x,y,z\"; for (k = 0; k <= 360; k++) { a = k %% 360 * "
                 "atan2(0, -1) / 180; "
                 "printf \"%%.9f,%%.9f,%%.9f\\n\", 200 + 195 * cos(a), 200 + 195 * sin(a), cos(2 * "
                 "a) } }' >disc.csv");
    loaded got;
    LOAD_LINES(&got, "overlay = terrain:disc.csv");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    double steepest = 0, skew = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        if (hypot(i - 199.5, j - 199.5) > 190)
            continue;
        steepest = fmax(steepest, fabs(cell_of(&got, i + 1, j).bed - cell_of(&got, i, j).bed));
        skew = fmax(skew, fabs(cell_of(&got, i, j).bed + cell_of(&got, j, i).bed));
    }
    ck_assert_double_lt(skew, 1e-6);
    ck_assert_double_lt(steepest, 0.02);
    ck_assert_double_eq_tol(cell_of(&got, 394, 200).bed, 1, 0.01);
    free_case(&got);
}
END_TEST

START_TEST(an_overlay_fills_missing_ground_but_raise_does_not)
{
    write_site(pierced);
    loaded got;
    LOAD_LINES(&got, "%s:1", _i ? "overlay = terrain:shed.geojson" : "raise = site.geojson");
    ck_assert_double_eq(integral(&got, BED), _i ? 20 : 70);
    ck_assert_double_eq(got.setup.model.area, _i ? 320 : 300);
    free_case(&got);
}
END_TEST

/* Its vertices lie in a plane. It has a corner that points inwards, and a hole of either hand. */
START_TEST(a_polygon_with_heights_is_a_surface)
{
    write_terrain("dem.nc", tw_grid_2d(40, 16, 0.5, 1), flat);
    write_text("ramp.geojson",
               LAYER(FEATURE("", "MultiPolygon",
                             "[[[[2, 2, 7], [18, 2, 23], [18, 6, 31], [10, 6, 23], [10, 14, 39], "
                             "[2, 14, 31], [2, 2, 7]], "
                             "[[4, 4, 13], [6, 4, 15], [6, 6, 19], [4, 6, 17], [4, 4, 13]], "
                             "[[4, 9, 23], [4, 11, 27], [6, 11, 29], [6, 9, 25], [4, 9, 23]]]]")));
    loaded got;
    LOAD_LINES(&got, _i ? "raise = ramp.geojson:z" : "overlay = terrain:ramp.geojson");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    int covered = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        if (cell_of(&got, i, j).bed == 0)
            continue;
        covered++;
        ck_assert_double_eq_tol(cell_of(&got, i, j).bed,
                                1 + x_of(&got.setup.model, i) + 2 * (j + 0.5), 1e-11);
    }
    ck_assert_double_eq(0.5 * covered, 16 * 4 + 8 * 8 - 8);
    free_case(&got);
}
END_TEST

/* It climbs 10 m to the east, and then 8 m to the north. */
START_TEST(a_line_takes_the_height_of_its_nearest_point)
{
    static const char *const settings[] = {"overlay = terrain:bend.geojson",
                                           "raise = bend.geojson:z", "overlay = terrain:bend.csv",
                                           "raise = bend.csv:elevation"};
    write_terrain("dem.nc", tw_grid_2d(20, 16, 1, 1), flat);
    write_text("bend.geojson", LAYER(FEATURE("\"width\": 4", "LineString",
                                             "[[2, 4, 2], [12, 4, 12], [12, 12, 20]]")));
    write_text("bend.csv", "name,x,y,elevation,width\na,2,4,2,4\na,12,4,12,\na,12,12,20,\n");
    loaded got;
    LOAD_LINES(&got, "%s", settings[_i]);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    static const double pixels[][3] = {{0, 4, 2},   {5, 2, 5.5},   {10, 4, 10.5}, {11, 5, 13.5},
                                       {13, 3, 12}, {10, 9, 17.5}, {5, 6, 0}};
    for (size_t k = 0; k < TW_COUNT(pixels); k++)
        ck_assert_double_eq_tol(cell_of(&got, (int)pixels[k][0], (int)pixels[k][1]).bed,
                                pixels[k][2], 1e-5);
    free_case(&got);
}
END_TEST

/* A disc of 10 m, as an arc in a collection in a collection. */
START_TEST(curves_and_collections_are_read_in_each_format)
{
    static const char *const formats[] = {"site.gpkg", "site.fgb", "site.shp -nlt POLYGON -dim XY"};
    write_terrain("dem.nc", tw_grid_2d(300, 300, 0.1, 0.1), flat);
    write_text("wkt.csv", _i < 2 ? "WKT,v\n\"GEOMETRYCOLLECTION(MULTISURFACE(CURVEPOLYGON("
                                   "CIRCULARSTRING(5 15,25 15,5 15))))\",2\n"
                                 : "WKT,v\n\"CURVEPOLYGON(CIRCULARSTRING(5 15,25 15,5 15))\",2\n");
    ASSERT_SHELL("OGR_ARC_STEPSIZE=1 ogr2ogr -select v %s wkt.csv", formats[_i]);
    loaded got;
    LOAD_LINES(&got, "overlay = terrain:%.*s:v", (int)strcspn(formats[_i], " "), formats[_i]);
    ASSERT_NEAR(integral(&got, BED), 200 * M_PI, 1e-3);
    free_case(&got);
}
END_TEST

/* On cells of 4 m the site keeps the eight that it covers by half or more. */
START_TEST(the_domain_keeps_its_area)
{
    static const double areas[GRIDS] = {90, 8 * 16, 90};
    write_site(slope);
    loaded got;
    RUN_LINES(&got, "domain = site.geojson\nrain = 3600\nmanning = 0.03\nend = 10\n%s", grids[_i]);
    ASSERT_NEAR(got.setup.model.area, areas[_i], 1e-12);
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 0.01 * areas[_i], 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(a_class_outside_the_domain_needs_no_row)
{
    write_site(flat);
    write_text("open.csv", "0,0\n8,0\n8,16\n0,16\n");
    loaded got;
    LOAD_LINES(&got,
               CLASSES "domain = open.csv\nland-use = 1\noverlay = land-use:shed.geojson:9\n%s",
               grids[_i]);
    ASSERT_NEAR(integral(&got, SOIL_1), 10 * 128, 1e-12);
    free_case(&got);
}
END_TEST

static const struct {
    const char *lines, *message;
} refusals[] = {
    {"overlay = site.geojson:1", "is not a field; write SETTING:FILE[:VALUE], with one of terrain"},
    {"overlay = rain:site.geojson:1", "'rain' is not a field"},
    {"overlay = terrain", "the file is missing"},
    {"overlay = terrain:absent.gpkg:1", "No such file"},
    {"overlay = terrain:absent.tif", "No such file"},
    {"overlay = terrain:site.geojson",
     "it gives no terrain; add :VALUE, which is a number, or one of v"},
    {"overlay = terrain:site.geojson:z", "there is no attribute 'z'"},
    {"overlay = terrain:site.geojson:highest+1", "only a crest"},
    {"overlay = terrain:zero.geojson", "feature 1: its Z is 0 throughout"},
    {"overlay = terrain:mixed.geojson", "feature 2: it has no Z"},
    {"overlay = depth:mixed.geojson:v", "feature 2: its v is empty"},
    {"overlay = depth:site.geojson:h", "feature 1"},
    {"overlay = depth:site.geojson:-v", "'-v' is not a possible depth"},
    {"raise = patch.nc:1", "this is a raster"},
    {"manning = site.geojson", "with overlay ="},
    {"overlay = depth:site.geojson:-1", "out of range"},
    {"overlay = manning:shed.geojson:0.02",
     "no overlay gives the manning at x = 0.5, y = 0.5; set manning"},
    {"overlay = chezy:shed.geojson:20", "set chezy too"},
    {"chezy = 30\noverlay = manning:shed.geojson:0.02", "the case has chezy"},
    {"qx = 0\noverlay = u:shed.geojson:1", "overlay qx"},
    {"overlay = land-use:shed.geojson:1", "need a table"},
    {CLASSES "overlay = land-use:shed.geojson:1", "the land-use is missing at"},
    {CLASSES "land-use = 1\noverlay = land-use:shed.geojson:9",
     "no class 9, which the map or an overlay has at x = 10.5, y = 8.5"},
    {"overlay = suction:shed.geojson:1", "set infiltration to the law green-ampt"},
    {"infiltration = curve-number:70\noverlay = infiltration:shed.geojson:1",
     "or overlay one of curve_number, ratio"},
    {"domain = zero.geojson", "feature 1: this encloses nothing"},
    {"domain = shed.geojson\nextent = 0,0,4,4", "no feature covers a pixel"},
};

START_TEST(a_bad_overlay_is_refused)
{
    write_site(flat);
    write_text("zero.geojson", LAYER(FEATURE("", "LineString", "[[2, 4, 0], [12, 4, 0]]")));
    write_text("mixed.geojson",
               LAYER(FEATURE("\"v\": 1", "LineString", "[[2, 4, 1], [12, 4, 2]]") "," FEATURE(
                   "\"v\": null", "LineString", "[[2, 8], [12, 8]]")));
    assert_lines_refused(refusals[_i].lines, refusals[_i].message);
}
END_TEST

void add_overlay_tests(Suite *suite)
{
    if (!has_gdal("overlays"))
        return;
    TCase *group = add_group(suite, "overlay");
    ADD_FOR_EACH(group, an_overlay_counts_by_its_area_on_any_cells, fields);
    tcase_add_loop_test(group, chezy_and_darcy_take_overlays, 0, 2);
    ADD_FOR_EACH(group, levels_and_depths_lie_side_by_side, ponds);
    tcase_add_loop_test(group, an_overlay_fills_missing_ground_but_raise_does_not, 0, 2);
    tcase_add_loop_test(group, a_lake_stays_behind_its_dam, 0, 2);
    tcase_add_test(group, a_depth_over_a_level_keeps_its_volume_on_subgrid_cells);
    tcase_add_test(group, a_raster_of_levels_reaches_its_shore_and_stops_at_its_dam);
    tcase_add_test(group, flags_add_to_the_overlays_of_a_case_file);
    tcase_add_test(group, a_large_polygon_with_heights_is_smooth);
    tcase_add_loop_test(group, a_polygon_with_heights_is_a_surface, 0, 2);
    tcase_add_loop_test(group, a_line_takes_the_height_of_its_nearest_point, 0, 4);
    tcase_add_loop_test(group, curves_and_collections_are_read_in_each_format, 0, 3);
    ADD_FOR_EACH(group, the_domain_keeps_its_area, grids);
    ADD_FOR_EACH(group, a_class_outside_the_domain_needs_no_row, grids);
    ADD_FOR_EACH(group, a_bad_overlay_is_refused, refusals);
}
