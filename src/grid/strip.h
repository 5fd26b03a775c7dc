/* A grid that ranks share, as strips of whole rows of tiles. The tiles and the order of every sum
 * are the same as in one process, so the results have the same bits. All of this also serves a grid
 * that is not shared.
 *
 * Every rank holds all boundaries and structures, which are small beside the fields, and computes
 * them alike. The values that they need of a cell come from the rank that holds it. */
#ifndef TW_GRID_STRIP_H
#define TW_GRID_STRIP_H

#include "base/statistics.h"
#include "grid/shape.h"

/* Cuts the grid so that the ranks get like shares of the WEIGHTS, one for each row of tiles, or of
 * the rows if that is NULL. CUTS has room for one more than the ranks, and must last as the grid
 * does. */
void tw_grid_share(tw_grid *grid, tw_team *team, const double *weights, int *cuts);

/* A row beyond the grid goes with the nearest in it. */
static inline bool tw_holds_row(const tw_grid *grid, int j)
{
    const int ny = grid->axis[TW_Y].cells, row = j < 0 ? 0 : j < ny ? j : ny - 1;
    return row >= tw_first_row(grid) && row < tw_end_row(grid);
}

static inline bool tw_holds_cell(const tw_grid *grid, ptrdiff_t cell)
{
    return !grid->team ||
           (cell >= tw_cell(grid, -1, tw_first_row(grid) - (tw_first_row(grid) == 0)) &&
            cell < tw_cell(grid, -1, tw_end_row(grid) + (grid->rows_above == 0)) &&
            tw_first_row(grid) < tw_end_row(grid));
}

/* The rank that holds row J of the grid. */
int tw_row_owner(const tw_grid *grid, int j);

/* A cell's value on the rank that holds it, and zero on the others, ready for a merge. */
static inline double tw_field_own(const tw_grid *grid, const double *field, ptrdiff_t cell)
{
    return tw_holds_cell(grid, cell) ? field[cell] : 0;
}

/* The rest are merges; see team.h. */

/* A cell's value on all ranks. */
double tw_field_peek(const tw_grid *grid, const double *field, ptrdiff_t cell);

/* Those of the cells below a face and above it. */
void tw_face_peek(const tw_grid *grid, const double *field, tw_face face, double values[2]);

void tw_statistics_merge(const tw_grid *grid, tw_statistics *statistics);

/* Posts the messages that fill LAYERS rows of the halo at each cut, and if IS_PERIODIC at the south
 * and north sides. tw_team_wait() completes them. */
void tw_halo_post(const tw_grid *grid, double *field, int layers, bool is_periodic);

/* The same for any array with BYTES for each row, STRIDE bytes apart. FIRST_ROW is the rank's own.
 */
void tw_rows_post(const tw_grid *grid, void *first_row, size_t stride, size_t bytes, int layers,
                  bool is_periodic);

/* The same for a field's whole halo, and at once. */
void tw_halo_fill(const tw_grid *grid, double *field, bool is_periodic);

#endif
