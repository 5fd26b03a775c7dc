/* Tests on outside data, under the directory $THALWEG_DATA. docs/architecture.md lists the
 * files. */
#include "base/text.h"
#include "config.h"
#include "format/text/units.h"
#include "real/files.h"

#include <stdio.h>

#define NEWCASTLE "\"$THALWEG_DATA\"/dem_newcastle/newcastle_2m.nc"

/* The highest level in the nearest cell that was ever deeper than 5 cm. */
typedef struct {
    values x, y, depth, level;
} flood;

static double level_near(const flood *georef, double x, double y)
{
    double least = INFINITY, level = NAN;
    for (size_t cell = 0; cell < georef->depth.count; cell++) {
        const double distance = hypot(georef->x.at[cell % georef->x.count] - x,
                                      georef->y.at[cell / georef->x.count] - y);
        if (georef->depth.at[cell] > 0.05 && distance < least) {
            least = distance;
            level = georef->level.at[cell];
        }
    }
    return level;
}

static const struct {
    int seconds;
    double most_rmse;
} malpasset_runs[] = {{4000, 3.5}, {2000, 1.05 * 3.18}};

START_TEST(malpasset_meets_the_police_marks)
{
    ASSERT_SHELL(
        "thalweg run \"$THALWEG_DATA\"/malpasset/malpasset_30m.nc --manning 0.033 --end %d "
        "--every 100 -o flood.nc --summary s.json",
        malpasset_runs[_i].seconds);
    ck_assert_double_le(fabs(read_json_number("s.json", "volume_error")), 1e-12);
    const flood georef = {read_values("flood.nc", "x"), read_values("flood.nc", "y"),
                          read_values("flood.nc", "max_depth"),
                          read_values("flood.nc", "max_level")};
    const shell_result marks = shell("tail -n +2 \"$THALWEG_DATA\"/malpasset/police_marks.csv | "
                                     "cut -d, -f2-4 | tr ',\\n' '  '");
    const char *cursor = marks.text;
    double squares = 0, x = 0, y = 0, level = 0;
    int count = 0;
    for (; (cursor = tw_number_scan(cursor, &x)) && (cursor = tw_number_scan(cursor, &y)) &&
           (cursor = tw_number_scan(cursor, &level));
         count++)
        squares += pow(level_near(&georef, x, y) - level, 2);
    ck_assert_int_eq(count, 17);
    const double rmse = sqrt(squares / 17);
    ck_assert_int_gt(
        fprintf(stderr, "Malpasset to %d s: RMSE %.2f m\n", malpasset_runs[_i].seconds, rmse), 0);
    ck_assert_double_le(rmse, malpasset_runs[_i].most_rmse);
}
END_TEST

START_TEST(a_lake_on_a_city_stays_at_rest)
{
    ASSERT_SHELL("thalweg run " NEWCASTLE
                 " --level 55.3 --manning 0.03 --end 100 --every 100 --order %d "
                 "--store double -o lake.nc",
                 _i);
    const values speed = read_values("lake.nc", "max_speed"),
                 depth = read_values("lake.nc", "depth");
    double fastest = 0, change = 0;
    size_t wet = 0;
    for (size_t cell = 0; cell < speed.count; cell++) {
        fastest = fmax(fastest, speed.at[cell]);
        change = fmax(change, fabs(depth.at[speed.count + cell] - depth.at[cell]));
        wet += depth.at[cell] > 0;
    }
    ck_assert(wet > speed.count / 10 && wet < speed.count * 9 / 10);
    ck_assert_double_le(fastest, 1e-12);
    ck_assert_double_le(change, 1e-12);
}
END_TEST

static shell_result georeference(const char *raster)
{
    return shell("gdalinfo %s | grep -E '^(Size is|Origin|Pixel Size)'; gdalsrsinfo -o epsg %s",
                 raster, raster);
}

START_TEST(gdal_finds_the_place_and_crs_of_the_input)
{
    ASSERT_SHELL("thalweg run " NEWCASTLE " --level 55 --end 1 -o out.nc");
    const shell_result input = georeference(NEWCASTLE);
    ASSERT_CONTAINS(input.text, "Origin = (424520.0");
    ASSERT_CONTAINS(input.text, "EPSG:27700");
    const char *const outputs[] = {"NETCDF:out.nc:depth", "NETCDF:out.nc:max_level"};
    for (size_t i = 0; i < TW_COUNT(outputs); i++) {
        const shell_result output = georeference(outputs[i]);
        ck_assert_str_eq(output.text, input.text);
    }
    const shell_result given =
        shell("gdallocationinfo -valonly -geoloc " NEWCASTLE " 424601 565001");
    const shell_result kept =
        shell("gdallocationinfo -valonly -geoloc NETCDF:out.nc:bed 424601 565001");
    ck_assert_str_eq(kept.text, given.text);
    ASSERT_SHELL("gdalinfo NETCDF:out.nc:level | grep NoData");
}
END_TEST

static void assert_cf_name(tw_units *units, const char *variable)
{
    const attribute name = read_attribute("out.nc", variable, "standard_name");
    attribute unit = read_attribute("out.nc", variable, "units");
    char *since = strstr(unit.text, " since ");
    if (since)
        *since = '\0';
    thalweg_error error;
    double factor = 0;
    if (!*name.text) { /* The unit must still be one that UDUNITS knows. */
        attribute doubled = {"2 "};
        tw_append(doubled.text, sizeof doubled.text, "(%s)", unit.text);
        ASSERT_OK(tw_units_factor(units, doubled.text, unit.text, &factor, &error));
        return;
    }
    shell_result canonical = shell(
        "grep -A1 '<entry id=\"%s\">' table.xml | sed -n 's/.*<canonical_units>\\(.*\\)<.*/\\1/p'",
        name.text);
    ck_assert_msg(*canonical.text, "%s is not a standard name", name.text);
    ASSERT_OK(tw_units_factor(units, unit.text, tw_trim(canonical.text), &factor, &error));
}

START_TEST(standard_names_and_units_are_in_the_cf_table)
{
    ASSERT_SHELL("gzip -dc \"$THALWEG_DATA\"/cf/cf-standard-name-table-83.xml.gz >table.xml && "
                 "thalweg run " NEWCASTLE
                 " --end 1 -o out.nc --fields depth,level,u,v,qx,qy,speed,froude,head");
    shell_result names = shell("ncdump -h out.nc | sed -nE 's/^.(float|double) ([a-z_]+).*/\\2/p'");
    tw_units units = {0};
    int count = 0;
    for (char *name = strtok(names.text, "\n"); name; name = strtok(NULL, "\n"), count++)
        assert_cf_name(&units, name);
    ck_assert_int_ge(count, 23);
    tw_units_free(&units);
}
END_TEST

/* The download is replaced by a copy. */
START_TEST(the_tutorial_runs_as_it_is_printed)
{
    ASSERT_SHELL("curl() { cp \"$THALWEG_DATA/dem_bigtujunga/original/${2##*/}\" .; }; "
                 "sed -n '/^```sh$/,/^```$/{/^```/!p;}' \"$THALWEG_SOURCE/docs/tutorial.md\" "
                 ">steps && set -e && "
                 ". ./steps >log 2>&1 && grep 'from 315 to 2295 m' log && test -s depth.png && "
                 "test -s discharge.png && "
                 "gdalsrsinfo -o epsg max_depth.tif | grep 32611 && ogrinfo -so -al outline.gpkg | "
                 "grep 32611");
    ASSERT_SHELL("gdalinfo catchment.tif | grep 'Size is 1197, 643' && test -s catchment.png");
    const values volume = read_values("canyon_out_sections.nc", "volume"),
                 river = read_values("canyon_out.nc", "volume_in_source");
    ck_assert_double_eq_tol(river.at[river.count - 1], 60 * (30 * 650 + 45 * 1050 + 45 * 600),
                            1e-6);
    ck_assert_double_gt(volume.at[volume.count - 1], 0);
}
END_TEST

#define MEREWETHER "\"$THALWEG_DATA\"/merewether/"

/* The prepared file holds Manning's n as a float, so the layers give it with that rounding. */
START_TEST(merewether_from_its_layers_is_the_prepared_model)
{
    static const char *const grids[] = {"--end 1000", "--cell-size 2 --end 300",
                                        "--cell-size 4 --subgrid --end 1000"};
    ASSERT_SHELL("set -- --source 382265,6354280,10:19.7 --north open --east open --every 1000 "
                 "--store double %s && "
                 "thalweg run " MEREWETHER "merewether_1m.nc:z \"$@\" -o prepared.nc && "
                 "thalweg run " MEREWETHER
                 "merewether_1m.nc:z_ground \"$@\" -o built.nc --manning %.17g "
                 "--overlay manning:" MEREWETHER
                 "original/RoadPolygon.csv:%.17g --raise " MEREWETHER "buildings.geojson:3",
                 grids[_i], (double)0.04F, (double)0.02F);
    const char *const maps[] = {"bed", "max_level", "depth", "u"};
    for (size_t k = 0; k < TW_COUNT(maps); k++)
        assert_same_bits("prepared.nc", "built.nc", maps[k]);
}
END_TEST

void add_tests(Suite *suite)
{
    const char *directory = getenv("THALWEG_DATA");
    if (!directory || !*directory) {
        (void)fputs("skipped: the tests on outside data need THALWEG_DATA\n", stderr);
        return;
    }
    add_real_file_tests(suite);
    TCase *group = add_group(suite, "data");
    ADD_FOR_EACH(group, malpasset_meets_the_police_marks, malpasset_runs);
    tcase_add_loop_test(group, a_lake_on_a_city_stays_at_rest, 1, 3);
    if (has_gdal("Merewether's layers"))
        tcase_add_loop_test(group, merewether_from_its_layers_is_the_prepared_model, 0, 3);
    if (has_program("gdalinfo", "georeferencing"))
        tcase_add_test(group, gdal_finds_the_place_and_crs_of_the_input);
#ifdef HAVE_CAIRO
    if (has_gdal("the tutorial"))
        tcase_add_test(group, the_tutorial_runs_as_it_is_printed);
#endif
    if (has_program("ncdump", "standard names"))
        tcase_add_test(group, standard_names_and_units_are_in_the_cf_table);
}
