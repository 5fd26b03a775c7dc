/* Splits a command's words into flags and operands. */
#ifndef TW_CLI_FLAGS_H
#define TW_CLI_FLAGS_H

#include "cli/cli.h"

typedef struct {
    char name[64];     /* empty for an operand */
    const char *value; /* "yes" for a bare switch; "" if it is missing */
} cli_item;

/* Takes the next operand, --NAME VALUE, --NAME=VALUE or -L VALUE from ARGUMENTS, and returns false
 * at their end. A flag that is not in the catalogue is passed on, for the caller to refuse. */
bool cli_next_item(cli_arguments *arguments, cli_catalogue_fn *catalogue, cli_item *item);

/* The same, but skips flags. */
bool cli_next_operand(cli_arguments *arguments, cli_catalogue_fn *catalogue, const char **operand);

/* Whether there is one operand, and no other. */
bool cli_only_operand(cli_arguments arguments, cli_catalogue_fn *catalogue, const char **operand);

/* Sets VALUES[i] for each flag i of the catalogue that is given. Reports its own errors. */
thalweg_status cli_read_flags(cli_arguments arguments, cli_catalogue_fn *catalogue,
                              const char *values[]);

void cli_print_flags(cli_catalogue_fn *catalogue);

#endif
