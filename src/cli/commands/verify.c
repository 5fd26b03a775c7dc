/* `thalweg verify`: runs published test cases, and prints our figures beside theirs. */
#include "cli/flags.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LIST, SCHEME, ORDER, FLUX, OUTPUT, OVERWRITE, FLAGS };

static const thalweg_setting_info *flag_at(size_t index)
{
    static const thalweg_setting_info flags[FLAGS] = {
        [LIST] = {"list", NULL, NULL, "list the cases", 0},
        [SCHEME] = {"scheme", "NAME", "those that a case has figures for", "run this scheme", 0},
        [ORDER] = {"order", "NUMBER", "all", "run this order", 0},
        [FLUX] = {"flux", "NAME|all", "the scheme's own",
                  "run this flux, or also the others where a bound holds for all", 0},
        [OUTPUT] = {"output", "DIR", NULL, "write each final state, as CASE_SCHEME_ORDER_FLUX.nc",
                    'o'},
        [OVERWRITE] = {"overwrite", NULL, NULL, "replace such files", 0},
    };
    return index < FLAGS ? &flags[index] : NULL;
}

typedef struct {
    const thalweg_experiment_info *unannounced;
    int figures, by_verdict[THALWEG_NOT_REPRODUCED + 1];
} tally;

static void print_number(double value)
{
    if (isnan(value))
        cli_print(" %10s", "-");
    else
        cli_print(value == 0 || fabs(value) >= 0.1 ? " %10.6g" : " %10.2e", value);
}

static void print_bound(const thalweg_figure *figure)
{
    const int digits = figure->most - figure->least < 0.01 * figure->most ? 10 : 4;
    if (figure->least == figure->most)
        cli_print("%g", figure->most);
    else if (isinf(figure->least))
        cli_print("at most %.3g", figure->most);
    else if (isinf(figure->most))
        cli_print("at least %.3g", figure->least);
    else
        cli_print("%.*g to %.*g", digits, figure->least, digits, figure->most);
}

static void print_figure(void *context, const thalweg_figure *figure)
{
    static const char *const verdicts[] = {[THALWEG_PASSED] = "pass",
                                           [THALWEG_MISSED] = "FAIL",
                                           [THALWEG_NOT_REPRODUCED] = "not reproduced"};
    tally *count = context;
    if (count->unannounced)
        cli_print("%s%s: %s\n  %-19s %5s %-14s  %-26s %10s %10s  %s\n",
                  count->figures > 0 ? "\n" : "", figure->experiment,
                  count->unannounced->description, "scheme", "order", "flux", "figure", "ours",
                  "paper", "verdict and bound");
    count->unannounced = NULL;
    count->figures++;
    count->by_verdict[figure->verdict]++;

    cli_print("  %-19s %5d %-14s  %-26s", figure->scheme, figure->order, figure->flux,
              figure->name);
    print_number(figure->value);
    print_number(figure->published);
    if (figure->verdict != THALWEG_MEASURED) {
        cli_print("  %s  ", verdicts[figure->verdict]);
        print_bound(figure);
    }
    cli_print("\n");
    (void)fflush(stdout); /* main() checks the stream */
}

static void print_note(void *context, const char *line)
{
    (void)context;
    cli_print("    (%s)\n", line);
}

static const thalweg_experiment_info *find(const char *name)
{
    const thalweg_experiment_info *experiment = NULL;
    for (size_t i = 0; (experiment = thalweg_experiment_at(i)); i++)
        if (strcmp(name, experiment->name) == 0)
            break;
    return experiment;
}

static bool is_chosen(cli_arguments arguments, const thalweg_experiment_info *experiment)
{
    bool has_names = false;
    for (const char *name = NULL; cli_next_operand(&arguments, flag_at, &name); has_names = true)
        if (find(name) == experiment)
            return true;
    return !has_names;
}

static thalweg_status execute(cli_arguments arguments)
{
    const char *values[FLAGS] = {NULL}, *name = NULL;
    if (cli_read_flags(arguments, flag_at, values) != THALWEG_OK)
        return THALWEG_BAD_INPUT;
    for (cli_arguments rest = arguments; cli_next_operand(&rest, flag_at, &name);)
        if (!find(name))
            return CLI_MISUSE("there is no case '%s'; `thalweg verify --list` lists them", name);

    const thalweg_verification choice = {values[SCHEME], values[ORDER], values[FLUX],
                                         values[OUTPUT], values[OVERWRITE] != NULL};
    tally count = {0};
    const thalweg_observer observer = {.note = print_note, .context = &count};
    const thalweg_experiment_info *experiment = NULL;
    for (size_t i = 0; (experiment = thalweg_experiment_at(i)); i++) {
        thalweg_error error;
        count.unannounced = experiment;
        thalweg_status status = THALWEG_OK;
        if (values[LIST])
            cli_print("%-23s%s\n", experiment->name, experiment->description);
        else if (is_chosen(arguments, experiment))
            status = thalweg_verify(experiment->name, &choice, print_figure, &observer, &error);
        if (status != THALWEG_OK)
            return cli_report(status, &error);
    }
    if (values[LIST])
        return THALWEG_OK;
    if (count.figures == 0)
        return CLI_MISUSE("nothing ran with that scheme, order and flux; choose others");
    const int *total = count.by_verdict;
    cli_print("\n%d passed, %d failed, %d not reproduced, %d without a bound\n",
              total[THALWEG_PASSED], total[THALWEG_MISSED], total[THALWEG_NOT_REPRODUCED],
              total[THALWEG_MEASURED]);
    return total[THALWEG_MISSED] == 0 ? THALWEG_OK : THALWEG_FAILED;
}

const cli_command cli_verify = {
    .name = "verify",
    .usage = "[NAME...]",
    .purpose = "run published test cases, and print our figures beside theirs",
    .execute = execute,
    .notes = "Without a name, all cases run. A case that bears no author's name cites Berthon\n"
             "and Michel-Dansac (2024). The exit code is 1 if a bound is missed.\n",
    .flags = flag_at,
};
