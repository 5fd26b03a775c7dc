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
} tw_source;

/* Finds the source of every quantity, from the settings or else beside the terrain. SOURCES start
 * as zeros. Call tw_sources_close() afterwards, even if this fails. */
thalweg_status tw_sources_open(tw_source sources[TW_QUANTITIES], const thalweg_case *study,
                               tw_readers *readers, thalweg_error *error);
void tw_sources_close(tw_source sources[TW_QUANTITIES]);

/* For a source whose quantity is set. PART may be NULL. Call tw_source_close() afterwards, even if
 * this fails. */
thalweg_status tw_source_open_file(tw_source *source, const char *path, const char *part,
                                   tw_readers *readers, thalweg_error *error);
void tw_source_close(tw_source *source);

/* Fills FIELD from an array, or from a raster, which is in USUAL_CRS unless it has its own. */
thalweg_status tw_source_read(tw_source *source, const tw_map *map, const tw_crs *usual_crs,
                              double *field, thalweg_error *error);

static inline bool tw_source_is_raster(const tw_source *source)
{
    return source->raster.path != NULL;
}

static inline bool tw_source_varies(const tw_source *source)
{
    return tw_source_is_raster(source) || source->array;
}

#endif
