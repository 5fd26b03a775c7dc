/* Properties of every boundary, on random beds that are rough right up to the edge.
 *
 * A trial is a row of a test's table, a method and a seed. Half of the seeds put the edge askew to
 * the grid, beside missing cells. THALWEG_SEEDS asks for that many trials of each row, on larger
 * beds and for longer. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#include <float.h>
#include <stdio.h>

static const double CELL = 10, SKEW = 0.4;

typedef enum { HDR_STABLE, HSR = 4, SUBSONIC, SUBSONIC_2, METHOD_COUNT } method_id;

static const char *const methods[METHOD_COUNT] = {
    "order = 1",
    "order = 2\nprecision = single",
    "order = 2",
    "order = 1\nprecision = single",
    [HSR] = "scheme = hsr",
    [SUBSONIC] = "scheme = subsonic\norder = 1",
    [SUBSONIC_2] = "scheme = subsonic\norder = 2",
};

/* The short set tries each row of a table with this many methods. */
enum { SHORT_ROUNDS = 2 };

/* What lies at the two ends of a reach and along its banks, and any further lines. */
typedef struct {
    const char *upstream, *downstream, *banks, *more;
} edges;

/* The bed is -slope x - depth, plus white noise. */
typedef struct {
    double depth, slope, relief;
    double ripple; /* of the still water at level 0; negative for a dry start */
} ground;

typedef struct {
    const edges *rules;
    int method;
    uint64_t seed;
    double length, width, angle, duration; /* the last is a factor */
    ground shape;
    char name[256];
} trial;

static trial now; /* a formula takes no context */

static bool has_weir(const edges *rules)
{
    return strncmp(rules->more, "weir", 4) == 0;
}

/* The methods go from FIRST to before END, in turn. Returns false if none of them takes the row. */
static bool begin_trial(int number, const edges *table, int rows, int first, int end)
{
    const bool is_long = seeds_asked() > 0;
    const int row = number % rows, round = number / rows;
    const int count = (has_weir(&table[row]) ? HSR : end) - first;
    if (count <= 0)
        return false;
    const int skew = (row + round + (count % 2 ? 0 : round / count)) % 2;
    now = (trial){.rules = &table[row],
                  .method = first + (SHORT_ROUNDS * row + round) % count,
                  .seed = 2 * (uint64_t)number + (uint64_t)skew,
                  .length = CELL * (is_long ? 24 : 14),
                  .width = CELL * (is_long ? 10 : 7),
                  .angle = skew * SKEW,
                  .duration = is_long ? 3 : 1};
    return true;
}

#define BEGIN_TRIAL(number, table, first, end) \
    begin_trial(number, table, (int)TW_COUNT(table), first, end)

/* One of the seed's random choices. */
static bool is_chosen(int choice)
{
    return (now.seed * UINT64_C(0x9e3779b97f4a7c15)) >> (63 - choice) & 1;
}

/* The same for a cell whenever it is asked for. */
static double noise_at(double x, double y, uint64_t stream)
{
    uint64_t seed =
        ((now.seed * 4 + stream) << 20) + (uint64_t)(x / CELL) * 1024 + (uint64_t)(y / CELL);
    for (int k = 0; k < 3; k++) {
        random_between(&seed, 0, 1);
        seed ^= seed >> 29;
    }
    return random_between(&seed, -1, 1);
}

/* On the map, from distances along the reach and across it. */
static tw_point place_of(double along, double across)
{
    const double c = cos(now.angle), s = sin(now.angle);
    return (tw_point){{now.width * s + along * c - across * s, along * s + across * c}};
}

static tw_sample rough_reach(double x, double y)
{
    const double c = cos(now.angle), s = sin(now.angle), east = x - now.width * s;
    const double along = east * c + y * s, across = y * c - east * s;
    if (along < 0 || along > now.length || across < 0 || across > now.width)
        return (tw_sample){.bed = TW_MISSING_BED};
    const ground *shape = &now.shape;
    const double bed =
        shape->relief * noise_at(x, y, 0) - shape->depth + shape->slope * (now.length - along);
    const bool is_wet = bed < 0 && shape->ripple >= 0;
    return (tw_sample){.bed = bed,
                       .depth = is_wet ? fmax(0, shape->ripple * noise_at(x, y, 1) - bed) : 0};
}

/* A line across the reach, as a setting gives it. */
static void print_line(char *text, size_t size, double along)
{
    const tw_point from = place_of(along, -CELL), to = place_of(along, now.width + CELL);
    const int used =
        snprintf(text, size, "%.3f,%.3f,%.3f,%.3f", from.at[0], from.at[1], to.at[0], to.at[1]);
    ck_assert(used > 0 && (size_t)used < size);
}

static void load_trial(loaded *got, ground shape, double manning)
{
    const edges *rules = now.rules;
    now.shape = shape;
    const double nx = place_of(now.length, 0).at[0], ny = place_of(now.length, now.width).at[1];
    write_terrain("dem.nc", tw_grid_2d((int)ceil(nx / CELL), (int)ceil(ny / CELL), CELL, CELL),
                  rough_reach);
    char lines[3][64];
    for (int k = 0; k < 3; k++)
        print_line(lines[k], sizeof lines[k], k * now.length / 2);
    char weir[96] = "";
    if (has_weir(rules))
        ck_assert_int_lt(snprintf(weir, sizeof weir, "weir = %s%s", lines[1], rules->more + 4),
                         sizeof weir);
    LOAD_LINES(got,
               "boundary = %s\nboundary = %s@%s\nboundary = %s@%s\n%s\nmanning = %g\nend = 1e6\n%s",
               rules->banks, rules->upstream, lines[0], rules->downstream, lines[2],
               has_weir(rules) ? weir : rules->more, manning, methods[now.method]);
    ck_assert_msg(got->status == THALWEG_OK, "%s", got->error.message);
    ck_assert_int_lt(snprintf(now.name, sizeof now.name,
                              "%s to %s between %s, %s; method %d, seed %d", rules->upstream,
                              rules->downstream, rules->banks, rules->more, now.method,
                              (int)now.seed),
                     sizeof now.name);
}

#define ASSERT_AT_MOST(value, most)                                                               \
    do {                                                                                          \
        const double value_ = (value), most_ = (most);                                            \
        ck_assert_msg(value_ <= most_, "%s: %s is %g, over %g", now.name, #value, value_, most_); \
    } while (0)

/* Each of these can hold still water at level 0. */
static const edges lakes[] = {
    {"wall", "wall", "wall", ""},
    {"open", "open", "open", ""},
    {"level:0", "wall", "wall", ""},
    {"level:0", "level:0", "level:0", ""},
    {"level:0", "open", "open", ""},
    {"discharge:0", "rating:rating.csv", "wall", ""},
    {"supercritical:late.csv,0.1", "level:0", "open", ""},
    {"level:0", "level:0", "wall", "weir:-0.5"},
};

/* At order 2, subsonic stirs up some rough lakes even between periodic sides. */
static void load_lake(loaded *got, int number, double ripple)
{
    ck_assert(BEGIN_TRIAL(number, lakes, HDR_STABLE, SUBSONIC_2));
    write_text("rating.csv", "level,discharge\n0,0\n0.01,100\n");
    write_text("late.csv", "0,0\n1e5,0\n1e6,100\n");
    const bool has_islands = is_chosen(0), has_friction = is_chosen(1);
    const ground shape = {has_islands ? 1.5 : 3, 0.004, has_islands ? 1.5 : 1.8, ripple};
    load_trial(got, shape, has_friction ? 0.02 : 0);
}

START_TEST(still_water_stays_still)
{
    loaded got;
    load_lake(&got, _i, 1e-15);
    tw_model *model = &got.setup.model;
    while ((double)model->steps < 2000 * now.duration)
        step_model(model, INFINITY);
    /* In single precision, rounding a depth of 5 m is a fall that can drive so fast a current. */
    const double rounding = sqrt(2 * GRAVITY * 5 * FLT_EPSILON / 2);
    ASSERT_AT_MOST(largest_speed(model),
                   model->method.precision == TW_SINGLE_PRECISION ? rounding : 1e-11);
    free_case(&got);
}
END_TEST

/* Over that of still water at level 0. */
static double wave_energy(const tw_model *model)
{
    double sum = 0;
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = tw_model_get(model, i, j);
        if (cell.bed == TW_MISSING_BED)
            continue;
        sum += GRAVITY * (pow(cell.bed + cell.depth, 2) - pow(fmax(0, cell.bed), 2)) / 2;
        if (cell.depth > 0)
            sum += (pow(cell.q[TW_X], 2) + pow(cell.q[TW_Y], 2)) / (2 * cell.depth);
    }
    return sum;
}

START_TEST(a_ripple_loses_energy)
{
    loaded got;
    load_lake(&got, _i, 0.02);
    tw_model *model = &got.setup.model;
    const double first = wave_energy(model);
    double most = 0;
    for (int k = 1; k <= 50 * now.duration; k++) {
        run_model(model, 20 * k);
        most = fmax(most, wave_energy(model));
    }
    ASSERT_AT_MOST(most / first, 1);
    ASSERT_AT_MOST(wave_energy(model) / first, 0.25);
    free_case(&got);
}
END_TEST

/* The lowest bed is at -15 m. */
static const edges outlets[] = {
    {"depth:0", "depth:0", "depth:0", "rain = 50"},
    {"level:-16", "level:-16", "level:-16", "rain = 50"},
    {"open", "open", "open", "rain = 50"},
    {"normal:0.01", "rating:rating.csv", "normal:0.001", "rain = 50"},
};

START_TEST(an_outlet_lets_nothing_in)
{
    ck_assert(BEGIN_TRIAL(_i, outlets, HDR_STABLE, METHOD_COUNT));
    write_text("rating.csv", "level,discharge\n-15,0\n15,1\n");
    loaded got;
    load_trial(&got, (ground){0, 0, is_chosen(0) ? 15 : 0.1, -1}, 0.05);
    run_model(&got.setup.model, 900 * now.duration);
    const tw_exchange total = tw_budget_total(&got.setup.model.physics.budget);
    ASSERT_AT_MOST(total.in / volumes_of(&got, "rain").in - 1, 1e-14);
    ck_assert_double_gt(total.out, 0);
    free_case(&got);
}
END_TEST

/* The bed falls by 0.005 to 0, so these are about 1 m deep. */
static const edges rivers[] = {
    {"discharge:150", "level:1", "wall", ""},
    {"discharge:150", "depth:0", "wall", ""},
    {"discharge:150", "depth:1", "wall", ""},
    {"discharge:150", "normal:0.005", "wall", ""},
    {"discharge:150", "rating:rating.csv", "wall", ""},
    {"discharge:150", "open", "wall", ""},
    {"discharge:20", "open", "wall", "level = 2"},
    {"level:2", "normal:0.005", "wall", ""},
    {"level:2", "level:1", "wall", ""},
    {"depth:1", "rating:rating.csv", "wall", ""},
    {"supercritical:150,0.25", "level:1", "wall", ""},
    {"discharge:150", "level:1", "wall", "weir:1.2"},
};

/* The most that any depth moves in a span of time. */
static double swing(tw_model *model, double span)
{
    const tw_grid *grid = &model->grid;
    const size_t nx = (size_t)grid->axis[TW_X].cells;
    double *first = calloc(nx * (size_t)grid->axis[TW_Y].cells, sizeof *first), most = 0;
    ck_assert_ptr_nonnull(first);
    FOR_EACH_CELL (*grid, i, j)
        first[j * nx + i] = tw_model_get(model, i, j).depth;
    for (const double end = model->time + span; model->time < end;) {
        step_model(model, INFINITY);
        FOR_EACH_CELL (*grid, i, j)
            most = fmax(most, fabs(tw_model_get(model, i, j).depth - first[j * nx + i]));
    }
    free(first);
    return most;
}

START_TEST(a_constant_inflow_settles)
{
    if (!BEGIN_TRIAL(_i, rivers, HDR_STABLE, SUBSONIC))
        return;
    write_text("rating.csv", "level,discharge\n0,0\n1,50\n1.02,500\n");
    loaded got;
    load_trial(&got, (ground){0, 0.005, 0.3, -1}, 0.04);
    tw_model *model = &got.setup.model;
    /* A reach that starts full has to drain first. */
    run_model(model, (strstr(now.rules->more, "level") ? 6000 : 2000) * now.duration);
    ASSERT_AT_MOST(swing(model, 200), model->method.order == 1 ? 1e-3 : 0.02);
    free_case(&got);
}
END_TEST

/* The tide falls below the whole bed, and then rises to 1 m and stays. */
static const edges coasts[] = {
    {"wall", "level:tide.csv", "wall", ""},
    {"discharge:3", "level:tide.csv", "wall", ""},
    {"level:tide.csv", "level:tide.csv", "level:tide.csv", ""},
    {"wall", "level:tide.csv", "open", ""},
    {"wall", "level:tide.csv", "wall", "weir:-1"},
};

/* Means over a span of time, which leave a seiche out. */
typedef struct {
    double departure; /* of any cell from the level */
    double current;
} calm;

static calm calm_about(tw_model *model, double level, double span)
{
    enum { SAMPLES = 200 };
    const tw_grid *grid = &model->grid;
    const size_t nx = (size_t)grid->axis[TW_X].cells, cells = nx * (size_t)grid->axis[TW_Y].cells;
    double(*means)[3] = calloc(cells, sizeof *means);
    ck_assert_ptr_nonnull(means);
    for (int k = 0; k < SAMPLES; k++) {
        run_model(model, model->time + span / SAMPLES);
        const double weight = 2 * pow(sin(M_PI * k / SAMPLES), 2) / SAMPLES;
        FOR_EACH_CELL (*grid, i, j) {
            const tw_sample cell = tw_model_get(model, i, j);
            if (cell.bed == TW_MISSING_BED)
                continue;
            means[j * nx + i][0] += weight * (cell.bed + cell.depth - level);
            means[j * nx + i][1] += weight * cell.q[TW_X] / (level - cell.bed);
            means[j * nx + i][2] += weight * cell.q[TW_Y] / (level - cell.bed);
        }
    }
    calm most = {0, 0};
    for (size_t k = 0; k < cells; k++)
        most = (calm){fmax(most.departure, fabs(means[k][0])),
                      fmax(most.current, hypot(means[k][1], means[k][2]))};
    free(means);
    return most;
}

START_TEST(a_raised_level_is_followed)
{
    ck_assert(BEGIN_TRIAL(_i, coasts, HDR_STABLE, METHOD_COUNT));
    write_text("tide.csv", "0,0\n100,-4\n300,-4\n1300,1\n1e6,1\n");
    loaded got;
    load_trial(&got, (ground){2.5, 0.004, 0.7, 0}, 0.03);
    run_model(&got.setup.model, 1300 + 300 * now.duration);
    const calm sea = calm_about(&got.setup.model, 1, 400 * now.duration);
    ASSERT_AT_MOST(sea.departure, 0.01);
    ASSERT_AT_MOST(sea.current, 0.2);
    free_case(&got);
}
END_TEST

void add_rough_edge_tests(Suite *suite)
{
    TCase *group = add_group(suite, "rough_edge");
    const int rounds = seeds_asked() > 0 ? seeds_asked() : SHORT_ROUNDS;
    tcase_add_loop_test(group, still_water_stays_still, 0, rounds * (int)TW_COUNT(lakes));
    tcase_add_loop_test(group, a_ripple_loses_energy, 0, rounds * (int)TW_COUNT(lakes));
    tcase_add_loop_test(group, an_outlet_lets_nothing_in, 0, rounds * (int)TW_COUNT(outlets));
    tcase_add_loop_test(group, a_constant_inflow_settles, 0, rounds * (int)TW_COUNT(rivers));
    tcase_add_loop_test(group, a_raised_level_is_followed, 0, rounds * (int)TW_COUNT(coasts));
}
