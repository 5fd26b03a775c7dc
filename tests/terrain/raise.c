/* Changes to the terrain under polygons and lines. */
#include "support/cases.h"
#include "support/layers.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)
TERRAIN(rough, .bed = 0.2 * sin(x) * cos(1.3 * y))

static double earth_added(const loaded *result)
{
    ck_assert_msg(result->status == THALWEG_OK, "%s", result->error.message);
    const tw_grid *grid = &result->setup.model.grid;
    double volume = 0;
    FOR_EACH_CELL (*grid, i, j)
        volume += cell_of(result, i, j).bed * tw_cell_area(grid, i);
    return volume;
}

static const struct {
    const char *lines;
    double volume;
} areas[] = {
    {"raise = site.geojson:2", 2 * 90},
    {"raise = site.geojson:-50cm", -0.5 * 90},
    {"raise = site.geojson:dz", 3 * 70 - 20},
    {"raise = site.geojson:dz\nraise = site.geojson:1", 3 * 70 - 20 + 90},
    {"raise = site.geojson:dz\ncell-size = 4", 3 * 70 - 20},
    {"raise = site.geojson:dz\ncell-size = 0.5", 3 * 70 - 20},
    {"raise = site.geojson:dz\nextent = 8,0,20,16", 3 * 28 - 20},
    {"raise = parts.geojson:1", 74 + 4},
    {"raise = overlap.geojson:2020_dz", 90},
    {"raise = square.csv:1", 36},
    {"raise = square.csv:ground-rise", 72},
};

START_TEST(polygons_move_their_exact_volume)
{
    write_terrain("dem.nc", tw_grid_2d(20, 16, 1, 1), flat);
    write_text("site.geojson", LAYER(FEATURE("\"dz\": 3", "Polygon", "[" YARD "]") "," FEATURE(
                                   "\"dz\": -1", "Polygon", "[" SHED "]")));
    write_text(
        "parts.geojson",
        LAYER(FEATURE("", "MultiPolygon",
                      "[[" YARD "], [[[18, 14], [25, 14], [25, 20], [18, 20], [18, 14]]]]")));
    write_text("overlap.geojson",
               LAYER(FEATURE("\"2020_dz\": 1", "MultiPolygon", "[[" YARD "], [" SHED "]]")));
    write_text("square.csv", "name,x,y,ground-rise\na,1,1,2\na,7,1,\na,7,7,\na,1,7,\na,1,1,\n");
    loaded got;
    LOAD_LINES(&got, "%s\nend = 1", areas[_i].lines);
    ck_assert_double_eq_tol(earth_added(&got), areas[_i].volume, 1e-10);
    free_case(&got);
}
END_TEST

/* The terrain, the layer and the model each have a CRS of their own. */
START_TEST(a_layer_finds_its_place_in_any_crs)
{
    tw_grid grid = tw_grid_2d(100, 100, 1, 1);
    grid.axis[TW_X].first += 700000;
    grid.axis[TW_Y].first += 5000000;
    write_terrain("plain.nc", grid, flat);
    write_text("utm.geojson", LAYER(FEATURE("", "Polygon",
                                            "[[[700040, 5000040], [700060, 5000040], [700060, "
                                            "5000055], [700040, 5000055], [700040, 5000040]]]")));
    ASSERT_SHELL("gdal_translate -q -a_srs EPSG:32632 NETCDF:plain.nc:z dem.nc && "
                 "ogr2ogr -t_srs EPSG:4326 site.gpkg utm.geojson");
    loaded got;
    LOAD_LINES(&got, "raise = site.gpkg:2\nend = 1\n%s",
               _i ? "crs = EPSG:32633\ncell-size = 5" : "");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    double volume = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        if (cell_of(&got, i, j).bed < 3)
            volume += cell_of(&got, i, j).bed * tw_cell_area(&got.setup.model.grid, i);
    ASSERT_NEAR(volume, 600, _i ? 0.01 : 1e-12);
    free_case(&got);
}
END_TEST

/* Through the middle of a grid of 30 x 30 m, at multiples of 15 degrees. */
static void write_line(int number, double reach, double width)
{
    const double east = reach * cos(number * M_PI / 12), north = reach * sin(number * M_PI / 12);
    char text[256] = "";
    tw_append(text, sizeof text, "name,x1,y1,x2,y2,width\nline,%.9f,%.9f,%.9f,%.9f,%g\n", 15 - east,
              15 - north, 15 + east, 15 + north, width);
    write_text("line.csv", text);
}

START_TEST(a_bank_at_any_angle_holds_water)
{
    const double angle = _i * M_PI / 12;
    write_terrain("dem.nc", tw_grid_2d(30, 30, 1, 1), rough);
    write_line(_i, 30, 0);
    loaded got;
    RUN_LINES(&got, "raise = line.csv:3\nsource = %g,%g,2:10\nmanning = 0.03\nend = 60\norder = %d",
              15 - 8 * sin(angle), 15 + 8 * cos(angle), 1 + _i % 2);
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        const double to_the_left = (j - 14.5) * cos(angle) - (i - 14.5) * sin(angle);
        if (to_the_left < 0)
            ck_assert_double_eq(cell_of(&got, i, j).depth, 0);
        else if (to_the_left > 0.75)
            ck_assert_double_gt(cell_of(&got, i, j).depth, 0.5);
    }
    free_case(&got);
}
END_TEST

START_TEST(a_ditch_at_any_angle_carries_water)
{
    const double east = 10 * cos(_i * M_PI / 12), north = 10 * sin(_i * M_PI / 12);
    write_terrain("dem.nc", tw_grid_2d(30, 30, 1, 1), rough);
    write_line(_i, 12, 0);
    loaded got;
    RUN_LINES(&got, "raise = line.csv:-3\nsource = %g,%g,0.8:0.1\nmanning = 0.03\nend = 300",
              15 - east, 15 - north);
    double deepest = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        if (hypot(i - 14.5 - east, j - 14.5 - north) < 1.5)
            deepest = fmax(deepest, cell_of(&got, i, j).depth);
    ck_assert_double_gt(deepest, 0.4);
    free_case(&got);
}
END_TEST

START_TEST(a_line_has_its_width)
{
    write_terrain("dem.nc", tw_grid_2d(300, 150, 0.1, 0.2), flat);
    write_line(_i, 10, 4);
    loaded got;
    LOAD_LINES(&got, "raise = line.csv:1\nend = 1");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    const double angle = _i * M_PI / 12;
    int wrong = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        const double x = x_of(&got.setup.model, i) - 15, y = y_of(&got.setup.model, j) - 15;
        const double beyond_end = fmax(0, fabs(x * cos(angle) + y * sin(angle)) - 10);
        const double distance = hypot(beyond_end, y * cos(angle) - x * sin(angle));
        wrong += fabs(distance - 2) > 1e-5 && cell_of(&got, i, j).bed != (distance < 2);
    }
    ck_assert_int_eq(wrong, 0);
    free_case(&got);
}
END_TEST

static const struct {
    const char *value, *message;
} refusals[] = {
    {"line.csv", "the height is missing"},
    {"line.csv:1e9", "out of range"},
    {"line.csv:2kg", "kg"},
    {"line.csv:crest", "there is no attribute 'crest'"},
    {"gap.csv:dz", "its dz is empty"},
    {"varying.csv:dz", "varying.csv:3: the height varies along this line"},
    {"far.csv:1", "no feature covers a pixel"},
    {"absent.csv:1", "No such file"},
};

START_TEST(a_bad_layer_is_refused)
{
    char lines[128] = "end = 1\nraise = ";
    tw_append(lines, sizeof lines, "%s", refusals[_i].value);
    write_terrain("dem.nc", tw_grid_2d(30, 30, 1, 1), flat);
    write_line(1, 10, 0);
    write_text("gap.csv", "name,x1,y1,x2,y2,dz\na,1,1,9,9,2\nb,1,5,9,5,\n");
    write_text("varying.csv", "x,y,dz\n1,1,1\n5,5,\n9,9,2\n");
    write_text("far.csv", "name,x1,y1,x2,y2\na,100,100,900,900\n");
    assert_lines_refused(lines, refusals[_i].message);
}
END_TEST

void add_raise_tests(Suite *suite)
{
    TCase *group = add_group(suite, "raise");
    tcase_add_loop_test(group, a_bank_at_any_angle_holds_water, 0, 12);
    tcase_add_loop_test(group, a_ditch_at_any_angle_carries_water, 0, 12);
    tcase_add_loop_test(group, a_line_has_its_width, 0, 7);
    ADD_FOR_EACH(group, a_bad_layer_is_refused, refusals);
    if (!has_gdal("layers of polygons"))
        return;
    ADD_FOR_EACH(group, polygons_move_their_exact_volume, areas);
    tcase_add_loop_test(group, a_layer_finds_its_place_in_any_crs, 0, 2);
}
