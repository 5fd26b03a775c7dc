/* The maps that a result can hold. Adding one is a row and a function in outputs.c. */
#ifndef TW_RESULT_OUTPUTS_H
#define TW_RESULT_OUTPUTS_H

#include "model/model.h"
#include "result/map_file.h"

#include <stdint.h>

typedef enum { TW_AT_START, TW_EACH_RECORD, TW_AT_END } tw_output_time;

/* Which equations a map belongs to. They combine as bits. */
enum { TW_OF_WATER = 1, TW_OF_PLASMA = 2 };

typedef struct {
    tw_label label;
    tw_output_time when;
    double (*value)(const tw_model *model, ptrdiff_t cell); /* NaN if it has none */
    const char *coordinates; /* a scalar that qualifies it, or NULL */
    int equations;
} tw_output;

enum { TW_OUTPUTS = 20 };

extern const tw_output tw_outputs[TW_OUTPUTS];

typedef struct {
    const tw_model *model;
    const tw_output *output;
} tw_output_source;

/* A tw_cell_value_fn, for a tw_output_source. */
double tw_output_value(const void *source, ptrdiff_t cell);

static inline int tw_equations_of(const tw_method *method)
{
    return method->is_plasma ? TW_OF_PLASMA : TW_OF_WATER;
}

static inline bool tw_output_suits(const tw_output *output, const tw_model *model)
{
    return (output->equations & tw_equations_of(&model->method)) != 0;
}

/* Any map of these equations, by its name. */
thalweg_status tw_output_find(const char *name, int equations, const tw_output **found,
                              thalweg_error *error);

/* A choice among the maps of each record: bit i stands for tw_outputs[i]. */
typedef uint64_t tw_output_set;

/* Reads a comma-separated list of names. */
thalweg_status tw_outputs_parse(const char *list, int equations, tw_output_set *chosen,
                                thalweg_error *error);

#endif
