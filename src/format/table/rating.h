/* A rating curve in a table. */
#ifndef TW_FORMAT_TABLE_RATING_H
#define TW_FORMAT_TABLE_RATING_H

#include "base/series.h"
#include "format/table/columns.h"

/* Reads the discharge, in m3/s, as a series over the level, in m. */
thalweg_status tw_rating_read(tw_series *rating, const tw_table *table, thalweg_error *error);

#endif
