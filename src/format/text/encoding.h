/* Reads text files in the encodings that editors and spreadsheets save. */
#ifndef TW_FORMAT_TEXT_ENCODING_H
#define TW_FORMAT_TEXT_ENCODING_H

#include "base/error.h"

/* In bytes. docs/inputs.md states both. */
enum { TW_LONGEST_TEXT = 256 << 20, TW_LONGEST_TEXT_LINE = 1 << 20 };

/* Sets *text to a new string in UTF-8, whose lines end in a line feed alone, and whose typographic
 * spaces, minus signs, quotes and brackets are replaced by ASCII's. ENCODING is a name that iconv
 * knows, or NULL to detect it. The caller frees the text, even if this fails. */
thalweg_status tw_text_read(const char *path, const char *encoding, char **text,
                            thalweg_error *error);

/* Makes the same replacements in place, for text that is in UTF-8 already. */
thalweg_status tw_text_make_plain(const char *path, char *text, thalweg_error *error);

/* Cuts off and returns the next line of such a text, or NULL at its end. */
char *tw_next_line(char **rest);

#endif
