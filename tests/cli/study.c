/* A whole study through the program: its gauges, its budget and its log. */
#include "cli/program.h"
#include "support/cases.h"

TERRAIN(flat, .bed = 0)
TERRAIN(catchment, .bed = x > 250 && y > 100
                              ? TW_MISSING_BED
                              : 0.02 * fabs(y - 64) - 0.004 * x + 0.2 * sin(x / 7) * cos(y / 5))

/* The grid has prime sizes, and things lie on the seams between its tiles, at x = 256 and y =
 * 64. */
void write_study(const char *lines)
{
    write_terrain("dem.nc", tw_grid_2d(139, 67, 2, 2), catchment);
    write_text("flow.csv", "time,q\n2024-09-27 06:00,0\n2024-09-27 06:00:47,30\n2024-09-29,0\n");
    write_text("rain.csv", "s,mm/h\n0,200\n33.3,20\n1e6,0\n");
    write_text("gauges.csv", "name,x,y\nseam,256,64\n\"hill, north\",10,130\n");
    write_text("sections.csv", "name,x1,y1,x2,y2\nseam,256,0,256,134\n");
    write_case("west = discharge:flow.csv@50..80\neast = normal:0.004\nboundary = open\nrain = "
               "rain.csv\nevaporation = 1\n"
               "infiltration = horton:100,5,30\nsource = 256,64,5:3\nsource = 20,60:-0.1\nweir = "
               "240,20,270,90:-0.6\n"
               "culvert = 30,64,100,64:0.5\npump = 254,64,200,20:0.1\nmanning = 0.03\nevery = "
               "20\ngauge-every = 0.7\n"
               "store = double\n%s",
               lines);
}

const char *const study_maps[STUDY_MAPS] = {
    "depth", "u", "max_depth", "max_speed", "max_hazard", "arrival_time", "time_of_max_depth"};
const char *const study_terms[STUDY_TERMS] = {
    "volume_in_west",          "volume_in_source",       "volume_in_rain",
    "volume_out_east",         "volume_out_boundary",    "volume_out_source_2",
    "volume_out_infiltration", "volume_out_evaporation", "volume_forward_weir",
    "volume_forward_culvert",  "volume_forward_pump"};

START_TEST(threads_instructions_and_outputs_change_no_bit)
{
    write_study(_i == 1 ? "end = 60\ncoriolis = 60\ngate = 250,50,262,75:-1.2,0,0.3\nwind = 30,200"
                        : "end = 60\ncoriolis = 60\ngate = 250,50,262,75:-1.2,0,0.3\nwind = "
                          "30,200\nviscosity = smagorinsky");
    ASSERT_SHELL("OMP_NUM_THREADS=1 thalweg run case.ini --order %d -o 1.nc --gauges gauges.csv "
                 "--sections sections.csv",
                 _i);
    const char *const others[] = {
        "2 thalweg run --fields depth,u,head,infiltrated --summary s.json",
        "3 thalweg run --gauges gauges.csv --gauge-every 0.11 --checkpoint c.nc --checkpoint-every "
        "40",
        "7 thalweg run --gauges gauges.csv --sections sections.csv --simd "
        "$(thalweg check case.ini --simd avx2 >/dev/null 2>&1 && echo avx2 || echo baseline)"};
    for (size_t k = 0; k < TW_COUNT(others); k++) {
        ASSERT_SHELL("OMP_NUM_THREADS=%s case.ini --order %d -o n.nc --overwrite", others[k], _i);
        for (int m = 0; m < STUDY_MAPS; m++)
            assert_same_bits("1.nc", "n.nc", study_maps[m]);
        for (int m = 0; m < STUDY_TERMS; m++)
            assert_same_bits("1.nc", "n.nc", study_terms[m]);
    }
    ASSERT_SHELL("cmp 1_gauges.csv n_gauges.csv && cmp 1_sections.csv n_sections.csv");
}
END_TEST

static double last_of(const char *path, const char *variable)
{
    const values all = read_values(path, variable);
    return all.at[all.count - 1];
}

START_TEST(the_terms_close_the_budget_in_the_result_the_summary_and_the_log)
{
    write_study("end = 60\noutput = out.nc\nsummary = s.json");
    const shell_result ran = shell("thalweg run case.ini --order %d", _i);
    double net = 0;
    for (int k = 0; k < STUDY_TERMS; k++) {
        const double volume = last_of("out.nc", study_terms[k]);
        ck_assert_msg(volume > 0, "%s", study_terms[k]);
        net += strstr(study_terms[k], "_in_")    ? volume
               : strstr(study_terms[k], "_out_") ? -volume
                                                 : 0;
    }
    ASSERT_NEAR(net, last_of("out.nc", "volume"), 1e-13);
    ASSERT_NEAR(last_of("out.nc", "volume_in_source"), 180, 1e-14);
    ck_assert_double_le(fabs(read_json_number("s.json", "volume_error")), 1e-13);
    ASSERT_SHELL("grep -E '\"source\": .\"in\": (180|179.9999)' s.json && grep '\"pump\": "
                 ".\"forward\"' s.json");
    ASSERT_CONTAINS(strstr(ran.text, "water budget"), "infiltration");
    const attribute unit = read_attribute("out.nc", "time", "units"),
                    sources = read_attribute("out.nc", NULL, "setting_source");
    ck_assert_str_eq(unit.text, "seconds since 2024-09-27 06:00:00");
    ck_assert_str_eq(sources.text, "256,64,5:3\n20,60:-0.1");
    ASSERT_SHELL("thalweg check out.nc");
}
END_TEST

/* Rain fills a basin at 1 mm/s, in steps that are longer than the gauges' interval. */
START_TEST(gauges_record_between_steps)
{
    write_terrain("dem.nc", tw_grid_2d(3, 3, 100, 100), flat);
    write_text("g.csv", "name,x,y\n\"a, b\",50,50\nc,300,300\n");
    ASSERT_SHELL("thalweg run dem.nc --rain 1mm/s --end 100 --every 100 --gauges g.csv "
                 "--gauge-every 30 -o out.nc");
    const values time = read_values("out_gauges.nc", "time"),
                 depth = read_values("out_gauges.nc", "depth");
    ck_assert_uint_eq(time.count, 5);
    ck_assert_double_eq(time.at[4], 100);
    for (size_t k = 0; k < 10; k++)
        ck_assert_double_eq_tol(depth.at[k], time.at[k / 2] / 1000, 1e-15);
    ck_assert_double_nan(read_values("out_gauges.nc", "level").at[0]);
    const attribute type = read_attribute("out_gauges.nc", NULL, "featureType");
    ck_assert_str_eq(type.text, "timeSeries");
    const shell_result csv = shell("head -2 out_gauges.csv");
    ASSERT_CONTAINS(csv.text, "time_s,\"a, b_depth_m\",\"a, b_level_m\",");
    ASSERT_CONTAINS(csv.text, ",c_v_m_s\n0,0,,0,0,0,,0,0\n");
    ck_assert_int_eq(shell("rm out.nc; thalweg run dem.nc --end 1 --gauges g.csv -o out.nc").code,
                     2);
}
END_TEST

TERRAIN(slope, .bed = -0.001 * x)

START_TEST(until_steady_waits_for_the_forcing_and_a_section_feeds_the_next_run)
{
    write_terrain("dem.nc", tw_grid_1d(20, 10), slope);
    write_text("q.csv", "0,0\n5000,0\n6000,1\n1e6,1\n");
    write_text("s.csv", "name,x\nfoot,200\n");
    ASSERT_SHELL("thalweg run dem.nc --west discharge:q.csv --east normal --manning 0.03 --end 1e6 "
                 "--until-steady 1e-12 "
                 "--sections s.csv --gauge-every 50 -o out.nc --summary s.json && grep "
                 "'\"steady\": true' s.json");
    const double end = read_json_number("s.json", "simulated_seconds");
    ck_assert(end > 6000 && end < 2e4);
    ck_assert_double_eq(last_of("out.nc", "time"), end);
    ck_assert_double_eq(last_of("out_sections.nc", "time"), end);
    ASSERT_NEAR(last_of("out_sections.nc", "discharge"), 1, 1e-8);
    ASSERT_NEAR(last_of("out_sections.nc", "volume"), last_of("out.nc", "volume_out_east"), 1e-14);
    ASSERT_SHELL(
        "thalweg check dem.nc --west discharge:out_sections.csv:foot_discharge --end 6000");
}
END_TEST

TERRAIN(pit, .bed = x == 137.5 && y == 41.5 ? -100 : 0)

START_TEST(the_log_names_the_cell_that_limits_the_step)
{
    write_terrain("dem.nc", tw_grid_2d(150, 50, 1, 1), pit);
    const shell_result ran = shell("thalweg run dem.nc --level 1 --end 2 -o out.nc");
    ASSERT_CONTAINS(ran.text, "limited most often at x = 137.5, y = 41.5 (bed -100 m");
}
END_TEST

START_TEST(a_peak_in_the_last_part_of_an_interval_is_in_the_maxima)
{
    write_terrain("dem.nc", tw_grid_1d(2, 50), flat);
    write_text("q.csv", "0,1\n229,1\n231,-1\n250,-1\n");
    ASSERT_SHELL(
        "thalweg run dem.nc --source 50,0,50:q.csv --end 250 --every 100 --store double -o out.nc");
    ck_assert_double_eq_tol(last_of("out.nc", "max_depth"), 2.295, 0.0051);
    ck_assert_double_eq_tol(last_of("out.nc", "time_of_max_depth"), 230, 1.01);
}
END_TEST

void add_study_tests(Suite *suite)
{
    TCase *group = add_group(suite, "study");
    tcase_add_loop_test(group, threads_instructions_and_outputs_change_no_bit, 1, 3);
    tcase_add_loop_test(group, the_terms_close_the_budget_in_the_result_the_summary_and_the_log, 1,
                        3);
    tcase_add_test(group, gauges_record_between_steps);
    tcase_add_test(group, until_steady_waits_for_the_forcing_and_a_section_feeds_the_next_run);
    tcase_add_test(group, the_log_names_the_cell_that_limits_the_step);
    tcase_add_test(group, a_peak_in_the_last_part_of_an_interval_is_in_the_maxima);
}
