/* The progress of a run on standard error: a bar on a terminal, and otherwise a rare line. */
#ifndef TW_CLI_PROGRESS_H
#define TW_CLI_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool is_terminal, bar_is_shown;
    double began, last_shown; /* by the clock */
} cli_progress;

/* Never goes back, and is 0 if there is no clock. A signal handler may call it. */
double cli_clock_seconds(void);

cli_progress cli_progress_start(void);
void cli_progress_update(cli_progress *progress, double seconds_done, double seconds_total);

/* Removes the bar, so that a message can take its line. */
void cli_progress_clear(cli_progress *progress);

#endif
