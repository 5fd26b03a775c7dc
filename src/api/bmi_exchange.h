/* The arrays that BMI exchanges with a model. */
#ifndef TW_API_BMI_EXCHANGE_H
#define TW_API_BMI_EXCHANGE_H

#include <thalweg/model.h>

typedef enum { TW_CELL_GRID, TW_SCALAR_GRID, TW_INFLOW_GRID, TW_BMI_GRIDS } tw_bmi_grid;

/* The inputs come first. A case without inflows, wind or pressure lacks those variables. */
enum {
    TW_BMI_RAIN,
    TW_BMI_INFLOW,
    TW_BMI_WIND_X,
    TW_BMI_WIND_Y,
    TW_BMI_PRESSURE,
    TW_BMI_DEPTH,
    TW_BMI_LEVEL,
    TW_BMI_U,
    TW_BMI_V,
    TW_BMI_BED,
    TW_BMI_OUTFLOW,
    TW_BMI_VOLUME,
    TW_BMI_VARIABLES,
    TW_BMI_INPUTS = TW_BMI_DEPTH
};

typedef struct {
    const char *name, *units;
    tw_bmi_grid grid;
    const char *field; /* of the model, for a map */
} tw_bmi_variable;

extern const tw_bmi_variable tw_bmi_variables[TW_BMI_VARIABLES];

typedef struct {
    thalweg_model *model;
    size_t sizes[TW_BMI_GRIDS];
    /* Along x and y, in the unit of the coordinates; zeros if cells are uneven. */
    double map_step[2];
    size_t *inflow_terms;
    /* Each is made when it is first wanted, and then kept up to date, since callers may hold it. */
    double *values[TW_BMI_VARIABLES];
    double *shown[TW_BMI_INPUTS]; /* what an input held before the caller could write to it */
    bool is_held[TW_BMI_INPUTS];  /* weather that the caller has set, and gets back as it was */
    double start, outflow;
} tw_exchange_items;

/* Call tw_exchange_close() afterwards, even if this fails. */
thalweg_status tw_exchange_open(tw_exchange_items *items, const char *case_path,
                                thalweg_error *error);
void tw_exchange_close(tw_exchange_items *items);

/* 0 if the case lacks the variable. */
size_t tw_exchange_size(const tw_exchange_items *items, int variable);

/* Makes values[VARIABLE], unless it is there. */
thalweg_status tw_exchange_need(tw_exchange_items *items, int variable, thalweg_error *error);

/* Sets COUNT values of an input: those at INDICES, which are valid, or the first if that is NULL. A
 * value that is refused is not taken. */
thalweg_status tw_exchange_set(tw_exchange_items *items, int variable, const int *indices,
                               const double *values, size_t count, thalweg_error *error);

thalweg_status tw_exchange_advance(tw_exchange_items *items, double until, thalweg_error *error);

#endif
