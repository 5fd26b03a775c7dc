#include "cli/progress.h"

#include "cli/cli.h"

#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };

static const double SECONDS_BETWEEN_BARS = 0.1, SECONDS_BETWEEN_LINES = 30;

double cli_clock_seconds(void)
{
    struct timespec time;
    if (clock_gettime(CLOCK_MONOTONIC, &time) != 0)
        return 0;
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

cli_progress cli_progress_start(void)
{
    return (cli_progress){.is_terminal = isatty(STDERR_FILENO) == 1};
}

static void log_time_left(double seconds)
{
    if (seconds < 100)
        cli_log("%.0f s left", seconds);
    else if (seconds < 6000)
        cli_log("%.0f min left", seconds / 60);
    else
        cli_log("%.3g h left", seconds / 3600);
}

/* The clock starts at the first step, so that reading the input does not skew the forecast. */
void cli_progress_update(cli_progress *progress, double seconds_done, double seconds_total)
{
    const double time = cli_clock_seconds(), share = seconds_done / seconds_total;
    if (progress->began == 0)
        progress->began = progress->last_shown = time;
    if (time - progress->last_shown <
        (progress->is_terminal ? SECONDS_BETWEEN_BARS : SECONDS_BETWEEN_LINES))
        return;
    progress->last_shown = time;
    progress->bar_is_shown = progress->is_terminal;

    if (progress->is_terminal) {
        char bar[BAR_WIDTH + 1] = "";
        for (int i = 0; i < BAR_WIDTH; i++)
            bar[i] = i + 1 <= share * BAR_WIDTH ? '#' : '.';
        cli_log("\r[%s] ", bar);
    }
    cli_log("%3d%%  t = %.6g of %.6g s, ", (int)(100 * share), seconds_done, seconds_total);
    log_time_left((time - progress->began) * (1 - share) / share);
    cli_log(progress->is_terminal ? "\033[K" : "\n");
}

void cli_progress_clear(cli_progress *progress)
{
    if (progress->bar_is_shown)
        cli_log("\r\033[K");
    progress->bar_is_shown = false;
}
