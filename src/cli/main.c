/* The program's entry point: prints help, or dispatches to a command. */
#include "cli/flags.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const cli_command *const cli_commands[] = {&cli_run,    &cli_check,  &cli_example, &cli_schemes,
                                           &cli_steady, &cli_verify, &cli_compare, &cli_export,
                                           &cli_plot,   NULL};

const char cli_general_notes[] =
    "For example:\n"
    "  thalweg run valley.nc --manning 0.033 --end 1h --every 5min --output flood.nc\n\n"
    "Exit codes: 0 done, 1 the run or a check failed, 2 bad input or usage.\n"
    "OMP_NUM_THREADS sets the number of threads.\n";

static void print_settings(void)
{
    cli_print("\nSettings, as flags or as `name = value` lines of a case file:\n");
    cli_print_flags(thalweg_setting_at);
    cli_print("\n%s", cli_setting_notes);
}

static void print_help(void)
{
    cli_print("Thalweg, a fully well-balanced shallow-water flood solver.\n\nUsage:\n");
    for (const cli_command *const *each = cli_commands; *each; each++)
        cli_print("  thalweg %-7s %-16s %s\n", (*each)->name, (*each)->usage, (*each)->purpose);
    cli_print("  thalweg [COMMAND] --help\n  thalweg --version | --manual | --completion\n\n%s",
              cli_general_notes);
    print_settings();
}

static void print_version(void)
{
    cli_print("thalweg %s\n", thalweg_version());
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static void print_command(const cli_command *command)
{
    cli_print("Usage: thalweg %s %s\n  %s\n", command->name, command->usage, command->purpose);
    if (command->notes)
        cli_print("\n%s\n", command->notes);
    if (command->flags)
        cli_print_flags(command->flags);
    else if (command->takes_settings)
        print_settings();
}

static thalweg_status execute(const cli_command *command, cli_arguments arguments)
{
    for (int i = 0; i < arguments.count; i++) {
        if (asks_for_help(arguments.word[i])) {
            print_command(command);
            return THALWEG_OK;
        }
    }
    if (!command->is_shared && thalweg_team_rank(arguments.team) > 0)
        return THALWEG_OK;
    arguments.team = command->is_shared ? arguments.team : NULL;
    return command->execute(arguments);
}

static thalweg_status dispatch(int count, char **words, thalweg_team *team)
{
    static const struct {
        const char *word;
        void (*print)(void);
    } texts[] = {{"--help", print_help},         {"-h", print_help},
                 {"help", print_help},           {"--version", print_version},
                 {"--manual", cli_print_manual}, {"--completion", cli_print_completion}};
    if (count < 2)
        return CLI_MISUSE("a command is missing; `thalweg --help` lists them");
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        if (strcmp(words[1], texts[k].word) == 0) {
            texts[k].print();
            return THALWEG_OK;
        }
    }
    for (const cli_command *const *each = cli_commands; *each; each++)
        if (strcmp(words[1], (*each)->name) == 0)
            return execute(*each, (cli_arguments){count - 2, words + 2, words, team});

    cli_log("thalweg: there is no command '%s'; choose from", words[1]);
    for (const cli_command *const *each = cli_commands; *each; each++)
        cli_log(" %s%s", (*each)->name, each[1] ? "," : "\n");
    return THALWEG_BAD_INPUT;
}

int main(int argc, char **argv)
{
    thalweg_error error;
    thalweg_team *team = NULL;
    thalweg_status status = cli_report(thalweg_team_join(&team, &error), &error);
    if (thalweg_team_rank(team) > 0)
        cli_fall_silent();
    /* A write beyond `ulimit -f` then fails, and is reported like any other. */
    if (signal(SIGXFSZ, SIG_IGN) == SIG_ERR)
        cli_log("thalweg: a file that outgrows `ulimit -f` will end the command without a word\n");
    if (status == THALWEG_OK)
        status = dispatch(argc, argv, team);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        cli_log("thalweg: standard output cannot be written; check where it leads\n");
        status = THALWEG_FAILED;
    }
    thalweg_team_leave(team);
    /* After a failed write, HDF5 1.10 crashes in the clean-up that it registers for exit. */
    if (status == THALWEG_FAILED)
        _Exit(THALWEG_FAILED);
    return (int)status;
}
