#include "plot/request.h"

#include "base/path.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_WIDTH = 200, USUAL_WIDTH = 1200, MOST_WIDTH = 10000 };

static const thalweg_setting_info known_options[TW_PLOT_OPTIONS] = {
    [TW_PLOT_FIELD] = {"field", "NAME", "max_depth, depth, level or discharge",
                       "such as depth, level, speed or arrival; RESULT:NAME does the same", 0},
    [TW_PLOT_TIME] = {"time", "DURATION", "the last", "the record", 0},
    [TW_PLOT_FRAMES] = {"frames", NULL, "no", "draw every record, as OUTPUT_0000 and so on", 0},
    [TW_PLOT_RANGE] = {"range", "LEAST,MOST", "that of the values",
                       "of the colours or the vertical axis", 0},
    [TW_PLOT_THRESHOLD] = {"threshold", "LENGTH",
                           "0.01, or a hundredth of the greatest depth if that is less",
                           "a map shows shallower water as dry", 0},
    [TW_PLOT_STATIONS] = {"stations", "LIST", "the first twelve", "the gauges or sections to draw",
                          0},
    [TW_PLOT_OBSERVED] = {"observed", "FILE[:COLUMN]", NULL,
                          "measured series, in columns named after the stations", 0},
    [TW_PLOT_ASSUME] = {"assume", "KEY=VALUE", NULL, "settle what that file leaves in doubt", 0},
    [TW_PLOT_TITLE] = {"title", "TEXT", "the field and the time", "the heading", 0},
    [TW_PLOT_WIDTH] = {"width", "NUMBER", "1200", "of the picture, in pixels", 0},
    [TW_PLOT_OVERWRITE] = {"overwrite", NULL, "no", "replace existing pictures", 0},
};

const thalweg_setting_info *thalweg_plot_option_at(size_t index)
{
    return index < TW_PLOT_OPTIONS ? &known_options[index] : NULL;
}

static thalweg_status take_option(tw_plot_request *request, const char *name, const char *value,
                                  thalweg_error *error)
{
    tw_list known = {""};
    for (int k = 0; k < TW_PLOT_OPTIONS; k++) {
        tw_list_add(&known, known_options[k].name);
        if (strcmp(name, known_options[k].name) != 0)
            continue;
        if (!value || !*value)
            return TW_REFUSE(error, "--%s has no value; give one, or leave it out", name);
        if (!known_options[k].value && !tw_is_among(value, "yes no"))
            return TW_REFUSE(error, "--%s is a switch; write yes or no", name);
        request->given[k] = !known_options[k].value && tw_is_among(value, "no") ? NULL : value;
        return THALWEG_OK;
    }
    return TW_REFUSE(error, "a plot has no option '%s'; choose from %s", name, known.text);
}

static thalweg_status read_values(tw_plot_request *request, thalweg_error *error)
{
    const char *const *given = request->given;
    tw_units *units = &request->read_context.units;
    if (given[TW_PLOT_TIME] && given[TW_PLOT_FRAMES])
        return TW_REFUSE(error, "--time: the frames are at all times; give only one of the two");
    if (given[TW_PLOT_TIME])
        TW_TRY(tw_error_locate(
            tw_units_quantity(units, given[TW_PLOT_TIME], "s", &request->time, error), error,
            "--time"));
    if (given[TW_PLOT_THRESHOLD])
        TW_TRY(tw_error_locate(
            tw_units_quantity(units, given[TW_PLOT_THRESHOLD], "m", &request->threshold, error),
            error, "--threshold"));
    if (given[TW_PLOT_ASSUME])
        TW_TRY(tw_error_locate(
            tw_read_context_assume(&request->read_context, given[TW_PLOT_ASSUME], "", error), error,
            "--assume"));
    if (given[TW_PLOT_RANGE]) {
        tw_range *range = &request->range;
        const char *rest = tw_number_scan(given[TW_PLOT_RANGE], &range->least);
        if (!rest || *rest != ',' || !tw_number_parse(rest + 1, &range->most) ||
            !(range->most - range->least > 1e-12 * fabs(range->most)) ||
            !isfinite(range->most - range->least))
            return TW_REFUSE(error,
                             "--range: '%s' is not one; give two rising numbers, as in 0,2.5",
                             given[TW_PLOT_RANGE]);
    }
    double width = USUAL_WIDTH;
    if (given[TW_PLOT_WIDTH] && !(tw_number_parse(given[TW_PLOT_WIDTH], &width) &&
                                  width >= LEAST_WIDTH && width <= MOST_WIDTH))
        return TW_REFUSE(error, "--width: '%s' is out of range; give %d to %d pixels",
                         given[TW_PLOT_WIDTH], LEAST_WIDTH, MOST_WIDTH);
    request->width = (int)lround(width);
    return THALWEG_OK;
}

thalweg_status tw_plot_request_read(tw_plot_request *request, const char *result,
                                    const char *output, const char *const *options,
                                    const thalweg_observer *observer, thalweg_error *error)
{
    *request = (tw_plot_request){.output = output,
                                 .time = NAN,
                                 .threshold = NAN,
                                 .range = {NAN, NAN},
                                 .is_svg = tw_is_among(tw_path_extension(output), ".svg"),
                                 .read_context.observer = observer};
    if (!request->is_svg && !tw_is_among(tw_path_extension(output), ".png"))
        return TW_REFUSE(error, "%s: the ending names no format; use .png or .svg", output);
    for (; options && *options; options += 2)
        TW_TRY(take_option(request, options[0], options[1], error));
    TW_TRY(tw_format(&request->input, error, "%s", result));
    const char *part = tw_path_split(request->input), **field = &request->given[TW_PLOT_FIELD];
    if (part && *field)
        return TW_REFUSE(error, "--field: %s already names the field; give only one", result);
    *field = part ? part : *field;
    if (*field && strcmp(*field, "arrival") == 0)
        *field = "arrival_time";
    TW_TRY(tw_read_context_list_file(&request->read_context, request->input, error));
    return read_values(request, error);
}

void tw_plot_request_free(tw_plot_request *request)
{
    free(request->input);
    tw_read_context_free(&request->read_context);
}

thalweg_status tw_plot_forbid(const tw_plot_request *request, int first, int last, const char *kind,
                              thalweg_error *error)
{
    for (int k = first; k <= last; k++)
        if (request->given[k])
            return TW_REFUSE(error, "--%s: %s gives %s, to which this does not apply; leave it out",
                             known_options[k].name, request->input, kind);
    return THALWEG_OK;
}

thalweg_status tw_plot_check_output(const tw_plot_request *request, const char *path,
                                    thalweg_error *error)
{
    for (int k = 0; k < request->read_context.file_count; k++)
        if (tw_paths_coincide(path, request->read_context.files[k]))
            return TW_REFUSE(error, "%s: this output would replace an input; choose another name",
                             path);
    return tw_path_check_output(path, request->given[TW_PLOT_OVERWRITE] != NULL, error);
}
