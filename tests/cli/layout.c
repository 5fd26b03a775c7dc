/* What `thalweg check` says of layers, and the layout that it writes. */
#include "cli/program.h"
#include "support/cases.h"
#include "support/layers.h"

TERRAIN(slope, .bed = 0.1 * x)

static void write_site(void)
{
    write_terrain("dem.nc", tw_grid_2d(20, 16, 1, 1), slope);
    write_text(
        "site.geojson",
        LAYER(FEATURE("\"dz\": 3", "Polygon", "[" YARD "]") "," FEATURE(
            "\"dz\": 1", "MultiPoint",
            "[[90, 90], [95, 95]]") "," FEATURE("\"dz\": -1", "MultiPolygon",
                                                "[[[[50, 50], [60, 50], [60, 60], [50, 50]]], "
                                                "[" SHED
                                                "]]") ", {\"type\": \"Feature\", \"properties\": "
                                                      "{}, \"geometry\": null}"));
    write_text("half.csv", "0,0\n10,0\n10,16\n0,16\n");
    write_text("sliver.csv", "1,1\n18,9\n18,9.4\n1,1.4\n1,1\n");
}

static const struct {
    const char *flags, *wanted;
} reports[] = {
    {"--raise site.geojson:dz", "with 2 features used and 2 passed over; it covers 90 m2"},
    {"--raise site.geojson:dz", "it fills 210 m3 and cuts 20 m3"},
    {"--raise site.geojson:dz --cell-size 4", "it fills 210 m3 and cuts 20 m3"},
    {"--raise site.geojson:dz --cell-size 4 --subgrid", "it fills 210 m3 and cuts 20 m3"},
    {"--raise site.geojson:dz", "change nothing; the first is number 2"},
    {"--raise site.geojson:dz --domain half.csv", "it fills 174 m3 and cuts 0 m3"},
    {"--domain half.csv --cell-size 4",
     "domain: half.csv, with 1 feature used and 0 passed over; it covers 160 m2"},
    {"--domain half.csv --overlay depth:dem.nc:z", "overlay: depth:dem.nc:z; it covers 160 m2"},
    {"--overlay terrain:dem.nc:z --overlay terrain:square.csv:0.8",
     "it fills 1.6 m3 and cuts 3.6 m3"},
    {"--domain half.csv --east open", "warning: --east: every cell on this side is missing"},
    {"--land-use 1 --land-use-table n.csv",
     "infiltration 2 to 2 mm h-1; columns that are not used: IL"},
    {"--land-use 1 --land-use-table words.csv", "its infiltration holds no plain number"},
    {"--raise sliver.csv:1", "draw a wall or a ditch as a line"},
    {"--land-use 1 --land-use-table n.csv --infiltration 5",
     "the infiltration rate in the table of land use is not used"},
};

START_TEST(check_says_what_each_layer_did)
{
    write_site();
    write_text("words.csv", "class,manning,infiltration\n1,0.03,high\n");
    write_text("square.csv", "4,0\n14,0\n14,2\n4,2\n4,0\n");
    write_text("n.csv", "class,manning,infiltration,IL\n1,0.03,2,5\n");
    const shell_result ran = shell("thalweg check dem.nc %s", reports[_i].flags);
    ck_assert_msg(ran.code == 0, "%.1500s", ran.text);
    ASSERT_CONTAINS(ran.text, reports[_i].wanted);
}
END_TEST

static const struct {
    const char *query, *wanted;
} landings[] = {
    {"name, kind, length, ST_MinY(geom), ST_MaxY(geom), ST_MaxX(geom) FROM boundaries",
     "west,discharge,8,4,12,0"},
    {"name, ROUND(length, 1), ST_MinX(geom), ST_MaxX(geom), highest_crest FROM structures WHERE "
     "kind = "
     "'weir'",
     "weir,16,8,8,5"},
    {"ST_AsText(geom) FROM structures WHERE kind = 'culvert'", "MULTILINESTRING((3 3, 15 11))"},
    {"ROUND(SUM(length), 1), MIN(crest) FROM crests", "16,5"},
    {"name, area, ST_MinX(geom), ST_MaxY(geom) FROM sources", "source,4,16,4"},
    {"name, ROUND(length, 1), ST_MinY(geom), ST_MaxY(geom) FROM sections", "across,20,14,14"},
    {"ST_MaxX(geom), ST_MaxY(geom), ST_SRID(geom) FROM grid", "20,16,32632"},
};

static shell_result query(const char *text)
{
    return shell("ogr2ogr -f CSV /vsistdout/ model.gpkg -sql \"SELECT %s\" | tr -d '\"'", text);
}

START_TEST(the_layout_shows_where_all_has_landed)
{
    write_site();
    write_text("g.csv", "name,x,y\nyard,4.2,5.9\n");
    write_text("s.csv", "name,x1,y1,x2,y2\nacross,-5,13.6,30,14.4\n");
    ASSERT_SHELL(
        "thalweg check dem.nc --crs EPSG:32632 --cell-size 2 %s --west discharge:1@4.5..11.5 "
        "--weir 8.4,-1,7.7,17:5 --culvert 2.2,3.9,15.9,10.1:0.5 --source 16.1,2.1:1 --gauges g.csv "
        "--sections s.csv -o model.gpkg && test ! -e dem_out.nc",
        _i ? "--subgrid" : "");
    for (size_t k = 0; k < TW_COUNT(landings); k++) {
        const shell_result found = query(landings[k].query);
        ck_assert_msg(strstr(found.text, landings[k].wanted), "%s: %s", landings[k].wanted,
                      found.text);
    }
    const shell_result gauge = query("name, ST_MinX(geom), ST_MinY(geom), ground FROM gauges");
    ASSERT_CONTAINS(gauge.text, _i ? "yard,4.5,5.5,0.45" : "yard,5,5,0.5");
}
END_TEST

START_TEST(a_layout_replaces_nothing_unasked)
{
    write_site();
    ASSERT_SHELL(
        "ogr2ogr site.gpkg site.geojson && cp site.gpkg kept.gpkg && cp site.gpkg model.gpkg");
    const shell_result exists = shell("thalweg check dem.nc -o model.gpkg"),
                       is_input = shell(
                           "thalweg check dem.nc --raise site.gpkg:1 -o site.gpkg --overwrite");
    ck_assert_int_eq(exists.code, 2);
    ck_assert_int_eq(is_input.code, 2);
    ASSERT_CONTAINS(is_input.text, "would replace the input");
    ASSERT_SHELL("cmp site.gpkg kept.gpkg && cmp model.gpkg kept.gpkg && "
                 "thalweg check dem.nc -o model.gpkg --overwrite && ogrinfo model.gpkg grid");
}
END_TEST

/* The checkpoint falls between the storms, while the soil recovers. */
START_TEST(the_town_resumes_with_the_same_bits)
{
    ASSERT_SHELL("thalweg example town . && set -- town.ini --cell-size 10 --store double --fields "
                 "depth,infiltrated && "
                 "thalweg run \"$@\" --end 195min -o whole.nc && "
                 "thalweg run \"$@\" --end 2h -o first.nc --checkpoint c.nc && "
                 "OMP_NUM_THREADS=1 thalweg run \"$@\" --end 195min -o rest.nc --resume c.nc");
    assert_same_ending("whole.nc", "rest.nc", "depth", 0);
    assert_same_ending("whole.nc", "rest.nc", "infiltrated", 0);
}
END_TEST

START_TEST(the_town_is_built_without_a_warning)
{
    ASSERT_SHELL("thalweg example town . && thalweg check town.ini -o model.gpkg >log && ! grep "
                 "warning log");
}
END_TEST

void add_layout_tests(Suite *suite)
{
    if (!has_gdal("the layout"))
        return;
    TCase *group = add_group(suite, "layout");
    ADD_FOR_EACH(group, check_says_what_each_layer_did, reports);
    tcase_add_loop_test(group, the_layout_shows_where_all_has_landed, 0, 2);
    tcase_add_test(group, a_layout_replaces_nothing_unasked);
    tcase_add_test(group, the_town_resumes_with_the_same_bits);
    tcase_add_test(group, the_town_is_built_without_a_warning);
}
