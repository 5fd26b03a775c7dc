/* Steady states must stay as they are, to round-off. */
#include "exact/bernoulli.h"
#include "support/models.h"
#include "unit.h"

enum { ALONG = 150, ACROSS = 5 };

typedef struct {
    int method, axis, dimensions;
    double direction;
    tw_branch branch;
} river;

/* Two directions, in a channel, along x and along y. Subcritical flow is run by all methods but
 * hsr, and supercritical flow by hdr-stable: for hdr it is unstable, as `verify steady-kept`
 * shows. */
enum {
    COURSES = 6,
    SUBCRITICAL_RIVERS = COURSES * (METHODS - 1),
    RIVERS = SUBCRITICAL_RIVERS + 2 * COURSES
};

static river river_number(int number)
{
    const int course = number / 2 % 3;
    return (river){.method = number % SUBCRITICAL_RIVERS / COURSES,
                   .direction = number % 2 ? -1 : 1,
                   .branch = number < SUBCRITICAL_RIVERS ? TW_SUBCRITICAL : TW_SUPERCRITICAL,
                   .axis = course == 2 ? TW_Y : TW_X,
                   .dimensions = course == 0 ? 1 : 2};
}

static bool is_published(const tw_method *method)
{
    return strcmp(method->scheme->info.name, "hdr") == 0;
}

static tw_sample over_bump(const river *flow, double distance)
{
    const double q = flow->branch == TW_SUBCRITICAL ? 4.42 : 24;
    tw_sample cell = {.bed = fmax(0, 0.05 * (distance - 8) * (12 - distance))};
    cell.depth =
        tw_bernoulli_depth(tw_specific_energy(2, q, GRAVITY) - cell.bed, q, GRAVITY, flow->branch);
    cell.q[flow->axis] = flow->direction * q;
    return cell;
}

static tw_sample down_rough_slope(const river *flow, double distance)
{
    const double slope = flow->branch == TW_SUBCRITICAL ? 0.001 : 0.05, h = 0.8, n = 0.03;
    tw_sample cell = {.bed = -flow->direction * slope * distance, .depth = h, .roughness = n};
    cell.q[flow->axis] = flow->direction * pow(h, 5.0 / 3) * sqrt(slope) / n;
    return cell;
}

static void start_river(tw_model *model, const river *flow,
                        tw_sample (*profile)(const river *, double))
{
    const double along = 25.0 / ALONG, across = 0.7;
    tw_method method = method_number(flow->method);
    method.sides[flow->axis == TW_X ? TW_WEST : TW_SOUTH].kind = TW_OPEN;
    method.sides[flow->axis == TW_X ? TW_EAST : TW_NORTH].kind = TW_OPEN;
    const tw_grid grid = flow->dimensions == 1 ? tw_grid_1d(ALONG, along)
                         : flow->axis == TW_X  ? tw_grid_2d(ALONG, ACROSS, along, across)
                                               : tw_grid_2d(ACROSS, ALONG, across, along);
    create_model(model, grid, method);
    FOR_EACH_CELL (grid, i, j)
        tw_model_put(model, i, j,
                     profile(flow, flow->axis == TW_X ? x_of(model, i) : y_of(model, j)));
    tw_model_start(model);
}

static double drift(int number, tw_sample (*profile)(const river *, double))
{
    const river flow = river_number(number);
    tw_model model, start;
    start_river(&model, &flow, profile);
    start_river(&start, &flow, profile);
    while (model.steps < 2000)
        step_model(&model, INFINITY);
    const double difference = largest_difference(&model, &start);
    tw_model_free(&model);
    tw_model_free(&start);
    return difference;
}

START_TEST(flow_over_a_bump_stays_steady)
{
    ck_assert_double_le(drift(_i, over_bump), 1e-12);
}
END_TEST

START_TEST(friction_balances_the_slope)
{
    ck_assert_double_le(drift(_i, down_rough_slope), 1e-12);
}
END_TEST

START_TEST(lake_on_a_random_partly_dry_bed_stays_still)
{
    uint64_t seed = 7;
    tw_method method = method_number(_i / TW_LOCAL_FLUXES);
    method.flux = (tw_flux_id)(_i % TW_LOCAL_FLUXES);
    tw_model model;
    create_model(&model, tw_grid_2d(60, 45, 1, 1.5), method);
    FOR_EACH_CELL (model.grid, i, j) {
        const double bed = random_between(&seed, 0, 1.5);
        const bool is_missing = random_between(&seed, 0, 1) < 0.05;
        tw_model_put(
            &model, i, j,
            (tw_sample){.bed = is_missing ? TW_MISSING_BED : bed, .depth = fmax(0, 1 - bed)});
    }
    tw_model_start(&model);
    while (model.steps < 850)
        step_model(&model, INFINITY);
    /* hdr does not scale the round-off in q down with the depth, which shows in shallow cells. */
    ck_assert_double_le(largest_speed(&model), is_published(&method) ? 1e-10 : 1e-13);
    tw_model_free(&model);
}
END_TEST

/* Without enough damping where the depth varies, eddies grow out of round-off, though slowly. */
START_TEST(noise_dies_away_in_a_lake_over_rolling_ground)
{
    uint64_t seed = (uint64_t)_i;
    tw_model model;
    create_model(&model, tw_grid_2d(14, 10, 1, 1), default_method(2));
    FOR_EACH_CELL (model.grid, i, j) {
        const double bed = 0.35 * (1 + sin(0.45 * i) * cos(0.63 * j));
        const bool is_missing = random_between(&seed, 0, 1) < 0.05;
        tw_model_put(&model, i, j,
                     (tw_sample){.bed = is_missing ? TW_MISSING_BED : bed,
                                 .depth = 1 - bed + random_between(&seed, 0, 1e-9)});
    }
    tw_model_start(&model);
    while (model.steps < 20000)
        step_model(&model, INFINITY);
    ck_assert_double_le(largest_speed(&model), 1e-12);
    tw_model_free(&model);
}
END_TEST

/* An exact lake would hide a rounding that feeds on itself. */
START_TEST(a_noisy_lake_stays_still_at_any_altitude)
{
    uint64_t seed = 11;
    const double level = _i / 2 ? 4000 : 0;
    tw_model model;
    create_model(&model, tw_grid_2d(37, 23, 2, 3), default_method(1 + _i % 2));
    FOR_EACH_CELL (model.grid, i, j) {
        const double bed = level + random_between(&seed, -4, 1), h = fmax(0, level - bed);
        tw_sample cell = {
            .bed = bed, .depth = h * (1 + random_between(&seed, -1e-15, 1e-15)), .roughness = 0.03};
        cell.q[TW_X] = h * random_between(&seed, -1e-15, 1e-15);
        tw_model_put(&model, i, j, cell);
    }
    tw_model_start(&model);
    while (model.steps < 5000)
        step_model(&model, INFINITY);
    ck_assert_double_le(largest_speed(&model), 1e-12);
    tw_model_free(&model);
}
END_TEST

/* A sheet of rain, a river and a torrent. */
static const struct {
    double depth, slope;
} planes[] = {{0.004, 0.05}, {1.3, 0.001}, {0.3, 0.03}};

/* The ramp and the bound on the tilt both see this flow, and neither may add a float's rounding. */
START_TEST(uniform_flow_askew_to_the_grid_stays_steady)
{
    const double h = planes[_i / 2].depth, slope = planes[_i / 2].slope, n = 0.03;
    const double q = pow(h, 5.0 / 3) * sqrt(slope) / n;
    enum { SIDE = 90, STEPS = 20 };
    tw_model model;
    create_model(&model, tw_grid_2d(SIDE, SIDE, 2, 3), default_method(1 + _i % 2));
    FOR_EACH_CELL (model.grid, i, j) {
        const double bed = -slope * (0.8 * x_of(&model, i) - 0.6 * y_of(&model, j));
        tw_model_put(&model, i, j, (tw_sample){bed, h, {0.8 * q, -0.6 * q}, n});
    }
    tw_model_start(&model);
    while (model.steps < STEPS)
        step_model(&model, INFINITY);
    double worst = 0;
    for (int k = 2 * STEPS + 2; k < SIDE - 2 * STEPS - 2; k++) { /* beyond the reach of the walls */
        const tw_sample cell = tw_model_get(&model, k, k);
        worst = fmax(worst, fabs(cell.depth / h - 1) + fabs(cell.q[TW_X] / q - 0.8));
    }
    ck_assert_double_le(worst, 1e-11);
    tw_model_free(&model);
}
END_TEST

void add_balance_tests(Suite *suite)
{
    TCase *group = add_group(suite, "balance");
    tcase_add_loop_test(group, flow_over_a_bump_stays_steady, 0, RIVERS);
    tcase_add_loop_test(group, friction_balances_the_slope, 0, RIVERS);
    tcase_add_loop_test(group, lake_on_a_random_partly_dry_bed_stays_still, 0,
                        METHODS * TW_LOCAL_FLUXES);
    tcase_add_loop_test(group, a_noisy_lake_stays_still_at_any_altitude, 0, 4);
    tcase_add_loop_test(group, uniform_flow_askew_to_the_grid_stays_steady, 0,
                        2 * (int)TW_COUNT(planes));
    tcase_add_loop_test(group, noise_dies_away_in_a_lake_over_rolling_ground, 0, 6);
}
