#include "format/gridded/grib.h"

#include <string.h>
#include <strings.h>

enum { MINUTE = 60, HOUR = 3600 };

/* WMO's code table 4.10. */
enum { AVERAGE = 0, ACCUMULATION = 1 };

static thalweg_status get_number(const tw_raster *raster, const char *name, double *number,
                                 thalweg_error *error)
{
    tw_nc_word word;
    TW_TRY(tw_raster_word(raster, name, &word, error));
    if (!tw_number_scan(word.text, number))
        *number = NAN;
    return THALWEG_OK;
}

/* WMO's code table 4.4. */
static double seconds_in(double code)
{
    static const double lengths[] = {
        [0] = MINUTE,    [1] = HOUR,       [2] = TW_DAY, [10] = 3 * HOUR,
        [11] = 6 * HOUR, [12] = 12 * HOUR, [13] = 1};
    return code >= 0 && code <= 13 ? lengths[(int)code] : 0;
}

/* The range is the last six values: the statistical process, the type of increment, the range's
 * unit and length, and the increment's unit and length. */
int tw_grib_read_range(const char *values, double *span)
{
    enum { ITEMS = 6 };
    double last[ITEMS] = {0};
    int count = 0;
    for (double number = 0; (values = tw_number_scan(values, &number)); count++) {
        memmove(last, last + 1, sizeof last - sizeof *last);
        last[ITEMS - 1] = number;
    }
    if (count < ITEMS || (last[0] != AVERAGE && last[0] != ACCUMULATION))
        return -1;
    *span = fmax(0, seconds_in(last[2]) * last[3]);
    return (int)last[0];
}

double tw_grib_span_in(const char *comment)
{
    static const char lead[] = "accumulation ";
    const char *rest = tw_find_text(comment, lead);
    double count = 0;
    if (!rest || !(rest = tw_number_scan(rest + strlen(lead), &count)) || count < 0)
        return 0;
    return count * (strncasecmp(rest, "-hour", 5) == 0  ? HOUR
                    : strncasecmp(rest, "-min", 4) == 0 ? MINUTE
                                                        : 0);
}

bool tw_grib_is_element(const tw_grib_message *message, const char *name)
{
    const char *element = message->element.text;
    const size_t length = strlen(name);
    return strncasecmp(element, name, length) == 0 &&
           (!element[length] || strspn(element + length, TW_DIGITS) > 0);
}

/* ECMWF's own elements say their level in their names. */
bool tw_grib_is_at_surface(const tw_grib_message *message)
{
    return tw_is_among(message->level.text, "10-HTGL 0-MSL") ||
           tw_is_among(message->element.text, "10u 10v msl");
}

/* A forecast has the wind at many heights, and several pressures. */
int tw_grib_claim(const tw_grib_message *message, const tw_quantity *quantity, const char *wanted)
{
    const char *element = message->element.text;
    if (quantity == &tw_rain_quantity)
        return wanted ? tw_grib_is_element(message, wanted) : message->claim;
    const bool is_at_surface = tw_grib_is_at_surface(message);
    if (wanted)
        return tw_is_among(element, wanted) ? 1 + is_at_surface : 0;
    if (is_at_surface && tw_is_among(element, quantity->names))
        return 2;
    return is_at_surface && strcmp(quantity->unit, "Pa") == 0 &&
           tw_is_among(element, "pres mslma mslet");
}

thalweg_status tw_grib_describe(const tw_raster *raster, tw_grib_message *message,
                                thalweg_error *error)
{
    *message = (tw_grib_message){.time = NAN};
    if (raster->file)
        return THALWEG_OK;
    tw_nc_word unit, comment, values, origin;
    double template = 0, discipline = 0;
    TW_TRY(tw_raster_word(raster, "GRIB_ELEMENT", &message->element, error));
    TW_TRY(tw_raster_word(raster, "GRIB_SHORT_NAME", &message->level, error));
    TW_TRY(tw_raster_word(raster, "GRIB_UNIT", &unit, error));
    TW_TRY(tw_raster_word(raster, "GRIB_COMMENT", &comment, error));
    TW_TRY(tw_raster_word(raster, "GRIB_PDS_TEMPLATE_ASSEMBLED_VALUES", &values, error));
    TW_TRY(get_number(raster, "GRIB_VALID_TIME", &message->time, error));
    TW_TRY(get_number(raster, "GRIB_PDS_PDTN", &template, error));
    TW_TRY(get_number(raster, "GRIB_DISCIPLINE", &discipline, error));
    TW_TRY(tw_raster_word(raster, "GRIB_IDS", &origin, error));
    /* GDAL does not know ECMWF's own number for total precipitation. */
    if (strncmp(origin.text, "CENTER=98(", strlen("CENTER=98(")) == 0 && discipline == 0 &&
        strncmp(values.text, "1 193 ", strlen("1 193 ")) == 0) {
        message->element = (tw_nc_word){"TP"};
        unit = (tw_nc_word){"[m]"};
    }
    const char *bare = unit.text + (*unit.text == '[');
    if (strcmp(bare, "-]") != 0)
        tw_append(message->unit.text, sizeof message->unit.text, "%.*s", (int)strcspn(bare, "]"),
                  bare);
    message->span = tw_grib_span_in(comment.text);
    const int process =
        template == 8 || template == 11 ? tw_grib_read_range(values.text, &message->span) : -1;
    message->is_mean = process == AVERAGE;
    message->marks_gaps_negative = discipline == 209;
    /* The unit is that of the quantity before it was summed over time. */
    if (process == ACCUMULATION && strstr(bare, "s)"))
        tw_append(message->unit.text, sizeof message->unit.text, " s");
    const bool is_rate = tw_is_among(message->element.text, "prate tprate mtpr preciprate");
    const bool is_amount = tw_grib_is_element(message, "apcp") ||
                           tw_is_among(message->element.text, "tp tot_prec") ||
                           tw_find_text(message->element.text, "qpe");
    message->claim = is_amount || (is_rate && process == ACCUMULATION) ? 2 : is_rate;
    return THALWEG_OK;
}
