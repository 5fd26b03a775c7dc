/* The public model, as a program that embeds it would use it. */
#include "support/cases.h"
#include "unit.h"

#include <thalweg/model.h>

#include <pthread.h>

enum { NX = 37, NY = 5, CELLS = NX * NY };

static const double SLOPE = 0.002, MANNING = 0.03;

/* A plane that falls to the east, with its last row missing. SETTINGS end in NULL. */
static thalweg_case *plane_case(const char *const *settings)
{
    thalweg_error error;
    thalweg_case *study = NULL;
    double bed[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        bed[cell] = cell >= CELLS - NX ? NAN : SLOPE * 10 * (NX - cell % NX);
    ASSERT_OK(thalweg_case_from_grid(&(thalweg_grid){2, NX, NY, 10, 5, 105, 2.5}, &study, &error));
    ASSERT_OK(thalweg_case_set_field(study, "terrain", bed, CELLS, &error));
    ASSERT_OK(thalweg_case_set(study, "manning", tw_number_text(MANNING).text, &error));
    for (; *settings; settings += 2)
        ASSERT_OK(thalweg_case_set(study, settings[0], settings[1], &error));
    return study;
}

static thalweg_model *open_plane(const char *const *settings)
{
    thalweg_error error;
    thalweg_case *study = plane_case(settings);
    thalweg_model *model = NULL;
    ASSERT_OK(thalweg_model_open(study, NULL, &model, &error));
    thalweg_case_free(study);
    return model;
}

#define PLANE(...) open_plane((const char *const[]){__VA_ARGS__, NULL})

#define ASSERT_REFUSED(call, part)                 \
    do {                                           \
        ck_assert_int_eq(call, THALWEG_BAD_INPUT); \
        ASSERT_CONTAINS(error.message, part);      \
    } while (0)

typedef struct {
    double at[CELLS];
} georef;

static georef map_of(thalweg_model *model, const char *name)
{
    thalweg_error error;
    georef numbers;
    ASSERT_OK(thalweg_model_get(model, name, numbers.at, CELLS, &error));
    return numbers;
}

static void assert_same_water(thalweg_model *a, thalweg_model *b)
{
    const char *const names[] = {"depth", "qx", "max_depth", "arrival_time"};
    for (size_t k = 0; k < TW_COUNT(names); k++) {
        const georef first = map_of(a, names[k]), second = map_of(b, names[k]);
        ck_assert_mem_eq(first.at, second.at, sizeof first.at);
    }
    ck_assert_double_gt(thalweg_model_budget(a).now, 0);
    thalweg_model_free(a);
    thalweg_model_free(b);
}

START_TEST(an_inflow_that_is_set_reaches_its_normal_depth)
{
    thalweg_error error;
    thalweg_model *model = PLANE("west", "discharge:0", "east", "normal");
    ASSERT_OK(thalweg_model_advance(model, 100, &error));
    ASSERT_OK(thalweg_model_set(model, "west", 20, &error));
    ASSERT_OK(thalweg_model_advance(model, 8100, &error));
    const georef depth = map_of(model, "depth");
    ASSERT_NEAR(depth.at[NX / 2], pow(1 * MANNING / sqrt(SLOPE), 0.6), 1e-9);
    ck_assert(isnan(depth.at[CELLS - 1]));
    const thalweg_term *west = thalweg_model_term_at(model, 0);
    ck_assert_str_eq(west->name, "west");
    ck_assert_str_eq(west->control, "discharge");
    ck_assert_double_eq(west->value, 20);
    ASSERT_NEAR(west->in, 20 * 8000, 1e-13);
    ck_assert_ptr_null(thalweg_model_term_at(model, 1)->control);
    ck_assert_ptr_null(thalweg_model_term_at(model, 2));
    ck_assert_double_le(fabs(thalweg_model_budget(model).error), 1e-13);
    double x[NX];
    ASSERT_OK(thalweg_model_get(model, "x", x, NX, &error));
    ck_assert_double_eq(x[NX - 1], 105 + 10 * (NX - 1));
    thalweg_model_free(model);
}
END_TEST

static const struct {
    const char *setting, *before, *after;
    double value;
} forcings[] = {{"rain", "5", "70", 70},
                {"evaporation", "0", "9", 9},
                {"east", "level:0", "level:0.4", 0.4},
                {"south", "depth:0", "depth:0.2", 0.2},
                {"west", "supercritical:9,0.1", "supercritical:7,0.1", 7},
                {"source", "200,7:0", "200,7:1.5", 1.5},
                {"pump", "400,7,200,7:0", "400,7,200,7:0.3", 0.3}};

START_TEST(a_value_that_is_set_acts_as_the_setting_does)
{
    thalweg_error error;
    thalweg_model *given = PLANE("depth", "0.1", forcings[_i].setting, forcings[_i].after),
                  *set = PLANE("depth", "0.1", forcings[_i].setting, forcings[_i].before);
    ASSERT_OK(thalweg_model_set(set, forcings[_i].setting, forcings[_i].value, &error));
    ASSERT_OK(thalweg_model_advance(given, 200, &error));
    ASSERT_OK(thalweg_model_advance(set, 200, &error));
    assert_same_water(given, set);
}
END_TEST

START_TEST(a_map_of_rain_falls_where_and_while_it_is_set)
{
    thalweg_error error;
    thalweg_model *model = PLANE("order", "2");
    georef rates = {{[NX + 3] = 3600, [CELLS - 1] = NAN}}, read;
    ASSERT_OK(thalweg_model_set_rain(model, rates.at, CELLS, &error));
    ASSERT_OK(thalweg_model_get_rain(model, read.at, CELLS, &error));
    ck_assert_double_eq_tol(read.at[NX + 3], 3600, 1e-12);
    ASSERT_OK(thalweg_model_step(model, 1e-3, &error));
    ASSERT_NEAR(map_of(model, "depth").at[NX + 3], 1e-6, 1e-4);
    ASSERT_OK(thalweg_model_advance(model, 30, &error));
    ASSERT_OK(thalweg_model_set(model, "rain", 0, &error));
    ASSERT_OK(thalweg_model_advance(model, 90, &error));
    ASSERT_NEAR(thalweg_model_budget(model).now, 30e-3 * 50, 1e-13);
    ASSERT_NEAR(thalweg_model_term_at(model, 0)->in, 30e-3 * 50, 1e-13);
    ck_assert_ptr_null(thalweg_model_term_at(model, 1));
    thalweg_model_free(model);
}
END_TEST

START_TEST(bad_calls_are_refused_and_change_nothing)
{
    thalweg_error error;
    write_text("flow.csv", "s,q\n0,5\n60,9\n");
    thalweg_model *model = PLANE("west", "discharge:flow.csv"),
                  *twin = PLANE("west", "discharge:flow.csv");
    georef numbers = {{[7] = -1}};
    ASSERT_REFUSED(thalweg_model_advance(model, 61, &error),
                   "after the end of the case or of its forcing, 60 s");
    ASSERT_REFUSED(thalweg_model_advance(model, NAN, &error), "finite");
    ASSERT_REFUSED(thalweg_model_step(model, -1, &error), "is at 0 s");
    ASSERT_REFUSED(thalweg_model_set(model, "east", 1, &error),
                   "choose from rain, evaporation, west,");
    ASSERT_REFUSED(thalweg_model_set(model, "west", NAN, &error), "out of range");
    ASSERT_REFUSED(thalweg_model_set_rain(model, numbers.at, CELLS, &error),
                   "x = 175, y = 2.5: rain: -1");
    ASSERT_REFUSED(thalweg_model_set_rain(model, numbers.at, NX, &error), "37 x 5");
    ASSERT_REFUSED(thalweg_model_get(model, "depth", numbers.at, NX, &error), "37 x 5");
    ASSERT_REFUSED(thalweg_model_get(model, "dept", numbers.at, CELLS, &error), "max_depth");
    ASSERT_OK(thalweg_model_advance(model, 60, &error));
    ASSERT_OK(thalweg_model_advance(twin, 60, &error));
    assert_same_water(model, twin);
}
END_TEST

START_TEST(bad_grids_and_arrays_are_refused)
{
    thalweg_error error;
    thalweg_case *study = NULL;
    thalweg_model *model = NULL;
    ASSERT_REFUSED(thalweg_case_from_grid(&(thalweg_grid){2, 3, 3, 1, 0, 0, 0}, &study, &error),
                   "dy is 0");
    ASSERT_REFUSED(thalweg_case_from_grid(&(thalweg_grid){1, 3, 3, 1, 1, 0, 0}, &study, &error),
                   "one row");
    ck_assert_ptr_null(study);
    study = plane_case((const char *const[]){NULL});
    const georef numbers = {{[4] = -9999}};
    ASSERT_REFUSED(thalweg_case_set_field(study, "depth", numbers.at, CELLS, &error),
                   "-9999 at index 4");
    ASSERT_REFUSED(thalweg_case_set_field(study, "end", numbers.at, CELLS, &error), "not a field");
    ASSERT_OK(thalweg_case_set_field(study, "depth", numbers.at, 4, &error));
    ASSERT_REFUSED(thalweg_model_open(study, NULL, &model, &error),
                   "depth: the array has 4 numbers");
    ck_assert_ptr_null(model);
    ASSERT_OK(thalweg_case_set(study, "depth", "1", &error));
    ASSERT_OK(thalweg_case_set(study, "cell-size", "2", &error));
    ASSERT_REFUSED(thalweg_model_open(study, NULL, &model, &error), "the grid is given");
    thalweg_case_free(study);
}
END_TEST

static const char *const FLOODS[2][9] = {
    {"rain", "300", "end", "120", "output", "0.nc", NULL},
    {"west", "discharge:9", "gravity", "3.7", "end", "120", "output", "1.nc", NULL}};

START_TEST(two_models_in_turn_give_the_bits_of_their_runs)
{
    thalweg_error error;
    thalweg_model *models[] = {open_plane(FLOODS[0]), open_plane(FLOODS[1])};
    for (int turn = 0; turn < 40; turn++) {
        thalweg_model *model = models[turn % 2];
        ASSERT_OK(thalweg_model_advance(model, thalweg_model_next_record(model), &error));
        map_of(model, "max_speed");
    }
    for (int k = 0; k < 2; k++) {
        thalweg_case *study = plane_case(FLOODS[k]);
        const char *path = NULL;
        ASSERT_OK(thalweg_case_set(study, "store", "double", &error));
        ASSERT_OK(thalweg_run(study, NULL, &error));
        ASSERT_OK(thalweg_case_output(study, &path, &error));
        const georef deepest = map_of(models[k], "max_depth"),
                     when = map_of(models[k], "time_of_max_depth");
        ck_assert_mem_eq(deepest.at, read_values(path, "max_depth").at, sizeof deepest.at);
        ck_assert_mem_eq(when.at, read_values(path, "time_of_max_depth").at, sizeof when.at);
        thalweg_case_free(study);
        thalweg_model_free(models[k]);
    }
}
END_TEST

static void *run_often(void *study)
{
    thalweg_error error;
    for (int round = 0; round < 5; round++)
        if (thalweg_run(study, NULL, &error) != THALWEG_OK)
            return NULL;
    return study;
}

START_TEST(two_runs_at_once_give_the_bits_of_each_alone)
{
    thalweg_error error;
    thalweg_case *studies[2];
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        studies[k] = plane_case(FLOODS[k]);
        ASSERT_OK(thalweg_case_set(studies[k], "overwrite", "yes", &error));
        ASSERT_OK(thalweg_run(studies[k], NULL, &error));
    }
    ASSERT_SHELL("mv 0.nc alone0.nc && mv 1.nc alone1.nc");
    for (int k = 0; k < 2; k++)
        ck_assert_int_eq(pthread_create(&threads[k], NULL, run_often, studies[k]), 0);
    for (int k = 0; k < 2; k++) {
        void *outcome = NULL;
        ck_assert_int_eq(pthread_join(threads[k], &outcome), 0);
        ck_assert_ptr_nonnull(outcome);
        thalweg_case_free(studies[k]);
    }
    assert_same_bits("alone0.nc", "0.nc", "depth");
    assert_same_bits("alone1.nc", "1.nc", "depth");
}
END_TEST

void add_embed_tests(Suite *suite)
{
    TCase *group = add_group(suite, "embed");
    tcase_add_test(group, an_inflow_that_is_set_reaches_its_normal_depth);
    ADD_FOR_EACH(group, a_value_that_is_set_acts_as_the_setting_does, forcings);
    tcase_add_test(group, a_map_of_rain_falls_where_and_while_it_is_set);
    tcase_add_test(group, bad_calls_are_refused_and_change_nothing);
    tcase_add_test(group, bad_grids_and_arrays_are_refused);
    tcase_add_test(group, two_models_in_turn_give_the_bits_of_their_runs);
    tcase_add_test(group, two_runs_at_once_give_the_bits_of_each_alone);
}
