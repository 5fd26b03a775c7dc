/* Gates, edits and forces that can run, but were probably not meant as they are written. */
#include "cli/program.h"

#define CHECK "thalweg check dem.nc --end 1 --manning 0.03 "
#define GATE CHECK "--gate 500100,5000000,500100,5000200:"
#define BANK "printf 'x1,y1,x2,y2,width\\n500100,5000000,500100,5000200,%s\\n' "

static const expectation expectations[] = {
    {GATE "2,9,1", "gate: ", "warning"},
    {GATE "0,1.5,1", "is in the ground (2 m)", NULL},
    {GATE "1,9,1", "lies 1 m under the lowest ground", NULL},
    {GATE "2,9,100", "not a level or a percentage", NULL},
    {GATE "2,9,open_above=0.8,close_below=0.5", "can never close", NULL},
    {GATE "2,9,1 --weir 500100,5000000,500100,5000200:9", "gate: ", "warning"},
    {GATE "2,9,1 --weir 500160,5000000,500160,5000200:9", "gate is blocked by weir", NULL},
    {GATE "2,9,1 --gate 500110,5000000,500110,5000200:2,9,1", "gate is blocked by gate_2", NULL},
    {"printf '{\"type\": \"MultiLineString\", \"coordinates\": [[[500100, 5000000], [500100, "
     "5000100]], [[500100, 5000100], [500100, 5000200]]]}' >g.geojson; " CHECK
     "--gate g.geojson:2,9,1",
     "has several parts", NULL},
    {BANK "200 >b.csv; " CHECK "--raise b.csv:1 --cell-size 150", "less than two cells wide", NULL},
    {BANK "300 >b.csv; " CHECK "--raise b.csv:1 --cell-size 150", "raise: ", "two cells wide"},
    {"printf 'x,y\\n5e5,5e6\\n500100,5e6\\n500100,5000200\\n5e5,5000200\\n5e5,5e6\\n' "
     ">b.csv; " CHECK "--raise b.csv:1 --cell-size 150",
     "less than two cells wide", NULL},
    {CHECK "--coriolis 1e-4", "looks like f", NULL},
};

START_TEST(the_log_says_what_is_doubtful)
{
    assert_expectation(&expectations[_i]);
}
END_TEST

void add_doubtful_tests(Suite *suite)
{
    if (!has_program("ncgen", "doubtful settings") || !has_gdal("doubtful settings"))
        return;
    ADD_FOR_EACH(add_group(suite, "doubtful"), the_log_says_what_is_doubtful, expectations);
}
