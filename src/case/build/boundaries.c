/* The syntax of a BOUNDARY, and the order in which boundaries take their faces. */
#include "base/memory.h"
#include "case/build/forcing.h"
#include "format/table/rating.h"
#include "physics/boundary/edge_flux.h"
#include "physics/boundary/placement.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef thalweg_status values_fn(tw_reading *reading, tw_boundary *boundary, thalweg_error *error);

typedef struct {
    const char *name, *values;
    tw_boundary_kind kind;
    values_fn *read; /* NULL for the kind's own */
} form;

/* Each kind comes first under its own name. */
static const form forms[] = {
    [TW_WALL] = {"wall", "", .kind = TW_WALL},
    [TW_OPEN] = {"open", "", .kind = TW_OPEN},
    [TW_PERIODIC] = {"periodic", "", .kind = TW_PERIODIC},
    [TW_AT_LEVEL] = {"level", ":SERIES", .kind = TW_AT_LEVEL},
    [TW_AT_DEPTH] = {"depth", ":SERIES", .kind = TW_AT_DEPTH},
    [TW_AT_DISCHARGE] = {"discharge", ":SERIES", .kind = TW_AT_DISCHARGE},
    [TW_JET] = {"supercritical", ":DISCHARGE,DEPTH", .kind = TW_JET},
    [TW_NORMAL_DEPTH] = {"normal", "[:SLOPE]", .kind = TW_NORMAL_DEPTH},
    [TW_RATING] = {"rating", ":FILE", .kind = TW_RATING},
    [TW_ABSORBING] = {"absorbing", ":SERIES[,LEVEL]", .kind = TW_ABSORBING},
    {"levels", ":SERIES-FILE,POINTS-FILE", TW_AT_LEVEL, tw_tide_stations_load},
};

const char *tw_boundary_name(tw_boundary_kind kind)
{
    return forms[kind].name;
}

static thalweg_status read_form(const char *name, bool has_values, const form **found,
                                thalweg_error *error)
{
    tw_list known = {""};
    if (tw_is_among(name, "density")) /* the depth of a gas */
        name = "depth";
    for (const form *each = forms; each < forms + TW_COUNT(forms); each++) {
        const char next = *each->values;
        tw_list_add(&known, each->name);
        tw_append(known.text, sizeof known.text, "%s", each->values);
        *found = each;
        if (tw_is_among(name, each->name))
            return next == '[' || has_values == (next == ':')
                       ? THALWEG_OK
                       : TW_REFUSE(error, "'%s' is not a boundary %s a value; write %s%s", name,
                                   has_values ? "with" : "without", each->name, each->values);
    }
    return TW_REFUSE(error, "'%s' is not a boundary; choose from %s", name, known.text);
}

/* A number goes to *CONSTANT, and leaves the series empty. */
static thalweg_status read_value(tw_reading *reading, const char *text, const tw_quantity *quantity,
                                 tw_series *series, double *constant, thalweg_error *error)
{
    return tw_is_number(reading, text) ? tw_read_amount(reading, text, quantity, constant, error)
                                       : tw_read_series(reading, text, quantity, series, error);
}

static thalweg_status read_jet(tw_reading *reading, tw_boundary *jet, thalweg_error *error)
{
    tw_quantity discharge = tw_discharge_quantity, depth = tw_quantities[TW_DEPTH];
    discharge.least = 0;
    depth.least = TW_DRY_DEPTH;
    const char *first = tw_cut_value(reading, ',');
    if (!reading->rest)
        return TW_REFUSE(error, "the depth is missing; write %s%s", forms[TW_JET].name,
                         forms[TW_JET].values);
    TW_TRY(read_value(reading, first, &discharge, &jet->discharges, &jet->rule.discharge, error));
    return read_value(reading, tw_trim(reading->rest), &depth, &jet->heights, &jet->rule.height,
                      error);
}

static thalweg_status read_wave(tw_reading *reading, tw_boundary *sea, thalweg_error *error)
{
    const tw_quantity *level = &tw_quantities[TW_LEVEL];
    sea->rest_level = NAN;
    TW_TRY(read_value(reading, tw_cut_value(reading, ','), level, &sea->heights, &sea->rule.height,
                      error));
    if (reading->rest)
        return tw_read_amount(reading, tw_trim(reading->rest), level, &sea->rest_level, error);
    return THALWEG_OK;
}

static thalweg_status take_rating(tw_reading *reading, const tw_table *table, const char *part,
                                  void *rating, thalweg_error *error)
{
    if (part)
        return TW_REFUSE(
            error,
            "%s: a rating takes two columns; head them level and discharge, and leave out ':%s'",
            table->path, part);
    const tw_series *curve = rating;
    TW_TRY(tw_rating_read(rating, table, error));
    const tw_row *last = &curve->rows[curve->count - 1];
    tw_note(reading->setup->observer, "rating: %s, from %g m3/s at %g m to %g m3/s at %g m",
            table->path, curve->rows->value, curve->rows->at, last->value, last->at);
    return THALWEG_OK;
}

static thalweg_status read_values(tw_reading *reading, tw_boundary *boundary, thalweg_error *error)
{
    static const tw_quantity slope = {.setting = "slope", .least = 1e-6, .most = 10};
    tw_side_rule *rule = &boundary->rule;
    const char *text = tw_trim(reading->rest);
    switch (rule->kind) {
    case TW_JET:
        return read_jet(reading, boundary, error);
    case TW_ABSORBING:
        return read_wave(reading, boundary, error);
    case TW_NORMAL_DEPTH:
        return tw_read_amount(reading, text, &slope, &boundary->slope, error);
    case TW_RATING:
        return tw_read_table(reading, text, take_rating, &boundary->rating, error);
    case TW_AT_DISCHARGE:
        return read_value(reading, text, &tw_discharge_quantity, &boundary->discharges,
                          &rule->discharge, error);
    default:
        return read_value(reading, text,
                          &tw_quantities[rule->kind == TW_AT_LEVEL ? TW_LEVEL : TW_DEPTH],
                          &boundary->heights, &rule->height, error);
    }
}

static thalweg_status place_on_side(const tw_reading *reading, tw_side side, char *span,
                                    thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    double from = -INFINITY, to = INFINITY;
    char *dots = span ? strstr(span, "..") : NULL;
    if (dots)
        *dots = '\0';
    if (span &&
        !(dots && tw_number_parse(tw_trim(span), &from) && tw_number_parse(tw_trim(dots + 2), &to)))
        return TW_REFUSE(
            error, "this is not a span; write @FROM..TO in map coordinates, as in @990..1010");
    if (span && model->grid.dimensions == 1)
        return TW_REFUSE(error, "the end of a channel is one face; leave the span out");
    /* A stream may be narrower than a subgrid cell, so a span takes each one that it enters. */
    const double reach =
        reading->setup->pixels ? 0.499 * model->grid.axis[1 - tw_side_axis(side)].map_step : 0;
    tw_boundaries_claim_span(&model->physics.boundaries, &model->grid, side, fmin(from, to) - reach,
                             fmax(from, to) + reach);
    return THALWEG_OK;
}

static thalweg_status claim_edge(tw_reading *reading, const tw_features *file,
                                 const tw_feature *line, void *context, thalweg_error *error)
{
    (void)file;
    (void)context;
    tw_model *model = &reading->setup->model;
    if (line)
        TW_TRY(tw_need_line(reading, line, error));
    return tw_boundaries_claim_edge(&model->physics.boundaries, &model->terrain,
                                    line ? &line->shape : NULL, &model->physics.special_faces,
                                    error);
}

static thalweg_status place_on_edge(tw_reading *reading, char *place, thalweg_error *error)
{
    if (reading->setup->model.grid.dimensions == 1)
        return TW_REFUSE(error, "a channel has only the ends west and east; set those");
    return place ? tw_read_lines(reading, tw_trim(place), 0, claim_edge, NULL, error)
                 : claim_edge(reading, NULL, NULL, NULL, error);
}

static bool is_on_side(const tw_given *given)
{
    return given->setting != TW_SET_BOUNDARY;
}

static const char *find_place(const tw_setup *setup, const tw_given *given)
{
    return tw_boundary_place(tw_given_anchor(setup->study, given), given->text, is_on_side(given));
}

static thalweg_status add_boundary(tw_reading *reading, thalweg_error *error)
{
    const tw_given *given = reading->given;
    tw_model *model = &reading->setup->model;
    const char *mark = find_place(reading->setup, given);
    char *place = mark ? reading->rest + (mark - given->text) : NULL;
    if (place)
        *place++ = '\0';
    const char *name = tw_cut(&reading->rest, ':');
    tw_boundary *boundary = NULL;
    TW_TRY(tw_boundaries_add(&model->physics.boundaries, &boundary, error));
    const form *given_form = forms;
    TW_TRY(read_form(name, reading->rest != NULL, &given_form, error));
    const tw_boundary_kind kind = boundary->rule.kind = given_form->kind;
    if (kind == TW_PERIODIC && (place || !is_on_side(given)))
        return TW_REFUSE(error,
                         "only whole sides can be periodic; write --west periodic --east periodic");
    const tw_side side = tw_settings[given->setting].side;
    if (is_on_side(given) && tw_side_axis(side) == TW_Y && model->grid.dimensions == 1 &&
        kind != TW_WALL)
        return TW_REFUSE(error, "a channel has only the ends west and east; set those");
    if (kind == TW_AT_LEVEL && !tw_has_terrain(&model->method))
        return TW_REFUSE(error, "these equations have no level; use density:DENSITY");
    if (reading->rest)
        TW_TRY((given_form->read ? given_form->read : read_values)(reading, boundary, error));
    if (kind != TW_WALL && kind != TW_PERIODIC)
        TW_TRY(tw_budget_add(&model->physics.budget, tw_settings[given->setting].info->name,
                             TW_TWO_WAY, &boundary->term, error));
    return is_on_side(given) ? place_on_side(reading, side, place, error)
                             : place_on_edge(reading, place, error);
}

/* The wider comes first, so that the narrower can take its faces. */
static thalweg_status read_in_order(tw_setup *setup, tw_reader_fn *read, thalweg_error *error)
{
    static const struct {
        int first, last; /* sides, of which TW_SIDES is the edge of the valid cells */
        bool is_placed;
    } rounds[] = {
        {TW_SIDES, TW_SIDES, false}, {TW_WEST, TW_NORTH, false}, {TW_WEST, TW_SIDES, true}};
    for (size_t k = 0; k < TW_COUNT(rounds); k++) {
        for (int side = rounds[k].first; side <= rounds[k].last; side++) {
            const tw_given *whole = NULL;
            TW_FOR_EACH_GIVEN (given, setup->study, tw_setting_of_side((tw_side)side)) {
                if ((find_place(setup, given) != NULL) != rounds[k].is_placed)
                    continue;
                if (whole && !rounds[k].is_placed)
                    return tw_given_locate(
                        given,
                        TW_REFUSE(error,
                                  "this setting was already given (%s); keep only one, or "
                                  "give each a place with @",
                                  whole->place),
                        error);
                whole = given;
                TW_TRY(tw_read_given(setup, given, read, error));
            }
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_boundaries_load(tw_setup *setup, thalweg_error *error)
{
    return read_in_order(setup, add_boundary, error);
}

static thalweg_status review_boundary(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    const tw_model *model = &setup->model;
    const tw_boundaries *boundaries = &model->physics.boundaries;
    const tw_boundary *boundary = &boundaries->all[TW_SIDES + setup->boundaries_reviewed++];
    const bool is_placed = find_place(setup, reading->given) != NULL;
    if (boundary->first < 0 && is_placed)
        return TW_REFUSE(
            error,
            "no face of a valid cell lies there, or later boundaries took them all; the grid is %s",
            tw_grid_text(&model->grid).text);
    if (boundary->first < 0 && boundary->rule.kind >= TW_AT_LEVEL)
        return TW_REFUSE(
            error,
            "every cell on this side is missing, or has another boundary, so no water can pass; "
            "use --boundary for the edge of the valid cells");
    if (boundary->first < 0 && boundary->rule.kind == TW_OPEN &&
        reading->given->setting != TW_SET_BOUNDARY)
        tw_note(setup->observer,
                "warning: %s: every cell on this side is missing, or has another boundary, so "
                "nothing is open; use --boundary for the edge of the valid cells",
                reading->given->place);
    if (boundary->term < 0)
        return THALWEG_OK;
    const tw_roughness_fields roughness = model->terrain.roughness;
    TW_TRY(tw_boundary_check(boundaries, boundary, &model->grid, &roughness, error));
    char slope[64] = "";
    if (boundary->rule.kind == TW_NORMAL_DEPTH)
        tw_append(slope, sizeof slope, ", at a slope of %.4g", boundary->slope);
    tw_note(setup->observer, "%s: %s, over %.6g m%s",
            model->physics.budget.terms[boundary->term].name, reading->given->text, boundary->width,
            slope);
    return THALWEG_OK;
}

thalweg_status tw_boundaries_review(tw_setup *setup, thalweg_error *error)
{
    return read_in_order(setup, review_boundary, error);
}
