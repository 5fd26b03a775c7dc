/* Thalweg, a fully well-balanced shallow-water flood solver.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The library never prints and never exits. A call that can fail returns a status and, unless
 * that is THALWEG_OK, describes the failure in *error, which must not be NULL. */
#ifndef THALWEG_THALWEG_H
#define THALWEG_THALWEG_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

const char *thalweg_version(void);

/* Errors. The statuses are also the program's exit codes. */

typedef enum thalweg_status {
    THALWEG_OK = 0,
    THALWEG_FAILED = 1,
    THALWEG_BAD_INPUT = 2
} thalweg_status;

typedef struct thalweg_error {
    char message[2048]; /* the place, the cause and the remedy */
} thalweg_error;

/* Cases: the settings of one run. */

typedef struct thalweg_case thalweg_case;

/* PATH is a case file (.ini) or a raster that holds the terrain. *opened is NULL on failure. */
thalweg_status thalweg_case_open(const char *path, thalweg_case **opened, thalweg_error *error);

/* Even cells, in metres. A channel has one dimension, and is one cell and one metre wide. */
typedef struct thalweg_grid {
    int dimensions;
    int nx, ny;
    double dx, dy;
    double x, y; /* the centre of the south-west cell */
} thalweg_grid;

/* A case with no file, whose settings are all yet to be given. *made is NULL on failure. */
thalweg_status thalweg_case_from_grid(const thalweg_grid *grid, thalweg_case **made,
                                      thalweg_error *error);

/* Gives a setting whose value is a FIELD as one number for each cell of the model, in rows from the
 * south that each run from the west. NaN marks a missing value. The numbers are copied. With
 * subgrid, the terrain and the roughness have one for each pixel, and any other field may have. */
thalweg_status thalweg_case_set_field(thalweg_case *study, const char *name, const double *values,
                                      size_t count, thalweg_error *error);

/* Acts as the flag --NAME VALUE does: it overrides the case file and any earlier call, but adds to
 * earlier calls where the setting repeats. */
thalweg_status thalweg_case_set(thalweg_case *study, const char *name, const char *value,
                                thalweg_error *error);

/* Gives the command line that the result file records as its history. */
thalweg_status thalweg_case_set_command(thalweg_case *study, const char *command,
                                        thalweg_error *error);

void thalweg_case_free(thalweg_case *study);

/* Ranks: the processes that mpirun has started, for a library that was built with MPI. */

typedef struct thalweg_team thalweg_team;

/* Starts MPI, unless the caller has. *joined is NULL for a process on its own, and the other
 * functions accept that. Each rank makes the same calls from one thread, in the same order.
 * Leaving ends an MPI that joining started, and a later join then fails. */
thalweg_status thalweg_team_join(thalweg_team **joined, thalweg_error *error);
void thalweg_team_leave(thalweg_team *team);

/* Rank 0 writes the files, and gets the notes. */
int thalweg_team_rank(const thalweg_team *team);

/* Gives all ranks the status and the message of the first that has failed. */
thalweg_status thalweg_team_agree(thalweg_team *team, thalweg_status own, thalweg_error *error);

/* Has thalweg_check() and thalweg_run() split the grid among the ranks, which all get their status.
 */
void thalweg_case_share(thalweg_case *study, thalweg_team *team);

/* Running. */

/* Both callbacks run on the calling thread. Either, or the whole observer, may be NULL. They must
 * not call NetCDF during a run, since another thread writes the result. */
typedef struct thalweg_observer {
    /* Takes one line of information, without a newline. */
    void (*note)(void *context, const char *line);
    /* Follows every time step, and returns false to interrupt the run. */
    bool (*progress)(void *context, double seconds_done, double seconds_total);
    void *context;
} thalweg_observer;

/* Sets *path to that of the result which a run would write. The case owns the text, which lasts
 * until the next such call. */
thalweg_status thalweg_case_output(thalweg_case *study, const char **path, thalweg_error *error);

/* Reads all input and describes the case to the observer. Writes nothing. */
thalweg_status thalweg_check(const thalweg_case *study, const thalweg_observer *observer,
                             thalweg_error *error);

/* The same, and writes a GeoPackage of the faces and cells on which the boundaries, structures,
 * sources, sections and gauges have landed. The case's `overwrite` lets it replace an old one. PATH
 * may be NULL for none. */
thalweg_status thalweg_check_layout(const thalweg_case *study, const char *path,
                                    const thalweg_observer *observer, thalweg_error *error);

/* Runs the case and writes its result. Nothing is written if the input is bad. */
thalweg_status thalweg_run(const thalweg_case *study, const thalweg_observer *observer,
                           thalweg_error *error);

/* Writes the exact steady flow of a one-dimensional case. REGIME is NULL, or the only one that is
 * acceptable: "subcritical", "supercritical", "transcritical" or "jump". */
thalweg_status thalweg_steady(const thalweg_case *study, const char *regime,
                              const thalweg_observer *observer, thalweg_error *error);

/* As the flags of `thalweg export`. Any text may be NULL. */
typedef struct thalweg_export_choice {
    const char *field;     /* max_depth by default */
    const char *time;      /* a duration; the last record by default */
    const char *threshold; /* that the outline's cells exceed; 0.01 by default */
    bool overwrite;
} thalweg_export_choice;

/* Writes a map of RESULT, which may be FILE:VARIABLE. The ending of OUTPUT decides: .tif gives a
 * GeoTIFF, and .geojson, .gpkg or .shp the outline as polygons. CHOICE may be NULL. */
thalweg_status thalweg_export(const char *result, const char *output,
                              const thalweg_export_choice *choice, const thalweg_observer *observer,
                              thalweg_error *error);

/* The same, but an outline leaves out the patches and holes that are smaller than MIN_AREA. That is
 * a number of m2, or has a unit, or is NULL. */
thalweg_status thalweg_export_sieved(const char *result, const char *output,
                                     const thalweg_export_choice *choice, const char *min_area,
                                     const thalweg_observer *observer, thalweg_error *error);

/* Draws a result, or its gauges or sections, as `thalweg plot` does. OPTIONS are the names and the
 * values of that command's flags in turn, and end in NULL; a switch has the value "yes". They may
 * be NULL themselves. The ending of OUTPUT, .png or .svg, decides the format. */
thalweg_status thalweg_plot(const char *result, const char *output, const char *const *options,
                            const thalweg_observer *observer, thalweg_error *error);

/* Comparing and verifying. Each report gets the observer's context, and a record that lasts for
 * the call and to which later releases may append members. */

typedef struct thalweg_difference {
    const char *field;
    double l1, l2, largest;  /* sum |e| dA, sqrt(sum e^2 dA), and max |e| */
    size_t cells, unmatched; /* that have a value in both files, and in only one */
} thalweg_difference;

typedef void thalweg_difference_fn(void *context, const thalweg_difference *difference);

/* FIELDS is a comma-separated list, or NULL for all in common. TIME is a duration, or NULL for each
 * file's last record. One grid may refine the other. */
thalweg_status thalweg_compare(const char *first, const char *second, const char *fields,
                               const char *time, thalweg_difference_fn *report,
                               const thalweg_observer *observer, thalweg_error *error);

/* As the flags of `thalweg verify`. Any may be NULL. */
typedef struct thalweg_verification {
    const char *scheme, *order, *flux;
    const char *directory; /* for the final states */
    bool overwrite;
} thalweg_verification;

typedef enum thalweg_verdict {
    THALWEG_MEASURED, /* it has no bound */
    THALWEG_PASSED,
    THALWEG_MISSED,
    THALWEG_NOT_REPRODUCED /* a known miss, which the manual explains */
} thalweg_verdict;

typedef struct thalweg_figure {
    const char *experiment, *scheme, *flux;
    int order;
    const char *name;
    double value, published; /* NaN where there is none */
    double least, most;      /* infinite where there is no bound */
    thalweg_verdict verdict;
} thalweg_figure;

typedef void thalweg_figure_fn(void *context, const thalweg_figure *figure);

/* Runs one verification case. A missed bound is a verdict, and not an error. */
thalweg_status thalweg_verify(const char *name, const thalweg_verification *choice,
                              thalweg_figure_fn *report, const thalweg_observer *observer,
                              thalweg_error *error);

/* Catalogues. Each function returns NULL past the last entry. The library owns the entries,
 * and later releases may append members to them. */

typedef struct thalweg_setting_info {
    const char *name;
    const char *value;    /* the form of the value, or NULL for a switch */
    const char *fallback; /* the default, or NULL if there is none */
    const char *help;
    char letter; /* of the short flag, or 0 */
} thalweg_setting_info;

typedef struct thalweg_scheme_info {
    const char *name;
    const char *description;
    const char *limits;
    int lowest_order, highest_order;
    int most_dimensions;
    bool dry_cells, friction, uneven_cells;
    bool other_fluids;  /* any pressure law kappa rho^gamma, and Euler-Poisson */
    const char *fluxes; /* space-separated; empty if it has a Riemann solver of its own */
    bool weirs;
} thalweg_scheme_info;

typedef struct thalweg_example_info {
    const char *name;
    const char *description;
} thalweg_example_info;

typedef struct thalweg_experiment_info {
    const char *name;
    const char *description;
} thalweg_experiment_info;

const thalweg_setting_info *thalweg_setting_at(size_t index);
const thalweg_setting_info *thalweg_plot_option_at(size_t index);
const thalweg_scheme_info *thalweg_scheme_at(size_t index);
const thalweg_example_info *thalweg_example_at(size_t index);
const thalweg_experiment_info *thalweg_experiment_at(size_t index);

/* Writes NAME.ini and its inputs into DIRECTORY, which is made if need be. Replaces no file. */
thalweg_status thalweg_example_write(const char *name, const char *directory, thalweg_error *error);

#ifdef __cplusplus
}
#endif

#endif
