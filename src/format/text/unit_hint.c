#include "format/text/unit_hint.h"

#include "base/quantity.h"
#include "base/text.h"
#include "format/text/unit_spelling.h"

#include <string.h>

bool tw_unit_is_rival(tw_units *units, const char *unit, const char *wanted)
{
    double factor = 1;
    thalweg_error ignored; /* a unit that does not convert is about something else */
    if (strcmp(wanted, TW_RATE_UNIT) == 0 && tw_is_among(unit, "mm cm in"))
        return true;
    return strcmp(unit, "km") != 0 &&
           tw_units_factor(units, unit, wanted, &factor, &ignored) == THALWEG_OK && factor != 1;
}

/* A unit of time counts only as in "in hours" or "(h)", since "a 6 hour storm" states no unit. */
const char *tw_unit_hint(tw_units *units, const char *text, const char *wanted, const char *ends)
{
    if (tw_find_text(text, "cubic f") && tw_unit_is_rival(units, "ft3/s", wanted))
        return "ft3/s";
    bool follows_in = false;
    for (const char *at = text + strspn(text, ends); *at; at += strspn(at, ends)) {
        char word[24] = "";
        const size_t length = strcspn(at, ends);
        tw_append(word, sizeof word, "%.*s", (int)length, at);
        const tw_spelling *known = tw_spelling_find(word);
        const bool starts_rate =
            strcmp(wanted, TW_RATE_UNIT) == 0 && tw_is_among(word, "mm") &&
            (strncmp(at + length, "_h", 2) == 0 || strncmp(at + length, "_per_h", 6) == 0);
        const bool is_marked = follows_in || (at > text && strchr("([", at[-1]));
        if (known && !starts_rate && (is_marked || !known->is_guess) &&
            tw_unit_is_rival(units, known->unit, wanted))
            return known->unit;
        follows_in = tw_is_among(word, "in");
        at += length;
    }
    return NULL;
}

bool tw_speaks_of_amount(const char *text)
{
    return (tw_find_text(text, "accum") || tw_find_text(text, "total") ||
            tw_find_text(text, "amount") || tw_find_text(text, "depth") ||
            tw_find_text(text, "qpe") || tw_find_text(text, "tipping")) &&
           !tw_find_text(text, "rate") && !tw_find_text(text, "intensity");
}
