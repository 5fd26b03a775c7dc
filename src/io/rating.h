/* A rating curve in a table. */
#ifndef TW_IO_RATING_H
#define TW_IO_RATING_H

#include "forcing/series.h"
#include "io/heading.h"

/* The discharge by level. */
thalweg_status tw_rating_read(tw_series *rating, const tw_table *table, thalweg_error *error);

#endif
