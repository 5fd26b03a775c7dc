/* Runs under mpirun, against the bits of one process. $THALWEG_ALONE may name a build without MPI
 * for that. */
#include "support/cases.h"
#include "support/storm.h"
#include "support/weather.h"

#include <stdio.h>

#define ALONE "OMP_NUM_THREADS=1 \"${THALWEG_ALONE:-thalweg}\""
#define MPIRUN                                                                             \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun -q --oversubscribe " \
    "--timeout 280"

enum { MOST_RANKS = 4 };

static void assert_same_file(const char *a, const char *b)
{
    int file = 0, count = 0;
    ck_assert_int_eq(nc_open(a, NC_NOWRITE, &file), NC_NOERR);
    ck_assert_int_eq(nc_inq_nvars(file, &count), NC_NOERR);
    ck_assert_int_ge(count, 5);
    for (int variable = 0; variable < count; variable++) {
        tw_nc_word name;
        nc_type type = NC_NAT;
        ck_assert_int_eq(nc_inq_var(file, variable, name.text, &type, NULL, NULL, NULL), NC_NOERR);
        if (type == NC_FLOAT || type == NC_DOUBLE)
            assert_same_bits(a, b, name.text);
    }
    ck_assert_int_eq(nc_close(file), NC_NOERR);
}

/* The result, any stations, and all of the summary and the log that is not about the machine. */
static void assert_same_run(int ranks, const char *arguments)
{
    ASSERT_SHELL(MPIRUN " -np %d thalweg run %s --store double -o n.nc --summary n.json "
                        "--overwrite 2>n.log || ! cat n.log",
                 ranks, arguments);
    assert_same_file("1.nc", "n.nc");
    ck_assert_double_eq(read_json_number("n.json", "ranks"), ranks);
    ASSERT_SHELL(
        "for run in 1 n; do cat $run.json $run.log ${run}_*.csv 2>/dev/null | "
        "grep -v 'ranks\\|threads\\|_seconds\\|_bytes\\|reductions\\|^scheme\\|^time\\|^done\\|a "
        "rank\\| left$' >$run.txt; done; diff 1.txt n.txt");
}

static void assert_same_on_any_ranks(const char *arguments)
{
    ASSERT_SHELL(ALONE " run %s --store double -o 1.nc --summary 1.json 2>1.log || ! cat 1.log",
                 arguments);
    for (int ranks = 1; ranks <= MOST_RANKS; ranks++)
        assert_same_run(ranks, arguments);
}

/* A river runs north. Cuts may fall at y = 64, 128, 192 and 256, and two holes end on them. */
TERRAIN(valley,
        .bed = (x < 30 && y > 128 && y < 150) || (x > 170 && y > 170 && y < 192)
                   ? TW_MISSING_BED
                   : 0.01 * fabs(x - 100) - 0.004 * y + 0.2 * sin(x / 7) * cos(y / 5),
        .depth = y > 40 && y < 140 ? 0.3 : 0, .roughness = 0.03 + 0.01 * sin(x + y))

static void write_study(int order)
{
    write_terrain("dem.nc", tw_grid_2d(101, 131, 2, 2), valley);
    write_text("flow.csv", "s,q\n0,0\n17,30\n1e4,0\n");
    write_text("bank.csv", "name,x1,y1,x2,y2,width\nbank,20,50,60,200,5\n");
    write_text("rating.csv", "level,discharge\n0,0\n1,20\n");
    write_text("gauges.csv", "name,x,y\nbelow,100,127\nabove,100,129\nfar,90,261\n");
    write_text("sections.csv",
               "name,x1,y1,x2,y2\ncut,0,128,202,128\nlong,60,0,140,262\nend,0,262,202,262\n");
    write_netcdf("rain.nc",
                 "dimensions: x = 2, y = 3, time = 3; variables: double x(x), y(y), time(time), "
                 "rain(time, y, x); "
                 "time:units = \"s\"; rain:units = \"mm/h\"; data: x = 50, 153; y = 40, 131, 222; "
                 "time = 0, 13, 1e4; "
                 "rain = 0, 0, 0, 0, 900, 200, 50, 300, 100, 0, 0, 0, 0, 0, 0, 0, 0, 0;");
    write_case(
        "order = %d\nwest = discharge:flow.csv@50..120\neast = rating:rating.csv@40..140\nnorth = "
        "normal\n"
        "south = level:0.2\nboundary = open\nboundary = discharge:2@170,192,202,192\n"
        "rain = rain.nc\nevaporation = 1\ncoriolis = 60\ninfiltration = "
        "horton:100,5,dem.nc:manning\nassume = "
        "dem.nc:manning:unit=1/h\n"
        "source = 100,192,9:3\nsource = 120,64,7:-0.5\nweir = 60,100,90,128,130,128,140,150:-0.2\n"
        "gate = 60,56,140,72:-0.2,1,0.15,open_above=0,close_below=-0.1\n"
        "raise = bank.csv:0.5\nbreach = 110,128:9,-0.45,10,time=3\nbridge = "
        "60,125,140,60:-0.1,0,0.1\n"
        "culvert = 80,63,80,127:9x1,manning=0.02\ndrain = 100,127:0.1\ndrain = 100,129:flow.csv\n"
        "culvert = 100,50,100,230:0.5\npump = 110,129,110,10:0.1\ngauges = gauges.csv\nsections = "
        "sections.csv\n"
        "fields = depth,level,u,v,infiltrated,flood_duration\nend = 40\nevery = 10\ngauge-every = "
        "0.7",
        order);
}

START_TEST(every_kind_of_forcing_gives_the_same_bits)
{
    write_study(_i);
    assert_same_on_any_ranks("case.ini");
    const char *const terms[] = {
        "in_west",         "out_east",     "out_north",     "in_south",         "out_boundary",
        "in_boundary_2",   "in_rain",      "out_source_2",  "out_infiltration", "forward_weir",
        "forward_culvert", "forward_pump", "backward_gate", "backward_breach",  "forward_culvert_2",
        "out_drain",       "out_drain_2"};
    for (size_t k = 0; k < TW_COUNT(terms); k++) {
        char name[64] = "volume_";
        tw_append(name, sizeof name, "%s", terms[k]);
        ck_assert_msg(read_values("n.nc", name).at[4] > 0, "%s", name);
    }
}
END_TEST

WEATHER(storm, .u = 30 * sin(y / 40 + time / 9), .v = x / 10,
        .low = 90 * cos((x + y) / 50 - time / 7))

static const char *const coasts[] = {"viscosity = dem.nc:manning\nassume = "
                                     "dem.nc:manning:unit=m2/s\nsouth = periodic\nnorth = periodic",
                                     "viscosity = smagorinsky\norder = 2\nboundary = absorbing:0.1",
                                     "subgrid = yes\ncell-size = 2"};

START_TEST(weather_and_seas_give_the_same_bits)
{
    const int pixels = _i == 2 ? 2 : 1;
    write_terrain("dem.nc", tw_grid_2d(101 * pixels, 131 * pixels, 2.0 / pixels, 2.0 / pixels),
                  valley);
    write_weather(tw_grid_2d(101, 131, 2, 2), 56, 7, storm);
    write_text("a.bzs", "0 0 0.2\n99 0.5 0\n");
    write_text("a.bnd", "0 0\n0 262\n");
    write_case(
        "%s\nwind = met.nc\npressure = met.nc\ninverse-barometer = yes\ncoriolis = 60\nwest = "
        "levels:a.bzs,a.bnd\neast = absorbing:0.9\nweir = 60,100,90,128,130,128:0\n"
        "permanent-water = start\nend = 12\nevery = 4",
        coasts[_i]);
    assert_same_on_any_ranks("case.ini");
    ASSERT_SHELL(MPIRUN " -np 3 thalweg run case.ini -o a.nc --end 8 --checkpoint c.nc");
    ASSERT_SHELL(MPIRUN " -np 2 thalweg run case.ini -o b.nc --store double --resume c.nc");
    assert_same_ending("1.nc", "b.nc", "u", 0);
    assert_same_ending("1.nc", "b.nc", "arrival_time", 0);
}
END_TEST

/* The same cells, with 3 x 3 pixels in each. */
static void write_subgrid_study(void)
{
    write_study(1);
    write_terrain("dem.nc", tw_grid_2d(303, 393, 2.0 / 3, 2.0 / 3), valley);
    ASSERT_SHELL("printf '\\ncell-size = 2\\nsubgrid = yes\\n' >>case.ini");
}

START_TEST(subgrid_terrain_gives_the_same_bits)
{
    write_subgrid_study();
    assert_same_on_any_ranks("case.ini");
    ASSERT_SHELL("for run in 1 n; do ncdump -g subgrid $run.nc | sed -n '/^group/,$p' >$run.cdl; "
                 "done; grep ground 1.cdl && cmp 1.cdl n.cdl");
    ASSERT_SHELL(MPIRUN " -np 3 thalweg run case.ini -o a.nc --end 20 --checkpoint c.nc");
    ASSERT_SHELL(MPIRUN " -np 2 thalweg run case.ini -o b.nc --store double --resume c.nc");
    assert_same_ending("1.nc", "b.nc", "depth", 0);
    assert_same_ending("1.nc", "b.nc", "max_level", 0);
}
END_TEST

/* Subgrid cells, their means, and the pixels themselves. The means lose the raised roads. */
START_TEST(layers_give_the_same_bits)
{
    static const char *const grids[] = {"--cell-size 3", "--cell-size 3 --subgrid=no",
                                        "--cell-size 1 --subgrid=no --extent 150,60,400,190"};
    char arguments[256] = "";
    ASSERT_SHELL(
        "thalweg example town . && printf 'name,x,y\\nbasin,230,120\\n' >town_gauges.csv && "
        "printf '200,60,210,190\\n' >town_sections.csv");
    tw_append(arguments, sizeof arguments,
              "town.ini %s --raise town_roads.geojson:2 --rain 400 --end 200 --every 100 --fields "
              "depth,u,infiltrated",
              grids[_i]);
    assert_same_on_any_ranks(arguments);
    ASSERT_SHELL(ALONE
                 " check %s -o 1.gpkg && " MPIRUN " -np 3 thalweg check %s -o n.gpkg && "
                 "for run in 1 n; do ogrinfo -q -al $run.gpkg >$run.txt; done; cmp 1.txt n.txt",
                 arguments, arguments);
}
END_TEST

/* The pond, the weir and the section lie across the cut at row 64. */
START_TEST(local_steps_give_the_same_bits)
{
    write_storm();
    write_case(STORM "%s", _i ? STORM_STRUCTURES : STORM_SIDES "infiltration = constant:100");
    assert_same_on_any_ranks("case.ini");
    ck_assert_double_gt(2 * read_json_number("n.json", "local_steps"),
                        read_json_number("n.json", "steps"));
}
END_TEST

TERRAIN(dunes, .bed = hypot(x - 9, y) < 3 ? TW_MISSING_BED : 0.2 * sin(x / 3) * cos(y / 4),
        .depth = y < 20 || y > 90 ? 1 : 0, .q = {0.3, -1}, .roughness = 0.02 + 0.01 * sin(y))

/* Strips of one row, idle ranks, a channel, and grids that are not the file's. */
static const struct {
    int nx, ny;
    const char *settings;
} shapes[] = {
    {TW_TILE_WIDTH + 3, 97,
     "--order 2 --west periodic --east periodic --south periodic --north periodic"},
    {53, 67, "--precision single --south periodic --north periodic --rain 90"},
    {23, 19, "--order 2 --south periodic --north periodic --until-steady 0.05"},
    {24, 1100, "--subgrid --cell-size 4 --south periodic --north periodic --rain 90"},
    {23, 19, "--subgrid --cell-size 5 --boundary open"},
    {41, 0, "--west discharge:1 --east open"},
    {23, 307, "--extent 3,11,20,290 --boundary open"},
    {23, 97, "--cell-size 0.7 --qx 0 --qy 0"},
};

START_TEST(any_shape_gives_the_same_bits)
{
    char arguments[256] = "dem.nc --end 6 --every 3 ";
    tw_append(arguments, sizeof arguments, "%s%s", shapes[_i].settings,
              shapes[_i].ny ? "" : " --qy 0");
    write_terrain("dem.nc",
                  shapes[_i].ny ? tw_grid_2d(shapes[_i].nx, shapes[_i].ny, 1, 1)
                                : tw_grid_1d(shapes[_i].nx, 1),
                  dunes);
    assert_same_on_any_ranks(arguments);
}
END_TEST

START_TEST(malpasset_gives_the_same_bits)
{
    char arguments[256] = "";
    write_text("gauges.csv", "name,x,y\ndam,4947,4289\nplain,9674,3085\n");
    tw_append(arguments, sizeof arguments,
              "\"$THALWEG_DATA/malpasset/malpasset_30m.nc\" --manning 0.033 --end "
              "${THALWEG_END:-900} --every 300 "
              "--gauges gauges.csv --order %d",
              _i);
    assert_same_on_any_ranks(arguments);
}
END_TEST

START_TEST(threads_within_ranks_change_no_bit)
{
    write_study(2);
    ASSERT_SHELL(ALONE " run case.ini -o 1.nc && OMP_NUM_THREADS=3 " MPIRUN
                       " --bind-to none -np 2 thalweg run case.ini -o n.nc --summary s.json");
    ck_assert_double_eq(read_json_number("s.json", "threads"), 3);
    assert_same_file("1.nc", "n.nc");
}
END_TEST

START_TEST(a_checkpoint_resumes_on_other_ranks)
{
    write_study(_i);
    ASSERT_SHELL(ALONE " run case.ini --store double -o 1.nc");
    ASSERT_SHELL(MPIRUN " -np 3 thalweg run case.ini -o a.nc --end 10 --checkpoint c.nc");
    ASSERT_SHELL(ALONE " run case.ini -o b.nc --end 20 --checkpoint c.nc --resume c.nc");
    ASSERT_SHELL(MPIRUN
                 " -np 4 thalweg run case.ini -o d.nc --end 30 --checkpoint c.nc --resume c.nc");
    ASSERT_SHELL(MPIRUN " -np 2 thalweg run case.ini -o n.nc --store double --resume c.nc");
    const char *const names[] = {"depth",        "u",         "infiltrated", "max_speed",
                                 "arrival_time", "volume_in", "volume_out",  "volume_forward_weir"};
    for (size_t k = 0; k < TW_COUNT(names); k++)
        assert_same_ending("1.nc", "n.nc", names[k], 0);
}
END_TEST

TERRAIN(wedge, .bed = y < 192 && x > 2 ? TW_MISSING_BED : 0)

START_TEST(the_cut_follows_the_valid_cells)
{
    write_terrain("dem.nc", tw_grid_2d(100, 320, 1, 1), wedge);
    const shell_result said = shell(MPIRUN " -np 2 thalweg check dem.nc");
    ASSERT_CONTAINS(said.text, "ranks: 2, with 256, 64 rows");
}
END_TEST

TERRAIN(beach, .bed = y < 64 ? -1 : 1)

/* The 64 wet rows are as much work as the 256 dry ones, unless it rains. */
START_TEST(the_cut_follows_the_water)
{
    write_terrain("dem.nc", tw_grid_2d(100, 320, 1, 1), beach);
    ASSERT_CONTAINS(shell(MPIRUN " -np 2 thalweg check dem.nc --level 0").text,
                    "with 64, 256 rows");
    ASSERT_CONTAINS(shell(MPIRUN " -np 2 thalweg check dem.nc --level 0 --rain 5").text,
                    "with 160, 160 rows");
}
END_TEST

static double reductions_per_step(const char *structures)
{
    ASSERT_SHELL(
        MPIRUN
        " -np 2 thalweg run dem.nc --level 2 --end 20 --summary n.json -o n.nc --overwrite %s",
        structures);
    return read_json_number("n.json", "reductions") / read_json_number("n.json", "steps");
}

/* A merge of a few numbers is one reduction, and a longer one is two. */
START_TEST(all_structures_share_one_merge)
{
    write_terrain("dem.nc", tw_grid_2d(20, 96, 1, 1), beach);
    const double bare = reductions_per_step("");
    const double few = reductions_per_step("--culvert 5,10,5,80:0.2 --source 15,50:-0.1");
    const double many = reductions_per_step(
        "--weir 0,30,20,34:0 --weir 0,70,20,60:0 --culvert 5,10,5,80:0.2 --culvert 9,10,9,80:0.2 "
        "--source 15,50:-0.1");
    ck_assert_double_eq_tol(few - bare, 1, 0.2);
    ck_assert_double_eq_tol(many - bare, 2, 0.2);
}
END_TEST

TERRAIN(spoilt, .depth = 1, .q = {x < 1 && y > 100 && y < 101 ? 1e5 : 0},
        .roughness = x < 1 && y > 70 && y < 71 ? -1 : 0.03)

static const struct {
    const char *prelude, *arguments;
    int code;
    const char *message;
} faults[] = {
    {"", "dem.nc --end 1", 2, "x = 0.5, y = 70.5"},
    {"", "dem.nc --manning 0 --end 1 --summary s.json", 1,
     "at t = 0 s, at x = 0.5, y = 100.5 (bed 0 m, depth 1 m"},
    {"", "dem.nc --manning 0 --end 1 --scheme hsr", 2, "hsr runs in one process only"},
    {"", "dem.nc --manning 0 --end 1 --source 5,500:1", 2, "off the grid"},
    {"", "dem.nc --manning 0 --end 1 -o old.nc", 2, "--overwrite"},
    {"", "dem.nc --manning 0 --end 1 -o $OMPI_COMM_WORLD_RANK.nc", 2, "different cases"},
    {"", "dem.nc --maning 0", 2, "the nearest is"},
    {"[ $OMPI_COMM_WORLD_RANK = 2 ] && cd /;", "dem.nc --end 1", 2, "dem.nc"},
    {"trap \"\" XFSZ; ulimit -f 20000;",
     "dem.nc --manning 0 --qx 0 --source 5,5:9 --end 1e4 --every 0.1 --store double", 1,
     "cannot be written"},
};

START_TEST(a_fault_on_any_rank_ends_all_with_one_message)
{
    write_terrain("dem.nc", tw_grid_2d(30, 128, 1, 1), spoilt);
    write_text("old.nc", "precious");
    const shell_result ran = shell(MPIRUN " -np 4 sh -c '%s exec thalweg run %s'",
                                   faults[_i].prelude, faults[_i].arguments);
    ASSERT_CONTAINS(ran.text, faults[_i].message);
    ck_assert_msg(ran.code == faults[_i].code, "exit %d: %.1500s", ran.code, ran.text);
    ck_assert_msg(!strstr(strstr(ran.text, "thalweg: ") + 1, "thalweg: "), "%.1500s", ran.text);
    ASSERT_SHELL("grep precious old.nc && test %s -e dem_out.nc", faults[_i].code == 2 ? "!" : "");
}
END_TEST

START_TEST(a_full_result_leaves_a_checkpoint_of_all_ranks)
{
    write_terrain("dem.nc", tw_grid_2d(30, 128, 1, 1), dunes);
    write_case("source = 5,5:9\nend = 20\nevery = 0.05\nstore = double\ncheckpoint = c.nc\n");
    const shell_result ran =
        shell(MPIRUN " -np 3 sh -c 'ulimit -f 20000; exec thalweg run case.ini -o a.nc'");
    ASSERT_CONTAINS(ran.text, "add --resume c.nc");
    ASSERT_SHELL(ALONE " run case.ini --resume c.nc -o b.nc && " ALONE
                       " run case.ini -o whole.nc --overwrite");
    assert_same_ending("whole.nc", "b.nc", "depth", 0);
}
END_TEST

/* The variable stands in for a launcher, so that MPI starts with this one rank. */
START_TEST(joining_after_leaving_is_an_error)
{
    thalweg_error error;
    thalweg_team *team = NULL;
    ck_assert_int_eq(setenv("PMI_RANK", "0", 1), 0);
    ASSERT_OK(thalweg_team_join(&team, &error));
    ck_assert_ptr_nonnull(team);
    thalweg_team_leave(team);
    ck_assert_int_eq(thalweg_team_join(&team, &error), THALWEG_BAD_INPUT);
    ck_assert_ptr_null(team);
    ASSERT_CONTAINS(error.message, "cannot start twice");
}
END_TEST

START_TEST(a_signal_to_one_rank_closes_the_result)
{
    write_terrain("dem.nc", tw_grid_2d(30, 128, 1, 1), dunes);
    const shell_result ran = shell(
        MPIRUN
        " -np 3 sh -c 'echo $$ >pid$OMPI_COMM_WORLD_RANK; exec thalweg run dem.nc --end 99d "
        "--checkpoint c.nc' & "
        "until test -s dem_out.nc || ! kill -0 $!; do sleep 0.05; done; kill $(cat pid2); wait $!");
    ck_assert_msg(ran.code == 1, "exit %d: %.1500s", ran.code, ran.text);
    const attribute status = read_attribute("dem_out.nc", NULL, "run_status");
    ck_assert_str_eq(status.text, "interrupted");
    ASSERT_SHELL("thalweg check dem.nc --resume c.nc");
}
END_TEST

void add_tests(Suite *suite)
{
    TCase *group = add_group(suite, "ranks");
    if (!has_program("mpirun", "ranks") || !has_program("ncgen", "ranks"))
        return;
    tcase_add_loop_test(group, every_kind_of_forcing_gives_the_same_bits, 1, 3);
    tcase_add_loop_test(group, any_shape_gives_the_same_bits, 0,
                        (int)TW_COUNT(shapes) - !has_gdal("resampling on ranks"));
    tcase_add_loop_test(group, local_steps_give_the_same_bits, 0, 2);
    tcase_add_test(group, subgrid_terrain_gives_the_same_bits);
    ADD_FOR_EACH(group, weather_and_seas_give_the_same_bits, coasts);
    if (has_gdal("layers on ranks"))
        tcase_add_loop_test(group, layers_give_the_same_bits, 0, 3);
    tcase_add_test(group, threads_within_ranks_change_no_bit);
    tcase_add_loop_test(group, a_checkpoint_resumes_on_other_ranks, 1, 3);
    tcase_add_test(group, the_cut_follows_the_valid_cells);
    tcase_add_test(group, the_cut_follows_the_water);
    tcase_add_test(group, all_structures_share_one_merge);
    ADD_FOR_EACH(group, a_fault_on_any_rank_ends_all_with_one_message, faults);
    tcase_add_test(group, a_full_result_leaves_a_checkpoint_of_all_ranks);
    tcase_add_test(group, joining_after_leaving_is_an_error);
    tcase_add_test(group, a_signal_to_one_rank_closes_the_result);
    if (getenv("THALWEG_DATA"))
        tcase_add_loop_test(add_group(suite, "malpasset"), malpasset_gives_the_same_bits, 1, 3);
    else
        (void)fputs("skipped: Malpasset on ranks needs THALWEG_DATA\n", stderr);
}
