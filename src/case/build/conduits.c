/* The syntax of sources, pumps and culverts. */
#include "base/memory.h"
#include "case/build/forcing.h"
#include "format/text/number.h"
#include "grid/strip.h"

#include <stdlib.h>
#include <string.h>

/* Of a sharp-edged orifice. */
static const double USUAL_CULVERT_COEFFICIENT = 0.6;

static const tw_quantity
    radius_quantity = {.setting = "radius", .unit = "m", .least = 0, .most = 1e7},
    size_quantity = {.setting = "size", .unit = "m", .least = 1e-3, .most = 1e3},
    coefficient_quantity = {.setting = "coefficient", .least = 1e-3, .most = 1};

static const char *term_name(const tw_reading *reading, const tw_conduit *conduit)
{
    return reading->setup->model.physics.budget.terms[conduit->term].name;
}

static const char *form_of(const tw_reading *reading)
{
    return tw_settings[reading->given->setting].info->value;
}

/* Reads the numbers before the colon, and leaves what follows it. */
static thalweg_status read_place(tw_reading *reading, int least, int most, double numbers[],
                                 int *count, thalweg_error *error)
{
    char *place = tw_cut(&reading->rest, ':');
    if (!reading->rest)
        return TW_REFUSE(error, "the colon is missing; write %s", form_of(reading));
    return tw_read_numbers(place, form_of(reading), least, most, numbers, count, error);
}

static thalweg_status make_end(tw_reading *reading, tw_point point, double radius, tw_patch *end,
                               thalweg_error *error)
{
    const tw_model *model = &reading->setup->model;
    ptrdiff_t cell = 0;
    TW_TRY(tw_patch_make(end, &model->terrain, point, radius, error));
    return end->count > 0 ? THALWEG_OK : tw_find_valid_cell(reading, point, &cell, error);
}

static thalweg_status make_source(tw_reading *reading, const char *name, tw_point point,
                                  double radius, tw_conduit **source, thalweg_error *error)
{
    tw_patch end = {0};
    thalweg_status status = make_end(reading, point, radius, &end, error);
    if (status == THALWEG_OK)
        status = tw_physics_add_conduit(&reading->setup->model.physics, TW_SOURCE, source, error);
    if (status != THALWEG_OK) {
        free(end.cells);
        return status;
    }
    (*source)->ends[1] = end;
    tw_note(reading->setup->observer, "%s: %s, over %.6g m2", term_name(reading, *source), name,
            end.area);
    return THALWEG_OK;
}

static thalweg_status make_link(tw_reading *reading, const char *name, tw_point from, tw_point to,
                                tw_conduit **link, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    const bool is_pump = reading->given->setting == TW_SET_PUMP;
    ptrdiff_t cells[2] = {0, 0};
    TW_TRY(tw_find_valid_cell(reading, from, &cells[0], error));
    TW_TRY(tw_find_valid_cell(reading, to, &cells[1], error));
    if (cells[0] == cells[1])
        return TW_OFF_GRID(reading, error, "both ends lie in one cell; move them apart");
    TW_TRY(tw_physics_add_conduit(&model->physics, is_pump ? TW_PUMP : TW_CULVERT, link, error));
    tw_patch *ends = (*link)->ends;
    TW_TRY(make_end(reading, from, 0, &ends[0], error));
    TW_TRY(make_end(reading, to, 0, &ends[1], error));
    double beds[2];
    for (int k = 0; k < 2; k++)
        beds[k] = tw_terrain_peek(&model->terrain, ends[k].cells[0].index).bed;
    if (!is_pump)
        (*link)->barrel =
            (tw_opening){.sill = fmax(beds[0], beds[1]), .coefficient = USUAL_CULVERT_COEFFICIENT};
    tw_note(reading->setup->observer, "%s: %s, from a bed of %g m to one of %g m",
            term_name(reading, *link), name, beds[0], beds[1]);
    return THALWEG_OK;
}

static tw_quantity discharge_of(const tw_reading *reading)
{
    tw_quantity discharge = tw_discharge_quantity;
    if (reading->given->setting == TW_SET_PUMP)
        discharge.least = 0;
    return discharge;
}

static thalweg_status add_listed_source(tw_reading *reading, thalweg_error *error)
{
    double numbers[3] = {0};
    int count = 0;
    tw_conduit *source = NULL;
    TW_TRY(read_place(reading, reading->setup->model.grid.dimensions, 3, numbers, &count, error));
    if (numbers[2] < 0)
        return TW_REFUSE(error, "the radius is negative; write %s", form_of(reading));
    TW_TRY(make_source(reading, reading->given->text, (tw_point){{numbers[0], numbers[1]}},
                       numbers[2], &source, error));
    return tw_read_series(reading, tw_trim(reading->rest), &tw_discharge_quantity,
                          &source->discharges, error);
}

static thalweg_status read_pump(tw_reading *reading, tw_conduit *pump, thalweg_error *error)
{
    const tw_quantity capacity = discharge_of(reading);
    TW_TRY(
        tw_read_series(reading, tw_cut_value(reading, ','), &capacity, &pump->discharges, error));
    return reading->rest ? tw_read_amount(reading, tw_trim(reading->rest), &tw_quantities[TW_LEVEL],
                                          &pump->start_level, error)
                         : THALWEG_OK;
}

static thalweg_status read_barrel(tw_reading *reading, tw_opening *barrel, thalweg_error *error)
{
    char *height = tw_cut(&reading->rest, ',');
    const char *width = tw_cut(&height, 'x');
    barrel->is_round = !height;
    TW_TRY(tw_read_amount(reading, width, &size_quantity, &barrel->width, error));
    TW_TRY(tw_read_amount(reading, height ? tw_trim(height) : width, &size_quantity,
                          &barrel->height, error));
    return reading->rest ? tw_read_amount(reading, tw_trim(reading->rest), &coefficient_quantity,
                                          &barrel->coefficient, error)
                         : THALWEG_OK;
}

static thalweg_status add_listed_link(tw_reading *reading, thalweg_error *error)
{
    double numbers[4] = {0};
    int count = 0;
    tw_conduit *link = NULL;
    TW_TRY(
        read_place(reading, 2 * reading->setup->model.grid.dimensions, 4, numbers, &count, error));
    if (count == 3)
        return TW_REFUSE(error, "one number is missing; write %s", form_of(reading));
    TW_TRY(make_link(reading, reading->given->text, (tw_point){{numbers[0], numbers[1]}},
                     (tw_point){{numbers[count / 2], numbers[3]}}, &link, error));
    return reading->given->setting == TW_SET_PUMP ? read_pump(reading, link, error)
                                                  : read_barrel(reading, &link->barrel, error);
}

/* Reads it once, however many features name it. */
static thalweg_status borrow_series(tw_reading *reading, const char *text,
                                    const tw_quantity *quantity, tw_series *series,
                                    thalweg_error *error)
{
    tw_physics *physics = &reading->setup->model.physics;
    int k = *(const int *)reading->context;
    while (k < physics->shared_count && strcmp(physics->shared[k].name, text) != 0)
        k++;
    if (k == physics->shared_count) {
        TW_TRY(TW_MAKE_ROOM(physics->shared, physics->shared_count, error));
        physics->shared[physics->shared_count++] = (tw_shared_series){0};
        TW_TRY(tw_format(&physics->shared[k].name, error, "%s", text));
        TW_TRY(tw_read_series(reading, text, quantity, &physics->shared[k].series, error));
    }
    *series = physics->shared[k].series;
    series->is_borrowed = true;
    return THALWEG_OK;
}

/* A number, or a series in a file that is named relative to this one. */
static thalweg_status take_discharge(const tw_reading *reading, const tw_features *file, int row,
                                     tw_series *series, thalweg_error *error)
{
    const tw_quantity discharge = discharge_of(reading);
    const int column = tw_attribute_column(file, "discharge q flow capacity", 0);
    const char *cell = column >= 0 ? tw_table_cell(&file->table, row, column) : "";
    double value = 0;
    if (!*cell)
        return TW_REFUSE(error, "the discharge is missing; give it as the attribute discharge, a "
                                "number or FILE[:COLUMN]");
    if (tw_is_numeral(cell)) {
        TW_TRY(tw_read_attribute(file, row, column, &discharge, &value, error));
        tw_note(reading->setup->observer, "discharge: %g m3/s throughout", value);
        return tw_series_add(series, 0, value, error);
    }
    tw_reading beside = *reading;
    beside.anchor = file->table.path;
    return reading->setup->model.physics.budget.takes_large_layer
               ? borrow_series(&beside, cell, &discharge, series, error)
               : tw_read_series(&beside, cell, &discharge, series, error);
}

static thalweg_status take_source(tw_reading *reading, const tw_features *file,
                                  const tw_feature *point, void *context, thalweg_error *error)
{
    (void)context;
    double radius = 0;
    tw_conduit *source = NULL;
    TW_TRY(tw_need_point(point, error));
    TW_TRY(tw_read_attribute(file, point->row, tw_attribute_column(file, "radius", 1),
                             &radius_quantity, &radius, error));
    TW_TRY(make_source(reading, point->name, point->shape.points[0],
                       radius / tw_georef_metres(&reading->setup->georef), &source, error));
    return take_discharge(reading, file, point->row, &source->discharges, error);
}

static thalweg_status take_barrel(const tw_features *file, int row, tw_opening *barrel,
                                  thalweg_error *error)
{
    double diameter = 0;
    TW_TRY(tw_read_attribute(file, row, tw_attribute_column(file, "diameter", 0), &size_quantity,
                             &diameter, error));
    TW_TRY(tw_read_attribute(file, row, tw_attribute_column(file, "width", 2), &size_quantity,
                             &barrel->width, error));
    TW_TRY(tw_read_attribute(file, row, tw_attribute_column(file, "height", 3), &size_quantity,
                             &barrel->height, error));
    barrel->is_round = diameter > 0;
    if (barrel->is_round ? barrel->width + barrel->height > 0 : barrel->width * barrel->height == 0)
        return TW_REFUSE(error, "the size is missing or given twice; give the attribute diameter, "
                                "or else width and height");
    if (barrel->is_round)
        barrel->width = barrel->height = diameter;
    return tw_read_attribute(file, row, tw_attribute_column(file, TW_COEFFICIENT_NAMES " cd", 1),
                             &coefficient_quantity, &barrel->coefficient, error);
}

static thalweg_status take_link(tw_reading *reading, const tw_features *file,
                                const tw_feature *line, void *context, thalweg_error *error)
{
    (void)context;
    tw_conduit *link = NULL;
    if (line->shape.count < 2 || line->is_further_part)
        return TW_REFUSE(error, "%s is not a single line; draw one from the inlet to the outlet",
                         line->name);
    TW_TRY(make_link(reading, line->name, line->shape.points[0],
                     line->shape.points[line->shape.count - 1], &link, error));
    if (reading->given->setting == TW_SET_CULVERT)
        return take_barrel(file, line->row, &link->barrel, error);
    TW_TRY(take_discharge(reading, file, line->row, &link->discharges, error));
    return tw_read_attribute(file, line->row, tw_attribute_column(file, "level", 1),
                             &tw_quantities[TW_LEVEL], &link->start_level, error);
}

static thalweg_status add_conduits(tw_reading *reading, thalweg_error *error)
{
    const bool is_source = reading->given->setting == TW_SET_SOURCE;
    if (tw_starts_with_numbers(reading, reading->rest))
        return is_source ? add_listed_source(reading, error) : add_listed_link(reading, error);
    int first_shared =
        reading->setup->model.physics.shared_count; /* names are relative to their layer */
    reading->context = &first_shared;
    const thalweg_status status =
        tw_read_features(reading, reading->rest, is_source ? TW_POINT_ROWS : TW_SEGMENT_ROWS, 1,
                         is_source ? take_source : take_link, NULL, error);
    reading->context = NULL;
    return status;
}

thalweg_status tw_conduits_load(tw_setup *setup, thalweg_error *error)
{
    for (int setting = TW_SET_SOURCE; setting <= TW_SET_CULVERT; setting++)
        TW_TRY(tw_read_each(setup, setting, add_conduits, error));
    const tw_physics *physics = &setup->model.physics;
    for (int k = 0; k < physics->conduit_count; k++) {
        const tw_opening *barrel = &physics->conduits[k].barrel;
        const tw_term *term = &physics->budget.terms[physics->conduits[k].term];
        if (physics->conduits[k].kind == TW_CULVERT && !term->is_one_of_many)
            tw_note(setup->observer, "%s: %s, %g m wide and %g m high, with the coefficient %g",
                    term->name, barrel->is_round ? "round" : "a box", barrel->width, barrel->height,
                    barrel->coefficient);
    }
    return THALWEG_OK;
}
