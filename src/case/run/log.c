#include "case/run/log.h"

#include "case/estimate.h"
#include "case/read_options.h"
#include "grid/strip.h"
#include "physics/boundary/placement.h"

#include <string.h>

static const char *precision_of(const tw_method *method)
{
    static const char *const names[TW_PRECISIONS] = {"double", "single", "full"};
    const bool has_choice = tw_scheme_can(method->scheme, TW_HAS_SINGLE_PRECISION);
    return names[has_choice ? tw_method_precision(method) : TW_DOUBLE_PRECISION];
}

void tw_setup_describe_model(const tw_setup *setup)
{
    const thalweg_observer *observer = setup->observer;
    const tw_model *model = &setup->model;
    const tw_method *method = &model->method;
    const char *unit = method->equations->unit;
    if (model->volume_start > 0)
        tw_note(observer, "%s: %.10g%s%s; first time step %.3g s", method->equations->substance,
                model->volume_start, unit ? " " : "", unit ? unit : "",
                tw_model_stable_step(model));
    else if (model->physics.budget.count == 0)
        tw_note(observer, "water: none at the start; --depth or --level sets it");

    tw_list sides = {""};
    for (int side = 0; side < 2 * model->grid.dimensions; side++) {
        const tw_given *edge = &setup->study->given[TW_SET_BOUNDARY];
        tw_list_add(&sides, tw_side_names[side]);
        TW_FOR_EACH_GIVEN (given, setup->study, tw_setting_of_side((tw_side)side))
            tw_append(sides.text, sizeof sides.text, " %s", given->text);
        if (!setup->study->given[tw_setting_of_side((tw_side)side)].text)
            tw_append(sides.text, sizeof sides.text, edge->text ? " wall or boundary" : " wall");
    }
    tw_note(observer, "sides: %s", sides.text);
    tw_note(
        observer,
        "scheme: %s, order %d, flux %s, cfl %g, %s precision; %s on %d thread%s, in about %.0f MB",
        method->scheme->info.name, method->order, tw_flux_names[method->flux], method->cfl,
        precision_of(method), tw_method_instructions(method), tw_model_threads(model),
        tw_model_threads(model) == 1 ? "" : "s", ceil(tw_estimate_bytes(setup) / 1e6));
}

void tw_setup_describe(const tw_setup *setup)
{
    const tw_options *options = &setup->options;
    tw_setup_describe_model(setup);
    if (options->end > 0)
        tw_note(setup->observer, "time: %.10g s from %s, with a record every %.10g s in %s",
                options->end, tw_date_text(options->start_date).text, options->every,
                options->paths[TW_RESULT]);
}

/* A line of the log: one term, or a run of those that a large layer has brought. */
typedef struct {
    char name[2 * sizeof((tw_term *)NULL)->name + 8];
    tw_exchange volumes;
    int count;
} term_line;

static term_line line_from(const tw_budget *budget, int first)
{
    const tw_term *lead = &budget->terms[first];
    const size_t stem = strcspn(lead->name, "_");
    term_line line = {.name = ""};
    const tw_term *term = lead;
    do {
        line.volumes.in += tw_sum_value(term->in);
        line.volumes.out += tw_sum_value(term->out);
        term++;
    } while (first + ++line.count < budget->count && lead->is_one_of_many && term->is_one_of_many &&
             strncmp(term->name, lead->name, stem) == 0);
    tw_append(line.name, sizeof line.name, "%s", lead->name);
    if (line.count > 1)
        tw_append(line.name, sizeof line.name, " to %s", term[-1].name);
    return line;
}

static void report_terms(const tw_budget *budget, bool transfers, const thalweg_observer *observer)
{
    for (int k = 0; k < budget->count;) {
        const term_line line = line_from(budget, k);
        tw_list feature = {""};
        if (line.count == 1 && budget->terms[k].is_named)
            tw_append(feature.text, sizeof feature.text, " (%s)", budget->terms[k].feature);
        if (transfers && budget->terms[k].kind == TW_TRANSFER)
            tw_note(observer, "%s: %.10g m3 forward, %.10g m3 backward%s", line.name,
                    line.volumes.in, line.volumes.out, feature.text);
        else if (!transfers && budget->terms[k].kind < TW_TRANSFER)
            tw_note(observer, "  %-22s %18.10g %18.10g%s", line.name, line.volumes.in,
                    line.volumes.out, feature.text);
        k += line.count;
    }
}

static void report_budget(const tw_model *model, const tw_outcome *outcome,
                          const thalweg_observer *observer)
{
    const tw_equations *equations = model->method.equations;
    char title[64] = "";
    tw_append(title, sizeof title, "%s budget", equations->substance);
    if (equations->unit)
        tw_append(title, sizeof title, " (%s)", equations->unit);
    tw_note(observer, "%-24s %18s %18s", title, "in", "out");
    tw_note(observer, "  %-22s %18.10g", "at the start", model->volume_start);
    report_terms(&model->physics.budget, false, observer);
    tw_note(observer, "  %-22s %18s %18.10g", "at the end", "", outcome->volume);
    tw_note(observer, "  volume error %.1e; nothing is ever clipped", outcome->volume_error);
}

void tw_setup_report(const tw_setup *setup, const tw_outcome *outcome)
{
    const thalweg_observer *observer = setup->observer;
    const tw_model *model = &setup->model;
    const tw_physics *physics = &model->physics;
    const ptrdiff_t cell = outcome->limiting_cell;
    if (outcome->is_steady)
        tw_note(observer, "steady at t = %.10g s", model->time);
    else if (setup->options.until_steady > 0 && model->time == setup->options.end)
        tw_note(observer, "warning: not steady by the end, where the change per step is %.2g",
                tw_model_change(model));
    const double bed = tw_field_peek(&model->grid, tw_model_bed(model), cell);
    const tw_map_input depths = tw_model_map(model, &tw_max_depth_map);
    const bool has_depth = depths.fields[0] && tw_holds_cell(&model->grid, cell);
    const double deepest =
        tw_team_greatest(model->grid.team, has_depth ? depths.kind->value(&depths, cell) : 0);
    if (outcome->limited_steps > 0)
        tw_note(observer,
                "the time step was limited most often at %s (bed %.6g m, greatest depth %.4g m): "
                "%ld times",
                tw_grid_place(&model->grid, tw_cell_column(&model->grid, cell),
                              tw_cell_row(&model->grid, cell))
                    .text,
                bed, deepest, outcome->limited_steps);
    for (int k = 0; k < physics->boundaries.count; k++) {
        const tw_boundary *boundary = &physics->boundaries.all[k];
        const tw_series *rating = &boundary->rating;
        if (rating->count > 0 && boundary->highest_level > rating->rows[rating->count - 1].at)
            tw_note(
                observer,
                "warning: %s rose to %.6g m, above its rating curve, which was continued straight",
                physics->budget.terms[boundary->term].name, boundary->highest_level);
    }
    if (10 * model->steps_short_of_viscosity > model->steps)
        tw_note(
            observer,
            "warning: the viscosity is too great for cells of this size, and was cut down in %ld "
            "of %ld steps to keep them from collapsing; check it, or lower --cfl",
            model->steps_short_of_viscosity, model->steps);
    report_terms(&physics->budget, true, observer);
    if (strcmp(outcome->status, "complete") == 0)
        tw_note(observer, "done: %ld steps in %.3g s", model->steps, outcome->wall_seconds);
    report_budget(model, outcome, observer);
}

void tw_setup_record(const tw_setup *setup, tw_settings_record *record)
{
    const tw_method *method = &setup->model.method;
    *record = (tw_settings_record){.order = tw_number_text(method->order),
                                   .cfl = tw_number_text(method->cfl),
                                   .every = tw_number_text(setup->options.every),
                                   .gauge_every = tw_number_text(setup->options.gauge_every),
                                   .start = tw_date_text(setup->options.start_date)};
    const char *const worked_out[TW_SETTINGS] = {
        [TW_SET_ORDER] = record->order.text,
        [TW_SET_FLUX] = tw_flux_names[method->flux],
        [TW_SET_CFL] = record->cfl.text,
        [TW_SET_OUTPUT] = setup->options.paths[TW_RESULT],
        [TW_SET_EVERY] = record->every.text,
        [TW_SET_SUMMARY] = setup->options.paths[TW_SUMMARY],
        [TW_SET_GAUGE_EVERY] = record->gauge_every.text,
        [TW_SET_FIELDS] = tw_options_maps(&setup->options, setup->study),
        [TW_SET_START] = record->start.text,
    };
    for (size_t index = 0; index < TW_SETTINGS; index++) {
        const int setting = tw_setting_in_order(index);
        const char *value = setup->inputs[setting] ? setup->inputs[setting] : worked_out[setting];
        if (!value)
            value = tw_case_value(setup->study, setting);
        if (value)
            record->entries[record->count++] =
                (tw_named_text){tw_settings[setting].info->name, value};
    }
}
