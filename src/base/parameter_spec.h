/* A parameter of a structure, a source term or an edit of the terrain. Each kind declares its own
 * as data, and case/build reads them, so a kind holds no parsing. */
#ifndef TW_BASE_PARAMETER_SPEC_H
#define TW_BASE_PARAMETER_SPEC_H

#include "base/quantity.h"

typedef enum {
    TW_NUMBER_PARAMETER,
    TW_SERIES_PARAMETER,   /* a number, or a table over time */
    TW_CREST_PARAMETER,    /* a level that may vary along a line, or come from its heights */
    TW_SWITCH_PARAMETER,   /* yes or no, as 1 or 0 */
    TW_DURATION_PARAMETER, /* an attribute may hold its own unit, as in 30min */
    TW_TIME_PARAMETER,     /* a duration from the start, or a date */
    TW_FIELD_PARAMETER,    /* a number, or a raster */
    TW_RAIN_PARAMETER,     /* a series, or rasters over time */
    TW_LATITUDE_PARAMETER  /* a number; `yes` for that of the grid; or `no` to leave the term out */
} tw_parameter_form;

typedef struct {
    /* Space-separated. Any may head an attribute, and the first is the proper one. */
    const char *names;
    const tw_quantity *quantity; /* its unit and its range */
    tw_parameter_form form;
    double fallback; /* if it is not given */
    double size;     /* for a source term: that of its unit in metres and seconds, or 0 for 1 */
    bool is_required;
    bool has_halo;          /* a field that is also read in the cells round a row */
    bool is_never_negative; /* though its quantity may be */
    /* If not 0, a flag may give AxB in its place: the parameter of that number, and the next. */
    int sides;
    int needs;               /* if not 0, the earlier parameter without which it is not read */
    bool is_at_outlet;       /* so ground+H counts from the second end */
    int search_radius;       /* of a crest: the parameter that gives it for `highest`, or 0 */
    const char *names_in_2d; /* more names for a crest, on a line without heights */
    /* Attributes that are refused in its place, since they could mean something else, and the
     * message. */
    const char *doubtful_names, *doubt;
} tw_parameter_spec;

enum { TW_MOST_PARAMETERS = 13 };

/* A Shapefile cuts names to ten letters. */
#define TW_COEFFICIENT_NAMES "coefficient coefficien coeff"

/* A kind's list ends at the first parameter without names. */
static inline int tw_parameter_count(const tw_parameter_spec specs[TW_MOST_PARAMETERS])
{
    int count = 0;
    while (count < TW_MOST_PARAMETERS && specs[count].names)
        count++;
    return count;
}

typedef struct {
    char text[32];
} tw_parameter_word;

/* The first of its names. */
static inline tw_parameter_word tw_parameter_name(const tw_parameter_spec *spec)
{
    tw_parameter_word name = {""};
    for (size_t k = 0; k + 1 < sizeof name.text && spec->names[k] && spec->names[k] != ' '; k++)
        name.text[k] = spec->names[k];
    return name;
}

static inline tw_quantity tw_parameter_quantity(const tw_parameter_spec *spec)
{
    tw_quantity quantity = *spec->quantity;
    quantity.least = spec->is_never_negative ? 0 : quantity.least;
    return quantity;
}

#endif
