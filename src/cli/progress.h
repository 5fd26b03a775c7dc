/* The progress of a run on standard error: a bar on a terminal, or else an occasional message. */
#ifndef TW_CLI_PROGRESS_H
#define TW_CLI_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool is_terminal, bar_is_shown;
    double began, last_shown; /* from cli_clock_seconds() */
} cli_progress;

/* A monotonic clock, or 0 if there is none. A signal handler may call it. */
double cli_clock_seconds(void);

cli_progress cli_progress_start(void);
void cli_progress_update(cli_progress *progress, double seconds_done, double seconds_total);

/* Removes the bar, so that a message can take its line. */
void cli_progress_clear(cli_progress *progress);

#endif
