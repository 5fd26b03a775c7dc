/* Outlines of speckled floods, as GEOS and GDAL see them. */
#include "cli/program.h"

#include "base/text.h"

#include <stdio.h>

enum { SIDE = 60 };

/* Returns how many of its cells of 100 m2 are wet. So many make one flood with many holes. */
static int write_speckles(double west)
{
    FILE *file = fopen("a.asc", "w");
    ck_assert_ptr_nonnull(file);
    ck_assert_int_gt(fprintf(file,
                             "ncols %d\nnrows %d\nxllcorner %.0f\nyllcorner 5000000\ncellsize 10\n",
                             SIDE, SIDE, west),
                     0);
    unsigned short seed[] = {1, 2, 3};
    int wet = 0;
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
        const bool is_wet = erand48(seed) < 0.62;
        wet += is_wet;
        ck_assert_int_gt(fprintf(file, "%d\n", is_wet), 0);
    }
    ck_assert_int_eq(fclose(file), 0);
    return wet;
}

/* The last lies across the antimeridian. */
static const struct {
    const char *output, *crs;
    double west;
} speckles[] = {{"o.geojson", "EPSG:32632", 500000},
                {"o.gpkg", "EPSG:32632", 500000},
                {"o.shp", "EPSG:32632", 500000},
                {"o.geojson", "EPSG:32660", 735600}};

START_TEST(polygons_are_valid_and_burn_back_to_the_same_cells)
{
    const double west = speckles[_i].west;
    const int wet = write_speckles(west);
    ASSERT_SHELL("gdal_translate -q -a_srs %s a.asc a.tif && thalweg export a.tif:1 -o %s && "
                 "ogr2ogr -t_srs %s -nln t t.gpkg %s",
                 speckles[_i].crs, speckles[_i].output, speckles[_i].crs, speckles[_i].output);
    ASSERT_SHELL("gdal_rasterize -q -burn 1 -ot Int32 -ts %d %d -te %.0f 5000000 %.0f %d t.gpkg "
                 "b.tif && for f in a b; do "
                 "gdal_translate -q -of XYZ $f.tif $f.xyz; done && cmp a.xyz b.xyz",
                 SIDE, SIDE, west, west + 10 * SIDE, 5000000 + 10 * SIDE);
    const shell_result found = shell(
        "ogrinfo -q t.gpkg -sql 'select min(ST_IsValid(geom)) as valid, "
        "cast(sum(ST_Area(geom)) / 100 + 0.5 as integer) as cells from t'; ogrinfo -so -al %s",
        speckles[_i].output);
    char cells[64] = "";
    tw_append(cells, sizeof cells, "cells (Integer) = %d\n", wet);
    ASSERT_CONTAINS(found.text, cells);
    if (west == 500000)
        ASSERT_CONTAINS(found.text, "valid (Integer) = 1");
    else /* the cut's new corners do not come back onto their straight sides */
        ASSERT_SHELL("grep -q '\\[ *-180\\.0*,' o.geojson && grep -q '\\[ *180\\.0*,' o.geojson");
}
END_TEST

/* A flood of 5 x 3 cells with a hole of one, and a speck of one. */
START_TEST(small_patches_and_holes_can_be_left_out)
{
    write_text("a.asc", "ncols 7\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 1 1 1 1 0 0\n1 "
                        "0 1 1 1 0 1\n1 1 1 1 1 0 0\n");
    ASSERT_SHELL("thalweg export a.asc:1 -o all.geojson --min-area 100 && test $(grep -c Polygon "
                 "all.geojson) = 2 && "
                 "grep -F "
                 "'[[[50,0],[50,30],[0,30],[0,0],[50,0]],[[20,20],[20,10],[10,10],[10,20],[20,20]]]"
                 "' all.geojson");
    ASSERT_SHELL("thalweg export a.asc:1 -o big.geojson --min-area 0.02hectare && test $(grep -c "
                 "Polygon big.geojson) = 1 && "
                 "grep -F '[[[50,0],[50,30],[0,30],[0,0],[50,0]]]' big.geojson");
}
END_TEST

void add_outline_tests(Suite *suite)
{
    if (!has_gdal("outlines"))
        return;
    TCase *group = add_group(suite, "outline");
    ADD_FOR_EACH(group, polygons_are_valid_and_burn_back_to_the_same_cells, speckles);
    tcase_add_test(group, small_patches_and_holes_can_be_left_out);
}
