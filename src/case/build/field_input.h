/* Where the values of a field come from: a number, a raster or an array. */
#ifndef TW_CASE_BUILD_FIELD_INPUT_H
#define TW_CASE_BUILD_FIELD_INPUT_H

#include "case/case.h"
#include "format/raster/raster.h"

typedef struct {
    const tw_quantity *quantity;
    char *text; /* the number, or FILE:VARIABLE; NULL if the field has no source */
    double number;
    tw_raster raster;      /* its path is NULL for the others */
    const tw_given *array; /* or NULL */
} tw_field_input;

/* Finds the source of every quantity, from the settings or else beside the terrain. SOURCES start
 * as zeros. Call tw_field_inputs_close() afterwards, even if this fails. */
thalweg_status tw_field_inputs_open(tw_field_input inputs[TW_QUANTITIES], const thalweg_case *study,
                                    bool has_terrain, tw_read_context *read_context,
                                    thalweg_error *error);
void tw_field_inputs_close(tw_field_input inputs[TW_QUANTITIES]);

/* For a source whose quantity is set. PART may be NULL. Call tw_field_input_close() afterwards,
 * even if this fails. */
thalweg_status tw_field_input_open_file(tw_field_input *input, const char *path, const char *part,
                                        tw_read_context *read_context, thalweg_error *error);
void tw_field_input_close(tw_field_input *input);

/* Fills FIELD from an array, or from a raster, which is in USUAL_CRS unless it has its own. */
thalweg_status tw_field_input_read(tw_field_input *input, const tw_georef *georef,
                                   const tw_crs *usual_crs, double *field, thalweg_error *error);

static inline bool tw_field_input_is_raster(const tw_field_input *input)
{
    return input->raster.path != NULL;
}

static inline bool tw_field_input_varies(const tw_field_input *input)
{
    return tw_field_input_is_raster(input) || input->array;
}

#endif
