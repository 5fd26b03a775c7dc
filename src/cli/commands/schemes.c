/* `thalweg schemes`: lists the schemes, and what each can do. */
#include "cli/cli.h"

static const char *yes_or_no(bool can)
{
    return can ? "yes" : "no";
}

static thalweg_status execute(cli_arguments arguments)
{
    if (arguments.count > 0)
        return CLI_MISUSE("`schemes` takes no arguments; leave out '%s'", arguments.word[0]);
    const thalweg_scheme_info *scheme = NULL;
    cli_print(
        "scheme               orders  2D   dry  friction  weirs  uneven x  kappa,gamma  fluxes\n");
    for (size_t i = 0; (scheme = thalweg_scheme_at(i)); i++) {
        cli_print("%-20s %d", scheme->name, scheme->lowest_order);
        if (scheme->highest_order > scheme->lowest_order)
            cli_print("-%d", scheme->highest_order);
        else
            cli_print("  ");
        cli_print("     %-4s %-4s %-9s %-6s %-9s %-12s %s\n",
                  yes_or_no(scheme->most_dimensions == 2), yes_or_no(scheme->dry_cells),
                  yes_or_no(scheme->friction), yes_or_no(scheme->weirs),
                  yes_or_no(scheme->uneven_cells), yes_or_no(scheme->other_fluids),
                  *scheme->fluxes ? scheme->fluxes : "its own");
    }
    for (size_t i = 0; (scheme = thalweg_scheme_at(i)); i++)
        cli_print("\n%s\n  %s.\n  %s.\n", scheme->name, scheme->description, scheme->limits);
    return THALWEG_OK;
}

const cli_command cli_schemes = {
    .name = "schemes",
    .usage = "",
    .purpose = "list the schemes, with their orders, dimensions and limits",
    .execute = execute,
};
