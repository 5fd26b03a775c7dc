/* A coordinate reference system, kept as the attributes of a CF grid mapping variable. */
#ifndef TW_FORMAT_GEO_CRS_H
#define TW_FORMAT_GEO_CRS_H

#include "format/netcdf/file.h"

/* In metres. */
#define TW_FOOT 0.3048
#define TW_SURVEY_FOOT (1200.0 / 3937)

typedef struct {
    tw_nc_word name;
    char *text; /* or NULL for numbers */
    tw_nc_numbers numbers;
} tw_crs_attribute;

/* An unknown CRS has no attributes. */
typedef struct {
    tw_crs_attribute *attributes;
    int count;
} tw_crs;

/* Reads the CRS of a data variable. Call tw_crs_free() afterwards, even if this fails. */
thalweg_status tw_crs_read(tw_crs *crs, const tw_ncfile *file, int variable, thalweg_error *error);
void tw_crs_free(tw_crs *crs);

/* TO must be empty. Free it afterwards, even if this fails. */
thalweg_status tw_crs_copy(tw_crs *to, const tw_crs *from, thalweg_error *error);

/* Each returns NULL if the attribute is absent. */
const tw_crs_attribute *tw_crs_find(const tw_crs *crs, const char *name);
const char *tw_crs_text(const tw_crs *crs, const char *name);

/* Adds an attribute: TEXT, or if that is NULL, COUNT numbers. */
thalweg_status tw_crs_add(tw_crs *crs, const char *name, const char *text, const double *numbers,
                          size_t count, thalweg_error *error);

/* Its well-known text, a PROJ string or an EPSG code, if it has one of them; else NULL. */
const char *tw_crs_statement(const tw_crs *crs);

/* Whether it places coordinates on the Earth. An empty or a local CRS does not. */
bool tw_crs_is_known(const tw_crs *crs);

/* A numeric attribute, or NaN. */
double tw_crs_number(const tw_crs *crs, const char *name, size_t index);

/* Removes the attributes that have one of the space-separated NAMES. */
void tw_crs_remove(tw_crs *crs, const char *names);

/* Defines the variable `crs` in an output, whose heights are in metres. */
thalweg_status tw_crs_write(const tw_crs *crs, const tw_ncfile *file, thalweg_error *error);

/* Sets *kept to a new string: the TEXT of a CRS, less its vertical part if that is positive down or
 * is not in metres. */
thalweg_status tw_crs_for_heights(const char *text, char **kept, thalweg_error *error);

/* Its name, for messages. */
tw_nc_word tw_crs_name(const tw_crs *crs);

/* Whether coordinates clearly mean the same in both. Also true if either CRS is unknown. */
bool tw_crs_agree(const tw_crs *a, const tw_crs *b);

/* Whether it is the ordinary Mercator projection, which stretches lengths away from the equator. */
bool tw_crs_is_mercator(const tw_crs *crs);

bool tw_crs_is_geographic(const tw_crs *crs);

/* The unit of its vertical part in metres, or 0; and whether that part is positive down. */
double tw_crs_vertical_unit(const tw_crs *crs);
bool tw_crs_counts_down(const tw_crs *crs);

/* The unit of the projected coordinates in metres, or 0 if the CRS does not say. */
double tw_crs_unit(const tw_crs *crs);

#endif
