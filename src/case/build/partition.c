#include "case/build/partition.h"

#include "base/memory.h"
#include "case/inputs/cell_values.h"
#include "grid/strip.h"

#include <stdlib.h>

/* The work of a cell that starts dry, against a wet one. It costs nothing until the flood comes,
 * but it takes as much memory. So no strip holds more than four times the valid cells of another.
 */
static const double DRY_WEIGHT = 0.25;

static double hash_of(const char *text)
{
    unsigned hash = 0;
    for (; *text; text++)
        hash = 31 * hash + (unsigned char)*text;
    return hash;
}

static thalweg_status check_team(const tw_setup *setup, thalweg_error *error)
{
    tw_team *team = setup->study->team;
    const tw_method *method = &setup->options.method;
    const tw_axis *axes = setup->georef.grid.axis;
    const double marks[] = {hash_of(setup->options.paths[TW_RESULT]), axes[TW_X].cells,
                            axes[TW_Y].cells};
    for (size_t k = 0; k < TW_COUNT(marks); k++)
        if (tw_team_greatest(team, marks[k]) != marks[k])
            return TW_REFUSE(error,
                             "%s: the ranks have different cases; give all the same, and start "
                             "runs of their own without mpirun",
                             setup->study->path);
    if (!tw_scheme_can(method->scheme, TW_RUNS_ON_RANKS))
        return TW_CASE_REFUSE(
            setup->study, TW_SET_SCHEME, error,
            "%s runs in one process only; start it without mpirun, or use hdr-stable for water",
            method->scheme->info.name);
    return tw_team_muster(team, error);
}

/* Each rank weighs the rows of tiles in a strip of about equal area. Rain wets every valid cell. */
static thalweg_status weigh_bands(tw_setup *setup, tw_field_input inputs[], double **memory,
                                  double *weights, thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    const size_t length = tw_field_length(grid);
    TW_TRY(tw_error_locate(
        tw_check_memory(3.0 * sizeof **memory * (double)length, "a rank's part of it", error),
        error, inputs[TW_TERRAIN].text ? inputs[TW_TERRAIN].text : setup->study->path));
    TW_TRY(TW_ALLOCATE(*memory, 2 * length, error));
    double *bed = *memory, *water = *memory + length;
    const bool is_level = inputs[TW_LEVEL].text != NULL;
    const bool has_rain = setup->study->given[TW_SETTING_OF(rain)].text != NULL;
    TW_TRY(tw_read_cells(setup, &inputs[TW_TERRAIN], bed, error));
    if (!has_rain)
        TW_TRY(tw_read_cells(setup, &inputs[is_level ? TW_LEVEL : TW_DEPTH], water, error));
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double depth =
                is_level ? tw_signed_depth((tw_ground){bed[cell]}, water[cell]) : water[cell];
            if (!isnan(bed[cell]))
                weights[j / TW_TILE_HEIGHT] += has_rain || depth > 0 ? 1 : DRY_WEIGHT;
        }
    }
    tw_team_merge(grid->team, weights, (size_t)tw_band_count(grid), sizeof *weights);
    return tw_team_muster(grid->team, error);
}

static void describe(const tw_setup *setup)
{
    const int ranks = tw_team_size(setup->study->team);
    tw_list rows = {""};
    int idle = 0;
    for (int rank = 0; rank < ranks; rank++) {
        tw_list_add(&rows, tw_number_text(setup->cuts[rank + 1] - setup->cuts[rank]).text);
        idle += setup->cuts[rank + 1] == setup->cuts[rank];
    }
    tw_note(setup->observer, "ranks: %d, with %s rows", ranks, rows.text);
    if (idle > 0)
        tw_note(setup->observer,
                "warning: a rank takes %d rows at a time, so no more than %d have work",
                TW_TILE_HEIGHT, ranks - idle);
}

thalweg_status tw_setup_partition(tw_setup *setup, tw_field_input inputs[], thalweg_error *error)
{
    tw_team *team = setup->study->team;
    tw_grid *grid = &setup->georef.grid;
    if (!team)
        return THALWEG_OK;
    TW_TRY(check_team(setup, error));
    TW_TRY(TW_ALLOCATE(setup->cuts, (size_t)tw_team_size(team) + 1, error));
    tw_grid_share(grid, team, NULL, setup->cuts);
    double *weights = NULL, *memory = NULL;
    TW_TRY(TW_ALLOCATE(weights, (size_t)tw_band_count(grid), error));
    /* Subgrid terrain keeps its even strips, since weighing would read all its pixels once more. */
    const thalweg_status status =
        setup->pixels ? THALWEG_OK : weigh_bands(setup, inputs, &memory, weights, error);
    if (status == THALWEG_OK && !setup->pixels)
        tw_grid_share(grid, team, weights, setup->cuts);
    free(memory);
    free(weights);
    TW_TRY(status);
    describe(setup);
    return THALWEG_OK;
}
