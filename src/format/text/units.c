#include "format/text/units.h"

#include "base/text.h"
#include "format/text/unit_spelling.h"

#include <math.h>
#include <string.h>
#include <udunits2.h>

void tw_units_free(tw_units *units)
{
    if (units->system)
        ut_free_system(units->system);
    units->system = NULL;
}

/* Ways to read a unit, of which the first that converts is taken. */
enum { RESPELT, AS_WRITTEN, JOINED, IN_LOWER_CASE, WITHOUT_DATUM, READINGS };

static void drop_datum(char *text)
{
    const size_t length = strcspn(text, " ,+");
    char *datum = text + length + strspn(text + length, " ,+(");
    datum[strcspn(datum, " )")] = '\0';
    text[tw_is_datum(datum) ? length : 0] = '\0';
}

static ut_unit *parse(const ut_system *system, const char *text, int reading)
{
    char copy[128] = "";
    if (strlen(text) >= sizeof copy)
        return NULL;
    tw_append(copy, sizeof copy, "%s", text);
    char *unit = tw_trim(copy);
    if (reading == WITHOUT_DATUM)
        drop_datum(unit);
    if (reading >= IN_LOWER_CASE && !strstr(unit, "ML")) /* lower case would turn mega into milli */
        tw_lower(unit);
    for (char *blank = unit; reading == JOINED && (blank = strchr(blank, ' '));)
        *blank = '_'; /* as in "US survey foot" */
    const tw_spelling *known =
        reading == RESPELT || reading == WITHOUT_DATUM ? tw_spelling_find(unit) : NULL;
    if (!*unit || (reading == RESPELT && !known))
        return NULL;
    return ut_parse(system, known ? known->unit : unit, UT_UTF8);
}

/* UDUNITS also converts between reciprocal units, and units with an offset. Both are refused, since
 * neither is a plain factor. */
static bool find_factor(ut_unit *from, ut_unit *to, double *factor)
{
    cv_converter *converter = from && to ? ut_get_converter(from, to) : NULL;
    if (!converter)
        return false;
    *factor = cv_convert_double(converter, 1);
    const bool proportional =
        cv_convert_double(converter, 2) == 2 * *factor && *factor > 0 && isfinite(*factor);
    cv_free(converter);
    return proportional;
}

typedef bool finder_fn(ut_unit *from, ut_unit *to, double *number);

static bool find_origin(ut_unit *from, ut_unit *to, double *origin)
{
    cv_converter *converter = from && to ? ut_get_converter(from, to) : NULL;
    if (!converter)
        return false;
    *origin = cv_convert_double(converter, 0);
    cv_free(converter);
    return true;
}

/* Returns THALWEG_BAD_INPUT without a message; the caller writes that. */
static thalweg_status convert(tw_units *units, const char *from, const char *to, finder_fn *find,
                              double *number, thalweg_error *error)
{
    const ut_error_message_handler host_handler = ut_set_error_message_handler(ut_ignore);
    const locale_t locale = tw_enter_c_locale();
    if (!units->system)
        units->system = ut_read_xml(NULL);
    bool found = false;
    for (int reading = 0; units->system && reading < READINGS && !found; reading++) {
        ut_unit *given = parse(units->system, from, reading),
                *wanted = parse(units->system, to, AS_WRITTEN);
        found = find(given, wanted, number);
        ut_free(given);
        ut_free(wanted);
    }
    tw_leave_c_locale(locale);
    ut_set_error_message_handler(host_handler);
    if (!units->system)
        return TW_FAIL(error, "the UDUNITS-2 database cannot be read; install it (libudunits2-data "
                              "on Debian), or point UDUNITS2_XML_PATH at udunits2.xml");
    return found ? THALWEG_OK : THALWEG_BAD_INPUT;
}

thalweg_status tw_units_factor(tw_units *units, const char *from, const char *to, double *factor,
                               thalweg_error *error)
{
    *factor = 1;
    const thalweg_status status =
        strcmp(from, to) == 0 ? THALWEG_OK : convert(units, from, to, find_factor, factor, error);
    if (status == THALWEG_BAD_INPUT)
        return TW_REFUSE(error,
                         "the unit '%s' cannot be converted to %s; use %s or a multiple of it",
                         from, to, to);
    return status;
}

thalweg_status tw_units_origin(tw_units *units, const char *unit, double *date,
                               thalweg_error *error)
{
    const thalweg_status status =
        convert(units, unit, "seconds since 1970-01-01", find_origin, date, error);
    if (status == THALWEG_BAD_INPUT)
        return TW_REFUSE(error,
                         "'%s' is not a unit of time; write it like 'hours since 2024-09-27 06:00'",
                         unit);
    return status;
}

thalweg_status tw_units_quantity(tw_units *units, const char *text, const char *to, double *value,
                                 thalweg_error *error)
{
    const char *unit = tw_number_scan(text, value);
    if (unit)
        unit += strspn(unit, " ");
    /* UDUNITS would read "1h 30" as a product, and "1.5.2" as 1.5 times 0.2. */
    if (!unit || strchr(unit, '@') || (*unit && strchr("+-.,:0123456789", *unit)) ||
        (!strpbrk(to, "0123456789") && strpbrk(unit, "0123456789")))
        return TW_REFUSE(error,
                         "'%s' is not one number with an optional unit; write it like 1.5 "
                         "or 1.5%s",
                         text, to);
    double factor = 1;
    if (*unit)
        TW_TRY(tw_units_factor(units, unit, to, &factor, error));
    *value *= factor;
    return THALWEG_OK;
}
