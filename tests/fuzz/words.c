/* Short texts: dates, units, units of time, a CRS, a file's name, a workbook's cell and GRIB's
 * metadata. */
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "format/gdal/sheet_cell.h"
#include "format/geo/cf_projection.h"
#include "format/gridded/dated_name.h"
#include "format/gridded/grib.h"
#include "format/rain_unit.h"
#include "format/text/date.h"
#include "format/text/time_unit.h"
#include "format/text/zoned_date.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void read_crs(const char *text, const char *attribute)
{
    thalweg_error error;
    tw_crs crs = {0};
    char *definition = NULL;
    require(tw_crs_add(&crs, attribute, text, NULL, 0, &error) == THALWEG_OK);
    require(tw_crs_unit(&crs) >= 0 && tw_crs_agree(&crs, &crs) &&
            strlen(tw_crs_name(&crs).text) <= strlen(text) + 16);
    (void)(tw_crs_is_geographic(&crs) || tw_crs_is_mercator(&crs));
    is_accepted(tw_crs_definition(&crs, 1, &definition, &error), &error);
    free(definition);
    require(tw_crs_for_heights(text, &definition, &error) == THALWEG_OK &&
            strstr(text, definition));
    free(definition);
    tw_crs_free(&crs);
}

static void read_cell(const char *text, tw_workbook_kind kind)
{
    char *line = NULL;
    size_t size = 0;
    FILE *csv = open_memstream(&line, &size);
    require(csv != NULL);
    tw_sheet_cell_print(kind, text, csv);
    require(fclose(csv) == 0 && !strchr(line, '\n'));
    require(!tw_format_shows_time(text) || *text);
    free(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const calendars[] = {"", "julian", "360_day", "utc"};
    char *text = strndup((const char *)data, size);
    if (!text)
        abort();
    tw_units *units = &fresh_readers()->units;
    thalweg_error error;
    double value = 0, again = 0;
    if (is_accepted(tw_date_parse(text, &value, &error), &error) && value > -6e10 && value < 2.5e11)
        require(tw_date_parse(tw_date_text(value).text, &again, &error) == THALWEG_OK &&
                fabs(again - value) < 1);
    is_accepted(tw_units_quantity(units, text, "m3/s", &value, &error), &error);
    is_accepted(tw_rain_rate_parse(units, text, &value, &error), &error);
    tw_time_unit unit;
    if (is_accepted(tw_time_unit_parse(&unit, text, calendars[size % 4], units, &error), &error))
        require(unit.seconds > 0 && isfinite(tw_calendar_relabel(unit.calendar, TW_GREGORIAN,
                                                                 tw_time_unit_apply(&unit, 0))));
    read_cell(text, (tw_workbook_kind)(size % 3));
    require(tw_grib_span_in(text) >= 0 && (tw_grib_read_range(text, &value) < 0 || value >= 0));
    tw_period period;
    require(!tw_name_period(text, &period) || period.begin <= period.end);
    require(!(tw_name_number(text) < 0));
    read_crs(text, "crs_wkt");
    read_crs(text, "proj4");
    read_crs(text, "grid_mapping_name");
    free(text);
    return 0;
}
