/* Ways to measure a channel that many verification cases share. */
#ifndef TW_VERIFY_STUDY_H
#define TW_VERIFY_STUDY_H

#include "verify/experiment.h"

/* A flow whose outcome is known. */
typedef struct {
    tw_problem problem;
    tw_formula_fn *outcome; /* NULL if it is the initial state */
    tw_formula_fn *added;   /* to the initial state, but not to the outcome; or NULL */
    bool in_means;          /* norms are divided by the length, as some papers' are */
} tw_study;

enum { TW_H_L1, TW_H_L2, TW_H_MAX, TW_Q_L1, TW_Q_L2, TW_Q_MAX };

#define TW_NORM_NAMES                                                                         \
    "L1 error in h", "L2 error in h", "largest error in h", "L1 error in q", "L2 error in q", \
        "largest error in q"

/* The bound on an L1 error in the flow with a jump behind the bump: a share of the depth of 0.33 m
 * or of the discharge of 0.18 m2/s, over the channel's 25 m. */
#define TW_JUMP_IN_H(share) TW_H_L1, TW_AT_MOST((share)*0.33 * 25, NAN)
#define TW_JUMP_IN_Q(share) TW_Q_L1, TW_AT_MOST((share)*0.18 * 25, NAN)

/* Leaves the outcome as the reference. */
thalweg_status tw_study_run(tw_trial *trial, const tw_study *study, int cells,
                            thalweg_error *error);

/* For a tw_study: the six norms above. */
tw_measure_fn tw_measure_norms;

/* The cells of the solution that judges a perturbation. */
enum { TW_PULSE_CELLS = 6400 };

/* Runs a steady flow with something added. Sets *share to the L1 error of the disturbance, over its
 * own L1 norm. Unless trial->table holds the true disturbance already, it is taken from
 * hdr-stable at order 2. */
thalweg_status tw_pulse_run(tw_trial *trial, const tw_study *study, int cells, double *share,
                            thalweg_error *error);

/* A smooth periodic flow on [0, 1], run on grids that double. */
typedef struct {
    tw_problem problem; /* its cells are the coarsest grid's */
    int grids;
    int points; /* of the reference: a multiple of four times the finest grid's cells */
    double cfl[TW_MOST_FIGURES]; /* by grid; 0 for the scheme's own */
} tw_ladder;

/* Fills trial->table, once, with the converged depths and then the discharges at the points. */
thalweg_status tw_ladder_tabulate(tw_trial *trial, const tw_ladder *ladder, thalweg_error *error);

/* Runs one grid, and leaves the converged cell means as the reference. */
thalweg_status tw_ladder_run(tw_trial *trial, const tw_ladder *ladder, int grid,
                             thalweg_error *error);

/* For a tw_ladder: the L1 errors in h and in q on each grid, and then the last order in h. */
tw_measure_fn tw_measure_ladder;

#define TW_L1_NAMES(cells) "L1 error in h, " #cells " cells", "L1 error in q, " #cells " cells"

/* Boole's rule: the weight of point K of 0 to LAST, which is a multiple of 4. */
double tw_boole(int k, int last);

#endif
