/* Converts between CF's attributes for a projection and the CRS text that GDAL takes. */
#ifndef TW_FORMAT_GEO_CF_PROJECTION_H
#define TW_FORMAT_GEO_CF_PROJECTION_H

#include "format/geo/crs.h"
#include "format/read_context.h"

/* Fills an empty CRS from TEXT: with well-known text, and with CF's attributes if CF has that
 * projection. */
thalweg_status tw_crs_define(tw_crs *crs, const char *text, tw_read_context *read_context,
                             thalweg_error *error);

/* Adds CF's attributes for the projection FOUND, or nothing if CF lacks it. */
thalweg_status tw_crs_add_projection(tw_crs *crs, const tw_gis_crs *found, thalweg_error *error);

/* The number after +NAME= in a PROJ string, or USUAL if there is none. */
double tw_proj_term(const char *proj, const char *name, double usual);

/* Sets *text to a new string that defines the CRS for GDAL. METRES is the length of the unit of the
 * false easting and northing. */
thalweg_status tw_crs_definition(const tw_crs *crs, double metres, char **text,
                                 thalweg_error *error);

/* The same for an output, whose heights are in metres and count up. */
thalweg_status tw_crs_output_definition(const tw_crs *crs, double metres, char **text,
                                        thalweg_error *error);

#endif
