/* The published scheme: its limiters, and how it gives up. */
#include "exact/thacker.h"
#include "scheme/limiters.h"
#include "support/models.h"
#include "unit.h"

enum { FIRST_HDR = 2, AFTER_HDR = 5 };

/* The means of x^2 over cells of width 1 at x = 1, 2, 3 differ by 3 and 5, and its values at the
 * middle cell's faces are 2.25 and 6.25. */
START_TEST(third_order_is_exact_for_a_parabola)
{
    const tw_offsets offsets = tw_third_order_offsets(3, 5, 0);
    ck_assert_double_eq_tol(4 + 1.0 / 12 + offsets.low, 2.25, 1e-15);
    ck_assert_double_eq_tol(4 + 1.0 / 12 + offsets.high, 6.25, 1e-15);
}
END_TEST

START_TEST(third_order_is_flat_beside_a_jump_unless_that_is_smooth)
{
    const tw_offsets limited = tw_third_order_offsets(0, 1, 0.5);
    ck_assert(limited.low == 0 && limited.high == 0);
    ck_assert_double_eq_tol(tw_third_order_offsets(0, 1, 1).high, 1.0 / 3, 1e-15);
}
END_TEST

START_TEST(offsets_shrink_to_keep_depths_positive)
{
    ck_assert_double_eq(tw_positive_offsets((tw_offsets){-2, 1}, 1).low, -1);
    ck_assert_double_eq(tw_positive_offsets((tw_offsets){1, 1}, 1).high, 0.5);
    ck_assert_double_eq(tw_positive_offsets((tw_offsets){-0.5, 1}, 1).high, 1);
}
END_TEST

static tw_sample swaying(double x, double y)
{
    (void)y;
    return tw_thacker_1d(x, 0, GRAVITY);
}

START_TEST(a_moving_shore_stops_it_with_no_negative_depth)
{
    tw_model model;
    start_model(&model, tw_grid_1d(200, 0.02), method_number(_i), swaying);
    thalweg_error error = {""};
    double shallowest = 0;
    while (model.time < 10 && tw_model_step(&model, 10, &error) == THALWEG_OK)
        FOR_EACH_CELL (model.grid, i, j)
            shallowest = fmin(shallowest, tw_model_get(&model, i, j).depth);
    ck_assert_double_eq(shallowest, 0);
    ASSERT_CONTAINS(error.message, "--scheme hdr-stable");
    tw_model_free(&model);
}
END_TEST

void add_hdr_tests(Suite *suite)
{
    TCase *group = add_group(suite, "hdr");
    tcase_add_test(group, third_order_is_exact_for_a_parabola);
    tcase_add_test(group, third_order_is_flat_beside_a_jump_unless_that_is_smooth);
    tcase_add_test(group, offsets_shrink_to_keep_depths_positive);
    tcase_add_loop_test(group, a_moving_shore_stops_it_with_no_negative_depth, FIRST_HDR,
                        AFTER_HDR);
}
