#include "case/build/partition.h"

#include "base/memory.h"
#include "case/build/field_input.h"
#include "grid/strip.h"

#include <stdlib.h>
#include <string.h>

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

/* Each rank counts the valid cells in a strip of about equal area. The raster's remarks are
 * dropped, since it makes them again when the bed is loaded. */
static thalweg_status count_valid_cells(tw_setup *setup, tw_field_input *terrain, double **memory,
                                        double *counts, thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    tw_raster *raster = &terrain->raster;
    const size_t remarked = strlen(raster->remarks);
    TW_TRY(tw_error_locate(tw_check_memory(2.0 * sizeof **memory * (double)tw_field_length(grid),
                                           "a rank's part of it", error),
                           error, terrain->text));
    TW_TRY(TW_ALLOCATE(*memory, tw_field_length(grid), error));
    double *bed = *memory;
    TW_TRY(tw_field_input_read(terrain, &setup->georef, &setup->usual_crs, bed, error));
    raster->remarks[remarked] = '\0';
    raster->has_value_remarks = false;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++)
        for (int i = 0; i < grid->axis[TW_X].cells; i++)
            counts[j / TW_TILE_HEIGHT] += !isnan(bed[tw_cell(grid, i, j)]);
    tw_team_merge(grid->team, counts, (size_t)tw_band_count(grid), sizeof *counts);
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

thalweg_status tw_setup_partition(tw_setup *setup, tw_field_input *terrain, thalweg_error *error)
{
    tw_team *team = setup->study->team;
    tw_grid *grid = &setup->georef.grid;
    if (!team)
        return THALWEG_OK;
    TW_TRY(check_team(setup, error));
    TW_TRY(TW_ALLOCATE(setup->cuts, (size_t)tw_team_size(team) + 1, error));
    tw_grid_share(grid, team, NULL, setup->cuts);
    if (tw_field_input_varies(terrain)) {
        double *counts = NULL, *memory = NULL;
        TW_TRY(TW_ALLOCATE(counts, (size_t)tw_band_count(grid), error));
        const thalweg_status status = count_valid_cells(setup, terrain, &memory, counts, error);
        if (status == THALWEG_OK)
            tw_grid_share(grid, team, counts, setup->cuts);
        free(memory);
        free(counts);
        TW_TRY(status);
    }
    describe(setup);
    return THALWEG_OK;
}
