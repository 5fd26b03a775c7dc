/* What must hold on any bed and from any state. The loop index is the seed. */
#include "support/models.h"
#include "unit.h"

#include <omp.h>

enum { SEEDS = 24, STEPS = 40 };

/* More than one tile each way, and no multiple of any vector width. */
enum { NX = TW_TILE_WIDTH + 7, NY = TW_TILE_HEIGHT + 5 };

static tw_method random_method(int seed)
{
    static const tw_boundary_kind kinds[] = {TW_WALL, TW_PERIODIC, TW_OPEN};
    tw_method method = default_method(1 + seed % 2);
    method.flux = (tw_flux_id)(seed < SEEDS / 2 ? TW_HLL : seed / 2 % TW_LOCAL_FLUXES);
    method.sides[TW_WEST].kind = method.sides[TW_EAST].kind = kinds[seed / 2 % 3];
    method.sides[TW_SOUTH].kind = method.sides[TW_NORTH].kind = kinds[seed / 6 % 3];
    return method;
}

/* Cliffs, dry cells, films, holes, and flow of either regime. */
static void start_random(tw_model *model, int number, tw_method method)
{
    uint64_t seed = (uint64_t)number;
    const double relief = pow(10, number % 4 - 2), most_manning = number % 5 < 2 ? 0 : 0.1;
    create_model(model, tw_grid_2d(NX, NY, 2, 3), method);
    FOR_EACH_CELL (model->grid, i, j) {
        const double kind = random_between(&seed, 0, 1);
        tw_sample cell = {.bed = kind < 0.05 ? TW_MISSING_BED : random_between(&seed, 0, relief)};
        cell.depth = kind < 0.3 ? 0 : pow(10, random_between(&seed, kind < 0.5 ? -12 : -1, 0.5));
        cell.q[TW_X] = cell.depth * random_between(&seed, -5, 5);
        cell.q[TW_Y] = cell.depth * random_between(&seed, -5, 5);
        cell.roughness = random_between(&seed, 0, most_manning);
        tw_model_put(model, i, j, cell);
    }
    tw_model_start(model);
}

static void take_steps(tw_model *model)
{
    while (model->steps < STEPS)
        step_model(model, INFINITY);
}

START_TEST(depth_stays_positive_and_volume_is_kept)
{
    tw_model model;
    start_random(&model, _i, random_method(_i));
    int faults = 0;
    while (model.steps < STEPS) {
        step_model(&model, INFINITY);
        FOR_EACH_CELL (model.grid, i, j) {
            const tw_sample cell = tw_model_get(&model, i, j);
            faults += !(cell.depth >= 0) || (cell.bed == TW_MISSING_BED && cell.depth != 0);
        }
    }
    /* Vectors run on into the halo, and the next step reads what they leave there. */
    for (int j = 0; j < NY && !tw_model_is_periodic(&model, TW_X); j++) {
        for (int i = NX; i < NX + TW_HALO; i++) {
            const tw_sample cell = tw_model_get(&model, i, j);
            faults += cell.depth != 0 || cell.q[TW_X] != 0 || cell.q[TW_Y] != 0;
        }
    }
    ck_assert_int_eq(faults, 0);
    ck_assert_double_le(fabs(tw_model_volume_error(&model)), 1e-14);
    tw_model_free(&model);
}
END_TEST

typedef enum { MIRROR_X, MIRROR_Y, TRANSPOSE, SYMMETRIES } symmetry;

static void start_image(tw_model *image, const tw_model *model, symmetry kind)
{
    tw_grid grid = model->grid;
    tw_method method = model->method;
    if (kind == TRANSPOSE) {
        grid = (tw_grid){.dimensions = 2, .axis = {model->grid.axis[TW_Y], model->grid.axis[TW_X]}};
        for (int side = 0; side < TW_SIDES; side++)
            method.sides[side] = model->method.sides[side ^ 2];
    }
    for (int side = 0; side < TW_SIDES && kind != TRANSPOSE; side++)
        if (tw_side_axis((tw_side)side) == (kind == MIRROR_X ? TW_X : TW_Y))
            method.sides[side] = model->method.sides[side ^ 1];
    create_model(image, grid, method);
    FOR_EACH_CELL (model->grid, i, j) {
        tw_sample cell = tw_model_get(model, i, j);
        const double qx = cell.q[TW_X], qy = cell.q[TW_Y];
        cell.q[TW_X] = kind == TRANSPOSE ? qy : kind == MIRROR_X ? -qx : qx;
        cell.q[TW_Y] = kind == TRANSPOSE ? qx : kind == MIRROR_Y ? -qy : qy;
        if (kind == TRANSPOSE)
            tw_model_put(image, j, i, cell);
        else
            tw_model_put(image, kind == MIRROR_X ? NX - 1 - i : i,
                         kind == MIRROR_Y ? NY - 1 - j : j, cell);
    }
    tw_model_start(image);
}

static void assert_symmetric(void (*start)(tw_model *model, int number), int number)
{
    for (symmetry kind = MIRROR_X; kind < SYMMETRIES; kind++) {
        tw_model model, image, image_of_result;
        start(&model, number);
        start_image(&image, &model, kind);
        take_steps(&model);
        take_steps(&image);
        start_image(&image_of_result, &model, kind);
        ck_assert_double_eq(largest_difference(&image, &image_of_result), 0);
        tw_model_free(&model);
        tw_model_free(&image);
        tw_model_free(&image_of_result);
    }
}

static void start_wild(tw_model *model, int seed)
{
    start_random(model, seed, random_method(seed));
}

/* Deep enough for any scheme, round a few missing cells, with every kind of side. */
static void start_tame(tw_model *model, int number)
{
    uint64_t seed = (uint64_t)number;
    tw_method method = method_number(number % METHODS);
    if (number < METHODS) {
        method.sides[TW_WEST].kind = method.sides[TW_EAST].kind = TW_PERIODIC;
        method.sides[TW_NORTH].kind = TW_OPEN;
    } else {
        method.sides[TW_WEST] = (tw_side_rule){TW_JET, .discharge = 300, .height = 0.3};
        method.sides[TW_EAST] = (tw_side_rule){TW_AT_LEVEL, .height = 2};
        method.sides[TW_NORTH] = (tw_side_rule){TW_AT_DEPTH, .height = 2};
    }
    create_model(model, tw_grid_2d(NX, NY, 2, 3), method);
    FOR_EACH_CELL (model->grid, i, j) {
        const double bed =
            random_between(&seed, 0, 1) < 0.02 ? TW_MISSING_BED : random_between(&seed, 0, 0.2);
        tw_model_put(model, i, j, (tw_sample){bed, 2 + sin(0.1 * i), {1, cos(0.2 * j)}, 0.03});
    }
    tw_model_start(model);
}

START_TEST(images_evolve_alike_to_the_last_bit)
{
    assert_symmetric(start_wild, _i);
}
END_TEST

START_TEST(every_scheme_is_symmetric)
{
    assert_symmetric(start_tame, _i);
}
END_TEST

START_TEST(every_scheme_keeps_volume_on_any_number_of_threads)
{
    tw_model models[2];
    for (int k = 0; k < 2; k++) {
        omp_set_num_threads(1 + 2 * k);
        start_tame(&models[k], _i);
        take_steps(&models[k]);
    }
    ck_assert_double_eq(largest_difference(&models[0], &models[1]), 0);
    ck_assert_double_le(fabs(tw_model_volume_error(&models[0])), 1e-14);
    tw_model_free(&models[0]);
    tw_model_free(&models[1]);
}
END_TEST

static void assert_same_run(const tw_model *expected, int seed, tw_method method)
{
    tw_model model;
    start_random(&model, seed, method);
    take_steps(&model);
    ck_assert_double_eq(largest_difference(&model, expected), 0);
    ck_assert_double_eq(model.time, expected->time);
    ck_assert_double_eq(tw_budget_total(&model.physics.budget).in,
                        tw_budget_total(&expected->physics.budget).in);
    ck_assert_double_eq(tw_budget_total(&model.physics.budget).out,
                        tw_budget_total(&expected->physics.budget).out);
    tw_model_free(&model);
}

/* The baseline has no fused multiply-add. The group `kernel` holds it to the reference. */
START_TEST(threads_and_instruction_sets_give_the_same_bits)
{
    static const char *const sets[] = {"avx2", "avx512"};
    static const int thread_counts[] = {2, 3, 7};
    tw_method method = random_method(_i);
    method.precision = _i / 2 % TW_PRECISIONS;
    tw_model serial;
    omp_set_num_threads(1);
    start_random(&serial, _i, method);
    take_steps(&serial);
    for (size_t i = 0; i < TW_COUNT(sets); i++) {
        thalweg_error unavailable;
        if (tw_simd_choose(sets[i], &method.simd, &unavailable) == THALWEG_OK)
            assert_same_run(&serial, _i, method);
    }
    for (size_t i = 0; i < TW_COUNT(thread_counts); i++) {
        omp_set_num_threads(thread_counts[i]);
        ck_assert_int_eq(tw_model_threads(&serial), thread_counts[i]);
        assert_same_run(&serial, _i, method);
    }
    tw_model_free(&serial);
}
END_TEST

static double energy(const tw_model *model)
{
    tw_sum total = {0, 0};
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = tw_model_get(model, i, j);
        const double h = cell.depth, q2 = pow(cell.q[TW_X], 2) + pow(cell.q[TW_Y], 2);
        if (h > 0)
            tw_sum_add(&total, q2 / (2 * h) + GRAVITY * h * (h / 2 + cell.bed));
    }
    return tw_sum_value(total);
}

/* In one step, as a share of the initial energy. Frees the model. */
static double largest_energy_rise(tw_model *model, int steps)
{
    const double initial = energy(model);
    double before = initial, largest = -INFINITY;
    while (model->steps < steps) {
        step_model(model, INFINITY);
        const double after = energy(model);
        largest = fmax(largest, (after - before) / initial);
        before = after;
    }
    tw_model_free(model);
    return largest;
}

START_TEST(energy_never_rises_at_order_1)
{
    tw_method method = default_method(1);
    if (_i % 2)
        method.sides[TW_WEST].kind = method.sides[TW_EAST].kind = TW_PERIODIC;
    tw_model model;
    start_random(&model, _i, method);
    ck_assert_double_le(largest_energy_rise(&model, 4 * STEPS), 1e-15);
}
END_TEST

static double dam_break_energy_rise(int number, int order, double tailwater)
{
    uint64_t seed = (uint64_t)number;
    const double relief = pow(3, -(number % 3));
    tw_model model;
    create_model(&model, tw_grid_1d(200, 0.5), default_method(order));
    for (int i = 0; i < 200; i++) {
        const double bed = random_between(&seed, 0, relief), level = i < 60 ? 3 : tailwater;
        tw_model_put(&model, i, 0, (tw_sample){.bed = bed, .depth = fmax(0, level - bed)});
    }
    tw_model_start(&model);
    return largest_energy_rise(&model, 5000);
}

/* Order 2 does gain some where the bed ahead is dry: docs/schemes.md has the figure. */
START_TEST(dam_break_on_a_random_bed_gains_no_energy)
{
    ck_assert_double_le(dam_break_energy_rise(_i, 1, 0), 1e-15);
    ck_assert_double_le(dam_break_energy_rise(_i, 1, 1.2), 1e-15);
    ck_assert_double_le(dam_break_energy_rise(_i, 2, 1.2), 4e-5);
}
END_TEST

void add_property_tests(Suite *suite)
{
    TCase *group = add_group(suite, "property");
    tcase_add_loop_test(group, depth_stays_positive_and_volume_is_kept, 0, SEEDS);
    tcase_add_loop_test(group, images_evolve_alike_to_the_last_bit, 0, SEEDS);
    tcase_add_loop_test(group, threads_and_instruction_sets_give_the_same_bits, 0, SEEDS);
    tcase_add_loop_test(group, every_scheme_is_symmetric, 0, 2 * METHODS);
    tcase_add_loop_test(group, every_scheme_keeps_volume_on_any_number_of_threads, 0, 2 * METHODS);
    tcase_add_loop_test(group, energy_never_rises_at_order_1, 0, SEEDS);
    tcase_add_loop_test(group, dam_break_on_a_random_bed_gains_no_energy, 0, SEEDS);
}
