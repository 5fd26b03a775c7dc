/* Evaporation from wet cells, once each step stands. */
#include "physics/source/losses.h"
#include "physics/source/source.h"
#include "scheme/row_function.h"

enum { RATE };

static void open_step(tw_source *evaporation, const tw_source_step *step)
{
    (void)step;
    evaporation->is_idle = !(evaporation->values[RATE].now.everywhere > 0);
}

static void evaporate_from_subgrid(const tw_commit_row *row, double most)
{
    float wet_share[TW_TILE_WIDTH];
    const tw_subgrid_row cells = {tw_state_from(row->state, row->first),
                                  row->state->detained + row->first,
                                  row->terrain->subgrid.cover + row->first, wet_share};
    for (int i = 0; i < row->width; i++) {
        const ptrdiff_t cell = row->first + i;
        if (!(cells.cells.h[i] > 0))
            continue;
        wet_share[i] =
            (float)tw_terrain_surface(row->terrain, cell, tw_pool_at(row->state, cell)).wet_share;
        row->lost[i] += tw_lose_subgrid_water(&cells, most, row->is_raining ? most : 0, i).depth;
    }
}

TW_INLINE void evaporate(const tw_commit_row *row)
{
    const tw_state cells = tw_state_from(row->state, row->first);
    const double most = row->source->values[RATE].now.everywhere * row->dt;
    const int width = row->width;
    double *lost = row->lost;
    if (row->state->detained) {
        evaporate_from_subgrid(row, most);
        return;
    }
#pragma omp simd
    for (int i = 0; i < width; i++)
        lost[i] += tw_lose_water(&cells, most, i);
}

TW_COMPILE_VERSIONS(evaporate, const tw_commit_row *)

static const tw_quantity rate = {
    "evaporation", "evaporation evap pet", "", TW_RATE_UNIT, false, 0, 1e6};

static const tw_source_law law = {
    .parameters = {[RATE] = {"evaporation", &rate, TW_SERIES_PARAMETER, .size = TW_RATE_UNIT_IN_SI,
                             .is_required = true}}};

const tw_source_kind tw_evaporation = {
    {"evaporation", "SERIES", NULL, "from wet cells (mm/h)", 0},
    &law,
    .law_count = 1,
    .is_settable = true,
    .open_step = open_step,
    .commit_row = TW_VERSIONS(evaporate),
};
