/* Cases loaded through the library. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include "case/setup.h"
#include "support/support.h"

/* The head of a CDL file for a grid of 3 x 2 cells of 10 x 20 m, and its coordinates. */
#define SMALL_GRID "dimensions: x = 3, y = 2; variables: double x(x), y(y); "
#define SMALL_CENTRES "data: x = 105, 115, 125; y = 10, 30; "

typedef struct {
    thalweg_case *study;
    tw_setup setup;
    thalweg_status status;
    thalweg_error error;
} loaded;

/* SETTINGS are names and values in turn, and end in NULL. They may be NULL themselves. */
void load_case(loaded *result, const char *path, const char *const *settings);
void free_case(loaded *result);

void write_terrain(const char *path, tw_grid grid, tw_formula_fn *formula);

/* Each writes case.ini, whose terrain is dem.nc, from the rest of its lines. The first loads it,
 * the second also runs it to its end and checks its budget, and the third expects a refusal. */
#define LOAD_LINES(result, ...) (write_case(__VA_ARGS__), load_case(result, "case.ini", NULL))
#define RUN_LINES(result, ...) (LOAD_LINES(result, __VA_ARGS__), finish_case(result))
void assert_lines_refused(const char *lines, const char *message);

void write_case(const char *format, ...) TW_PRINTF(1, 2);
void finish_case(loaded *result);

/* What a term of the budget has let in and out. */
tw_exchange volumes_of(const loaded *result, const char *term);

static inline tw_sample cell_of(const loaded *result, int i, int j)
{
    return tw_model_get(&result->setup.model, i, j);
}

/* Defines a tw_formula_fn. */
#define TERRAIN(name, ...)                    \
    static tw_sample name(double x, double y) \
    {                                         \
        (void)x;                              \
        (void)y;                              \
        return (tw_sample){__VA_ARGS__};      \
    }

#define ASSERT_NEAR(value, exact, share) ck_assert_double_eq_tol((value) / (exact), 1, share)

#endif
