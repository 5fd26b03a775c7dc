/* `thalweg check`: reads a case and prints what was understood, without running it. */
#include "cli/cli.h"

static void print_note(void *context, const char *line)
{
    (void)context;
    cli_print("%s\n", line);
}

static thalweg_status execute(cli_arguments arguments)
{
    thalweg_case *study = NULL;
    thalweg_status status = cli_open_case(arguments, NULL, &study);
    if (status == THALWEG_OK) {
        const thalweg_observer observer = {.note = print_note};
        thalweg_error error;
        status = cli_report(thalweg_check(study, &observer, &error), &error);
    }
    thalweg_case_free(study);
    return status;
}

const cli_command cli_check = {
    .name = "check",
    .usage = "CASE [settings]",
    .purpose = "read everything and print what was understood, without running",
    .execute = execute,
    .takes_settings = true,
    .is_shared = true,
};
