/* Small models for tests of the numerics. */
#ifndef TESTS_MODELS_H
#define TESTS_MODELS_H

#include "model/model.h"
#include "support/support.h"

#include <stdint.h>

#define GRAVITY 9.81

#define FOR_EACH_CELL(grid, i, j)                          \
    for (int(j) = 0; (j) < (grid).axis[TW_Y].cells; (j)++) \
        for (int(i) = 0; (i) < (grid).axis[TW_X].cells; (i)++)

/* The default scheme, between walls. */
tw_method default_method(int order);

/* Each scheme at each of its orders, with the default scheme first. */
enum { METHODS = 6 };
tw_method method_number(int number);

/* Makes an empty model whose roughness is a field. Fill it, then call tw_model_start(). */
void create_model(tw_model *model, tw_grid grid, tw_method method);

/* Makes a model from the values of a formula at its cell centres, and starts it. */
void start_model(tw_model *model, tw_grid grid, tw_method method, tw_formula_fn *formula);

void step_model(tw_model *model, double until);
void run_model(tw_model *model, double until);

/* A field of a model, by its name. */
#define DOUBLES_OF(model, name) ((double *)tw_fields_find(&(model)->fields, name))
#define FLOATS_OF(model, name) ((float *)tw_fields_find(&(model)->fields, name))

double x_of(const tw_model *model, int i);
double y_of(const tw_model *model, int j);

/* The largest difference in depth or discharge between two models on like grids. */
double largest_difference(const tw_model *a, const tw_model *b);

double largest_speed(const tw_model *model);

/* A seeded sequence, alike on every system. */
double random_between(uint64_t *seed, double low, double high);

/* THALWEG_SEEDS, which asks property tests for their long set. 0 for the short set. */
int seeds_asked(void);

#endif
