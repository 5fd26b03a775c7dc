/* Gridded rain, remapped to the model's cells by the areas that they share. */
#ifndef TW_FORMAT_GRIDDED_GRIDDED_RAIN_H
#define TW_FORMAT_GRIDDED_GRIDDED_RAIN_H

#include "format/gridded/area_weights.h"
#include "format/gridded/stack.h"
#include "format/rain_unit.h"
#include "format/table/time_series.h"

typedef struct {
    tw_raster raster;    /* with a stack, its first file, under the name of the whole */
    tw_rain_stack stack; /* has no files if the raster holds all the maps */
    tw_area_weights weights;
    const tw_grid *grid; /* the model's, as is the bed */
    const double *bed;
    tw_cover cover;    /* infinite for a map without times */
    tw_series factors; /* by record: when it starts, and what turns its values into m/s */
    tw_raster_times times;
    double last_interval; /* for which a last rate holds beyond the cover, if the run goes on */
    double lead;          /* of the real calendar over the file's, in seconds */
    bool is_amount, marks_gaps_negative;
    tw_totals totals;
    /* For each cell of the window: a record, the one before it, and the area that it shares with
     * the model's valid cells. */
    double *values, *earlier, *shared;
} tw_gridded_rain;

/* PATH may be a folder or a pattern, and must outlive the maps, as must PART. Call
 * tw_gridded_rain_close() afterwards, even if this fails. */
thalweg_status tw_gridded_rain_open(tw_gridded_rain *maps, const char *path, const char *part,
                                    tw_read_context *read_context, thalweg_error *error);

/* Places them on the model's grid, and reads their times. Times in a
 * model's calendar keep their spacing, and the first is given its own date in the real one. */
thalweg_status tw_gridded_rain_start(tw_gridded_rain *maps, const tw_georef *georef,
                                     const tw_crs *usual_crs, const double *bed,
                                     thalweg_error *error);
void tw_gridded_rain_close(tw_gridded_rain *maps);

/* The most memory that they take while a map is read. It is 0 if they are not open. */
double tw_gridded_rain_bytes(const tw_gridded_rain *maps);

/* The seconds to add to its dates, so that they are right at START and not at its beginning. */
double tw_gridded_rain_slip(const tw_gridded_rain *maps, double start);

/* Over the model's valid cells, in SI units. */
typedef struct {
    double heaviest, discharge;
    double area; /* for which the rain is known */
} tw_rain_survey;

/* Checks a record. */
thalweg_status tw_gridded_rain_survey(tw_gridded_rain *maps, int record, tw_rain_survey *survey,
                                      thalweg_error *error);

/* The seconds for which a record holds. */
double tw_gridded_rain_interval(const tw_gridded_rain *maps, int record);

/* Looks for signs that amounts are running totals or rates. FACTOR is their unit in metres. */
thalweg_status tw_gridded_rain_audit(tw_gridded_rain *maps, double factor, thalweg_error *error);

/* Missing rain is none. */
thalweg_status tw_gridded_rain_read(void *maps, int row, double *field, thalweg_error *error);

#endif
