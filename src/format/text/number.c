#include "format/text/number.h"

#include "base/text.h"

#include <string.h>

bool tw_numeral_read(const char *text, char decimal, double *value)
{
    char plain[128];
    if (strlen(text) >= sizeof plain)
        return false;
    const size_t sign = *text == '-' || *text == '+', lead = strspn(text + sign, TW_DIGITS);
    size_t length = sign + lead;
    memcpy(plain, text, length);
    const bool may_group = lead >= 1 && lead <= 3 && text[sign] != '0';
    text += length;
    const char mark = *text;
    if (may_group && mark && mark != decimal && strchr(".,' ", mark))
        for (; *text == mark && strspn(text + 1, TW_DIGITS) == 3; text += 4, length += 3)
            memcpy(plain + length, text + 1, 3);
    for (; *text; text++) {
        if (*text != decimal && !strchr(TW_DIGITS "eE+-", *text))
            return false;
        plain[length++] = (char)(*text == decimal ? '.' : *text);
    }
    plain[length] = '\0';
    return tw_number_parse(plain, value);
}

bool tw_is_numeral(const char *text)
{
    double value = 0;
    return tw_numeral_read(text, '.', &value) || tw_numeral_read(text, ',', &value);
}

bool tw_is_gap(const char *text)
{
    static const char usgs_codes[] = "ice eqp ssn dis bkw mnt rat dry zfl fld pr tst pmp ***";
    double value = 0;
    if (!text[strspn(text, "-")] || tw_is_among(text, "na nan n/a n.a. #n/a null none missing") ||
        tw_is_among(text, usgs_codes))
        return true;
    return strncmp(text, "-999", 4) == 0 &&
           (tw_numeral_read(text, '.', &value) || tw_numeral_read(text, ',', &value)) &&
           (value == -999 || value == -9999 || value == -99999 || value == -999.9 ||
            value == -999.99 || value == -9999.9 || value == -9999.99);
}
