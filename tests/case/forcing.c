/* The settings of boundaries, structures, soils and stations. */
#include "support/cases.h"
#include "unit.h"

TERRAIN(holed, .bed = x > 90 && y > 90 ? TW_MISSING_BED : 0.01 * x)

static const struct {
    const char *lines, *table, *message;
} mistakes[] = {
    {"west = open\nwest = wall", NULL,
     "case.ini:3: west: this setting was already given (case.ini:2: west)"},
    {"west = periodic\neast = periodic\nwest = open@0..20", NULL, "takes no other boundary"},
    {"west = periodic@0..20", NULL, "only whole sides"},
    {"west = open@0-20", NULL, "not a span"},
    {"west = discharge:1@0..20\nwest = open@0..50", NULL, "case.ini:2: west: no face"},
    {"west = discharge:q.csv", NULL, "q.csv: No such file"},
    {"west = normal", NULL, "without friction"},
    {"east = normal\nmanning = 0.03", NULL, "does not fall towards this boundary (slope -0.01)"},
    {"east = rating:t.csv", "1,5\n2,4\n", "t.csv:2: a rating's level must rise"},
    {"east = rating:t.csv", "depth,q\n1,5\n2,6\n", "no column level"},
    {"boundary = open@50,40,50,60", NULL, "no face of a valid cell"},
    {"boundary = open@50,40", NULL, "one point makes no line"},
    {"boundary = open@50,40,50", NULL, "too few numbers"},
    {"source = 5,5", NULL, "the colon is missing"},
    {"source = 5:1", NULL, "too few numbers"},
    {"source = 5,500:1", NULL, "5, 500 is off the grid"},
    {"source = 95,95:1", NULL, "the terrain is missing at x = 95, y = 95"},
    {"source = 5,5,-1:1", NULL, "negative"},
    {"pump = 5,5,6,6:1", NULL, "one cell"},
    {"pump = 5,5,50,50:-1", NULL, "out of range"},
    {"culvert = 5,5,50,50:0", NULL, "out of range"},
    {"weir = 5,5,50,50", NULL, "the crest is missing"},
    {"weir = 0,0,0,100:3", NULL, "between no two valid cells"},
    {"weir = 50,0,50,100:3\nscheme = hsr", NULL, "hsr cannot take weirs; use --scheme hdr-stable"},
    {"weir = t.csv", "name,x,y\na,50,0\na,50,100\n", "no column crest"},
    {"source = t.csv", "name,x,y\na,5,5\n", "t.csv:2: the discharge is missing"},
    {"culvert = t.csv", "x1,y1,x2,y2,width\n5,5,50,50,1\n", "t.csv:2: the size is missing"},
    {"pump = t.csv", "x1,y1,x2,y2,q\n5,5,50,50,-1\n", "t.csv:2: -1 is not a possible discharge"},
    {"gauges = t.csv:b", "a,5,5\n", "nothing in it is called 'b'; choose from a"},
    {"gauges = t.csv", "name,x,y\na,,5\nb,5,5\n", "t.csv:2: column 2 has no value"},
    {"weir = t.csv", "x,y,crest,Cd\n50,0,3,0.6\n50,100,3,0.6\n", "several definitions"},
    {"gauges = t.csv", "name,east\na,5\n", "no column y"},
    {"gauges = t.csv", "name,x,y\na,five,5\nb,5,5\n", "t.csv:2: 'five' is not a number"},
    {"gauges = t.csv", "name,x,y\nb,5,5\na,five,five\n", "t.csv:3: 'five' is not a number"},
    {"rain = -1", NULL, "out of range"},
    {"rain = 5 mm", NULL, "cannot be converted"},
    {"infiltration = philip:1,2", NULL, "choose from constant:RATE[,INITIAL_LOSS], green-ampt"},
    {"infiltration = green-ampt:1,2", NULL, "too few values"},
    {"infiltration = green-ampt:1,2,30", NULL, "moisture deficit 30 is out of range"},
    {"infiltration = horton:1,20,3", NULL, "below the final one"},
    {"manning = 0.03\nchezy = 40", NULL, "contradict each other"},
    {"land-use = 3", NULL, "need a table"},
    {"gauges = t.csv", "name,x,y\na,5,105\nb,5,115\n", "t.csv:2: the point 5, 105 is off the grid"},
    {"gauges = t.csv", "a,5,5\na,6,6\n", "t.csv:2: the name a was already given"},
    {"gauges = t.csv", "name,lon,lat\na,5,5\n", "the terrain has no CRS"},
    {"sections = t.csv", "a,200,0,200,100\n", "t.csv:1: the section passes no valid cell"},
    {"rain = t.csv\nsummary = t.csv", "0,1\n", "would replace the input"},
    {"gauges = t.csv\noutput = a.nc\ncheckpoint = a_gauges.nc", "a,5,5\n",
     "is also another output"},
    {"checkpoint = dem.nc", NULL, "would replace the input"},
    {"checkpoint-every = 10", NULL, "set checkpoint too"},
    {"resume = dem.nc", NULL, "not a checkpoint"},
    {"until-steady = 0", NULL, "more than 0"},
};

START_TEST(mistakes_in_forcing_are_named)
{
    write_terrain("dem.nc", tw_grid_2d(10, 10, 10, 10), holed);
    if (mistakes[_i].table)
        write_text("t.csv", mistakes[_i].table);
    assert_lines_refused(mistakes[_i].lines, mistakes[_i].message);
}
END_TEST

START_TEST(flags_replace_the_files_values_and_add_to_each_other)
{
    write_terrain("dem.nc", tw_grid_2d(10, 10, 10, 10), holed);
    write_case("source = 5,5:1\nsource = 5,5:2\nwest = discharge:4@0..20\nmanning = 0.03\nend = 1");
    loaded got;
    load_case(&got, "case.ini",
              (const char *[]){"source", "5,5:8", "source", "5,5:16", "west", "discharge:32",
                               "west", "discharge:64@0..20", "west", "discharge:128", "chezy", "50",
                               NULL});
    finish_case(&got);
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 8 + 16 + 64 + 128, 1e-14);
    ck_assert_double_eq(cell_of(&got, 0, 0).roughness, 1 / 50.0);
    free_case(&got);
}
END_TEST

void add_forcing_tests(Suite *suite)
{
    TCase *group = add_group(suite, "forcing");
    ADD_FOR_EACH(group, mistakes_in_forcing_are_named, mistakes);
    tcase_add_test(group, flags_replace_the_files_values_and_add_to_each_other);
}
