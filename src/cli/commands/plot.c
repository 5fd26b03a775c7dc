/* `thalweg plot`: draws a map, a profile or hydrographs. */
#include "cli/flags.h"

enum { OUTPUT, MOST_FLAGS = 32 };

static const thalweg_setting_info *flag_at(size_t index)
{
    static const thalweg_setting_info output = {"output", "PATH", NULL, "a .png or an .svg", 'o'};
    return index == OUTPUT      ? &output
           : index < MOST_FLAGS ? thalweg_plot_option_at(index - 1)
                                : NULL;
}

static thalweg_status execute(cli_arguments arguments)
{
    const char *values[MOST_FLAGS] = {NULL}, *options[2 * MOST_FLAGS] = {NULL}, *result = NULL;
    if (cli_read_flags(arguments, flag_at, values) != THALWEG_OK)
        return THALWEG_BAD_INPUT;
    if (!cli_only_operand(arguments, flag_at, &result) || !values[OUTPUT])
        return CLI_MISUSE(
            "give a result and an output, as in `thalweg plot flood.nc -o flood.png`");
    for (size_t k = OUTPUT + 1, count = 0; flag_at(k); k++) {
        if (values[k]) {
            options[count++] = flag_at(k)->name;
            options[count++] = values[k];
        }
    }
    const thalweg_observer observer = {.note = cli_log_note};
    thalweg_error error;
    return cli_report(thalweg_plot(result, values[OUTPUT], options, &observer, &error), &error);
}

const cli_command cli_plot = {
    .name = "plot",
    .usage = "RESULT -o FILE",
    .purpose = "draw a map, a profile or hydrographs, as suits the file",
    .execute = execute,
    .notes = "For example:\n"
             "  thalweg plot flood.nc -o flood.png\n"
             "  thalweg plot flood.nc --field speed --frames -o speed.png\n"
             "  thalweg plot flood_gauges.nc --observed levels.csv -o gauges.svg\n",
    .flags = flag_at,
};
