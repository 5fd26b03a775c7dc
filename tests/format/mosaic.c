/* Folders and patterns of tiles, against the raster that they were cut from. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#include <sys/stat.h>

TERRAIN(hills, .bed = 50 + 3 * sin(x / 7) * cos(y / 5) + 0.1 * x)
TERRAIN(plane, .bed = 0.1 * x + 0.2 * y)
TERRAIN(holed, .bed = x < 12 ? TW_MISSING_BED : 100)

static void write_tile(const char *path, tw_formula_fn *formula, int x, int y, int cells,
                       double size)
{
    tw_grid grid = tw_grid_2d(cells, cells, size, size);
    grid.axis[TW_X].first += x;
    grid.axis[TW_Y].first += y;
    write_terrain(path, grid, formula);
}

/* More than are open at once, and named in no order of place. Number 7 is left out if it HAS_GAP.
 */
static void write_tiles(bool has_gap)
{
    ck_assert_int_eq(mkdir("tiles", 0777), 0);
    write_text("tiles/README.txt", "Not a tile.\n");
    for (int k = 0; k < 25; k++) {
        char path[32] = "";
        tw_append(path, sizeof path, "tiles/t%02d.nc", (7 * k + 11) % 25);
        if (k != 7 || !has_gap)
            write_tile(path, hills, 10 * (k % 5), 10 * (k / 5), 10, 1);
    }
}

static void load_terrain(loaded *got, const char *terrain, const char *const *settings)
{
    load_case(got, terrain, settings);
    ck_assert_msg(got->status == THALWEG_OK, "%s", got->error.message);
}

static const struct {
    const char *terrain, *settings[7];
} uses[] = {
    {"tiles", {NULL}},
    {"tiles/", {"extent", "13,7,38,44", NULL}},
    {"tiles/t*.nc:z", {"cell-size", "4", "subgrid", "yes", "level", "52", NULL}},
    {"tiles/*", {"cell-size", "3", NULL}}, /* the last needs GDAL */
};

START_TEST(tiles_give_the_model_of_the_whole)
{
    write_tiles(false);
    write_tile("whole.nc", hills, 0, 0, 50, 1);
    loaded tiled, whole;
    load_terrain(&tiled, uses[_i].terrain, uses[_i].settings);
    load_terrain(&whole, "whole.nc", uses[_i].settings);
    ck_assert(tw_grids_match(&tiled.setup.model.grid, &whole.setup.model.grid));
    FOR_EACH_CELL (whole.setup.model.grid, i, j) {
        ck_assert_double_eq(cell_of(&tiled, i, j).bed, cell_of(&whole, i, j).bed);
        ck_assert_double_eq(cell_of(&tiled, i, j).depth, cell_of(&whole, i, j).depth);
    }
    free_case(&tiled);
    free_case(&whole);
}
END_TEST

/* The last tile lies over two others, and has values on 8 of its 10 columns. */
START_TEST(gaps_are_missing_and_the_later_tile_counts)
{
    write_tiles(true);
    write_tile("tiles/z.nc", holed, 10, 35, 10, 1);
    loaded got;
    load_terrain(&got, "tiles", NULL);
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        const double wanted = i / 10 == 2 && j / 10 == 1 ? TW_MISSING_BED
                              : i >= 12 && i < 20 && j >= 35 && j < 45
                                  ? 100
                                  : hills(i + 0.5, j + 0.5).bed;
        ck_assert_double_eq(cell_of(&got, i, j).bed, wanted);
    }
    free_case(&got);
}
END_TEST

START_TEST(any_field_or_overlay_may_be_a_mosaic)
{
    write_tiles(false);
    write_tile("dem.nc", plane, 5, 5, 30, 1);
    loaded got;
    LOAD_LINES(&got, "overlay = terrain:tiles\nlevel = 60\ninfiltration = tiles/*.nc:h\nassume = "
                     "tiles/*.nc:h:unit=mm/h\n"
                     "assume = tiles:z:unit=ft");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        ASSERT_NEAR(cell_of(&got, i, j).bed, 0.3048 * hills(i + 5.5, j + 5.5).bed, 1e-14);
    free_case(&got);
}
END_TEST

/* Interpolation keeps a plane, but for the outer half of the coarse tile's outermost pixels. */
START_TEST(a_coarser_tile_is_resampled_without_a_seam)
{
    write_tile("a.nc", plane, 20, 0, 10, 2);
    write_tile("b.nc", plane, 0, 0, 20, 1);
    loaded got;
    load_terrain(&got, "?.nc", NULL);
    ck_assert_double_eq(got.setup.model.area, 800);
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        ck_assert_double_eq_tol(cell_of(&got, i, j).bed, plane(i + 0.5, j + 0.5).bed,
                                i == 20 || i == 39 || j == 0 || j == 19 ? 0.151 : 1e-9);
    free_case(&got);
}
END_TEST

START_TEST(a_bad_mosaic_is_refused)
{
    write_tiles(false);
    write_tile("dem.nc", plane, 0, 0, 50, 1);
    assert_lines_refused("level = absent/*.tif", "absent/*.tif: there is no raster there");
    assert_lines_refused("level = tiles:z\noutput = tiles/t03.nc", "would replace the input");
    write_tile("tiles/far.nc", hills, 1000000000, 0, 10, 1);
    assert_lines_refused("level = tiles:z", "too far from the other tiles");
    write_text("tiles/far.nc", "CDF\001 cut short");
    assert_lines_refused("level = tiles:z", "tiles/far.nc");
}
END_TEST

void add_mosaic_tests(Suite *suite)
{
    TCase *group = add_group(suite, "mosaic");
    const bool can_resample = has_gdal("resampled mosaics");
    tcase_add_loop_test(group, tiles_give_the_model_of_the_whole, 0,
                        (int)TW_COUNT(uses) - !can_resample);
    tcase_add_test(group, gaps_are_missing_and_the_later_tile_counts);
    tcase_add_test(group, any_field_or_overlay_may_be_a_mosaic);
    tcase_add_test(group, a_bad_mosaic_is_refused);
    if (can_resample)
        tcase_add_test(group, a_coarser_tile_is_resampled_without_a_seam);
}
