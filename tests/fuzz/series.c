/* Text in any encoding, tables, their headings, numbers and dates, and the series of other
 * models. */
#include "fuzz/fuzz.h"

#include "base/memory.h"
#include "format/table/rating.h"
#include "format/table/table_file.h"
#include "format/table/time_series.h"

#include <math.h>

static void read_series(const tw_table *table, const char *column, const tw_quantity *quantity)
{
    thalweg_error error;
    tw_time_series record;
    if (is_accepted(tw_time_series_read(&record, table, column, quantity, &error), &error)) {
        const tw_row *rows = record.series.rows;
        require(record.series.count > 0 && record.cover.begin <= record.cover.end &&
                *tw_cover_text(record.cover).text);
        for (int k = 0; k < record.series.count; k++)
            require(isfinite(rows[k].value) && isfinite(rows[k].at) &&
                    (k == 0 || rows[k].at > rows[k - 1].at));
    }
    tw_series_free(&record.series);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"a.csv", "a.bdy", "a.dis"};
    for (size_t k = 0; k < TW_COUNT(names); k++) {
        thalweg_error error;
        tw_table table;
        tw_read_context *read_context = fresh_readers();
        save(names[k], data, size);
        require(tw_read_context_assume(read_context, "a.dis:totals=daily", "", &error) ==
                THALWEG_OK);
        if (is_accepted(tw_table_read(&table, names[k], NULL, 0, read_context, &error), &error)) {
            tw_series rating = {0};
            read_series(&table, NULL, &tw_discharge_quantity);
            read_series(&table, "2", &tw_quantities[TW_LEVEL]);
            read_series(&table, NULL, &tw_rain_quantity);
            is_accepted(tw_rating_read(&rating, &table, &error), &error);
            tw_series_free(&rating);
        }
        tw_table_free(&table);
    }
    return 0;
}
