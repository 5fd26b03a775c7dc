/* One step of the vector kernel against one of the scalar reference, on random states. */
#include "support/models.h"
#include "support/reference.h"
#include "unit.h"

/* Of the depth and the discharge near a cell. The kernel's cube root is good to 1e-13, and friction
 * takes its seventh power. */
static const double DOUBLE_BOUND = 1e-12, FLOAT_BOUND = 2e-5;

/* In seconds: the step on a grid that is dry, or nearly so. */
static const double UNTIL = 100;

enum { MOST_CELLS = 2 * TW_TILE_WIDTH * TW_TILE_HEIGHT };

#define RANDOM(low, high) random_between(seed, low, high)

/* Uniform in the logarithm. */
static double random_size(uint64_t *seed, double low, double high)
{
    return exp(RANDOM(log(low), log(high)));
}

/* A cell's place, in cells, with two numbers in [0, 1) that the whole state shares. */
typedef struct {
    double x, y, shared[2];
} place;

typedef tw_sample state_fn(place at, uint64_t *seed);

/* Each draw has a statement of its own, since C leaves the order within one open. */
static tw_sample moving(tw_sample cell, double u, double v, double noise, uint64_t *seed)
{
    cell.depth *= 1 + RANDOM(-noise, noise);
    cell.q[TW_X] = cell.depth * (u + RANDOM(-noise, noise) * sqrt(GRAVITY * cell.depth));
    cell.q[TW_Y] = cell.depth * (v + RANDOM(-noise, noise) * sqrt(GRAVITY * cell.depth));
    cell.roughness *= RANDOM(0.5, 1.5);
    return cell;
}

/* Dry cells, films and cliffs, in slow and fast water. */
static tw_sample wild(place at, uint64_t *seed)
{
    tw_sample cell = {.roughness = at.shared[0] < 0.5 ? 0 : 0.05};
    cell.bed = random_size(seed, 0.01, 3);
    const double kind = RANDOM(0, 1);
    if (kind > 0.15)
        cell.depth = kind < 0.35 ? random_size(seed, 1e-11, 0.03) : random_size(seed, 0.03, 2);
    const double speed = random_size(seed, 0.1, 6), angle = RANDOM(0, 2 * M_PI);
    return moving(cell, speed * cos(angle), speed * sin(angle), 0, seed);
}

/* Channels askew to the grid, under a level surface, with the velocity of Manning's law. */
static tw_sample river(place at, uint64_t *seed)
{
    const double angle = 2 * M_PI * at.shared[0];
    const double bed = 0.55 * (1 + sin(0.7 * (at.y * cos(angle) - at.x * sin(angle))));
    const tw_sample cell = {.bed = bed, .depth = fmax(0, 1 - bed), .roughness = 0.03};
    const double speed = 4 * at.shared[1] * pow(cell.depth, 2.0 / 3);
    return moving(cell, speed * cos(angle), speed * sin(angle), 0.02, seed);
}

/* Small waves, in depths from a millimetre to metres. */
static tw_sample lake(place at, uint64_t *seed)
{
    const double level = 3 * pow(1e-3, at.shared[0]);
    const double bed = 0.6 * level * (1 + sin(0.3 * at.x) * cos(0.4 * at.y));
    const tw_sample cell = {.bed = bed, .depth = fmax(0, level - bed), .roughness = 0.02};
    const double speed = 0.6 * at.shared[1] * sqrt(GRAVITY * cell.depth);
    return moving(cell, speed * sin(0.05 * at.y), speed * cos(0.05 * at.x), 0.004, seed);
}

/* Pools, each of which spills over a crest at about critical flow. */
static tw_sample crest(place at, uint64_t *seed)
{
    const double top = RANDOM(0.05, 0.4), q = top * sqrt(GRAVITY * top) * RANDOM(0.5, 1.2);
    const bool is_crest = fmod(at.x + floor(at.y / 3), 3) == 0;
    const tw_sample cell = {.bed = is_crest, .depth = is_crest ? top : 1 + 1.5 * top};
    return moving(cell, q / cell.depth, (at.shared[0] - 0.5) * q / cell.depth, 0.05, seed);
}

/* Hydraulic jumps across a flow along y. */
static tw_sample jump(place at, uint64_t *seed)
{
    const double q = at.shared[0] < 0.5 ? 1.2 : -1.2;
    const tw_sample cell = {.bed = RANDOM(0, 0.1),
                            .depth = fmod(at.y + floor(at.x / 5), 6) < 3 ? 0.25 : 0.95,
                            .roughness = 0.01};
    return moving(cell, 0, q / cell.depth, 0.1, seed);
}

/* Nearly one discharge and one head along x, on either side of critical flow. */
static tw_sample nearly_steady(place at, uint64_t *seed)
{
    const double q = sqrt(GRAVITY) * (0.2 + fmod(0.13 * at.y + 2 * at.shared[0], 2));
    const double h = 1 + RANDOM(-0.3, 0.3) * at.shared[1];
    const tw_sample cell = {.bed = -h - q * q / (2 * GRAVITY * h * h), .depth = h};
    return moving(cell, q / h, 0, 0.005, seed);
}

/* A rough sheet on a slope, which loses many depths of head in a cell. */
static tw_sample sheet(place at, uint64_t *seed)
{
    const double bed = 0.3 * sin(0.2 * at.x) + 0.2 * sin(0.3 * at.y) + RANDOM(0, 0.005);
    const tw_sample cell = {.bed = bed, .depth = 0.002 + 0.02 * at.shared[0], .roughness = 0.06};
    return moving(cell, -0.2 * cos(0.2 * at.x), -0.2 * cos(0.3 * at.y), 0.2, seed);
}

/* Films that start from rest on steep ground, so that the step is halved. */
static tw_sample slide(place at, uint64_t *seed)
{
    tw_sample cell = {.bed = (sin(0.5 * at.x) + sin(0.6 * at.y)) * at.shared[0]};
    cell.depth = random_size(seed, 0.002, 0.05);
    return moving(cell, 0, 0, 0.1, seed);
}

/* Blocks of still water on flat, dry ground, where jumps and steps are exactly zero. */
static tw_sample dam(place at, uint64_t *seed)
{
    const bool is_wet = fmod(at.x, 9) < 4 && fmod(at.y, 8) < 4;
    return moving((tw_sample){.depth = is_wet ? 0.1 + at.shared[0] : 0}, 0, 0, 0, seed);
}

static const struct {
    const char *name;
    state_fn *fill;
} kinds[] = {{"wild", wild},   {"river", river}, {"lake", lake},
             {"crest", crest}, {"jump", jump},   {"sheet", sheet},
             {"slide", slide}, {"dam", dam},     {"nearly steady", nearly_steady}};

typedef struct {
    int nx, ny; /* ny is 0 in 1D */
    double dx, dy;
    bool periodic[2];
    double missing; /* the share of the cells */
    double cfl;
    int states;
} layout;

static const layout layouts[] = {
    {TW_TILE_WIDTH + 5, TW_TILE_HEIGHT + 3, 1, 1.3, {true, true}, 0, 0.9, 1},
    {TW_TILE_WIDTH + 1, TW_TILE_HEIGHT + 1, 2, 0.7, {false, false}, 0.03, 0.9, 1},
    {13, 11, 1, 1, {true, true}, 0.1, 0.9, 6},
    {16, 9, 0.5, 3, {true, false}, 0, 1, 6},
    {7, 18, 5, 4, {false, true}, 0.2, 0.9, 6},
    {1, 20, 1, 1, {false, false}, 0, 0.9, 2},
    {9, 8, 1, 1, {false, false}, 0, 1.6, 4}, /* long enough to make depths negative */
    {2, 2, 1, 2, {true, true}, 0, 0.9, 2},
    {2 * TW_TILE_WIDTH + 3, 0, 1, 1, {false, false}, 0.03, 0.45, 2},
    {37, 0, 2, 1, {true, false}, 0, 0.9, 4},
};

static void fill(const layout *shape, const tw_grid *grid, state_fn *kind, uint64_t *seed,
                 tw_sample *cells)
{
    place at;
    for (size_t k = 0; k < TW_COUNT(at.shared); k++)
        at.shared[k] = RANDOM(0, 1);
    FOR_EACH_CELL (*grid, i, j) {
        at.x = i;
        at.y = j;
        tw_sample cell = kind(at, seed);
        if (grid->dimensions == 1)
            cell.q[TW_Y] = 0;
        if (cell.depth <= TW_DRY_DEPTH)
            cell.q[TW_X] = cell.q[TW_Y] = 0;
        if (RANDOM(0, 1) < shape->missing)
            cell = (tw_sample){.bed = TW_MISSING_BED};
        cells[j * shape->nx + i] = cell;
    }
}

static void start(tw_model *model, const reference_setup *setup, tw_method method,
                  const tw_sample *cells)
{
    for (int side = 0; side < TW_SIDES; side++)
        if (setup->periodic[tw_side_axis(side)])
            method.sides[side].kind = TW_PERIODIC;
    create_model(model, setup->grid, method);
    FOR_EACH_CELL (setup->grid, i, j)
        tw_model_put(model, i, j, cells[j * setup->grid.axis[TW_X].cells + i]);
    if (setup->is_rougher_when_shallow) {
        thalweg_error error;
        const tw_roughness law = tw_roughness_between(3, 1, 0.01, 0.5);
        ASSERT_OK(tw_terrain_vary_roughness_with_depth(&model->terrain, &error));
        tw_field_fill(&model->grid, model->terrain.roughness.gain, law.gain);
        tw_field_fill(&model->grid, model->terrain.roughness.intercept, law.intercept);
        tw_field_fill(&model->grid, model->terrain.roughness.slope, law.slope);
    }
    tw_model_start(model);
}

typedef struct {
    double depth, speed;
} scale;

/* The greatest depth and wave speed within REACH cells, so that a film is held to its own size. */
static scale scale_near(const tw_grid *grid, const tw_sample *cells, int i, int j, int reach)
{
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    scale most = {TW_DRY_DEPTH, 0};
    for (int y = j - reach; y <= j + reach; y++) {
        for (int x = i - reach; x <= i + reach; x++) {
            const tw_sample near = cells[(y + reach * ny) % ny * nx + (x + reach * nx) % nx];
            const double h = fmax(near.depth, TW_DRY_DEPTH);
            const double flow = fabs(near.q[TW_X]) + fabs(near.q[TW_Y]);
            most = (scale){fmax(most.depth, h), fmax(most.speed, flow / h + sqrt(GRAVITY * h))};
        }
    }
    return most;
}

/* What the reference makes of a state. */
typedef struct {
    tw_sample cells[MOST_CELLS];
    scale scales[MOST_CELLS];
    int halvings;
} outcome;

static void predict(outcome *wanted, const reference_setup *setup, const tw_sample *cells,
                    double rate)
{
    const tw_grid *grid = &setup->grid;
    /* The model finds its rate in floats, in either precision. */
    ck_assert_double_le(fabs(rate - reference_rate(setup, cells)), 1e-6 * rate);
    for (wanted->halvings = 0;; wanted->halvings++) {
        ck_assert_int_lt(wanted->halvings, 30);
        memcpy(wanted->cells, cells, tw_window_cells(tw_grid_window(grid)) * sizeof *cells);
        const double dt = ldexp(fmin(setup->cfl / rate, UNTIL), -wanted->halvings);
        if (reference_step(setup, wanted->cells, dt, rate))
            break;
    }
    FOR_EACH_CELL (*grid, i, j)
        wanted->scales[j * grid->axis[TW_X].cells + i] =
            scale_near(grid, cells, i, j, setup->order);
}

static void compare(const tw_model *model, const outcome *wanted, const char *name)
{
    const int nx = model->grid.axis[TW_X].cells;
    static const char *const precisions[TW_PRECISIONS] = {"double", "single", "full"};
    const tw_method *method = &model->method;
    ck_assert_int_eq(model->repeated_steps, wanted->halvings);
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample got = tw_model_get(model, i, j), want = wanted->cells[j * nx + i];
        const scale size = wanted->scales[j * nx + i];
        const double in_q = fabs(got.q[TW_X] - want.q[TW_X]) + fabs(got.q[TW_Y] - want.q[TW_Y]);
        const double gap = (fabs(got.depth - want.depth) + in_q / size.speed) / size.depth;
        if (isnan(gap) ||
            gap > (method->precision == TW_FULL_PRECISION ? DOUBLE_BOUND : FLOAT_BOUND))
            ck_abort_msg("%s, order %d, %s, %s: cell (%d, %d) of %d by %d is off by %.2g", name,
                         method->order, method->simd.name, precisions[method->precision], i, j, nx,
                         model->grid.axis[TW_Y].cells, gap);
    }
}

/* In each precision, with each instruction set that this processor has. */
static void check_state(const reference_setup *setup, const tw_sample *cells, const char *name)
{
    static const char *const sets[] = {"baseline", "avx2", "avx512"};
    static outcome wanted;
    tw_method method = default_method(setup->order);
    method.cfl = setup->cfl;
    for (size_t k = 0; k < TW_PRECISIONS * TW_COUNT(sets); k++) {
        thalweg_error error;
        if (tw_simd_choose(sets[k / TW_PRECISIONS], &method.simd, &error) != THALWEG_OK)
            continue;
        method.precision = (int)(k % TW_PRECISIONS);
        tw_model model;
        start(&model, setup, method, cells);
        if (k == 0)
            predict(&wanted, setup, cells, model.crossing_rate);
        step_model(&model, UNTIL);
        compare(&model, &wanted, name);
        tw_model_free(&model);
    }
}

START_TEST(a_step_is_that_of_the_manual)
{
    static tw_sample cells[MOST_CELLS];
    const int order = 1 + _i % 2, kind = _i / 2;
    uint64_t seed = (uint64_t)_i + 1;
    for (size_t k = 0; k < TW_COUNT(layouts); k++) {
        const layout *shape = &layouts[k];
        const tw_grid grid = shape->ny > 0 ? tw_grid_2d(shape->nx, shape->ny, shape->dx, shape->dy)
                                           : tw_grid_1d(shape->nx, shape->dx);
        reference_setup setup = {
            grid, {shape->periodic[TW_X], shape->periodic[TW_Y]}, order, .cfl = shape->cfl};
        ck_assert_uint_le(tw_window_cells(tw_grid_window(&grid)), MOST_CELLS);
        for (int state = 0; state < shape->states; state++) {
            setup.is_rougher_when_shallow = state == 5;
            fill(shape, &grid, kinds[kind].fill, &seed, cells);
            check_state(&setup, cells, kinds[kind].name);
        }
    }
}
END_TEST

void add_kernel_tests(Suite *suite)
{
    TCase *group = add_group(suite, "kernel");
    tcase_add_loop_test(group, a_step_is_that_of_the_manual, 0, 2 * (int)TW_COUNT(kinds));
}
