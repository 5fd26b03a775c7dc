/* Reads back the file of a run's gauges or sections. */
#ifndef TW_RESULT_READ_READ_STATIONS_H
#define TW_RESULT_READ_READ_STATIONS_H

#include "format/netcdf/file.h"
#include "format/text/units.h"

typedef struct {
    const tw_ncfile *file;
    int variable;
    tw_nc_word unit;
    size_t rows, stations;
    double start_date, *times;
    char **names;
} tw_station_reader;

bool tw_is_gauged(const tw_ncfile *file);

/* Call tw_station_reader_close() afterwards, even if this fails. */
thalweg_status tw_station_reader_open(tw_station_reader *series, const tw_ncfile *file,
                                      const char *field, tw_units *units, thalweg_error *error);
void tw_station_reader_close(tw_station_reader *series);

/* Reads a station's value at each time, with NaN where it is missing. */
thalweg_status tw_station_reader_read(const tw_station_reader *series, size_t station,
                                      double *values, thalweg_error *error);

#endif
