/* Verification and comparison through the library. tests/cli/analysis.c runs the longer cases. */
#include "base/text.h"
#include "exact/diode.h"
#include "support/cases.h"
#include "unit.h"
#include "verify/experiment.h"

static void count_verdict(void *counts, const thalweg_figure *figure)
{
    ((int *)counts)[figure->verdict]++;
}

static const char *const short_cases[] = {"lake-emerged", "contact", "dam-wet", "cliff"};

START_TEST(short_cases_pass)
{
    int counts[THALWEG_NOT_REPRODUCED + 1] = {0};
    const thalweg_observer observer = {.context = counts};
    thalweg_error error;
    ASSERT_OK(thalweg_verify(short_cases[_i], &(thalweg_verification){.directory = "out"},
                             count_verdict, &observer, &error));
    ck_assert_int_ge(counts[THALWEG_PASSED], 6);
    ck_assert_int_eq(counts[THALWEG_MISSED] + counts[THALWEG_NOT_REPRODUCED], 0);
}
END_TEST

#define TOO_HIGH TW_WITHIN(0.15, 1), TW_MISSED_WITH(5, 0.05)
#define TOO_LOW TW_WITHIN(0.15, 1), TW_MISSED_WITH(0.3, 0.05)

static const struct {
    double value;
    tw_expectation row;
    thalweg_verdict verdict;
} verdicts[] = {
    {1.1, {"", 0, 0, TW_WITHIN(0.15, 1)}, THALWEG_PASSED},
    {1.2, {"", 0, 0, TW_WITHIN(0.15, 1)}, THALWEG_MISSED},
    {0.8, {"", 0, 0, TW_WITHIN(0.15, 1)}, THALWEG_MISSED},
    {NAN, {"", 0, 0, TW_AT_MOST(1, NAN)}, THALWEG_MISSED},
    {5.2, {"", 0, 0, TOO_HIGH}, THALWEG_NOT_REPRODUCED},
    {4.8, {"", 0, 0, TOO_HIGH}, THALWEG_NOT_REPRODUCED},
    {5.3, {"", 0, 0, TOO_HIGH}, THALWEG_MISSED},
    {4.7, {"", 0, 0, TOO_HIGH}, THALWEG_MISSED},
    {0.5, {"", 0, 0, TOO_HIGH}, THALWEG_MISSED},
    {1.1, {"", 0, 0, TOO_HIGH}, THALWEG_PASSED},
    {NAN, {"", 0, 0, TOO_HIGH}, THALWEG_MISSED},
    {0.3, {"", 0, 0, TOO_LOW}, THALWEG_NOT_REPRODUCED},
    {0.2, {"", 0, 0, TOO_LOW}, THALWEG_MISSED},
    {0, {"", 0, 0, TOO_LOW}, THALWEG_MISSED},
    {0, {"", 0, 0, TW_WITHIN(0.15, 1)}, THALWEG_MISSED},
    {5, {"", 0, 0, TW_AT_MOST(1, NAN), TW_MISSED_WITH(5, 0.05)}, THALWEG_MISSED}, /* no paper */
    {0.9, {"", 0, 0, TW_KNOWN_FAULT(TW_EVERY_FLUX, 1)}, THALWEG_PASSED},
    {1.1, {"", 0, 0, TW_KNOWN_FAULT(TW_EVERY_FLUX, 1)}, THALWEG_MISSED},
    {7, {"", 0, 0, TW_UNBOUNDED(1)}, THALWEG_MEASURED},
};

START_TEST(figures_beyond_their_bounds_fail)
{
    ck_assert_int_eq(tw_verdict(verdicts[_i].value, &verdicts[_i].row), verdicts[_i].verdict);
}
END_TEST

static const tw_experiment *const collections[] = {
    tw_smooth_experiments,  tw_lake_experiments,       tw_bump_experiments,
    tw_riemann_experiments, tw_exact_wave_experiments, tw_friction_experiments,
    tw_oblique_experiments, tw_bouchut_experiments,    tw_mbaye_experiments,
    tw_noelle_experiments,  tw_morales_experiments,
};

START_TEST(every_known_miss_is_of_a_paper_and_narrowly_held)
{
    for (const tw_experiment *each = collections[_i]; each->info.name; each++) {
        for (const tw_expectation *row = each->expected; row->scheme; row++) {
            if (row->leeway == 0)
                continue;
            ck_assert_msg(tw_verdict(row->miss, row) == THALWEG_NOT_REPRODUCED &&
                              tw_verdict(1.06 * row->miss, row) != THALWEG_NOT_REPRODUCED &&
                              tw_verdict(0.94 * row->miss, row) != THALWEG_NOT_REPRODUCED,
                          "%s, %s: %s", each->info.name, row->scheme, each->figures[row->figure]);
        }
    }
}
END_TEST

/* The figures of Table 8 come from a steady state of the scheme, which the flux decides. */
START_TEST(the_speeds_of_the_cells_give_table_8)
{
    int counts[THALWEG_NOT_REPRODUCED + 1] = {0};
    const thalweg_observer observer = {.context = counts};
    const thalweg_verification choice = {.order = "1", .flux = "hll-cell"};
    thalweg_error error;
    ASSERT_OK(thalweg_verify("shock", &choice, count_verdict, &observer, &error));
    ck_assert_int_eq(counts[THALWEG_PASSED], 4);
    ck_assert_int_eq(counts[THALWEG_MISSED] + counts[THALWEG_NOT_REPRODUCED], 0);
}
END_TEST

/* Both figures agree with SciPy's solve_bvp and brentq. */
START_TEST(the_diode_is_subsonic_or_has_a_shock)
{
    ck_assert_double_eq_tol(tw_diode_least_density(10), 32.89296, 1e-3);
    ck_assert_double_nan(tw_diode_least_density(40));
    ck_assert_double_eq_tol(tw_diode_shock_loss(40, 20), 0.2350391, 1e-6);
    ck_assert_double_nan(tw_diode_shock_loss(10, 20));
}
END_TEST

static void transcribe(void *list, const thalweg_difference *found)
{
    tw_append(((tw_list *)list)->text, sizeof(tw_list), "%s %g %g %g %zu %zu|", found->field,
              found->l1, found->l2 * found->l2, found->largest, found->cells, found->unmatched);
}

#define TWO_TIMES                                                                                \
    "dimensions: x = 3, y = 2, time = 2; variables: double x(x), y(y), time(time), depth(time, " \
    "y, x); time:units = \"minutes since 2000-01-01\"; " SMALL_CENTRES "time = 0, 2; "

/* Each is compared with depths of 1 m on cells of 200 m2, one of them missing. */
static const struct {
    const char *cdl, *time, *expected;
} comparisons[] = {
    {TWO_TIMES "depth = 1, 1, 1, 1, 1, _, 4, 0, 1, 1, _, _;", NULL, "depth 800 2000 3 4 1|"},
    {TWO_TIMES "depth = 1, 1, 1, 1, 3, _, 4, 0, 1, 1, _, _;", "0", "depth 400 800 2 5 0|"},
    {TWO_TIMES, "1.5min", "no record at 90 s; the nearest is at 120 s"},
    {"dimensions: x = 6, y = 2; variables: double x(x), y(y), h(y, x); data: x = 102.5, 107.5, "
     "112.5, 117.5, 122.5, 127.5; y = 30, 10; h = 0, 2, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1;",
     NULL, "depth 100 50 0.5 5 1|"},
    {SMALL_GRID "double h(y, x); data: x = 110, 120, 130; y = 10, 30;", NULL, "neither grid"},
    {SMALL_GRID "double z(y, x); " SMALL_CENTRES, NULL, "no map in common"},
};

START_TEST(norms_are_as_defined_in_either_order)
{
    write_netcdf("a.nc", SMALL_GRID "double h(y, x); " SMALL_CENTRES "h = 1, 1, 1, 1, 1, _;");
    write_netcdf("b.nc", comparisons[_i].cdl);
    const char *const paths[] = {"a.nc", "b.nc"};
    for (int k = 0; k < 2; k++) {
        tw_list found = {""};
        const thalweg_observer observer = {.context = &found};
        thalweg_error error;
        if (thalweg_compare(paths[k], paths[1 - k], NULL, comparisons[_i].time, transcribe,
                            &observer, &error) != THALWEG_OK)
            tw_list_add(&found, error.message);
        ASSERT_CONTAINS(found.text, comparisons[_i].expected);
    }
}
END_TEST

void add_verify_tests(Suite *suite)
{
    TCase *group = add_group(suite, "verify");
    ADD_FOR_EACH(group, short_cases_pass, short_cases);
    ADD_FOR_EACH(group, figures_beyond_their_bounds_fail, verdicts);
    ADD_FOR_EACH(group, every_known_miss_is_of_a_paper_and_narrowly_held, collections);
    tcase_add_test(group, the_speeds_of_the_cells_give_table_8);
    tcase_add_test(group, the_diode_is_subsonic_or_has_a_shock);
    if (has_program("ncgen", "comparisons"))
        ADD_FOR_EACH(group, norms_are_as_defined_in_either_order, comparisons);
}
