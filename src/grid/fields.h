/* The fields of a model, by name. Their list gives the allocation, the estimate of memory, the
 * halos, the prefetching and the checkpoints, so code that needs storage only declares it. */
#ifndef TW_GRID_FIELDS_H
#define TW_GRID_FIELDS_H

#include "base/simd.h"
#include "grid/grid.h"

/* A field, or one number for all cells. */
typedef struct {
    double *field; /* NULL for the number */
    double everywhere;
} tw_parameter;

static inline double tw_parameter_at(const tw_parameter *parameter, ptrdiff_t cell)
{
    return parameter->field ? parameter->field[cell] : parameter->everywhere;
}

/* The values for the WIDTH cells from FIRST on. They may lie in BUFFER. */
TW_INLINE const double *tw_parameter_row(const tw_parameter *parameter, ptrdiff_t first, int width,
                                         double *buffer)
{
    if (parameter->field)
        return parameter->field + first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        buffer[i] = parameter->everywhere;
    return buffer;
}

typedef enum {
    TW_NOT_SAVED,
    TW_SAVED,            /* in every checkpoint */
    TW_SAVED_ON_REQUEST, /* for a map that `fields` names; a checkpoint without it is refused */
    TW_SAVED_IF_USED     /* it keeps its first values if the checkpoint lacks it */
} tw_saving;

typedef struct {
    const char *name, *unit; /* as a checkpoint has them */
    tw_saving saving;
    bool is_float;      /* and not double */
    bool has_halo;      /* a sweep reads it across periodic sides; for doubles only */
    bool needs_subgrid; /* a source term declares it only on subgrid terrain */
    bool is_streamed;   /* the first stage of each step reads it, and so prefetches it */
} tw_field_spec;

/* The most that one map, source term or scheme may declare. */
enum { TW_MOST_OWN_FIELDS = 5 };

typedef struct {
    const tw_field_spec *spec;
    void *values; /* NULL until it is allocated */
    void *slot;   /* the pointer that is set then */
    void *block;  /* to free; only the first field of an allocation has it */
} tw_field;

/* Start with zeros. */
typedef struct {
    tw_field *all;
    int count;
} tw_fields;

/* Lists a field. SLOT is the address of the pointer that tw_fields_allocate() will set. */
thalweg_status tw_fields_declare(tw_fields *fields, const tw_field_spec *spec, void *slot,
                                 thalweg_error *error);

/* Gives zeros to all that were declared since the last call. They take memory once they are
 * written. */
thalweg_status tw_fields_allocate(tw_fields *fields, const tw_grid *grid, thalweg_error *error);

void tw_fields_free(tw_fields *fields);

/* The values, or NULL if no field has that name. */
void *tw_fields_find(const tw_fields *fields, const char *name);

static inline size_t tw_field_value_size(const tw_field_spec *spec)
{
    return spec->is_float ? sizeof(float) : sizeof(double);
}

/* Of all that are declared, allocated or not. */
double tw_fields_bytes(const tw_fields *fields, const tw_grid *grid);

#endif
