/* Splits a line of text into the cells of a table, and finds which separator a table uses. */
#ifndef TW_FORMAT_TABLE_SPLIT_H
#define TW_FORMAT_TABLE_SPLIT_H

#include "base/error.h"

typedef struct {
    char *text;
    int number;
} tw_text_line;

/* The cells of the line that was split last. */
typedef struct {
    char separator; /* a space stands for any run of spaces and tabs */
    const char **at;
    int count;
    int filled; /* how many are not empty */
    int values; /* how many are numbers, dates or times; only tw_split_line_view() counts them */
    int width;  /* the count up to the last cell that is not empty */
    bool has_stray_quote;
    char *copy;
} tw_split_line;

/* For lines of up to LONGEST bytes. Call tw_split_line_free() afterwards, even if this fails. */
thalweg_status tw_split_line_create(tw_split_line *cells, size_t longest, thalweg_error *error);
void tw_split_line_free(tw_split_line *cells);

/* Splits LINE in place. */
void tw_split_line_cut(tw_split_line *cells, char *line);

/* Splits a copy of LINE. The cells are valid until the next call. */
void tw_split_line_view(tw_split_line *cells, const char *line);

/* Sets the separator to the one that makes most sense of a sample of lines. */
void tw_split_line_choose_separator(tw_split_line *cells, const tw_text_line *sample, int count);

/* Whether it is a number, a date or a time of day. */
bool tw_is_value(const char *cell);

#endif
