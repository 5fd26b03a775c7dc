#include "grid/strip.h"

#include "grid/tile.h"

void tw_grid_share(tw_grid *grid, tw_team *team, const double *weights, int *cuts)
{
    const int ranks = tw_team_size(team), bands = tw_band_count(grid), ny = grid->axis[TW_Y].cells;
    double total = 0, dealt = 0;
    for (int band = 0; band < bands; band++)
        total += weights ? weights[band] : 1;
    cuts[0] = 0;
    for (int rank = 0, band = 0; rank < ranks; rank++) {
        /* Each rank gets one row of tiles while any are left, and more while that brings the weight
         * dealt so far nearer to an even split. */
        const double due = total * (rank + 1) / ranks;
        for (const int first = band; band < bands; band++) {
            const double weight = weights ? weights[band] : 1;
            if (band > first && rank + 1 < ranks &&
                (dealt + weight / 2 > due || bands - band < ranks - rank))
                break;
            dealt += weight;
        }
        cuts[rank + 1] = band < bands ? band * TW_TILE_HEIGHT : ny;
    }
    grid->team = team;
    grid->cuts = cuts;
    grid->rows_below = cuts[thalweg_team_rank(team)];
    grid->rows_above = ny - cuts[thalweg_team_rank(team) + 1];
}

int tw_row_owner(const tw_grid *grid, int j)
{
    int low = 0, high = tw_team_size(grid->team);
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(grid->cuts[middle] <= j ? &low : &high) = middle;
    }
    return low;
}

double tw_field_peek(const tw_grid *grid, const double *field, ptrdiff_t cell)
{
    double value = tw_field_own(grid, field, cell);
    tw_team_merge(grid->team, &value, 1, sizeof value);
    return value;
}

void tw_face_peek(const tw_grid *grid, const double *field, tw_face face, double values[2])
{
    values[0] = tw_field_own(grid, field, tw_cell_below(grid, face));
    values[1] = tw_field_own(grid, field, tw_cell(grid, face.i, face.j));
    tw_team_merge(grid->team, values, 2, sizeof *values);
}

void tw_statistics_merge(const tw_grid *grid, tw_statistics *statistics)
{
    statistics->least = -tw_team_greatest(grid->team, -statistics->least);
    statistics->most = tw_team_greatest(grid->team, statistics->most);
    statistics->sum = tw_team_sum(grid->team, statistics->sum);
    statistics->count = (size_t)tw_team_sum(grid->team, (double)statistics->count);
    statistics->missing = (size_t)tw_team_sum(grid->team, (double)statistics->missing);
}

/* All ranks go through the halos of all in one order, so that sends and receipts match. A strip may
 * be thinner than a halo, so each row finds its own source. */
void tw_rows_post(const tw_grid *grid, void *first_row, size_t stride, size_t bytes, int layers,
                  bool is_periodic)
{
    const int own = thalweg_team_rank(grid->team), ny = grid->axis[TW_Y].cells;
    const ptrdiff_t first = tw_first_row(grid);
    char *const rows = first_row;
    for (int rank = 0; grid->team && rank < tw_team_size(grid->team) && grid->cuts[rank] < ny;
         rank++) {
        for (int k = -layers; k < layers; k++) {
            const int row = grid->cuts[k < 0 ? rank : rank + 1] + k,
                      source = (row + layers * ny) % ny;
            if (row != source && !is_periodic)
                continue;
            if (rank == own)
                tw_team_receive(grid->team, tw_row_owner(grid, source),
                                rows + (row - first) * (ptrdiff_t)stride, bytes);
            if (tw_holds_row(grid, source))
                tw_team_send(grid->team, rank, rows + (source - first) * (ptrdiff_t)stride, bytes);
        }
    }
}

void tw_halo_post(const tw_grid *grid, double *field, int layers, bool is_periodic)
{
    tw_rows_post(grid, field + tw_cell(grid, -TW_HALO, tw_first_row(grid)),
                 sizeof *field * (size_t)tw_grid_stride(grid),
                 sizeof *field * (size_t)(grid->axis[TW_X].cells + 2 * TW_HALO), layers,
                 is_periodic);
}

void tw_halo_fill(const tw_grid *grid, double *field, bool is_periodic)
{
    tw_team_merge(grid->team, NULL, 0, 0);
    tw_halo_post(grid, field, TW_HALO, is_periodic);
    tw_team_wait(grid->team);
}
