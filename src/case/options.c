#include "case/options.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "case/other_fluids.h"
#include "format/disk/sidecars.h"
#include "format/text/date.h"
#include "format/text/zoned_date.h"
#include "physics/boundary/placement.h"
#include "result/late_series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_RECORDS = 20, DEFAULT_GAUGE_ROWS = 1000 };

/* More are a slip of the unit, and would fill the disk. */
static const double MOST_RECORDS = 1e7;

/* Each reader takes one value. tw_options_read() adds the place to its errors. */
typedef struct {
    tw_options *options;
    tw_units *units;
    int setting;
    const char *text;
} reading;

static thalweg_status read_number(const char *text, double above, double most, double *value,
                                  thalweg_error *error)
{
    if (!tw_number_parse(text, value))
        return TW_REFUSE(error, "'%s' is not a number; write it like 0.5, with a point", text);
    if (!(*value > above && *value <= most))
        return TW_REFUSE(error, "%s is out of range; give more than %g and at most %g", text, above,
                         most);
    return THALWEG_OK;
}

static thalweg_status read_duration(const reading *given, double *seconds, thalweg_error *error)
{
    const thalweg_status status = tw_units_quantity(given->units, given->text, "s", seconds, error);
    if (status == THALWEG_BAD_INPUT ||
        (status == THALWEG_OK && !(*seconds > 0 && isfinite(*seconds))))
        return TW_REFUSE(error,
                         "'%s' is not a positive duration; write it like 90 (seconds), "
                         "30min, 1.5h or 3d",
                         given->text);
    return status;
}

static thalweg_status read_start(const reading *given, thalweg_error *error)
{
    return tw_date_parse(given->text, &given->options->start_date, error);
}

static thalweg_status read_end(const reading *given, thalweg_error *error)
{
    return tw_is_date(given->text) ? tw_date_parse(given->text, &given->options->end_date, error)
                                   : read_duration(given, &given->options->end, error);
}

static double *interval_of(tw_options *options, int setting)
{
    return setting == TW_SET_EVERY         ? &options->every
           : setting == TW_SET_GAUGE_EVERY ? &options->gauge_every
                                           : &options->checkpoint_every;
}

static thalweg_status read_interval(const reading *given, thalweg_error *error)
{
    return read_duration(given, interval_of(given->options, given->setting), error);
}

static thalweg_status read_until_steady(const reading *given, thalweg_error *error)
{
    return tw_is_among(given->text, "off")
               ? THALWEG_OK
               : read_number(given->text, 0, 1, &given->options->until_steady, error);
}

static thalweg_status read_scheme(const reading *given, thalweg_error *error)
{
    tw_method *method = &given->options->method;
    TW_TRY(tw_scheme_find(given->text, &method->scheme, error));
    method->order = method->scheme->info.lowest_order;
    method->flux = method->scheme->flux;
    return THALWEG_OK;
}

static thalweg_status read_order(const reading *given, thalweg_error *error)
{
    tw_method *method = &given->options->method;
    return tw_scheme_find_order(method->scheme, given->text, &method->order, error);
}

static thalweg_status read_flux(const reading *given, thalweg_error *error)
{
    tw_method *method = &given->options->method;
    return tw_scheme_find_flux(method->scheme, given->text, &method->flux, error);
}

static thalweg_status read_detector_constant(const reading *given, thalweg_error *error)
{
    return read_number(given->text, 0, 1e12, &given->options->method.detector_constant, error);
}

static thalweg_status read_cfl(const reading *given, thalweg_error *error)
{
    return read_number(given->text, 0, 1, &given->options->method.cfl, error);
}

static thalweg_status read_gravity(const reading *given, thalweg_error *error)
{
    return read_number(given->text, 0, 1000, &given->options->method.gravity, error);
}

static thalweg_status read_cutoff(const reading *given, thalweg_error *error)
{
    return read_number(given->text, 0, 1e12, &given->options->method.cutoff, error);
}

static thalweg_status read_pressure_law(const reading *given, thalweg_error *error)
{
    tw_pressure_law *law = &given->options->method.law;

    return given->setting == TW_SET_KAPPA ? read_number(given->text, 0, 1e12, &law->kappa, error)
                                          : read_number(given->text, 1, 10, &law->gamma, error);
}

static thalweg_status read_voltage(const reading *given, thalweg_error *error)
{

    return read_number(given->text, -1e12, 1e12, &given->options->method.voltage, error);
}

static thalweg_status read_precision(const reading *given, thalweg_error *error)
{
    tw_method *method = &given->options->method;
    if (!tw_is_among(given->text, "single double"))
        return TW_REFUSE(error, "'%s' is not a precision; choose double or single", given->text);
    method->in_single = tw_is_among(given->text, "single");
    if (method->in_single && !tw_scheme_can(method->scheme, TW_HAS_SINGLE_PRECISION))
        return TW_REFUSE(
            error,
            "%s computes in double precision only; leave this out, or use --scheme hdr-stable",
            method->scheme->info.name);
    return THALWEG_OK;
}

static thalweg_status read_simd(const reading *given, thalweg_error *error)
{
    return tw_simd_choose(given->text, &given->options->method.simd, error);
}

static thalweg_status read_store(const reading *given, thalweg_error *error)
{
    if (!tw_is_among(given->text, "single double"))
        return TW_REFUSE(error, "'%s' is not a type; choose single or double", given->text);
    given->options->in_double = tw_is_among(given->text, "double");
    return THALWEG_OK;
}

static thalweg_status read_budget_form(const reading *given, thalweg_error *error)
{
    if (!tw_is_among(given->text, "both compact named"))
        return TW_REFUSE(error, "'%s' is not a form; choose both, compact or named", given->text);
    const bool is_both = tw_is_among(given->text, "both") && tw_can_add_late_series();
    given->options->budget_form = is_both                               ? TW_BUDGET_BOTH
                                  : tw_is_among(given->text, "compact") ? TW_BUDGET_COMPACT
                                                                        : TW_BUDGET_NAMED;
    return THALWEG_OK;
}

static thalweg_status read_arrival_depth(const reading *given, thalweg_error *error)
{
    return read_number(given->text, 0, tw_quantities[TW_DEPTH].most,
                       &given->options->method.arrival_depth, error);
}

static thalweg_status read_overwrite(const reading *given, thalweg_error *error)
{
    given->options->overwrite = tw_is_among(given->text, "yes true on 1");
    if (!given->options->overwrite && !tw_is_among(given->text, "no false off 0"))
        return TW_REFUSE(error, "'%s' does not set a switch; write yes or no", given->text);
    return THALWEG_OK;
}

/* They run in the order of the settings, so each may rely on those above it. */
static thalweg_status (*const readers[TW_SETTINGS])(const reading *given, thalweg_error *error) = {
    [TW_SET_START] = read_start,
    [TW_SET_END] = read_end,
    [TW_SET_SCHEME] = read_scheme,
    [TW_SET_ORDER] = read_order,
    [TW_SET_FLUX] = read_flux,
    [TW_SET_DETECTOR_CONSTANT] = read_detector_constant,
    [TW_SET_CUTOFF] = read_cutoff,
    [TW_SET_KAPPA] = read_pressure_law,
    [TW_SET_GAMMA] = read_pressure_law,
    [TW_SET_VOLTAGE] = read_voltage,
    [TW_SET_CFL] = read_cfl,
    [TW_SET_GRAVITY] = read_gravity,
    [TW_SET_PRECISION] = read_precision,
    [TW_SET_SIMD] = read_simd,
    [TW_SET_UNTIL_STEADY] = read_until_steady,
    [TW_SET_EVERY] = read_interval,
    [TW_SET_GAUGE_EVERY] = read_interval,
    [TW_SET_CHECKPOINT_EVERY] = read_interval,

    [TW_SET_STORE] = read_store,
    [TW_SET_BUDGET_FORM] = read_budget_form,
    [TW_SET_ARRIVAL_DEPTH] = read_arrival_depth,
    [TW_SET_OVERWRITE] = read_overwrite,
};

static thalweg_status join_periodic_sides(tw_options *options, const thalweg_case *study,
                                          thalweg_error *error)
{
    tw_side_rule *sides = options->method.sides;
    for (int side = 0; side < TW_SIDES; side++)
        TW_FOR_EACH_GIVEN (given, study, TW_SET_WEST + side)
            if (tw_is_among(given->text, "periodic"))
                sides[side].kind = TW_PERIODIC;
    for (int side = 0; side < TW_SIDES; side++) {
        const int opposite = side ^ 1;
        if (sides[side].kind == TW_PERIODIC && study->given[TW_SET_WEST + side].next)
            return TW_CASE_REFUSE(study, TW_SET_WEST + side, error,
                                  "a periodic side takes no other boundary; keep only one");
        if (sides[side].kind == TW_PERIODIC && sides[opposite].kind != TW_PERIODIC)
            return TW_CASE_REFUSE(study, TW_SET_WEST + side, error,
                                  "periodic sides come in pairs; make %s periodic too",
                                  tw_side_names[opposite]);
    }
    return THALWEG_OK;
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
    const char *result = options->paths[TW_RESULT], *extension = tw_path_extension(result);
    const size_t stem = strlen(result) - (tw_is_among(extension, ".nc") ? strlen(extension) : 0);
    for (int file = TW_RESULT + 1; file < TW_OUTPUT_FILES; file++) {
        const int setting = outputs[file].setting;
        if (!study->given[setting].text)
            continue;
        char *path = NULL;
        TW_TRY(outputs[file].ending
                   ? tw_format(&path, error, "%.*s%s", (int)stem, result, outputs[file].ending)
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

thalweg_status tw_options_protect(const tw_options *options, const char *input,
                                  thalweg_error *error)
{
    for (int file = 0; file < TW_OUTPUT_FILES; file++) {
        const char *output = options->paths[file];
        const bool is_carried_on = file == TW_CHECKPOINT && input == options->resume;
        if (input && output && !is_carried_on && tw_output_replaces(output, input))
            return TW_REFUSE(error,
                             "%s: this output would replace the input %s; choose another name",
                             output, input);
    }
    return THALWEG_OK;
}

const char *tw_options_maps(const tw_options *options, const thalweg_case *study)
{
    const char *usual = options->method.equations->usual_maps;
    return usual && !study->given[TW_SET_FIELDS].text ? usual : tw_case_value(study, TW_SET_FIELDS);
}

thalweg_status tw_options_read(tw_options *options, const thalweg_case *study, tw_units *units,
                               thalweg_error *error)
{
    const tw_given *all = study->given;
    *options = (tw_options){.start_date = NAN, .end_date = NAN};

    options->method.friction = all[TW_CHEZY].text   ? TW_CHEZY_LAW
                               : all[TW_DARCY].text ? TW_DARCY_LAW
                                                    : TW_MANNING_LAW;
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        const reading given = {options, units, setting, tw_case_value(study, setting)};
        if (readers[setting] && given.text)
            TW_TRY(tw_case_locate(study, setting, readers[setting](&given, error), error));
    }
    tw_method *method = &options->method;
    TW_TRY(tw_equations_choose(study, method, error));
    TW_TRY(tw_case_locate(
        study, TW_SET_FIELDS,
        tw_maps_parse(tw_options_maps(options, study), method->equations, &method->maps, error),
        error));
    if (options->checkpoint_every > 0 && !all[TW_SET_CHECKPOINT].text)
        return TW_CASE_REFUSE(study, TW_SET_CHECKPOINT_EVERY, error,
                              "there is no file to save to; set checkpoint too");
    TW_TRY(join_periodic_sides(options, study, error));
    return read_paths(options, study, error);
}

void tw_options_free(tw_options *options)
{
    for (int file = 0; file < TW_OUTPUT_FILES; file++)
        free(options->paths[file]);
    free(options->resume);
    *options = (tw_options){0};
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
    for (size_t k = 0; k < TW_COUNT(settings); k++) {
        const double interval = *interval_of(options, settings[k]);
        if (interval > 0 && options->end / interval > MOST_RECORDS)
            return TW_CASE_REFUSE(study, settings[k], error,
                                  "this makes %.3g records; give at least %g s",
                                  options->end / interval, options->end / MOST_RECORDS);
    }
    return THALWEG_OK;
}

/* A time that only round-off separates from TIME has passed, and one so near the end is the end. */
double tw_options_next_time(const tw_options *options, double interval, double time)
{
    const double rounding = 1e-12;
    const double next =
        interval > 0 ? (floor(time / interval * (1 + rounding)) + 1) * interval : INFINITY;
    return next < options->end * (1 - rounding) ? next : options->end;
}
