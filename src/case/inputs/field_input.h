/* Where the values of a field come from: a number, a raster or an array. */
#ifndef TW_CASE_INPUTS_FIELD_INPUT_H
#define TW_CASE_INPUTS_FIELD_INPUT_H

#include "case/values.h"
#include "format/raster/raster.h"

/* Of the table of land use. */
typedef enum {
    TW_NO_COLUMN,
    TW_CLASS_MANNING,
    TW_CLASS_SHALLOW_MANNING,
    TW_CLASS_SHALLOW_DEPTH,
    TW_CLASS_DEEP_DEPTH,
    TW_CLASS_INFILTRATION,
    TW_CLASS_INITIAL_LOSS,
    TW_CLASS_COLUMNS
} tw_class_column;

typedef struct tw_field_input {
    const tw_quantity *quantity;
    char *text; /* the number, or FILE:VARIABLE; NULL if the field has no source */
    double number;
    tw_raster raster;                 /* its path is NULL for the others */
    const tw_given *array;            /* or NULL */
    struct tw_field_input *stands_on; /* whose number, raster or array it takes; or NULL */
    bool is_implied;                  /* no setting gives it, but overlays or land use do */
    bool has_overlays;
    tw_class_column column; /* that gives it where it is missing */
} tw_field_input;

/* Finds the source of every quantity, from the settings or else beside the terrain. SOURCES start
 * as zeros. Call tw_field_inputs_close() afterwards, even if this fails. */
thalweg_status tw_field_inputs_open(tw_field_input inputs[TW_QUANTITIES], const thalweg_case *study,
                                    bool has_terrain, tw_read_context *read_context,
                                    thalweg_error *error);
void tw_field_inputs_close(tw_field_input inputs[TW_QUANTITIES]);

/* Once the grid is chosen: opens the raster that TEXT names, for an input whose quantity is set. It
 * gets the usual CRS unless it has its own. Call tw_field_input_close() afterwards, even if this
 * fails. */
thalweg_status tw_field_input_open_named(tw_field_input *input, const tw_reading *reading,
                                         const char *text, thalweg_error *error);
void tw_field_input_close(tw_field_input *input);

/* Fills a WINDOW of a grid from the number, the raster or the array alone. */
thalweg_status tw_field_input_read_window(tw_field_input *input, const tw_georef *georef,
                                          tw_window window, double *values, ptrdiff_t stride,
                                          thalweg_error *error);

/* Once all of a raster has been read: warns of values that may be marks of missing data. It is a
 * merge; see team.h. */
void tw_field_input_warn(tw_field_input *input, tw_team *team);

/* Tells the observer what it held. */
void tw_field_input_describe(const tw_field_input *input, const tw_statistics *seen,
                             const thalweg_observer *observer);

/* Refuses an input that is missing at cell I, J of a GRID. */
thalweg_status tw_field_input_refuse_gap(const tw_field_input *input, const tw_grid *grid, int i,
                                         int j, thalweg_error *error);

/* Refuses a terrain of which no value was SEEN. */
thalweg_status tw_field_input_need_ground(const tw_field_input *terrain, const tw_statistics *seen,
                                          thalweg_error *error);

/* A VALUE of Manning's n, Chezy's C or Darcy's f, as the k of tw_friction_law. */
double tw_field_input_roughness(const tw_field_input *input, double value, double gravity);

static inline bool tw_field_input_is_raster(const tw_field_input *input)
{
    return input->raster.path != NULL;
}

static inline bool tw_field_input_varies(const tw_field_input *input)
{
    return tw_field_input_is_raster(input) || input->array || input->has_overlays ||
           input->column != TW_NO_COLUMN;
}

#endif
