/* The program's output to standard output and standard error. */
#include "cli/cli.h"

#include <stdarg.h>
#include <stdio.h>

static bool is_silent;

void cli_fall_silent(void)
{
    is_silent = true;
}

void cli_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!is_silent)
        (void)vprintf(format, arguments);
    va_end(arguments);
}

/* If this fails, there is nowhere left to say so. */
void cli_log(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!is_silent)
        (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
}

void cli_log_note(void *context, const char *line)
{
    (void)context;
    cli_log("%s\n", line);
}

thalweg_status cli_report(thalweg_status status, const thalweg_error *error)
{
    if (status != THALWEG_OK)
        cli_log("thalweg: %s\n", error->message);
    return status;
}
