/* Layers of points and lines: large ones, untidy ones, and levees. */
#include "base/text.h"
#include "cli/program.h"
#include "result/late_series.h"

/* A command that writes a.geojson, and its parts. */
#define LAYER(features)                                                                            \
    "echo "                                                                                        \
    "'{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:" \
    "32632\"}},\"features\":[" features "]}' >a.geojson; "
#define FEATURE(properties, geometry) \
    "{\"type\":\"Feature\",\"properties\":{" properties "},\"geometry\":" geometry "}"
#define POINT(x) "{\"type\":\"Point\",\"coordinates\":[" #x ",5000050]}"
#define LINE_AT_10 \
    "{\"type\":\"LineString\",\"coordinates\":[[500100,5000000,10],[500100,5000200,10]]}"

static const expectation untidy[] = {
    {LAYER(
         FEATURE("\"name\":\"a\"", POINT(400000)) "," FEATURE("\"name\":\"b\"", "null") "," FEATURE(
             "\"name\":\"c\"", POINT(500050))) "thalweg check dem.tif --gauges a.geojson",
     "1 feature without a place is passed over; the first is number 2\nwarning: a.geojson: 1 of "
     "its 2 features is passed over",
     NULL},
    {LAYER(FEATURE("\"q\":5", POINT(400000)) "," FEATURE(
         "\"q\":2", POINT(500050))) "thalweg run dem.tif --source a.geojson --end 10",
     "source                                 20", "source_2"},
    {LAYER(FEATURE("\"q\":5", POINT(400000)) "," FEATURE(
         "\"q\":2", POINT(400050))) "thalweg check dem.tif --source a.geojson",
     "thalweg: --source: a.geojson: feature 1: the point 400000, 5000050 is off the grid", NULL},
    {"echo 'name,x,y\na,,\nb,500050,5000050' >a.csv; thalweg check dem.nc --gauges a.csv",
     "the first is on line 2\ngauges: 1 in a.csv", NULL},
    {"echo 'name,x1,y1,x2,y2\na,0,0,9,9\nb,500100,5000000,500100,5000200' >a.csv; thalweg check "
     "dem.nc --sections a.csv",
     "sections: 1 in a.csv\n  b at", NULL},
    {"echo "
     "'name,x1,y1,x2,y2,diameter\na,500050,5000050,9,9,1\nb,500050,5000050,500060,5000050,1\nc,"
     "500050,5000050,500150,5000050,1' >a.csv; thalweg check dem.nc --culvert a.csv",
     "culvert: c, from", "culvert_2"},
    {"echo "
     "'name,x1,y1,x2,y2,crest\na,500100,5000000,500100,5000100,9\nb,500100,5000100,500100,5000101,"
     "9\nc,500100,5000101,500100,5000200,9' >a.csv; thalweg check dem.nc --weir a.csv",
     "weir_2: c, from a crest of 9 m", "gap"},
};

START_TEST(features_without_a_place_are_passed_over)
{
    assert_expectation(&untidy[_i]);
}
END_TEST

static const expectation crests[] = {
    {LAYER(FEATURE("", LINE_AT_10)) "ogr2ogr -a_srs EPSG:32632+6360 a.fgb a.geojson; thalweg check "
                                    "dem.tif --weir a.fgb",
     "from a crest of 3.04801 m", NULL},
    {LAYER(FEATURE("", LINE_AT_10)) "ogr2ogr -a_srs EPSG:32632+5866 a.gpkg a.geojson; thalweg "
                                    "check dem.tif --weir a.gpkg",
     "from a crest of -10 m", NULL},
    {LAYER(FEATURE("\"crest\":10", LINE_AT_10)) "ogr2ogr -a_srs EPSG:32632+6360 a.fgb a.geojson; "
                                                "thalweg check dem.tif --weir a.fgb",
     "--assume a.fgb:unit=ft", NULL},
    {LAYER(FEATURE("", LINE_AT_10)) "tif f.tif '1 2 3 4 5 6' -a_srs EPSG:32632+6360; thalweg check "
                                    "f.tif --weir a.geojson",
     "the heights of the terrain's CRS are in units of 0.3048 m", NULL},
    {"thalweg check dem.nc --weir 500100,5000000,500100,5000200:1.5",
     "in the ground on 2 of its 2 faces", NULL},
    {"thalweg check dem.nc --weir 500100,5000000,500100,5000200:3",
     "on 1 its crest is in the ground", "warning: weir"},
    /* An opening of most of a cell is meant. */
    {"thalweg check dem.tif --weir 500100,5000200,500100,5000080:3 --weir "
     "500100,5000020,500100,5000010,500200,5000010,500200,5000100:3",
     "weir_2: ", "gap"},
};

START_TEST(crests_are_levels_in_metres)
{
    assert_expectation(&crests[_i]);
}
END_TEST

static void write_many(int count)
{
    write_text("dem.asc",
               "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 100\n0 0 0 0 0 0\n");
    ASSERT_SHELL("seq %d | awk 'BEGIN { print \"name,x,y,q\" } { print \"m\" $1 \",50,50,\" $1 / "
                 "1000 }' >s.csv",
                 count);
    ASSERT_SHELL("seq %d | awk 'BEGIN { print \"x1,y1,x2,y2,q\" } { print \"50,50,250,150,\" $1 / "
                 "1e4 }' >p.csv",
                 count);
}

#define RUN_MANY                                                                             \
    "thalweg run dem.asc --depth 1 --source 250,50:7 --source s.csv --pump p.csv --rain 36 " \
    "--every 5 "

START_TEST(a_large_layer_shares_a_table_and_the_rest_keep_their_variables)
{
    enum { COUNT = 501 };
    write_many(COUNT);
    ASSERT_SHELL(RUN_MANY "--end 10 --budget-form compact -o a.nc --summary s.json 2>log && test "
                          "$(wc -l <log) -lt 40 && "
                          "grep '\"source_502\"' s.json");
    ASSERT_SHELL("ncdump a.nc >a.cdl && grep 'thalweg_format = 2' a.cdl && grep '\"m501\"' a.cdl "
                 "&& grep '\"source_502\"' a.cdl && ! grep volume_in_source_2 a.cdl");
    const values in = read_values("a.nc", "source_volume_in"),
                 moved = read_values("a.nc", "structure_volume_forward");
    ck_assert_uint_eq(in.count, (size_t)3 * COUNT);
    for (int k = 0; k < COUNT; k++) {
        ck_assert_double_eq_tol(in.at[2 * COUNT + k], (k + 1) / 100.0, 1e-12);
        ck_assert_double_eq_tol(moved.at[2 * COUNT + k], (k + 1) / 1000.0, 1e-12);
    }
    ck_assert_double_eq_tol(read_values("a.nc", "volume_in_source").at[2], 70, 1e-12);
    ck_assert_double_eq_tol(read_values("a.nc", "volume_in_rain").at[2], 6, 1e-12);

    ASSERT_SHELL(RUN_MANY "--end 5 -o b.nc --checkpoint c.nc && " RUN_MANY
                          "--end 10 -o d.nc --resume c.nc --budget-form compact");
    assert_same_ending("a.nc", "d.nc", "source_volume_in", 0);
    ASSERT_SHELL(
        RUN_MANY
        "--end 10 -o e.nc --budget-form named && ncdump -h e.nc | grep 'thalweg_format = 1'");
    ck_assert_double_eq(read_values("e.nc", "volume_in_source_502").at[2], in.at[in.count - 1]);
}
END_TEST

/* More records and columns than are read at once. Source k gives k litres a second. */
START_TEST(every_feature_of_a_large_layer_has_its_variables_in_the_end)
{
    enum { RECORDS = 301 };
    static const int features[] = {1, 218, 219, 257, 501};
    write_many(501);
    ASSERT_SHELL(
        "mkdir far && touch far/a.nc && ln -s far/a.nc a.nc && " RUN_MANY
        "--every 0.5 --end 150 -o a.nc --overwrite && test -L a.nc && test $(ls far) = a.nc");
    ASSERT_SHELL(
        "ncdump -h a.nc >a.cdl && grep 'thalweg_format = 1' a.cdl && grep -F "
        "'volume_backward_pump_501(time)' a.cdl && grep 'volume_in_source_2:units = \"m3\"' a.cdl");
    for (size_t k = 0; k < TW_COUNT(features); k++) {
        char name[64] = "";
        tw_append(name, sizeof name, "volume_in_source_%d", features[k] + 1);
        const values in = read_values("a.nc", name);
        ck_assert_uint_eq(in.count, RECORDS);
        for (int record = 0; record < RECORDS; record++)
            ck_assert_double_eq_tol(in.at[record], features[k] * record / 2000.0, 1e-10);
    }
    ck_assert_double_eq_tol(read_values("a.nc", "volume_forward_pump_300").at[200], 3, 1e-10);
}
END_TEST

START_TEST(a_result_with_no_room_for_all_variables_stays_whole)
{
    write_many(501);
    const shell_result ran = shell("ulimit -f 3000; " RUN_MANY "--end 10 -o a.nc");
    ck_assert_msg(ran.code == 1 && !strstr(ran.text, "HDF5-DIAG"), "%d: %.1500s", ran.code,
                  ran.text);
    ASSERT_CONTAINS(ran.text, "a.nc is whole");
    ASSERT_SHELL("ncdump -h a.nc | grep 'thalweg_format = 2' && ! ls | grep part");
    ck_assert_double_eq_tol(read_values("a.nc", "source_volume_in").at[3 * 501 - 1], 5.01, 1e-12);
}
END_TEST

/* The features take turns among 30 columns, of which column k rises from 0 to 2 k in 10 s. */
START_TEST(the_features_of_a_large_layer_share_their_hydrographs)
{
    write_many(1);
    ASSERT_SHELL("{ echo date,$(seq -s , -f c%%g 30); echo 2024-01-01 00:00:00,$(seq -s , -f 0e%%g "
                 "30); echo 2024-01-01 00:00:10,$(seq -s , 2 2 60); } >q.csv");
    ASSERT_SHELL("seq 0 599 | awk 'BEGIN { print \"x,y,q\" } { print \"50,50,q.csv:c\" $1 %% 30 + "
                 "1 }' >s.csv");
    ASSERT_SHELL("thalweg run dem.asc --depth 1 --source s.csv --end 10 --every 10 -o a.nc "
                 "--budget-form compact");
    const values in = read_values("a.nc", "source_volume_in");
    for (int k = 0; k < 600; k++)
        ck_assert_double_eq_tol(in.at[600 + k], 10 * (k % 30 + 1), 1e-10);
}
END_TEST

START_TEST(a_result_of_format_2_opens)
{
    ASSERT_SHELL("ncgen -k nc4 -o a.nc \"$THALWEG_SOURCE\"/tests/formats/result-2.cdl && thalweg "
                 "run a.nc --end 1 -o b.nc && thalweg export a.nc -o a.tif");
    const values old = read_values("a.nc", "depth"), new = read_values("b.nc", "depth");
    for (size_t k = 0; k < 6; k++)
        ck_assert_double_eq(new.at[k], old.at[old.count - 6 + k]);
}
END_TEST

/* Lines that miss each other where a centre lies: end to end, at a junction, askew, round a corner,
 * with a short piece between, and in a ring. */
static const char *const levees[] = {
    "a,50,0\na,50,52.4\nb,50,52.6\nb,50,100\n",
    "a,0,1\na,100,1\nb,50,100\nb,50,2.6\n",
    "a,31,0\na,52.3,52.2\nb,53.9,53.1\nb,66,100\n",
    "a,60,100\na,52.5,52.9\nb,52.9,52.4\nb,100,45\n",
    "a,50,0\na,50,52.1\nb,50,52.2\nb,50,52.4\nc,50,52.6\nc,50,100\n",
    "a,50,52.6\na,50,90\na,90,90\na,90,10\na,50,10\na,50,52.4\n",
};

START_TEST(no_water_passes_between_lines_that_nearly_meet)
{
    write_text("levee.csv", levees[_i]);
    write_text("g.csv", "p,77,72\n");
    const shell_result ran =
        shell("{ printf 'ncols 20\\nnrows 20\\nxllcorner 0\\nyllcorner 0\\ncellsize 5\\n'; seq 400 "
              "| awk '{ print sin($1 * $1) / 5 }'; } >dem.asc; sed -i '1i name,x,y' levee.csv; "
              "thalweg run dem.asc --west level:1 --manning 0.03 --weir levee.csv:3 --end 600 "
              "--gauges g.csv -o o.nc");
    ASSERT_CONTAINS(ran.text, "1 gap of less than half a cell");
    const values depth = read_values("o_gauges.nc", "depth"),
                 most = read_values("o.nc", "max_depth");
    ck_assert_double_eq(depth.at[depth.count - 1], 0);
    ck_assert_double_gt(most.at[20 * 10 + 9], 0.5);
}
END_TEST

void add_layer_tests(Suite *suite)
{
    if (!has_gdal("layers"))
        return;
    TCase *group = add_group(suite, "layer");
    ADD_FOR_EACH(group, features_without_a_place_are_passed_over, untidy);
    ADD_FOR_EACH(group, crests_are_levels_in_metres, crests);
    tcase_add_test(group, a_large_layer_shares_a_table_and_the_rest_keep_their_variables);
    tcase_add_test(group, every_feature_of_a_large_layer_has_its_variables_in_the_end);
    if (tw_can_add_late_series())
        tcase_add_test(group, a_result_with_no_room_for_all_variables_stays_whole);
    tcase_add_test(group, the_features_of_a_large_layer_share_their_hydrographs);
    tcase_add_test(group, a_result_of_format_2_opens);
    ADD_FOR_EACH(group, no_water_passes_between_lines_that_nearly_meet, levees);
}
