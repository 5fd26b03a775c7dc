/* What the commands share. The program uses only the public library. Each command takes the words
 * after its name, and returns the exit code. */
#ifndef TW_CLI_CLI_H
#define TW_CLI_CLI_H

#include <thalweg/thalweg.h>

typedef struct {
    int count;
    char **word;
    char **whole_command; /* ends in NULL */
    thalweg_team *team;   /* NULL unless the command is shared among ranks */
} cli_arguments;

/* Lists a command's flags, as thalweg_setting_at() does: flag INDEX, or NULL after the last. */
typedef const thalweg_setting_info *cli_catalogue_fn(size_t index);

/* The help, the manual page and the completion are all made from these. */
typedef struct {
    const char *name, *usage, *purpose;
    thalweg_status (*execute)(cli_arguments arguments);
    const char *notes;       /* lines of help, or NULL; an indented line is an example */
    cli_catalogue_fn *flags; /* its own; may be NULL */
    bool takes_settings;
    bool is_shared; /* among MPI ranks; otherwise only the first executes it */
} cli_command;

extern const cli_command cli_run, cli_check, cli_example, cli_schemes, cli_steady, cli_verify,
    cli_compare, cli_export, cli_plot;

/* Ends in NULL. */
extern const cli_command *const cli_commands[];

/* Help texts: the forms of the settings' values, and what applies to all commands. */
extern const char cli_setting_notes[], cli_general_notes[];

void cli_print_manual(void);
void cli_print_completion(void);

/* Makes the case that CASE [settings] describes. Reports its own errors. OWN_FLAG, which may be
 * NULL, names a flag of the command that is not a setting, and is skipped. */
thalweg_status cli_open_case(cli_arguments arguments, const char *own_flag, thalweg_case **study);

/* Silences cli_print() and cli_log(). Called on all ranks but the first. */
void cli_fall_silent(void);

/* To standard output. main() checks once, at the end, that all of it was written. */
void cli_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* To standard error. */
void cli_log(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* An observer's note, to standard error. */
void cli_log_note(void *context, const char *line);

/* Prints the message if STATUS is a failure. Returns STATUS. */
thalweg_status cli_report(thalweg_status status, const thalweg_error *error);

#define CLI_MISUSE(...) (cli_log("thalweg: " __VA_ARGS__), cli_log("\n"), THALWEG_BAD_INPUT)

#endif
