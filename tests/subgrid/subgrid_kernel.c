/* The subgrid kernel against its scalar reference, and against itself on other paths. */
#include "support/models.h"
#include "support/reference_subgrid.h"
#include "support/rough_pixels.h"
#include "unit.h"

#include <omp.h>

static const char *const sets[] = {"baseline", "avx2", "avx512"};

static bool has_set(const char *name)
{
    tw_simd simd;
    thalweg_error error;
    return tw_simd_choose(name, &simd, &error) == THALWEG_OK;
}

static const char *const variants[] = {
    "manning = 0.03",
    "chezy = 30",
    "",
    "manning = 0.02\nwest = periodic\neast = periodic\nsouth = periodic\nnorth = periodic",
    "land-use = 1\nland-use-table = classes.csv\nwest = periodic\neast = periodic",
};

/* A float may find a terrace wet that a double finds dry, and the width then differs. So a few
 * cells may miss, by a little. */
START_TEST(a_step_matches_the_reference)
{
    const int number = _i / 3, k = rough_cell_size(number);
    if (!has_set(sets[_i % 3]))
        return;
    write_rough_pixels(number, 24 * k, 12 * k, number % 4 == 3 ? 0 : 0.02);
    write_text("classes.csv",
               "class,manning,shallow_manning,shallow_depth,deep_depth\n1,0.03,0.1,0.05,0.4\n");
    write_text("rain.csv", "0,2000\n5,0\n1e4,0\n");
    loaded got;
    RUN_LINES(&got,
              "cell-size = %d\nsubgrid = yes\nsimd = %s\nrain = rain.csv\ndepth = 0.2\nend = 6\n%s",
              k, sets[_i % 3], variants[number < 8 ? number % 4 : 4]);
    tw_model *model = &got.setup.model;
    int compared = 0, missed = 0;
    for (int step = 0; step < 40; step++) {
        step_model(model, 1e3);
        reference_pool *next =
            reference_subgrid_step(model, tw_model_previous(model), model->last_step);
        FOR_EACH_CELL (model->grid, i, j) {
            const reference_pool *wanted = &next[j * model->grid.axis[TW_X].cells + i];
            const ptrdiff_t cell = tw_cell(&model->grid, i, j);
            const tw_state *state = &model->state;
            const double pool = tw_pool_at(state, cell);
            double worst = fmax(fabs(state->h[cell] - wanted->h),
                                fabs(state->detained[cell] - wanted->detained)) /
                           (wanted->h + 1e-3);
            for (int axis = TW_X; axis <= TW_Y && pool > 1e-6; axis++)
                worst = fmax(worst, fabs(state->q[axis][cell] / state->h[cell] - wanted->u[axis]) /
                                        (fabs(wanted->u[axis]) + 1));
            if (pool > 1e-6)
                worst = fmax(worst, fabs(state->exchange_rate[cell] - wanted->exchange_rate) /
                                        (wanted->exchange_rate + 1));
            compared += pool > 1e-6;
            missed += !(worst < 1e-4);
        }
        free(next);
    }
    ck_assert_int_gt(compared, 4000);
    ck_assert_int_le(missed, compared / 1000);
    free_case(&got);
}
END_TEST

static void assert_same_state(const tw_model *a, const tw_model *b)
{
    ck_assert_int_eq(a->steps, b->steps);
    ck_assert_double_eq(largest_difference(a, b), 0);
    for (int k = 0; k < a->physics.budget.count; k++)
        ck_assert_double_eq(tw_term_net(&a->physics.budget.terms[k]),
                            tw_term_net(&b->physics.budget.terms[k]));
}

static const char *const studies[] = {
    "source = 1020,130,9:40",
    "rain = 300\ninfiltration = horton:200,50,20\nevaporation = 20\nboundary = open\nwest = "
    "discharge:20\ncoriolis = 50",
    "source = 1020,130,9:40\nweir = 1026,0,1040,270:-1\nsections = line.csv\nnorth = "
    "level:-1.5\nculvert "
    "= 1010,126,100,100:1",
    "source = 1090,262,9:40\nwest = periodic\neast = periodic\nnorth = depth:0",
};

/* Two by three tiles. The other run has one thread, and sweeps every cell. */
START_TEST(threads_dry_blocks_and_vectors_change_no_bit)
{
    write_rough_pixels(0, 1100, 272, 0.002);
    write_text("line.csv", "a,900,128,1100,128\n");
    loaded usual, other;
    omp_set_num_threads(5);
    RUN_LINES(&usual, "cell-size = 4\nsubgrid = yes\nmanning = 0.03\nend = 40\n%s", studies[_i]);
    omp_set_num_threads(1);
    load_case(&other, "case.ini",
              (const char *[]){"simd", has_set("avx2") ? "avx2" : "auto", NULL});
    tw_wet_region_free(&other.setup.model.wet_region);
    finish_case(&other);
    ck_assert_double_gt(tw_model_volume(&usual.setup.model), 100);
    assert_same_state(&usual.setup.model, &other.setup.model);
    free_case(&usual);
    free_case(&other);
}
END_TEST

void add_subgrid_kernel_tests(Suite *suite)
{
    TCase *group = add_group(suite, "subgrid_kernel");
    tcase_add_loop_test(group, a_step_matches_the_reference, 0, 3 * 9);
    ADD_FOR_EACH(group, threads_dry_blocks_and_vectors_change_no_bit, studies);
}
