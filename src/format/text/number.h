/* Numbers as spreadsheets write them: with either decimal mark, and with marks between
 * thousands. */
#ifndef TW_FORMAT_TEXT_NUMBER_H
#define TW_FORMAT_TEXT_NUMBER_H

#include <stdbool.h>

/* DECIMAL is '.' or ','. The other one, a space or an apostrophe may separate thousands. */
bool tw_numeral_read(const char *text, char decimal, double *value);

/* Whether TEXT is a number with either decimal mark. */
bool tw_is_numeral(const char *text);

/* Whether it is empty, or a usual mark of a missing value such as NA or -9999. */
bool tw_is_gap(const char *text);

#endif
