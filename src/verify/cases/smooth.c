/* Orders of accuracy: section 6.1 of Berthon and Michel-Dansac (2024). */
#include "verify/study.h"

enum { GRIDS = 7, COARSEST = 40, ORDER = GRIDS };

/* Four intervals to each cell of the finest grid. */
enum { POINTS = 4 * (COARSEST << (GRIDS - 1)) };

TW_FORMULA(waves, ((tw_sample){.bed = tw_omega(x),
                               .depth = 2 - tw_omega(x) + pow(cos(2 * M_PI * x), 2),
                               .q = {sin(2 * M_PI * x)}}))

static const tw_ladder smooth = {{.length = 1,
                                  .end = 5e-3,
                                  .cells = COARSEST,
                                  .initial = waves,
                                  .is_averaged = true,
                                  .west = {.kind = TW_PERIODIC},
                                  .east = {.kind = TW_PERIODIC}},
                                 .grids = GRIDS,
                                 .points = POINTS};

static thalweg_status measure_channel(tw_trial *trial, const void *setup, double figures[],
                                      thalweg_error *error)
{
    for (int level = 0; level < GRIDS; level++) {
        TW_TRY(tw_ladder_run(trial, setup, level, error));
        figures[level] = tw_trial_error(trial).l2;
    }
    figures[ORDER] = log2(figures[GRIDS - 2] / figures[GRIDS - 1]);
    return THALWEG_OK;
}

/* The mean over a square cell of a flow that varies along its diagonal is a triangular average.
 * Sets the initial state, and the final depth as the reference. */
static void put_diagonal(tw_trial *trial, int diagonal, int cells)
{
    const int span = POINTS / cells;
    tw_sample mean = {0};
    double final_depth = 0;
    for (int k = 1; k < 2 * span; k++) {
        const int point = (diagonal * span + k) % POINTS, from_end = k < span ? k : 2 * span - k;
        const double weight = (k == span ? 2 : 1) * tw_boole(from_end, span) * from_end / span;
        const tw_sample start = waves((double)point / POINTS, 0);
        mean.bed += weight * start.bed;
        mean.depth += weight * start.depth;
        mean.q[TW_X] = mean.q[TW_Y] += weight * start.q[TW_X] * M_SQRT1_2;
        final_depth += weight * trial->table[point];
    }
    for (int j = 0; j < cells; j++) {
        const int i = (diagonal - j + cells) % cells;
        tw_model_put(&trial->model, i, j, mean);
        trial->reference[tw_cell(&trial->model.grid, i, j)] = final_depth;
    }
}

static thalweg_status measure_diagonal(tw_trial *trial, const void *setup, double figures[],
                                       thalweg_error *error)
{
    const tw_ladder *ladder = &smooth;
    const int coarsest = *(const int *)setup;
    tw_method method = trial->method;
    for (int side = 0; side < TW_SIDES; side++)
        method.sides[side].kind = TW_PERIODIC;
    TW_TRY(tw_ladder_tabulate(trial, ladder, error));
    for (int level = 0; level < 2; level++) {
        const int cells = coarsest << level;
        const tw_grid grid = tw_grid_2d(cells, cells, M_SQRT2 / cells, M_SQRT2 / cells);
        TW_TRY(tw_trial_reset(trial, &grid, &method, error));
        for (int diagonal = 0; diagonal < cells; diagonal++)
            put_diagonal(trial, diagonal, cells);
        tw_model_start(&trial->model);
        TW_TRY(tw_model_admit(&trial->model, error));
        TW_TRY(tw_trial_advance(trial, ladder->problem.end, error));
        figures[level] = tw_trial_error(trial).l2 / M_SQRT2;
    }
    figures[2] = log2(figures[0] / figures[1]);
    return THALWEG_OK;
}

#define REACHES(scheme, order)                              \
    {                                                       \
        scheme, order, ORDER, TW_AT_LEAST((order)-0.1, NAN) \
    }

#define TWICE(published) TW_AT_MOST(2 * (published), published)

/* With minmod, as the paper says, errors are up to 5.7 times its own: see docs/verification.md. */
#define MINMOD(published, ours) TWICE(published), TW_MISSED_WITH(ours, 0.02)

/* hdr-stable is not in the paper, but must do as well as the paper's scheme of its order. Order 1
 * has the 15% that hsr itself has. */
#define AS_HSR(grid, published)                                    \
    {                                                              \
        "hdr-stable", 1, grid, TW_AT_MOST(1.15 * (published), NAN) \
    }
#define AS_HDR_2(grid, published)                         \
    {                                                     \
        "hdr-stable", 2, grid, TW_AT_MOST(published, NAN) \
    }

const tw_experiment tw_smooth_experiments[] = {
    {{"smooth", "Table 1: smooth periodic flow over a hill"},
     &smooth,
     measure_channel,
     {"L2 error in h, 40 cells", "L2 error in h, 80 cells", "L2 error in h, 160 cells",
      "L2 error in h, 320 cells", "L2 error in h, 640 cells", "L2 error in h, 1280 cells",
      "L2 error in h, 2560 cells", "order at 2560 cells"},
     TW_EXPECT(
         {"hsr", 1, 0, TW_WITHIN(0.15, 1.01e-2)}, {"hsr", 1, 1, TW_WITHIN(0.15, 4.90e-3)},
         {"hsr", 1, 2, TW_WITHIN(0.15, 2.37e-3)}, {"hsr", 1, 3, TW_WITHIN(0.15, 1.17e-3)},
         {"hsr", 1, 4, TW_WITHIN(0.15, 5.83e-4)}, {"hsr", 1, 5, TW_WITHIN(0.15, 2.90e-4)},
         {"hsr", 1, 6, TW_WITHIN(0.15, 1.45e-4)}, {"hsr", 1, ORDER, TW_BETWEEN(0.9, 1.1, 1.00)},
         {"hdr", 1, 0, TW_WITHIN(0.15, 9.36e-3)}, {"hdr", 1, 1, TW_WITHIN(0.15, 4.56e-3)},
         {"hdr", 1, 2, TW_WITHIN(0.15, 2.20e-3)}, {"hdr", 1, 3, TW_WITHIN(0.15, 1.09e-3)},
         {"hdr", 1, 4, TW_WITHIN(0.15, 5.43e-4)}, {"hdr", 1, 5, TW_WITHIN(0.15, 2.70e-4)},
         {"hdr", 1, 6, TW_WITHIN(0.15, 1.35e-4)}, {"hdr", 1, ORDER, TW_BETWEEN(0.9, 1.1, 1.00)},
         {"hdr", 2, 0, MINMOD(1.44e-3, 3.52e-3)}, {"hdr", 2, 1, MINMOD(2.85e-4, 1.33e-3)},
         {"hdr", 2, 2, MINMOD(7.51e-5, 4.26e-4)}, {"hdr", 2, 3, MINMOD(2.14e-5, 1.20e-4)},
         {"hdr", 2, 4, MINMOD(5.79e-6, 3.19e-5)}, {"hdr", 2, 5, MINMOD(1.49e-6, 8.23e-6)},
         {"hdr", 2, 6, MINMOD(3.78e-7, 2.11e-6)}, {"hdr", 2, ORDER, TW_BETWEEN(1.9, 2.1, 1.98)},
         {"hdr", 3, 1, TWICE(3.32e-4)}, {"hdr", 3, 2, TWICE(6.84e-5)},
         {"hdr", 3, 3, TWICE(8.96e-6)}, {"hdr", 3, 4, TWICE(1.18e-6)},
         {"hdr", 3, 5, TWICE(1.51e-7)}, {"hdr", 3, 6, TWICE(1.90e-8)},
         {"hdr", 3, ORDER, TW_BETWEEN(2.9, 3.1, 2.99)}, AS_HSR(0, 1.01e-2), AS_HSR(1, 4.90e-3),
         AS_HSR(2, 2.37e-3), AS_HSR(3, 1.17e-3), AS_HSR(4, 5.83e-4), AS_HSR(5, 2.90e-4),
         AS_HSR(6, 1.45e-4), AS_HDR_2(2, 7.51e-5), AS_HDR_2(3, 2.14e-5), AS_HDR_2(4, 5.79e-6),
         AS_HDR_2(5, 1.49e-6), AS_HDR_2(6, 3.78e-7), REACHES("hdr-stable", 1),
         REACHES("hdr-stable", 2), REACHES("subsonic", 1), REACHES("subsonic", 2),
         REACHES("godunov", 1), REACHES("godunov-cutoff", 1), REACHES("lagrange-projection", 1),
         REACHES("lagrange-projection", 2), REACHES("lagrange-projection", 3))},
    {{"smooth-2d", "the same flow along the diagonal of a 2D grid"},
     &(const int){320},
     measure_diagonal,
     {"RMS error in h, 320 x 320", "RMS error in h, 640 x 640", "order"},
     TW_EXPECT({"hsr", 1, 2, TW_AT_LEAST(0.9, NAN)}, {"hdr", 1, 2, TW_AT_LEAST(0.9, NAN)},
               {"hdr", 0, 2, TW_AT_LEAST(1.9, NAN)}, {"hdr-stable", 1, 2, TW_AT_LEAST(0.9, NAN)},
               {"hdr-stable", 2, 2, TW_AT_LEAST(1.9, NAN)},
               {"subsonic", 1, 2, TW_AT_LEAST(0.9, NAN)},
               {"subsonic", 2, 2, TW_AT_LEAST(1.9, NAN)})},
    {{"smooth-2d-coarse", "the same on coarser grids"},
     &(const int){80},
     measure_diagonal,
     {"RMS error in h, 80 x 80", "RMS error in h, 160 x 160", "order"},
     TW_EXPECT({"weno", 5, 2, TW_AT_LEAST(1.9, NAN)})},
    {.info = {NULL, NULL}},
};
