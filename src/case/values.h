/* The parts that the values of settings are made of: numbers, files and series. */
#ifndef TW_CASE_VALUES_H
#define TW_CASE_VALUES_H

#include "case/setup.h"

/* One value of a setting. */
typedef struct {
    tw_setup *setup;
    const tw_given *given;
    char *rest; /* of a copy of its text, which the reader cuts up; NULL once it is used up */
    const char *anchor; /* the file that paths are relative to; empty for a flag */
    void *context;      /* for the reader, or NULL */
    bool is_off_grid;   /* the last refusal was of a feature that the grid has no place for */
} tw_reading;

typedef thalweg_status tw_reader_fn(tw_reading *reading, thalweg_error *error);

/* Puts the value's place before the message if the reader fails. */
thalweg_status tw_read_given(tw_setup *setup, const tw_given *given, tw_reader_fn *read,
                             thalweg_error *error);

/* The same for each value of a setting, if it has any. */
thalweg_status tw_read_each(tw_setup *setup, int setting, tw_reader_fn *read, thalweg_error *error);

/* The same, with a context for the reader. */
thalweg_status tw_read_each_into(tw_setup *setup, int setting, tw_reader_fn *read, void *context,
                                 thalweg_error *error);

/* Cuts off and returns the text up to SEPARATOR, or else all of it; NULL if nothing is left. */
char *tw_cut(char **rest, char separator);

/* The same for the rest of a reading, where a file's name may hold the separator. */
char *tw_cut_value(tw_reading *reading, char separator);

/* Refuses a feature that the grid has no place for. In a layer, it is then passed over. */
#define TW_OFF_GRID(reading, error, ...) \
    ((reading)->is_off_grid = true, TW_REFUSE(error, __VA_ARGS__))

/* Whether TEXT is meant as a number, perhaps with a unit, and not as a file. */
bool tw_is_number(const tw_reading *reading, const char *text);

/* A number with an optional unit, in the quantity's unit and within its range. */
thalweg_status tw_read_amount(const tw_reading *reading, const char *text,
                              const tw_quantity *quantity, double *value, thalweg_error *error);

/* An input: FILE or FILE:PART. It lasts as long as the setup. */
typedef struct {
    const char *path, *part;
} tw_input;

/* Only finds the path. */
thalweg_status tw_name_input(const tw_reading *reading, const char *text, tw_input *input,
                             thalweg_error *error);

/* Also refuses a file that cannot be read, or that an output would replace. */
thalweg_status tw_read_input(const tw_reading *reading, const char *text, tw_input *input,
                             thalweg_error *error);

typedef thalweg_status tw_table_fn(tw_reading *reading, const tw_table *table, const char *part,
                                   void *result, thalweg_error *error);

/* Hands the table that TEXT names to USE. */
thalweg_status tw_read_table(tw_reading *reading, const char *text, tw_table_fn *use, void *result,
                             thalweg_error *error);

/* Into an empty series, in SI units. A number gives one row. */
thalweg_status tw_read_series(tw_reading *reading, const char *text, const tw_quantity *quantity,
                              tw_series *series, thalweg_error *error);

/* The same from a COLUMN of a table, counted from 0. */
thalweg_status tw_take_series(const tw_reading *reading, const tw_table *table, int column,
                              const tw_quantity *quantity, tw_series *series, thalweg_error *error);

/* Whether TEXT, which is the INPUT, stands for maps and not for a series. */
bool tw_names_maps(const tw_reading *reading, const char *text, tw_input input);

/* Has the run checked against the times that a file covers. */
thalweg_status tw_note_cover(const tw_reading *reading, const char *path, tw_cover cover,
                             thalweg_error *error);

/* Reads from LEAST to MOST comma-separated numbers. FORM shows how they are written. */
thalweg_status tw_read_numbers(char *text, const char *form, int least, int most, double numbers[],
                               int *count, thalweg_error *error);

#endif
