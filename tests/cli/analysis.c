/* steady, compare and verify. */
#include "base/text.h"
#include "cli/program.h"

/* The cases of `thalweg verify` that take seconds. */
static const char *const selections[] = {
    "smooth",
    "lake-submerged lake-emerged --flux all",
    "subcritical transcritical transcritical-late --flux all",
    "supercritical steady-kept rough-bed --flux all",
    "shock shock-kept shock-position",
    "dam-wet dam-dry contact",
    "ritter stoker dam-step thacker thacker-2d cliff",
    "macdonald rain-plane",
    "bouchut-subsonic bouchut-supersonic bouchut-shock euler-poisson-rest euler-poisson-40",
    "mbaye-perturbed mbaye-dry mbaye-stairs mbaye-lake mbaye-drain",
    "noelle-transcritical noelle-shock noelle-subcritical noelle-pulse-sub noelle-block-15",
    "morales-accuracy morales-lake morales-shock morales-subcritical morales-supercritical",
    "smooth-2d oblique-12 oblique-30 oblique-30-fine oblique-45 --scheme hdr-stable",
};

START_TEST(verification_cases_pass)
{
    const shell_result ran =
        shell("thalweg verify %s >table; code=$?; grep -e FAIL -e passed table; exit $code",
              selections[_i]);
    ck_assert_msg(ran.code == 0, "%.1500s", ran.text);
    ASSERT_CONTAINS(ran.text, " passed, 0 failed");
    ck_assert_int_ne(ran.text[0], '0');
}
END_TEST

static double largest_difference(const char *files, const char *field)
{
    const shell_result ran = shell(
        "thalweg compare %s --fields %s | awk '$1 == \"%s\" { print $4 }'", files, field, field);
    double largest = NAN;
    ck_assert_msg(tw_number_scan(ran.text, &largest), "%.1500s", ran.text);
    return largest;
}

static const char *const rivers[] = {
    "--west discharge:4.42 --east level:2",
    "--east discharge:4420L/s --west depth:200cm --manning 0.02",
    "--west supercritical:24,2 --east open --manning 0.01",
    "--west discharge:1.53 --east level:0.66",
};

START_TEST(a_run_keeps_what_steady_writes)
{
    ASSERT_SHELL(
        "thalweg example bump . && thalweg steady bump.nc %s && "
        "thalweg run bump_steady.nc %s --end 50 --store double --fields depth,qx -o run.nc",
        rivers[_i], rivers[_i]);
    ck_assert_double_le(largest_difference("run.nc bump_steady.nc", "depth"), 1e-12);
    ck_assert_double_le(largest_difference("run.nc bump_steady.nc", "qx"), 1e-12);
}
END_TEST

START_TEST(an_uneven_channel_keeps_its_steady_flow)
{
    write_netcdf("bed.nc", "dimensions: x = 6; variables: double x(x), z(x); data: x = 9, 7, 4, 3, "
                           "1, 0; z = 0, 0.1, 0.3, 0.2, 0.05, 0;");
    ASSERT_SHELL(
        "set -- --west discharge:1 --east level:1.5 && thalweg steady bed.nc \"$@\" && "
        "thalweg run bed_steady.nc \"$@\" --scheme subsonic --end 50 --store double -o run.nc");
    ck_assert_double_le(largest_difference("run.nc bed_steady.nc", "depth"), 1e-12);
    ck_assert_double_eq(read_values("run.nc", "x").at[2], 3);
}
END_TEST

/* With uniform doping and no current, p'(rho) rho_x = -rho phi_x, so w + phi is constant. */
START_TEST(a_plasma_at_rest_balances_its_potential)
{
    write_netcdf("doping.nc", "dimensions: x = 5; variables: double x(x), n(x); data: x = 0, 1, 2, "
                              "3, 4; n = 2, 2, 2, 2, 2;");
    write_text("case.ini", "doping = doping.nc\nvoltage = 0.5\nkappa = 1\ngamma = 3\nscheme = "
                           "subsonic\nend = 500\nevery = 500\nstore = double\n");
    ASSERT_SHELL("thalweg run case.ini");
    const double *rho = read_values("case_out.nc", "density").at + 5,
                 *phi = read_values("case_out.nc", "potential").at + 5;
    ck_assert_double_gt(phi[4] - phi[0], 0.1);
    ck_assert_double_eq_tol(1.5 * rho[0] * rho[0] + phi[0], 1.5 * rho[4] * rho[4] + phi[4], 1e-12);
    ck_assert_double_eq_tol(2 * phi[1] - phi[0] - phi[2], rho[1] - 2, 1e-12);
    ck_assert_double_eq_tol(read_values("case_out.nc", "momentum").at[7], 0, 1e-12);
}
END_TEST

START_TEST(steady_leaves_the_output_of_a_case_alone)
{
    write_text("river.ini", "terrain = bump.nc\ndepth = river_steady.nc\nwest = "
                            "discharge:0.18\neast = level:0.33\nend = 1\noutput = run.nc\n");
    const shell_result ran = shell("thalweg example bump . && thalweg steady river.ini --regime "
                                   "jump && thalweg run river.ini");
    ck_assert_msg(ran.code == 0, "%.1500s", ran.text);
    ASSERT_CONTAINS(ran.text, "the jump stands at x = 11.7");
}
END_TEST

START_TEST(verify_writes_profiles_that_compare_reads)
{
    ASSERT_SHELL("thalweg verify subcritical --order 1 -o out");
    const double gap =
        largest_difference("out/subcritical_hdr_1_hll.nc out/subcritical_hsr_1_hll.nc", "qx");
    ck_assert(gap > 1e-2 && gap < 1e-1);
    ck_assert_uint_eq(read_values("out/subcritical_hdr_1_hll.nc", "reference_depth").count, 75);
    ck_assert_int_eq(shell("thalweg verify subcritical --order 1 -o out").code, 2);
}
END_TEST

START_TEST(hdr_stops_on_real_terrain_and_leaves_a_sound_result)
{
    const shell_result ran =
        shell("thalweg example valley . && thalweg run valley.ini --scheme hdr");
    ck_assert_int_eq(ran.code, 1);
    ASSERT_CONTAINS(ran.text, "--scheme hdr-stable");
    const values depth = read_values("valley_out.nc", "depth");
    size_t sound = 0;
    for (size_t i = 0; i < depth.count; i++)
        sound += depth.at[i] >= 0;
    ck_assert_uint_eq(sound, depth.count);
}
END_TEST

void add_analysis_tests(Suite *suite)
{
    TCase *group = add_group(suite, "analysis");
    ADD_FOR_EACH(group, verification_cases_pass, selections);
    ADD_FOR_EACH(group, a_run_keeps_what_steady_writes, rivers);
    if (has_program("ncgen", "uneven channels and plasmas")) {
        tcase_add_test(group, an_uneven_channel_keeps_its_steady_flow);
        tcase_add_test(group, a_plasma_at_rest_balances_its_potential);
    }
    tcase_add_test(group, steady_leaves_the_output_of_a_case_alone);
    tcase_add_test(group, verify_writes_profiles_that_compare_reads);
    tcase_add_test(group, hdr_stops_on_real_terrain_and_leaves_a_sound_result);
}
