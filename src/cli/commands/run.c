/* `thalweg run`: runs a case, shows its progress, and stops cleanly on a signal. */
#include "cli/cli.h"
#include "cli/progress.h"

#include <signal.h>
#include <stdatomic.h>

static volatile sig_atomic_t stop_was_asked;

static void ask_to_stop(int number)
{
    (void)number;
    stop_was_asked = 1;
}

/* A second signal kills the process, unless it follows at once: timeout(1) sends its signal twice,
 * to the process and to its group. */
static void ask_to_stop_and_then_kill(int number)
{
    enum { SAME_REQUEST_MS = 500 };
    static atomic_llong first_ms;
    ask_to_stop(number);
    const long long now_ms = (long long)(1000 * cli_clock_seconds());
    long long earlier_ms = 0;
    if (!atomic_compare_exchange_strong(&first_ms, &earlier_ms, now_ms) &&
        now_ms - earlier_ms > SAME_REQUEST_MS && signal(number, SIG_DFL) != SIG_ERR)
        (void)raise(number); /* if it fails, the run still stops */
}

/* A caught signal lets the step finish and the result be closed. A signal that the parent process
 * ignores stays ignored, as background jobs and nohup expect. */
static bool catch_signal(int number, bool second_kills)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0)
        return false;
    if (action.sa_handler == SIG_IGN)
        return true;
    action.sa_handler = second_kills ? ask_to_stop_and_then_kill : ask_to_stop;
    action.sa_flags = SA_RESTART;
    return sigaction(number, &action, NULL) == 0;
}

/* Only a second SIGINT or SIGTERM kills. The others repeat by themselves: they come from a closed
 * terminal, a spent CPU quota, a broken pipe or a scheduler's warning. */
static bool catch_signals(void)
{
    static const int repeating[] = {SIGHUP, SIGXCPU, SIGPIPE, SIGUSR1, SIGUSR2};
    bool are_caught = catch_signal(SIGINT, true) && catch_signal(SIGTERM, true);
    for (size_t k = 0; k < sizeof repeating / sizeof *repeating; k++)
        are_caught = catch_signal(repeating[k], false) && are_caught;
    return are_caught;
}

static void show_note(void *progress, const char *line)
{
    cli_progress_clear(progress);
    cli_log("%s\n", line);
}

static bool show_progress(void *progress, double seconds_done, double seconds_total)
{
    cli_progress_update(progress, seconds_done, seconds_total);
    return !stop_was_asked;
}

static thalweg_status execute(cli_arguments arguments)
{
    thalweg_case *study = NULL;
    thalweg_status status = cli_open_case(arguments, NULL, &study);
    if (status == THALWEG_OK) {
        if (!catch_signals())
            cli_log("signals cannot be caught, so an interrupted run will write no checkpoint\n");
        cli_progress progress = cli_progress_start();
        const thalweg_observer observer = {show_note, show_progress, &progress};
        thalweg_error error;
        status = thalweg_run(study, &observer, &error);
        cli_progress_clear(&progress);
        cli_report(status, &error);
    }
    thalweg_case_free(study);
    return status;
}

const cli_command cli_run = {
    .name = "run",
    .usage = "CASE [settings]",
    .purpose = "run a case file (.ini), or a raster that holds the terrain",
    .execute = execute,
    .takes_settings = true,
    .is_shared = true,
};
