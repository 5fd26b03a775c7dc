/* A wind that is the same everywhere: SPEED,DIRECTION, or a table of those or of its two parts. */
#include "base/path.h"
#include "case/build/forcing.h"
#include "format/geo/transform.h"
#include "format/gridded/wind_axes.h"

#define SPEED_NAMES "speed wind_speed windspeed wspd ws spd ff sknt magnitude wind"
#define FROM_NAMES                                                                                 \
    "direction wind_direction wind_from_direction direction_from from_direction wind_dir winddir " \
    "wdir dir wd dd drct"
#define TO_NAMES "wind_to_direction direction_to to_direction towards"
#define DOUBTFUL_NAMES "heading bearing angle azimuth theta wind_angle"

/* No storm has kept up more, and NDBC marks a gap with 99. */
static const tw_quantity speed = {"wind speed", "", "", "m s-1", .least = 0, .most = 98};
static const tw_quantity direction = {"wind direction", "",         "", "degree",
                                      .least = -360,    .most = 360};

/* The parts to the east and the north, or the speed and the direction that it comes from. */
typedef struct {
    tw_series columns[2];
    bool is_polar;
} wind_record;

/* Sets *is_to if the column holds the direction in which the wind blows. */
static thalweg_status find_direction(const tw_table *table, int *column, bool *is_to,
                                     thalweg_error *error)
{
    *column = tw_table_find(table, FROM_NAMES " " TO_NAMES " " DOUBTFUL_NAMES, 2);
    if (*column < 0)
        return THALWEG_OK;
    const char *heading = tw_table_cell(table, TW_HEADER, *column);
    const char *assumed =
        tw_assumed(table->read_context, table->path, heading, TW_ASSUME_DIRECTION);
    *is_to = assumed ? tw_is_among(assumed, "to") : tw_column_is(table, *column, TO_NAMES);
    if (assumed || tw_is_among(tw_path_extension(table->path), ".wnd"))
        return THALWEG_OK;
    if (!table->has_header)
        return TW_REFUSE(error,
                         "%s: its columns may be a speed and a direction, or u and v; head them "
                         "time,speed,direction or time,u,v, or --assume %s:direction=from",
                         table->path, table->path);
    if (tw_column_is(table, *column, DOUBTFUL_NAMES))
        return TW_TABLE_REFUSE(
            table, TW_HEADER, error,
            "'%s' may be where the wind comes from, or where it goes; in degrees "
            "clockwise from north, --assume %s:direction=from or direction=to",
            heading, table->path);
    return THALWEG_OK;
}

/* Lets the directions run on through north, and turns them round if they are those it goes TO. */
static void unwrap(tw_series *directions, bool is_to)
{
    for (tw_row *row = directions->rows; row < directions->rows + directions->count; row++) {
        row->value += is_to ? 180 : 0;
        if (row > directions->rows)
            row->value = row[-1].value + remainder(row->value - row[-1].value, 360);
    }
}

static void doubt_degrees(const tw_table *table, int column, const tw_series *directions)
{
    bool is_small = !*tw_table_heading(table, column).unit, has_fraction = false;
    for (int k = 0; k < directions->count; k++) {
        is_small &= fabs(directions->rows[k].value) <= 2 * M_PI;
        has_fraction |= directions->rows[k].value != round(directions->rows[k].value);
    }
    if (is_small && has_fraction)
        tw_note(table->read_context->observer,
                "warning: %s: its directions are taken as degrees, but look like radians; if they "
                "are, head them 'direction (rad)'",
                table->path);
}

static thalweg_status take_table(tw_reading *reading, const tw_table *table, const char *part,
                                 void *result, thalweg_error *error)
{
    wind_record *wind = result;
    int columns[] = {tw_table_find(table, tw_wind_quantities[TW_X].names, -1),
                     tw_table_find(table, tw_wind_quantities[TW_Y].names, -1)};
    bool is_to = false;
    wind->is_polar = columns[0] < 0 || columns[1] < 0;
    if (wind->is_polar) {
        columns[0] = tw_table_find(table, SPEED_NAMES, 1);
        TW_TRY(find_direction(table, &columns[1], &is_to, error));
    }
    if (part || columns[0] < 0 || columns[1] < 0)
        return TW_TABLE_REFUSE(
            table, TW_HEADER, error,
            "the wind takes two columns; head them speed and direction, or u and "
            "v%s",
            part ? ", and name no column" : "");
    const tw_quantity *polar[] = {&speed, &direction};
    for (int k = 0; k < 2; k++)
        TW_TRY(tw_take_series(reading, table, columns[k],
                              wind->is_polar ? polar[k] : &tw_wind_quantities[k], &wind->columns[k],
                              error));
    if (!wind->is_polar)
        return THALWEG_OK;
    doubt_degrees(table, columns[1], &wind->columns[1]);
    unwrap(&wind->columns[1], is_to);
    tw_note(reading->setup->observer,
            "wind: its directions are those that it %s, clockwise from north",
            is_to ? "blows towards" : "comes from");
    return THALWEG_OK;
}

static thalweg_status read_record(tw_reading *reading, wind_record *wind, thalweg_error *error)
{
    const char *text = tw_cut_value(reading, ',');
    if (!tw_is_number(reading, text) && !reading->rest)
        return tw_read_table(reading, text, take_table, wind, error);
    if (!reading->rest || !tw_is_number(reading, text) || !tw_is_number(reading, reading->rest))
        return TW_REFUSE(error, "write SPEED,DIRECTION, as in 20,270 for 20 m/s from the west, or "
                                "name one table");
    wind->is_polar = true;
    TW_TRY(tw_read_series(reading, text, &speed, &wind->columns[0], error));
    TW_TRY(tw_read_series(reading, tw_trim(reading->rest), &direction, &wind->columns[1], error));
    tw_note(reading->setup->observer, "wind: %g m/s, coming from %g degrees clockwise from north",
            wind->columns[0].rows->value, wind->columns[1].rows->value);
    return THALWEG_OK;
}

/* At whole quarter turns, a part must be exactly zero. */
static double sine_of_degrees(double degrees)
{
    return remainder(degrees, 180) == 0 ? 0 : sin(degrees * M_PI / 180);
}

static thalweg_status turn_record(const tw_reading *reading, const wind_record *wind,
                                  tw_series *const along[2], thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    const tw_axis *axes = setup->georef.grid.axis;
    tw_point north = {{axes[TW_X].cells / 2.0, axes[TW_Y].cells / 2.0}};
    TW_TRY(tw_find_north(&setup->georef, &setup->read_context, 1, &north.at[TW_X], &north.at[TW_Y],
                         error));
    if (fabs(north.at[TW_X]) > 1e-3)
        tw_note(setup->observer, "wind: north lies %.2f degrees clockwise from the grid's y axis",
                atan2(north.at[TW_X], north.at[TW_Y]) * 180 / M_PI);
    const tw_series *first = &wind->columns[0];
    for (const tw_row *row = first->rows; row < first->rows + first->count; row++) {
        const double second = tw_series_at(&wind->columns[1], row->at);
        const tw_point turned = wind->is_polar
                                    ? tw_turned_wind(north, -row->value * sine_of_degrees(second),
                                                     -row->value * sine_of_degrees(second + 90))
                                    : tw_turned_wind(north, row->value, second);
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            along[axis]->is_dated = first->is_dated;
            TW_TRY(tw_series_add(along[axis], row->at, turned.at[axis], error));
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_even_wind_load(tw_reading *reading, tw_series *x, tw_series *y,
                                 thalweg_error *error)
{
    wind_record wind = {.is_polar = false};
    thalweg_status status = read_record(reading, &wind, error);
    if (status == THALWEG_OK)
        status = turn_record(reading, &wind, (tw_series *const[]){x, y}, error);
    tw_series_free(&wind.columns[0]);
    tw_series_free(&wind.columns[1]);
    return status;
}
