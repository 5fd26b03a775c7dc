#include "case/build/source_fields.h"

#include "case/inputs/cell_values.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"
#include "grid/strip.h"

/* What a FIELD has besides its TEXT, which may be NULL. The setting comes before land use. */
static tw_field_input input_of(const tw_setup *setup, const tw_parameter_spec *spec,
                               const char *text)
{
    tw_field_input input = {spec->quantity, .number = spec->fallback};
    input.column =
        text ? TW_NO_COLUMN : tw_land_use_column(setup->land_use, tw_parameter_name(spec).text);
    if (input.column != TW_NO_COLUMN)
        input.number = NAN;
    tw_input_take_overlays(setup, &input);
    return input;
}

static thalweg_status open_input(const tw_reading *reading, const char *text, tw_field_input *input,
                                 thalweg_error *error)
{
    const tw_setup *setup = reading->setup;
    if (!text)
        return input->column == TW_NO_COLUMN
                   ? tw_format(&input->text, error, "%g", input->number)
                   : tw_format(&input->text, error, "by land use in %s",
                               setup->study->given[TW_SET_LAND_USE_TABLE].text);
    if (tw_is_number(reading, text)) {
        TW_TRY(tw_read_amount(reading, text, input->quantity, &input->number, error));
        return tw_format(&input->text, error, "%s", text);
    }
    return tw_field_input_open_named(input, reading, text, error);
}

static thalweg_status copy_input(const tw_setup *setup, tw_field_input *input,
                                 const tw_parameter_spec *spec, tw_source_value *result,
                                 thalweg_error *error)
{
    const tw_model *model = &setup->model;
    const tw_grid *grid = &model->grid;
    const tw_window own = tw_strip_window(grid);
    double *field = result->now.field;
    TW_TRY(tw_read_cells(setup, input, field, error));
    tw_statistics seen = TW_EMPTY_STATISTICS;
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(grid, i, j);
        const double value = !tw_terrain_has(&model->terrain, cell) ? NAN : field[cell];
        if (isnan(value) && tw_terrain_has(&model->terrain, cell))
            return tw_field_input_refuse_gap(input, grid, i, j, error);
        if (!isnan(value))
            tw_statistics_add(&seen, value);
        field[cell] = isnan(value) ? 0 : value * tw_parameter_size(spec);
    }
    tw_statistics_merge(grid, &seen);
    result->greatest = seen.most * tw_parameter_size(spec);
    tw_field_input_describe(input, &seen, setup->observer);
    return THALWEG_OK;
}

thalweg_status tw_source_field_read(const tw_reading *reading, const char *text,
                                    const tw_parameter_spec *spec, tw_source_value *value,
                                    thalweg_error *error)
{
    tw_field_input input = input_of(reading->setup, spec, text);
    thalweg_status status = open_input(reading, text, &input, error);
    if (status == THALWEG_OK)
        status = copy_input(reading->setup, &input, spec, value, error);
    tw_field_input_close(&input);
    return status;
}

bool tw_source_field_varies(const tw_reading *reading, const tw_parameter_spec *spec,
                            const char *text)
{
    if (spec->form != TW_FIELD_PARAMETER)
        return false;
    const tw_field_input input = input_of(reading->setup, spec, text);
    return tw_field_input_varies(&input) || (text && !tw_is_number(reading, text));
}

static const tw_overlay *find_overlay(const tw_setup *setup, const tw_source_law *law)
{
    const tw_overlay *found = NULL;
    for (int k = 0; k < TW_MOST_PARAMETERS && !found; k++)
        if (law->parameters[k].form == TW_FIELD_PARAMETER)
            found = tw_overlays_find(setup->overlays, law->parameters[k].quantity);
    return found;
}

thalweg_status tw_source_check_overlays(const tw_setup *setup, int number, thalweg_error *error)
{
    const tw_source_kind *kind = tw_source_kinds[number];
    const tw_source *source = &setup->model.physics.sources.all[number];
    const tw_source_law *in_use = source->kind ? tw_source_law_of(source) : NULL;
    tw_list known = {""};
    for (int k = 0; in_use && k < tw_parameter_count(in_use->parameters); k++)
        tw_list_add(&known, tw_parameter_name(&in_use->parameters[k]).text);
    for (const tw_source_law *law = kind->laws; law < kind->laws + kind->law_count; law++) {
        const tw_overlay *overlay = law == in_use ? NULL : find_overlay(setup, law);
        if (!overlay)
            continue;
        const thalweg_status status = TW_REFUSE(
            error, "the case has no %s to lay it over; set %s%s%s%s%s", overlay->quantity->setting,
            kind->setting.name, law->name ? " to the law " : "", law->name ? law->name : "",
            in_use ? ", or overlay one of " : "", known.text);
        return tw_given_locate(overlay->given, status, error);
    }
    return THALWEG_OK;
}
