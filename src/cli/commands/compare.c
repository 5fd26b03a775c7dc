/* `thalweg compare`: prints the norms of the difference between two results. */
#include "cli/flags.h"

enum { FIELDS, TIME, FLAGS };

static const thalweg_setting_info *flag_at(size_t index)
{
    static const thalweg_setting_info flags[FLAGS] = {
        [FIELDS] = {"fields", "LIST", "all that both files hold", "the maps to compare", 0},
        [TIME] = {"time", "DURATION", "the last of each file", "the record to compare", 0},
    };
    return index < FLAGS ? &flags[index] : NULL;
}

static void print_difference(void *context, const thalweg_difference *difference)
{
    bool *has_heading = context;
    if (!*has_heading)
        cli_print("%-18s %13s %13s %13s %10s %10s\n", "field", "L1", "L2", "max", "cells",
                  "unmatched");
    *has_heading = true;
    cli_print("%-18s %13.6e %13.6e %13.6e %10zu %10zu\n", difference->field, difference->l1,
              difference->l2, difference->largest, difference->cells, difference->unmatched);
}

static thalweg_status execute(cli_arguments arguments)
{
    const char *values[FLAGS] = {NULL}, *paths[2] = {NULL};
    if (cli_read_flags(arguments, flag_at, values) != THALWEG_OK)
        return THALWEG_BAD_INPUT;
    if (!cli_next_operand(&arguments, flag_at, &paths[0]) ||
        !cli_next_operand(&arguments, flag_at, &paths[1]) ||
        cli_next_operand(&arguments, flag_at, &paths[0]))
        return CLI_MISUSE("give two files, as in `thalweg compare a.nc b.nc`");
    bool has_heading = false;
    const thalweg_observer observer = {.note = cli_log_note, .context = &has_heading};
    thalweg_error error;
    return cli_report(thalweg_compare(paths[0], paths[1], values[FIELDS], values[TIME],
                                      print_difference, &observer, &error),
                      &error);
}

const cli_command cli_compare = {
    .name = "compare",
    .usage = "A.nc B.nc",
    .purpose = "print the norms of the difference between two results",
    .execute = execute,
    .notes =
        "With e the difference and dA a cell's area, L1 = sum |e| dA and L2 = sqrt(sum e^2 dA).\n"
        "A finer grid is first averaged onto the coarser one.\n",
    .flags = flag_at,
};
