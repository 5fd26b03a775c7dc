/* Properties of the default scheme on rough ground.
 *
 * Trials take each order and precision in turn. THALWEG_SEEDS multiplies the seeded ones. */
#include "base/text.h"
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#include <stdio.h>

enum { VARIANTS = 4, MOST_SIDE = 64 };

static int order_of(int trial)
{
    return 1 + trial % 2;
}

static bool is_single(int trial)
{
    return trial % VARIANTS >= 2;
}

/* Close seeds would start with close numbers. */
static uint64_t seed_of(int trial)
{
    uint64_t seed = (uint64_t)(trial + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return seed ^ seed >> 29;
}

static int random_below(uint64_t *seed, int end)
{
    return (int)random_between(seed, 0, end);
}

static struct {
    tw_grid grid;
    tw_sample at[MOST_SIDE][MOST_SIDE];
} ground; /* a formula takes no context */

static tw_sample ground_at(double x, double y)
{
    return ground
        .at[(int)(y / ground.grid.axis[TW_Y].spacing)][(int)(x / ground.grid.axis[TW_X].spacing)];
}

static void run_ground(loaded *got, int trial, const char *lines)
{
    write_terrain("dem.nc", ground.grid, ground_at);
    RUN_LINES(got, "%s\norder = %d\nprecision = %s", lines, order_of(trial),
              is_single(trial) ? "single" : "double");
}

/* The extremes of each cell's depth. */
typedef struct {
    double least[MOST_SIDE][MOST_SIDE], most[MOST_SIDE][MOST_SIDE];
} envelope;

static envelope envelope_of(const tw_model *model)
{
    envelope seen = {0};
    FOR_EACH_CELL (model->grid, i, j)
        seen.least[j][i] = seen.most[j][i] = tw_model_get(model, i, j).depth;
    return seen;
}

static void run_in_envelope(envelope *seen, tw_model *model, double until)
{
    while (model->time < until) {
        step_model(model, until);
        FOR_EACH_CELL (model->grid, i, j) {
            const double depth = tw_model_get(model, i, j).depth;
            seen->least[j][i] = fmin(seen->least[j][i], depth);
            seen->most[j][i] = fmax(seen->most[j][i], depth);
        }
    }
}

/* The noise is a standard deviation, in metres. */
static const struct {
    double slope, noise;
} rivers[] = {{0.005, 0.15}, {0.015, 0.15}, {0.03, 0.3}};

/* Known misses of the long set at order 1. They are printed, and fail above a ceiling in metres. On
 * bed 8 a hollow at the bank is still filling. On the others a few cells oscillate. */
static const struct {
    int bed;
    double most;
} unsettled[] = {{8, 0.004}, {11, 0.007}, {35, 0.015}, {39, 0.007}};

static double most_swing(int trial)
{
    if (order_of(trial) == 2)
        return 0.02;
    for (size_t k = 0; k < TW_COUNT(unsettled); k++)
        if (unsettled[k].bed == trial / VARIANTS)
            return unsettled[k].most;
    return 1e-3;
}

static double volume_passed(const loaded *got)
{
    const tw_exchange passed = volumes_of(got, "section middle");
    return passed.in - passed.out;
}

START_TEST(a_rough_river_settles)
{
    enum { COLUMNS = 60, SMOOTH_COLUMNS = 3, RECORDS = 40 };
    const size_t river = (size_t)_i / VARIANTS % TW_COUNT(rivers);
    const double slope = rivers[river].slope, inflow = 120, further = 120;
    uint64_t seed = seed_of(_i / VARIANTS);
    ground.grid = tw_grid_2d(COLUMNS, 16, 10, 10);
    FOR_EACH_CELL (ground.grid, i, j) {
        const double x = 10 * (i + 0.5), y = 10 * (j + 0.5);
        const bool is_rough = i >= SMOOTH_COLUMNS && i < COLUMNS - SMOOTH_COLUMNS;
        const double noise = sqrt(3) * rivers[river].noise * random_between(&seed, -1, 1);
        ground.at[j][i] =
            (tw_sample){.bed = 2 * pow((y - 80) / 60, 2) - slope * x + is_rough * noise};
    }
    write_text("middle.csv", "middle,300,0,300,160\n");
    char lines[256] = "";
    tw_append(lines, sizeof lines,
              "west = discharge:%g\neast = normal:%g\nmanning = 0.03\nsections = middle.csv\n"
              "end = 6000",
              inflow, slope);
    loaded got;
    run_ground(&got, _i, lines);

    tw_model *model = &got.setup.model;
    envelope seen = envelope_of(model);
    double departure = 0, swing = 0;
    for (int k = 0; k < RECORDS; k++) {
        const double before = volume_passed(&got), span = further / RECORDS;
        run_in_envelope(&seen, model, model->time + span);
        departure = fmax(departure, fabs((volume_passed(&got) - before) / (inflow * span) - 1));
    }
    FOR_EACH_CELL (model->grid, i, j)
        swing = fmax(swing, seen.most[j][i] - seen.least[j][i]);
    const bool is_first_order = order_of(_i) == 1;
    if (is_first_order && swing > 1e-3)
        printf("missed: on bed %d depths swing by %.2g m, over 0.001\n", _i / VARIANTS, swing);
    ck_assert_msg(swing <= most_swing(_i) && departure <= (is_first_order ? 1e-3 : 0.01),
                  "depths swing by %.3g m, and the section is off by %.3g%%", swing,
                  100 * departure);
    free_case(&got);
}
END_TEST

/* Order 2 looks half a step ahead, so a river's steady state depends a little on the step. */
START_TEST(records_do_not_jolt_a_steady_river)
{
    ground.grid = tw_grid_2d(60, 16, 10, 10);
    FOR_EACH_CELL (ground.grid, i, j) {
        const double across = (j - 7.5 - 2 * sin(i / 5.0) * sin(M_PI * i / 60)) / 5;
        ground.at[j][i] = (tw_sample){.bed = 2 * across * across - 0.05 * i};
    }
    loaded got;
    run_ground(&got, 1, "west = discharge:120\neast = normal:0.005\nmanning = 0.03\nend = 4000");
    tw_model *model = &got.setup.model;
    envelope seen = envelope_of(model);
    for (int record = 0; record < 40; record++)
        run_in_envelope(&seen, model, model->time + 2.3);
    double swing = 0;
    FOR_EACH_CELL (model->grid, i, j)
        swing = fmax(swing, seen.most[j][i] - seen.least[j][i]);
    ck_assert_double_le(swing, 1e-4);
    free_case(&got);
}
END_TEST

/* The height of the teeth in six depths that rise and fall in turn, over their mean. */
static double sawtooth(const tw_model *model, int i, int j, int axis)
{
    enum { CELLS = 6 };
    if ((axis == TW_X ? i : j) + CELLS > model->grid.axis[axis].cells)
        return 0;
    double h[CELLS], mean = 0, least = INFINITY, most = -INFINITY;
    for (int k = 0; k < CELLS; k++) {
        h[k] = tw_model_get(model, i + k * (axis == TW_X), j + k * (axis == TW_Y)).depth;
        mean += h[k] / CELLS;
    }
    for (int k = 1; k < CELLS; k++) {
        const double tooth = (k % 2 ? 1 : -1) * (h[k] - h[k - 1]);
        least = fmin(least, tooth);
        most = fmax(most, tooth);
    }
    return fmax(0, fmax(least, -most)) / mean;
}

START_TEST(the_fan_below_a_breach_is_smooth)
{
    ground.grid = tw_grid_2d(50, 60, 2, 2);
    FOR_EACH_CELL (ground.grid, i, j)
        ground.at[j][i] = (tw_sample){0};
    loaded got;
    run_ground(&got, _i,
               "west = supercritical:100,1@50..70\neast = depth:0\nsouth = depth:0\n"
               "north = depth:0\nmanning = 0.03\nend = 600");
    tw_model *model = &got.setup.model;
    envelope seen = envelope_of(model);
    run_in_envelope(&seen, model, 630);
    double swing = 0, teeth = 0;
    FOR_EACH_CELL (model->grid, i, j) {
        swing = fmax(swing, 1 - seen.least[j][i] / seen.most[j][i]);
        teeth = fmax(teeth, fmax(sawtooth(model, i, j, TW_X), sawtooth(model, i, j, TW_Y)));
    }
    ck_assert_msg(swing < 0.01 && teeth < 0.01, "depths swing by %.3g%%, and have teeth of %.3g%%",
                  100 * swing, 100 * teeth);
    free_case(&got);
}
END_TEST

/* The greatest max_speed in a block of cells. */
static double recorded_speed(tw_model *model, int first_i, int first_j, int nx, int ny)
{
    tw_model_settle_maps(model);
    double most = 0;
    for (int j = first_j; j < first_j + ny; j++)
        for (int i = first_i; i < first_i + nx; i++)
            most = fmax(most, FLOATS_OF(model, "max_speed_squared")[tw_cell(&model->grid, i, j)]);
    return sqrt(most);
}

typedef enum { NOISE, PITS_AND_PILLARS, TERRACES, BED_KINDS } bed_kind;
typedef enum { FILM, PUDDLES, RESERVOIR, WATER_KINDS } water_kind;

/* Water at rest, which is from as deep as the relief to a thousand times shallower. */
static void scatter_ground(uint64_t *seed)
{
    const int nx = 12 + random_below(seed, 14), ny = 12 + random_below(seed, 14);
    const double dx = pow(10, random_between(seed, -0.6, 1.5));
    const double dy = random_below(seed, 2) ? dx : dx * pow(4, random_between(seed, -1, 1));
    const double relief = dx * pow(10, random_between(seed, -1.5, 0.7));
    const double depth = relief * pow(10, random_between(seed, -3, 0));
    const double fall[2] = {random_between(seed, -0.3, 0.3), random_between(seed, -0.3, 0.3)};
    const bed_kind bed = random_below(seed, BED_KINDS);
    const water_kind water = random_below(seed, WATER_KINDS);
    const bool has_gaps = random_below(seed, 3) == 0;
    ground.grid = tw_grid_2d(nx, ny, dx, dy);
    FOR_EACH_CELL (ground.grid, i, j) {
        const double plane = fall[TW_X] * i + fall[TW_Y] * j, noise = random_between(seed, -1, 1);
        const double z = bed == NOISE      ? noise
                         : bed == TERRACES ? floor(plane) + noise / 100
                                           : plane / 5 + (random_below(seed, 8) ? 0 : noise);
        const bool is_wet =
            water == FILM || (water == PUDDLES ? random_below(seed, 4) == 0 : i < nx / 3);
        ground.at[j][i] = has_gaps && random_below(seed, 12) == 0
                              ? (tw_sample){.bed = TW_MISSING_BED}
                              : (tw_sample){.bed = relief * z, .depth = is_wet * depth};
    }
}

/* The front of a dam break reaches sqrt(2) times the speed of free fall. */
START_TEST(no_film_outruns_free_fall)
{
    uint64_t seed = seed_of(_i);
    scatter_ground(&seed);
    double highest = -INFINITY, lowest = INFINITY;
    FOR_EACH_CELL (ground.grid, i, j) {
        const tw_sample cell = ground.at[j][i];
        if (cell.depth > 0)
            highest = fmax(highest, cell.bed + cell.depth);
        if (cell.bed != TW_MISSING_BED)
            lowest = fmin(lowest, cell.bed);
    }
    tw_method method = default_method(order_of(_i));
    method.precision = is_single(_i) ? TW_SINGLE_PRECISION : TW_DOUBLE_PRECISION;
    if (random_below(&seed, 2))
        method.sides[TW_WEST].kind = method.sides[TW_EAST].kind = TW_PERIODIC;
    if (random_below(&seed, 2))
        method.sides[TW_SOUTH].kind = method.sides[TW_NORTH].kind = TW_PERIODIC;
    tw_model model;
    start_model(&model, ground.grid, method, ground_at);
    while (model.steps < 2000)
        step_model(&model, INFINITY);
    const tw_axis *axis = model.grid.axis;
    const double share = recorded_speed(&model, 0, 0, axis[TW_X].cells, axis[TW_Y].cells) /
                         sqrt(2 * GRAVITY * (highest - lowest));
    ck_assert_msg(share > 0 && share <= 1.5, "max_speed is %.3g times that of free fall", share);
    tw_model_free(&model);
}
END_TEST

/* Without friction, nothing else would slow it. */
START_TEST(a_current_in_a_pit_comes_to_rest)
{
    ground.grid = tw_grid_2d(3, 3, 2, 3);
    FOR_EACH_CELL (ground.grid, i, j)
        ground.at[j][i] = (tw_sample){.bed = 1.2 + i + j};
    ground.at[1][1] = (tw_sample){.depth = 1, .q = {0.5, -1}};
    tw_method method = default_method(order_of(_i));
    method.precision = is_single(_i) ? TW_SINGLE_PRECISION : TW_DOUBLE_PRECISION;
    tw_model model;
    start_model(&model, ground.grid, method, ground_at);
    run_model(&model, 60);
    const tw_sample pit = tw_model_get(&model, 1, 1);
    ck_assert_double_eq(pit.depth, 1);
    ck_assert_double_le(hypot(pit.q[TW_X], pit.q[TW_Y]), 1e-6);
    tw_model_free(&model);
}
END_TEST

enum { STREET = 8 }; /* cells, along the wall and away from it */

typedef enum { MIRROR, SIDE, MISSING_CELLS } wall_kind;

/* The fastest film in the two lines of cells beside a wall that lies across AXIS. */
static double film_beside(wall_kind wall, int trial, double bed[STREET][STREET], int axis,
                          bool is_wall_first)
{
    const int behind = wall == SIDE ? 0 : STREET, across = STREET + behind;
    const int cells[2] = {axis == TW_X ? across : STREET, axis == TW_X ? STREET : across};
    ground.grid = tw_grid_2d(cells[TW_X], cells[TW_Y], 2, 2);
    FOR_EACH_CELL (ground.grid, i, j) {
        const int place = axis == TW_X ? i : j, along = axis == TW_X ? j : i;
        const int away = is_wall_first ? place - behind : STREET - 1 - place;
        ground.at[j][i] = (tw_sample){.bed = away >= 0        ? bed[along][away]
                                             : wall == MIRROR ? bed[along][-1 - away]
                                                              : TW_MISSING_BED};
    }
    loaded got;
    run_ground(&got, trial, "rain = 70\nmanning = 0.03\nend = 600");
    const int first = is_wall_first ? behind : STREET - 2;
    const double speed = axis == TW_X ? recorded_speed(&got.setup.model, first, 0, 2, STREET)
                                      : recorded_speed(&got.setup.model, 0, first, STREET, 2);
    free_case(&got);
    return speed;
}

/* A wall acts as the mirror image of the ground would. */
START_TEST(a_wall_does_not_hasten_rain_off_a_roof)
{
    uint64_t seed = seed_of(_i);
    const int gap = _i / VARIANTS % 2, width = 1 + random_below(&seed, 3);
    const double height = random_between(&seed, 3, 15), pitch = random_between(&seed, -1, 1);
    const double fall = random_between(&seed, 0.02, 0.2);
    double bed[STREET][STREET];
    for (int along = 0; along < STREET; along++)
        for (int away = 0; away < STREET; away++)
            bed[along][away] = fall * along + random_between(&seed, 0, 0.02) +
                               (away >= gap && away < gap + width ? height + pitch * away : 0);
    const int axis = random_below(&seed, 2);
    const bool is_wall_first = random_below(&seed, 2);
    const double allowed = film_beside(MIRROR, _i, bed, axis, is_wall_first);
    for (wall_kind wall = SIDE; wall <= MISSING_CELLS; wall++) {
        const double speed = film_beside(wall, _i, bed, axis, is_wall_first);
        ck_assert_msg(speed > 0 && speed <= 1.1 * allowed,
                      "a film reaches %.3g m/s beside the wall, and %.3g m/s without it", speed,
                      allowed);
    }
}
END_TEST

/* The falls on the two sides of a wall one cell thick pull alike. So its film is no faster than
 * Manning's law allows for the slope along the wall, and the unevenness of the ground. */
START_TEST(rain_on_a_thin_wall_keeps_to_mannings_speed)
{
    uint64_t seed = seed_of(_i);
    const double height = random_between(&seed, 1, 15), fall = random_between(&seed, 0.02, 0.2);
    const double noise = 0.02, spacing = 2;
    const int axis = random_below(&seed, 2), wall = STREET / 2;
    ground.grid = tw_grid_2d(STREET, STREET, spacing, spacing);
    FOR_EACH_CELL (ground.grid, i, j) {
        const int across = axis == TW_X ? i : j, along = axis == TW_X ? j : i;
        ground.at[j][i] = (tw_sample){.bed = fall * along + random_between(&seed, 0, noise) +
                                             (across == wall ? height : 0)};
    }
    loaded got;
    run_ground(&got, _i, "rain = 70\nmanning = 0.03\nend = 300");
    tw_model *model = &got.setup.model;
    const double speed = axis == TW_X ? recorded_speed(model, wall, 0, 1, STREET)
                                      : recorded_speed(model, 0, wall, STREET, 1);
    double depth = 0;
    FOR_EACH_CELL (model->grid, i, j)
        if ((axis == TW_X ? i : j) == wall)
            depth = fmax(depth, tw_model_get(model, i, j).depth);
    const double allowed = cbrt(depth * depth) * sqrt((fall + 2 * noise) / spacing) / 0.03;
    ck_assert_msg(speed > 0 && speed <= allowed, "the film reaches %.3g m/s, over %.3g m/s", speed,
                  allowed);
    free_case(&got);
}
END_TEST

void add_rough_tests(Suite *suite)
{
    TCase *group = add_group(suite, "rough");
    const int trials = VARIANTS * (seeds_asked() > 0 ? seeds_asked() : 1);
    tcase_add_loop_test(group, a_rough_river_settles, 0, trials * (int)TW_COUNT(rivers));
    tcase_add_test(group, records_do_not_jolt_a_steady_river);
    tcase_add_loop_test(group, the_fan_below_a_breach_is_smooth, 0, VARIANTS);
    tcase_add_loop_test(group, no_film_outruns_free_fall, 0, 16 * trials);
    tcase_add_loop_test(group, a_current_in_a_pit_comes_to_rest, 0, VARIANTS);
    tcase_add_loop_test(group, a_wall_does_not_hasten_rain_off_a_roof, 0, 4 * trials);
    tcase_add_loop_test(group, rain_on_a_thin_wall_keeps_to_mannings_speed, 0, 2 * trials);
}
