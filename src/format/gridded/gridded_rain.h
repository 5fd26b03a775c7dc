/* Gridded rain, remapped to the model's cells by the areas that they share. */
#ifndef TW_FORMAT_GRIDDED_GRIDDED_RAIN_H
#define TW_FORMAT_GRIDDED_GRIDDED_RAIN_H

#include "format/gridded/area_weights.h"
#include "format/gridded/stack.h"
#include "format/rain_unit.h"
#include "format/table/time_series.h"

typedef struct {
    tw_raster raster;   /* for a stack: its first file, with the path of the whole */
    tw_map_stack stack; /* empty if the raster holds all the records */
    tw_area_weights weights;
    const tw_grid *grid; /* the model's, as is the bed */
    const double *bed;
    tw_cover cover;    /* infinite for a rate without times */
    tw_series factors; /* by record: when it starts, and what turns its values into m/s */
    tw_raster_times times;
    double last_interval; /* how long the last rate holds past the cover, if the run goes on */
    double lead;          /* seconds added to the file's times to make them Gregorian dates */
    bool is_amount, marks_gaps_negative;
    tw_totals totals;
    /* For each cell of the window: its value in one record and in the record before, and the area
     * that it shares with the model's valid cells. */
    double *values, *earlier, *shared;
} tw_gridded_rain;

/* PATH may be a folder or a pattern. It and PART must outlive the gridded rain. Call
 * tw_gridded_rain_close() afterwards, even if this fails. */
thalweg_status tw_gridded_rain_open(tw_gridded_rain *maps, const char *path, const char *part,
                                    tw_read_context *read_context, thalweg_error *error);

/* Finds the area weights on the model's grid, and reads the times. Times in a climate model's
 * calendar keep their spacing, and the first keeps its written date in the Gregorian one. */
thalweg_status tw_gridded_rain_start(tw_gridded_rain *maps, const tw_georef *georef,
                                     const tw_crs *usual_crs, const double *bed,
                                     thalweg_error *error);
void tw_gridded_rain_close(tw_gridded_rain *maps);

/* The most memory that it takes while a record is read, or 0 if it is not open. */
double tw_gridded_rain_bytes(const tw_gridded_rain *maps);

/* For rain in a climate model's calendar: the seconds to add to its times, so that the two
 * calendars agree at START instead of at its first record. */
double tw_gridded_rain_slip(const tw_gridded_rain *maps, double start);

/* Over the model's valid cells, in SI units. */
typedef struct {
    double heaviest, discharge;
    double area; /* for which the rain is known */
} tw_rain_survey;

/* Reads a record, refuses impossible rates, and summarises it. */
thalweg_status tw_gridded_rain_survey(tw_gridded_rain *maps, int record, tw_rain_survey *survey,
                                      thalweg_error *error);

/* The seconds for which a record holds. */
double tw_gridded_rain_interval(const tw_gridded_rain *maps, int record);

/* Looks for signs that values taken as amounts are really running totals or rates. FACTOR is their
 * unit in metres. */
thalweg_status tw_gridded_rain_audit(tw_gridded_rain *maps, double factor, thalweg_error *error);

/* Fills FIELD with the rates of record ROW, in m/s. Missing values count as no rain. */
thalweg_status tw_gridded_rain_read(void *maps, int row, double *field, thalweg_error *error);

#endif
