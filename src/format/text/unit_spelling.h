/* How people spell units where UDUNITS expects something else. */
#ifndef TW_FORMAT_TEXT_UNIT_SPELLING_H
#define TW_FORMAT_TEXT_UNIT_SPELLING_H

#include <stdbool.h>

typedef struct {
    const char *spellings; /* space-separated, in any letter case */
    const char *unit;
    bool is_guess; /* at the end of a name, it may mean something else */
} tw_spelling;

/* NULL if WORD is none of them. */
const tw_spelling *tw_spelling_find(const char *word);

/* Whether WORD starts the name of a datum, as in "m above sea level" or "ft NAVD88". */
bool tw_is_datum(const char *word);

#endif
