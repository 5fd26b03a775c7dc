/* Finds hints of a unit in names and free text, for data that do not state one. */
#ifndef TW_FORMAT_TEXT_UNIT_HINT_H
#define TW_FORMAT_TEXT_UNIT_HINT_H

#include "format/text/units.h"

/* The characters that separate words in a file's name or a web address. */
#define TW_NAME_WORD_ENDS " _-.,:()[]"

/* Whether values expected in WANTED could plausibly be in UNIT instead, and would then differ. */
bool tw_unit_is_rival(tw_units *units, const char *unit, const char *wanted);

/* The first such unit among the words of TEXT, or NULL. The characters in ENDS separate words. */
const char *tw_unit_hint(tw_units *units, const char *text, const char *wanted, const char *ends);

/* Whether a name or a description speaks of an amount of rain, and not of a rate. */
bool tw_speaks_of_amount(const char *text);

#endif
