/* Levels that may be given over the ground, as in ground+1.2, or by the Z of a feature. */
#ifndef TW_CASE_HEIGHTS_H
#define TW_CASE_HEIGHTS_H

#include "case/geometry_values.h"

/* What a height counts from. The last is the highest ground across a line. */
typedef enum { TW_OVER_DATUM, TW_OVER_GROUND, TW_OVER_HIGHEST } tw_height_base;

typedef struct {
    double value;
    tw_height_base base;
} tw_height;

/* That of TEXT, which may go on after a comma. */
tw_height_base tw_height_base_of(const char *text);

/* An attribute that a setting names, as NAME, -NAME, ground+NAME or ground-NAME. */
typedef struct {
    const char *name; /* NULL if the text is an amount or a height, and names none */
    tw_height_base base;
    bool is_negated;
} tw_named_height;

tw_named_height tw_named_height_of(const char *text);

/* Gives the HEIGHT that was read from the attribute its sign and its base. */
tw_height tw_as_named(tw_named_height named, tw_height height);

/* As tw_read_amount() and tw_read_attribute(). Only a quantity that is a height takes a base. */
thalweg_status tw_read_height(const tw_reading *reading, const char *text,
                              const tw_quantity *quantity, tw_height *height, thalweg_error *error);
thalweg_status tw_read_height_attribute(const tw_reading *reading, const tw_features *file, int row,
                                        int column, const tw_quantity *quantity, tw_height *height,
                                        thalweg_error *error);

/* Refuses a height over the highest ground, for all that is no crest. */
thalweg_status tw_need_no_highest(tw_height height, thalweg_error *error);

/* Sets *factor to the level of a Z of 1. A vertical CRS gives its unit and its sign. */
thalweg_status tw_z_factor(const tw_features *file, double *factor, thalweg_error *error);

#endif
