/* Mentions of a unit in text that does not state one. */
#ifndef TW_FORMAT_TEXT_UNIT_HINT_H
#define TW_FORMAT_TEXT_UNIT_HINT_H

#include "format/text/units.h"

/* What parts the words of a file's name, or of a web address. */
#define TW_NAME_WORD_ENDS " _-.,:()[]"

/* Whether UNIT could be meant for values in WANTED, and would change them. */
bool tw_unit_is_rival(tw_units *units, const char *unit, const char *wanted);

/* The first such unit among the words of TEXT, which ENDS part; or NULL. */
const char *tw_unit_hint(tw_units *units, const char *text, const char *wanted, const char *ends);

/* Whether a name or a description speaks of an amount of rain, and not of a rate. */
bool tw_speaks_of_amount(const char *text);

#endif
