/* The completion script for bash. Where it offers nothing, bash completes the names of files. */
#include "cli/cli.h"

#include <ctype.h>

static void print_names(cli_catalogue_fn *catalogue)
{
    for (size_t i = 0; catalogue && catalogue(i); i++)
        cli_print(" --%s", catalogue(i)->name);
}

/* A setting whose value has a form such as single|double lists its own choices. */
static void print_choices(const thalweg_setting_info *setting)
{
    if (!setting->value || !islower((unsigned char)*setting->value))
        return;
    cli_print("    *:--%s) words='", setting->name);
    for (const char *letter = setting->value; *letter; letter++)
        cli_print("%c", *letter == '|' ? ' ' : *letter);
    cli_print("' ;;\n");
}

static void print_values(void)
{
    for (size_t i = 0; thalweg_setting_at(i); i++)
        print_choices(thalweg_setting_at(i));
    cli_print("    *:--scheme) words='");
    for (size_t i = 0; thalweg_scheme_at(i); i++)
        cli_print(" %s", thalweg_scheme_at(i)->name);
    cli_print("' ;;\n    *:--flux) words='");
    for (size_t i = 0; thalweg_scheme_at(i); i++)
        cli_print(" %s", thalweg_scheme_at(i)->fluxes);
    cli_print("' ;;\n    example:example) words='");
    for (size_t i = 0; thalweg_example_at(i); i++)
        cli_print(" %s", thalweg_example_at(i)->name);
    cli_print("' ;;\n    verify:[!-]*) words='");
    for (size_t i = 0; thalweg_experiment_at(i); i++)
        cli_print(" %s", thalweg_experiment_at(i)->name);
    cli_print("' ;;\n");
}

void cli_print_completion(void)
{
    cli_print("# bash completion for thalweg, as `thalweg --completion` prints it\n"
              "_thalweg() {\n    local words=''\n    case ${COMP_WORDS[1]}:$3 in\n");
    print_values();
    cli_print("    esac\n    case ${COMP_WORDS[1]}:$2 in\n");
    for (const cli_command *const *each = cli_commands; *each; each++) {
        cli_print("    %s:-*) words='--help", (*each)->name);
        print_names((*each)->flags);
        print_names((*each)->takes_settings ? thalweg_setting_at : NULL);
        cli_print("' ;;\n");
    }
    cli_print("    esac\n    [ \"$COMP_CWORD\" -gt 1 ] || words='--help --version");
    for (const cli_command *const *each = cli_commands; *each; each++)
        cli_print(" %s", (*each)->name);
    cli_print("'\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\" | sort -u)\n}\n"
              "complete -o default -F _thalweg thalweg\n");
}
