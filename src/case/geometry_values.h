/* Points and lines in the values of settings: listed there, or in a file that they name. */
#ifndef TW_CASE_GEOMETRY_VALUES_H
#define TW_CASE_GEOMETRY_VALUES_H

#include "case/values.h"
#include "format/vector/features.h"

/* Whether TEXT, up to any colon, is a list of coordinates and not a file's name. */
bool tw_starts_with_numbers(const tw_reading *reading, const char *text);

/* Whether TEXT is a number, perhaps with a unit, and not the name of a layer or an attribute such
 * as 2024_survey. */
bool tw_starts_as_amount(const char *text);

/* FILE is NULL for a line that is listed. Errors get the feature's place put before them. */
typedef thalweg_status tw_feature_fn(tw_reading *reading, const tw_features *file,
                                     const tw_feature *feature, void *context,
                                     thalweg_error *error);

/* Hands each feature of FILE[:PART] to USE. Those that it refuses with TW_OFF_GRID are passed over,
 * unless all are. ATTRIBUTES columns follow the coordinates of a table
 * that has no header. */
thalweg_status tw_read_features(tw_reading *reading, const char *text, tw_feature_layout layout,
                                int attributes, tw_feature_fn *use, void *context,
                                thalweg_error *error);

/* The same for a LINE, which may also be X1,Y1,X2,Y2,... A channel needs only X1. */
thalweg_status tw_read_lines(tw_reading *reading, char *text, int attributes, tw_feature_fn *use,
                             void *context, thalweg_error *error);

/* Refuses a feature that is not one point, or not a line. In a channel, a point serves as a
 * line. */
thalweg_status tw_need_point(const tw_feature *feature, thalweg_error *error);
thalweg_status tw_need_line(const tw_reading *reading, const tw_feature *feature,
                            thalweg_error *error);

/* The column of an attribute, or -1. Without a header, it is number USUAL after the coordinates. */
int tw_attribute_column(const tw_features *file, const char *names, int usual);

/* For messages: "a number, or one of" its attributes. */
tw_list tw_attribute_choices(const tw_features *file);

/* Refuses a NAME that is none of them. */
thalweg_status tw_refuse_attribute(const tw_features *file, const char *name, thalweg_error *error);

/* Refuses a line whose rows, one for each point, differ in that COLUMN. Later rows may be empty. */
thalweg_status tw_need_one_value(const tw_features *file, const tw_feature *line, int column,
                                 thalweg_error *error);

/* Sets *factor to the metres in the unit of a length that states none. */
thalweg_status tw_height_factor(const tw_features *file, double *factor, thalweg_error *error);

/* Sets *factor to the size of a COLUMN's unit, in that of the quantity. */
thalweg_status tw_attribute_factor(const tw_features *file, int column, const tw_quantity *quantity,
                                   double *factor, thalweg_error *error);

/* In the quantity's unit and within its range. *VALUE is left alone if COLUMN is -1 or the cell is
 * empty. */
thalweg_status tw_read_attribute(const tw_features *file, int row, int column,
                                 const tw_quantity *quantity, double *value, thalweg_error *error);

/* Finds the valid cell that holds a point, or says where the grid is. */
thalweg_status tw_find_valid_cell(tw_reading *reading, tw_point point, ptrdiff_t *cell,
                                  thalweg_error *error);

#endif
