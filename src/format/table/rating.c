#include "format/table/rating.h"

#include <math.h>

#define LEVEL_NAMES                                                                            \
    "level stage elevation water_level eta wse wsel wl h z w height gage_height gauge_height " \
    "hauteur"
#define DISCHARGE_NAMES "discharge q flow outflow flow_rate debit débit abfluss"

/* In a table of two columns, recognising one identifies the other. A depth is not accepted as the
 * level, since its datum differs. */
static thalweg_status find_columns(const tw_table *table, int *levels, int *discharges,
                                   thalweg_error *error)
{
    static const char layout[] = "level,discharge";
    *levels = tw_table_find(table, LEVEL_NAMES, 0);
    *discharges = tw_table_find(table, DISCHARGE_NAMES, 1);
    if (table->columns == 2 && (*levels < 0) != (*discharges < 0)) {
        const int other = 1 - (*levels < 0 ? *discharges : *levels);
        *(*levels < 0 ? levels : discharges) = other;
        if (tw_column_has_unit(table, other, *levels == other ? "m" : "m3/s") &&
            !tw_find_text(tw_table_cell(table, TW_HEADER, other), "depth"))
            return THALWEG_OK;
    }
    TW_TRY(tw_table_need(table, LEVEL_NAMES, 0, layout, levels, error));
    return tw_table_need(table, DISCHARGE_NAMES, 1, layout, discharges, error);
}

thalweg_status tw_rating_read(tw_series *rating, const tw_table *table, thalweg_error *error)
{
    int levels = 0, discharges = 0;
    double metres = 1, flow = 1;
    TW_TRY(find_columns(table, &levels, &discharges, error));
    TW_TRY(tw_column_factor(table, levels, "m", &metres, error));
    TW_TRY(tw_column_factor(table, discharges, "m3/s", &flow, error));
    for (int row = 0; row < table->rows; row++) {
        tw_row next = {0, 0};
        TW_TRY(tw_table_number(table, row, levels, &next.at, error));
        TW_TRY(tw_table_number(table, row, discharges, &next.value, error));
        next = (tw_row){next.at * metres, next.value * flow};
        const tw_row last = row > 0 ? rating->rows[row - 1] : (tw_row){-INFINITY, 0};
        if (next.at <= last.at || next.value < last.value)
            return TW_TABLE_REFUSE(
                table, row, error,
                "a rating's level must rise from row to row, and its discharge must "
                "not fall or be negative; sort or correct the rows");
        TW_TRY(tw_series_add(rating, next.at, next.value, error));
    }
    if (rating->count < 2)
        return TW_TABLE_REFUSE(table, 0, error, "one row makes no curve; add more");
    return THALWEG_OK;
}
