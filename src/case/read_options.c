#include "case/read_options.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "case/other_fluids.h"
#include "case/plain_values.h"
#include "format/text/date.h"
#include "format/text/zoned_date.h"
#include "physics/boundary/placement.h"
#include "result/late_series.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_RECORDS = 20, DEFAULT_GAUGE_ROWS = 1000 };

/* More records than this suggest a wrong unit of time, and would fill the disk. */
static const double MOST_RECORDS = 1e7;

/* A flow that settles on no exact steady pair, as at a bend or a jump, goes on changing by a
 * float's rounding. A test of steadiness below this could then wait for ever. */
static const double LEAST_CHANGE_IN_FLOATS = 1e-6;

/* Passes up the failure of a CALL that reads a setting, with the setting's place before it. */
#define TRY_SETTING(setting, call) TW_TRY(tw_case_locate(study, setting, call, error))

static thalweg_status read_scheme(tw_method *method, const thalweg_case *study,
                                  thalweg_error *error)
{
    const char *order = tw_case_value(study, TW_SET_ORDER),
               *flux = tw_case_value(study, TW_SET_FLUX);
    TRY_SETTING(TW_SET_SCHEME,
                tw_scheme_find(tw_case_value(study, TW_SET_SCHEME), &method->scheme, error));
    const tw_scheme *scheme = method->scheme;
    method->order = scheme->info.lowest_order;
    method->flux = scheme->flux;
    if (order)
        TRY_SETTING(TW_SET_ORDER, tw_scheme_find_order(scheme, order, &method->order, error));
    if (flux)
        TRY_SETTING(TW_SET_FLUX, tw_scheme_find_flux(scheme, flux, &method->flux, error));
    if (method->precision == TW_SINGLE_PRECISION && !tw_scheme_can(scheme, TW_HAS_SINGLE_PRECISION))
        return TW_CASE_REFUSE(
            study, TW_SET_PRECISION, error,
            "%s computes in double precision only; leave this out, or use --scheme hdr-stable",
            scheme->info.name);
    TRY_SETTING(TW_SET_SIMD,
                tw_simd_choose(tw_case_value(study, TW_SET_SIMD), &method->simd, error));
    return THALWEG_OK;
}

static thalweg_status join_periodic_sides(tw_options *options, const thalweg_case *study,
                                          thalweg_error *error)
{
    tw_side_rule *sides = options->method.sides;
    for (tw_side side = TW_WEST; side < TW_SIDES; side++)
        TW_FOR_EACH_GIVEN (given, study, tw_setting_of_side(side))
            if (tw_is_among(given->text, "periodic"))
                sides[side].kind = TW_PERIODIC;
    for (tw_side side = TW_WEST; side < TW_SIDES; side++) {
        const tw_side opposite = tw_side_at(tw_side_axis(side), tw_side_outward(side) < 0);
        if (sides[side].kind == TW_PERIODIC && study->given[tw_setting_of_side(side)].next)
            return TW_CASE_REFUSE(study, tw_setting_of_side(side), error,
                                  "a periodic side takes no other boundary; keep only one");
        if (sides[side].kind == TW_PERIODIC && sides[opposite].kind != TW_PERIODIC)
            return TW_CASE_REFUSE(study, tw_setting_of_side(side), error,
                                  "periodic sides come in pairs; make %s periodic too",
                                  tw_side_names[opposite]);
    }
    return THALWEG_OK;
}

const char *tw_options_maps(const tw_options *options, const thalweg_case *study)
{
    const char *usual = options->method.equations->usual_maps;
    return usual && !study->given[TW_SET_FIELDS].text ? usual : tw_case_value(study, TW_SET_FIELDS);
}

/* Subgrid terrain has one scheme, with no choices. */
static thalweg_status choose_subgrid(tw_options *options, const thalweg_case *study,
                                     thalweg_error *error)
{
    tw_method *method = &options->method;
    const struct {
        bool is_refused;
        int setting;
        const char *reason;
    } checks[] = {
        {!study->given[TW_SET_CELL_SIZE].text, TW_SET_SUBGRID,
         "it needs cells that are larger than the pixels; set cell-size too, such as 8 times the "
         "pixel"},
        {method->scheme != &tw_hdr_stable, TW_SET_SCHEME,
         "this scheme takes each cell to be flat, and subgrid has one of its own; leave one of the "
         "two out"},
        {!tw_is_water(method), TW_SET_SUBGRID,
         "this is for water only; leave it out, or else doping, kappa and gamma"},
        {method->order != 1, TW_SET_ORDER,
         "subgrid has order 1 only, since its surface slopes with the friction and not with the "
         "neighbours; leave one of the two out"},
        {method->flux != TW_HLL, TW_SET_FLUX,
         "subgrid has the flux hll only, in a form for faces of any shape; leave one of the two "
         "out"},
        {method->precision == TW_FULL_PRECISION, TW_SET_PRECISION,
         "subgrid keeps its tables and fluxes as floats; leave one of the two out"},
        {options->local_steps == TW_LOCAL_STEPS_YES, TW_SET_LOCAL_STEPS,
         "subgrid takes one step in all cells, since its small pools are slowed to suit that; "
         "leave one of the two out"},
    };
    for (size_t k = 0; k < TW_COUNT(checks); k++)
        if (checks[k].is_refused)
            return TW_CASE_REFUSE(study, checks[k].setting, error, "%s", checks[k].reason);
    method->scheme = &tw_subgrid_scheme;
    method->equations = &tw_subgrid_water;
    return THALWEG_OK;
}

/* Drawing on the pixels needs these, whatever `fields` names. */
static tw_map_set maps_for_drawing(const thalweg_case *study)
{
    const tw_map_set runoff = (tw_map_set)1 << TW_MAP_sheet_depth | (tw_map_set)1
                                                                        << TW_MAP_depression_depth;
    return (tw_map_set)1 << TW_MAP_depth | (tw_map_set)1 << TW_MAP_level |
           (study->given[TW_SETTING_OF(rain)].text ? runoff : 0);
}

static thalweg_status read_method(tw_options *options, const thalweg_case *study,
                                  thalweg_error *error)
{
    tw_method *method = &options->method;
    method->friction = study->given[TW_CHEZY].text   ? TW_CHEZY_LAW
                       : study->given[TW_DARCY].text ? TW_DARCY_LAW
                                                     : TW_MANNING_LAW;
    TW_TRY(read_scheme(method, study, error));
    TW_TRY(tw_equations_choose(study, method, error));
    if (options->is_subgrid)
        TW_TRY(choose_subgrid(options, study, error));
    else if (study->given[TW_SET_CHANNELS].text && !study->given[TW_SET_CHANNELS].from_file)
        return TW_CASE_REFUSE(study, TW_SET_CHANNELS, error,
                              "only subgrid terrain has barriers that could close a stream; set "
                              "subgrid too, or leave this out");
    TRY_SETTING(TW_SET_FIELDS, tw_maps_parse(tw_options_maps(options, study), method->equations,
                                             &method->maps, error));
    method->maps |= options->is_subgrid ? maps_for_drawing(study) : 0;
    return join_periodic_sides(options, study, error);
}

static thalweg_status read_paths(tw_options *options, const thalweg_case *study,
                                 thalweg_error *error)
{
    static const struct {
        int setting;
        const char *ending; /* after the result's name, or NULL if the setting gives the path */
    } outputs[TW_OUTPUT_FILES] = {
        [TW_SUMMARY] = {TW_SET_SUMMARY, NULL},
        [TW_CHECKPOINT] = {TW_SET_CHECKPOINT, NULL},
        [TW_GAUGES_NETCDF] = {TW_SET_GAUGES, "_gauges.nc"},
        [TW_GAUGES_CSV] = {TW_SET_GAUGES, "_gauges.csv"},
        [TW_SECTIONS_NETCDF] = {TW_SET_SECTIONS, "_sections.nc"},
        [TW_SECTIONS_CSV] = {TW_SET_SECTIONS, "_sections.csv"},
    };
    TW_TRY(tw_case_output(study, &options->paths[TW_RESULT], error));
    for (int file = TW_RESULT + 1; file < TW_STRUCTURES_NETCDF; file++) {
        const int setting = outputs[file].setting;
        if (!study->given[setting].text)
            continue;
        char *path = NULL;
        TW_TRY(outputs[file].ending
                   ? tw_options_name_beside_result(options, outputs[file].ending, &path, error)
                   : tw_case_path(study, setting, &path, error));
        options->paths[file] = path;
        if (file == TW_CHECKPOINT)
            tw_path_turn_backslashes(path);
        for (int other = 0; other < file; other++)
            if (options->paths[other] && tw_paths_coincide(path, options->paths[other]))
                return TW_CASE_REFUSE(study, setting, error, "%s is also %s; choose another name",
                                      path,
                                      other == TW_RESULT ? "the result file" : "another output");
    }
    if (study->given[TW_SET_RESUME].text) {
        TW_TRY(tw_case_path(study, TW_SET_RESUME, &options->resume, error));
        tw_path_turn_backslashes(options->resume);
    }
    return THALWEG_OK;
}

/* Storms gain most. A test of steadiness is left out, since a block that changes its step stirs the
 * flow a little. */
static thalweg_status choose_local_steps(tw_options *options, const thalweg_case *study,
                                         thalweg_error *error)
{
    tw_method *method = &options->method;
    const bool is_possible = tw_scheme_can(method->scheme, TW_TAKES_LOCAL_STEPS) &&
                             method->order == 1 && method->sides[TW_WEST].kind != TW_PERIODIC &&
                             method->sides[TW_SOUTH].kind != TW_PERIODIC &&
                             !study->given[TW_SETTING_OF(viscosity)].text;
    if (options->local_steps == TW_LOCAL_STEPS_YES && !is_possible)
        return TW_CASE_REFUSE(study, TW_SET_LOCAL_STEPS, error,
                              "only hdr-stable takes local steps, at order 1 and without periodic "
                              "sides or viscosity; leave this out");
    const bool is_storm = study->given[TW_SETTING_OF(rain)].text && !(options->until_steady > 0);
    method->has_local_steps = options->local_steps == TW_LOCAL_STEPS_AUTO
                                  ? is_possible && is_storm
                                  : options->local_steps == TW_LOCAL_STEPS_YES;
    return THALWEG_OK;
}

thalweg_status tw_options_read(tw_options *options, const thalweg_case *study, tw_units *units,
                               thalweg_error *error)
{
    *options = (tw_options){.start_date = NAN, .end_date = NAN};
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        const char *text = tw_case_value(study, setting);
        if (text)
            TRY_SETTING(setting,
                        tw_plain_value_read(&tw_settings[setting], text, units, options, error));
    }
    const char *end = tw_case_value(study, TW_SET_END);
    if (end)
        TRY_SETTING(TW_SET_END, tw_is_date(end)
                                    ? tw_date_parse(end, &options->end_date, error)
                                    : tw_duration_read(end, units, &options->end, error));
    TW_TRY(read_method(options, study, error));
    if (options->until_steady > 0 && options->until_steady < LEAST_CHANGE_IN_FLOATS &&
        options->method.precision == TW_DOUBLE_PRECISION)
        options->method.precision = TW_FULL_PRECISION;
    TW_TRY(choose_local_steps(options, study, error));
    if (options->budget_form == TW_BUDGET_BOTH && !tw_can_add_late_series())
        options->budget_form = TW_BUDGET_NAMED;
    if (options->checkpoint_every > 0 && !study->given[TW_SET_CHECKPOINT].text)
        return TW_CASE_REFUSE(study, TW_SET_CHECKPOINT_EVERY, error,
                              "there is no file to save to; set checkpoint too");
    return read_paths(options, study, error);
}

thalweg_status tw_options_schedule(tw_options *options, const thalweg_case *study,
                                   thalweg_error *error)
{
    /* Counted from 1970, the run would last for decades. */
    if (isnan(options->start_date) && options->end_date > 366 * 86400.0)
        return TW_CASE_REFUSE(study, TW_SET_END, error,
                              "a date needs a start; set --start, or give a duration");
    if (isnan(options->start_date))
        options->start_date = 0;
    if (options->end_date <= options->start_date)
        return TW_CASE_REFUSE(
            study, TW_SET_END, error, "%s is not after the start, %s; change one of them",
            study->given[TW_SET_END].text, tw_date_text(options->start_date).text);
    if (!isnan(options->end_date))
        options->end = options->end_date - options->start_date;
    if (options->every == 0)
        options->every = options->end / DEFAULT_RECORDS;
    if (options->gauge_every == 0)
        options->gauge_every = options->end / DEFAULT_GAUGE_ROWS;
    const int settings[] = {TW_SET_EVERY, TW_SET_GAUGE_EVERY, TW_SET_CHECKPOINT_EVERY};
    const double intervals[] = {options->every, options->gauge_every, options->checkpoint_every};
    for (size_t k = 0; k < TW_COUNT(settings); k++) {
        const double interval = intervals[k];
        if (interval > 0 && options->end / interval > MOST_RECORDS)
            return TW_CASE_REFUSE(study, settings[k], error,
                                  "this makes %.3g records; give at least %g s",
                                  options->end / interval, options->end / MOST_RECORDS);
    }
    return THALWEG_OK;
}
