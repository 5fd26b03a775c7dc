/* `thalweg check`: reads a case and prints what was understood, without running it. */
#include "cli/flags.h"

#include <string.h>
#include <strings.h>

static void print_note(void *context, const char *line)
{
    (void)context;
    cli_print("%s\n", line);
}

/* Any other output is the result that a run would write. */
static const char *find_layout(cli_arguments arguments)
{
    const char *output = "";
    cli_item item;
    while (cli_next_item(&arguments, thalweg_setting_at, &item))
        if (strcmp(item.name, "output") == 0)
            output = item.value;
    const char *ending = strrchr(output, '.');
    return ending && strcasecmp(ending, ".gpkg") == 0 ? output : NULL;
}

static thalweg_status execute(cli_arguments arguments)
{
    thalweg_case *study = NULL;
    const char *layout = find_layout(arguments);
    thalweg_status status = cli_open_case(arguments, layout ? "output" : NULL, &study);
    if (status == THALWEG_OK) {
        const thalweg_observer observer = {.note = print_note};
        thalweg_error error;
        status = cli_report(thalweg_check_layout(study, layout, &observer, &error), &error);
    }
    thalweg_case_free(study);
    return status;
}

const cli_command cli_check = {
    .name = "check",
    .usage = "CASE [settings]",
    .purpose = "read everything and print what was understood, without running",
    .execute = execute,
    .notes = "With an output that ends in .gpkg, it also maps where the boundaries, structures,\n"
             "sources, sections and gauges have landed on the grid. For example:\n"
             "  thalweg check town.ini -o model.gpkg\n",
    .takes_settings = true,
    .is_shared = true,
};
