/* From a line of a table to its cells, and which separator a table has. */
#ifndef TW_FORMAT_TABLE_SPLIT_H
#define TW_FORMAT_TABLE_SPLIT_H

#include "base/error.h"

typedef struct {
    char *text;
    int number;
} tw_text_line;

/* The cells of one line at a time. */
typedef struct {
    char separator; /* a blank stands for any run of blanks and tabs */
    const char **at;
    int count;
    int filled; /* how many are not empty */
    int values; /* how many are numbers, dates or times; only tw_split_line_view() counts them */
    int width;  /* up to the last that is not empty */
    bool has_stray_quote;
    char *copy;
} tw_split_line;

/* For lines of up to LONGEST bytes. Call tw_split_line_free() afterwards, even if this fails. */
thalweg_status tw_split_line_create(tw_split_line *cells, size_t longest, thalweg_error *error);
void tw_split_line_free(tw_split_line *cells);

/* Cuts up LINE itself. */
void tw_split_line_cut(tw_split_line *cells, char *line);

/* Cuts up a copy, which lasts until the next call. */
void tw_split_line_view(tw_split_line *cells, const char *line);

/* Sets the separator to the one that makes most sense of a sample of lines. */
void tw_split_line_choose_separator(tw_split_line *cells, const tw_text_line *sample, int count);

/* Whether it is a number, a date or a time of day. */
bool tw_is_value(const char *cell);

#endif
