/* `thalweg steady`: writes the exact steady flow over a 1D bed. */
#include "cli/flags.h"

#include <string.h>

static const thalweg_setting_info regime_flag = {
    "regime", "NAME", "whichever the ends give",
    "refuse all but this: subcritical, supercritical, transcritical or jump", 0};

static const thalweg_setting_info *own_flag_at(size_t index)
{
    return index == 0 ? &regime_flag : NULL;
}

static thalweg_status execute(cli_arguments arguments)
{
    const char *regime = NULL;
    cli_item item;
    for (cli_arguments rest = arguments; cli_next_item(&rest, thalweg_setting_at, &item);)
        if (strcmp(item.name, regime_flag.name) == 0)
            regime = item.value;

    thalweg_case *study = NULL;
    thalweg_status status = cli_open_case(arguments, regime_flag.name, &study);
    if (status == THALWEG_OK) {
        const thalweg_observer observer = {.note = cli_log_note};
        thalweg_error error;
        status = cli_report(thalweg_steady(study, regime, &observer, &error), &error);
    }
    thalweg_case_free(study);
    return status;
}

const cli_command cli_steady = {
    .name = "steady",
    .usage = "CASE [settings]",
    .purpose = "write the exact steady flow over a 1D bed",
    .execute = execute,
    .notes = "One end takes discharge:Q or supercritical:Q,DEPTH, and the other level:LEVEL,\n"
             "depth:DEPTH or open. The settings of `run` apply, and the output is by default\n"
             "CASE's name + _steady.nc. For example:\n"
             "  thalweg steady bed.nc --west discharge:0.18 --east level:0.33 -o exact.nc\n",
    .flags = own_flag_at,
    .takes_settings = true,
};
