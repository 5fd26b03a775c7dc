/* The syntax of infiltration. */
#include "base/memory.h"
#include "case/build/field_input.h"
#include "case/build/forcing.h"
#include "case/estimate.h"
#include "grid/strip.h"

#include <string.h>
#include <strings.h>

typedef struct {
    tw_quantity quantity;
    double size; /* of its unit, in metres and seconds */
} parameter_kind;

#define RATE(name, names)                                                  \
    {                                                                      \
        {name, names, "", TW_RATE_UNIT, false, 0, 1e6}, TW_RATE_UNIT_IN_SI \
    }

static const struct {
    const char *name, *values;
    int least, most;
    parameter_kind parameters[TW_MOST_SOIL_PARAMETERS];
} laws[TW_SOIL_LAWS] = {
    [TW_CONSTANT_RATE] =
        {"constant", "RATE", 1, 1, {RATE("infiltration rate", "infiltration rate")}},
    [TW_GREEN_AMPT] = {"green-ampt",
                       "CONDUCTIVITY,SUCTION,DEFICIT",
                       3,
                       3,
                       {RATE("conductivity", "conductivity ks ksat"),
                        {{"suction", "suction psi", "", "mm", false, 0, 1e6}, 1e-3},
                        {{"moisture deficit", "deficit", "", NULL, false, 0, 1}, 1}}},
    [TW_HORTON] = {"horton",
                   "FIRST_RATE,FINAL_RATE,DECAY",
                   3,
                   3,
                   {RATE("first rate", "first_rate f0"),
                    RATE("final rate", "final_rate fc"),
                    {{"decay", "decay k", "", "h-1", false, 0, 1e6}, 1.0 / 3600}}},
    [TW_CURVE_NUMBER] = {"curve-number",
                         "NUMBER[,RATIO]",
                         1,
                         2,
                         {{{"curve number", "curve_number cn", "", NULL, false, 1, 100}, 1},
                          {{"abstraction ratio", "ratio", "", NULL, false, 0, 1}, 1}}},
};

static const char USUAL_ABSTRACTION_RATIO[] = "0.2";

static thalweg_status read_law(tw_reading *reading, tw_soil_law *law, thalweg_error *error)
{
    const size_t length = strcspn(reading->rest, ":");
    tw_list known = {""};
    for (*law = TW_CONSTANT_RATE; *law < TW_SOIL_LAWS; ++*law) {
        if (strlen(laws[*law].name) == length &&
            strncasecmp(reading->rest, laws[*law].name, length) == 0) {
            tw_cut(&reading->rest, ':');
            return THALWEG_OK;
        }
        tw_list_add(&known, laws[*law].name);
        tw_append(known.text, sizeof known.text, ":%s", laws[*law].values);
    }
    *law = TW_CONSTANT_RATE;
    if (tw_is_number(reading, reading->rest) || memchr(reading->rest, '.', length))
        return THALWEG_OK;
    return TW_REFUSE(error, "'%.*s' is not a law of infiltration; choose from %s", (int)length,
                     reading->rest, known.text);
}

static thalweg_status copy_map(const tw_reading *reading, tw_field_input *source,
                               const parameter_kind *kind, double *field, thalweg_error *error)
{
    const tw_model *model = &reading->setup->model;
    const tw_grid *grid = &model->grid;
    TW_TRY(tw_field_input_read(source, &reading->setup->georef, &reading->setup->usual_crs, field,
                               error));
    tw_statistics seen = TW_EMPTY_STATISTICS;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double value = !tw_terrain_has(&model->terrain, cell) ? NAN : field[cell];
            if (isnan(value) && tw_terrain_has(&model->terrain, cell))
                return TW_REFUSE(
                    error, "%s: the %s is missing at %s, where it is needed; fill the gaps",
                    source->text, kind->quantity.setting, tw_grid_place(grid, i, j).text);
            if (!isnan(value))
                tw_statistics_add(&seen, value);
            field[cell] = isnan(value) ? 0 : value * kind->size;
        }
    }
    tw_statistics_merge(grid, &seen);
    tw_note(reading->setup->observer, "%s: %s, %s%s", kind->quantity.setting, source->text,
            tw_statistics_text(&seen, kind->quantity.unit).text, source->raster.remarks);
    return THALWEG_OK;
}

static thalweg_status read_parameter(const tw_reading *reading, const char *text,
                                     const parameter_kind *kind, tw_parameter *parameter,
                                     thalweg_error *error)
{
    if (!parameter->field) {
        double value = 0;
        TW_TRY(tw_read_amount(reading, text, &kind->quantity, &value, error));
        parameter->everywhere = value * kind->size;
        tw_note(reading->setup->observer, "%s: %g %s", kind->quantity.setting, value,
                kind->quantity.unit ? kind->quantity.unit : "");
        return THALWEG_OK;
    }
    tw_input input;
    TW_TRY(tw_read_input(reading, text, &input, error));
    tw_field_input source = {.quantity = &kind->quantity};
    thalweg_status status = tw_field_input_open_file(&source, input.path, input.part,
                                                     &reading->setup->read_context, error);
    if (status == THALWEG_OK)
        status = copy_map(reading, &source, kind, parameter->field, error);
    tw_field_input_close(&source);
    return status;
}

static thalweg_status check_horton(const tw_model *model, thalweg_error *error)
{
    const tw_parameter *rates = model->physics.soil.parameter;
    for (int j = tw_first_row(&model->grid); j < tw_end_row(&model->grid); j++) {
        for (int i = 0; i < model->grid.axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(&model->grid, i, j);
            if (tw_terrain_has(&model->terrain, cell) &&
                tw_parameter_at(&rates[0], cell) < tw_parameter_at(&rates[1], cell))
                return TW_REFUSE(error,
                                 "the first rate is below the final one at %s; write horton:%s",
                                 tw_grid_place(&model->grid, i, j).text, laws[TW_HORTON].values);
        }
    }
    return THALWEG_OK;
}

static thalweg_status add_soil(tw_reading *reading, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_soil_law law = TW_IMPERVIOUS;
    TW_TRY(read_law(reading, &law, error));
    const char *texts[TW_MOST_SOIL_PARAMETERS] = {"", USUAL_ABSTRACTION_RATIO, ""};
    bool is_map[TW_MOST_SOIL_PARAMETERS] = {false};
    int count = 0;
    for (; reading->rest && count < laws[law].most; count++) {
        texts[count] = tw_cut_value(reading, ',');
        is_map[count] = !tw_is_number(reading, texts[count]);
    }
    if (reading->rest || count < laws[law].least)
        return TW_REFUSE(error, "there are too %s values; write %s:%s",
                         reading->rest ? "many" : "few", laws[law].name, laws[law].values);
    TW_TRY(tw_estimate_check(reading->setup, 3 + is_map[0] + is_map[1] + is_map[2], error));
    TW_TRY(tw_model_add_soil(model, law, is_map, error));
    for (int k = 0; k < TW_MOST_SOIL_PARAMETERS && k < laws[law].most; k++)
        TW_TRY(read_parameter(reading, texts[k], &laws[law].parameters[k],
                              &model->physics.soil.parameter[k], error));
    if (law == TW_CURVE_NUMBER && !reading->setup->study->given[TW_SET_RAIN].text)
        tw_note(reading->setup->observer,
                "warning: a curve number takes only from rain, and none is set");
    return law == TW_HORTON ? check_horton(model, error) : THALWEG_OK;
}

thalweg_status tw_soil_load(tw_setup *setup, thalweg_error *error)
{
    return tw_read_each(setup, TW_SET_INFILTRATION, add_soil, error);
}
