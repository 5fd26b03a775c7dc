/* The table that gives each class of land use its roughness and its losses. */
#ifndef TW_CASE_INPUTS_LAND_USE_H
#define TW_CASE_INPUTS_LAND_USE_H

#include "case/inputs/field_input.h"
#include "case/setup.h"

/* In the units of the columns' quantities. What the table leaves out is NaN, except that a loss is
 * 0 and the shallow roughness is the other. */
typedef struct {
    double code;
    int row;
    double values[TW_CLASS_COLUMNS];
} tw_land_class;

typedef struct tw_land_use {
    tw_land_class *classes; /* by their codes */
    int count;
    bool has[TW_CLASS_COLUMNS];
    tw_statistics codes; /* that were looked up, some more than once */
} tw_land_use;

/* Sets setup->land_use, if there is a map of classes or an overlay gives some. */
thalweg_status tw_land_use_load(tw_setup *setup, thalweg_error *error);

/* LAND_USE may be NULL. */
void tw_land_use_free(tw_land_use *land_use);

/* NULL if the table lacks that class, or its roughness. */
const tw_land_class *tw_land_use_find(const tw_land_use *land_use, double code);

/* Says which of the two it is. */
thalweg_status tw_land_use_refuse(const tw_setup *setup, double code, tw_place place,
                                  thalweg_error *error);

/* The column of the table that has this NAME, or TW_NO_COLUMN. LAND_USE may be NULL.
 */
tw_class_column tw_land_use_column(const tw_land_use *land_use, const char *name);

/* Tells the observer of the map of classes. It is a merge; see team.h. */
void tw_land_use_describe(const tw_setup *setup);

#endif
