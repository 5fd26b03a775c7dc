#include "physics/structure/patch.h"

#include "base/memory.h"
#include "grid/strip.h"

#include <math.h>

thalweg_status tw_patch_add(tw_patch *patch, const tw_terrain *terrain, int i, int j,
                            thalweg_error *error)
{
    const ptrdiff_t index = tw_cell(&terrain->grid, i, j);
    const tw_patch_cell cell = {index, tw_terrain_peek_storage(terrain, index),
                                tw_cell_area(&terrain->grid, i), 0};
    if (cell.storage.bed == TW_MISSING_BED)
        return THALWEG_OK;
    TW_TRY(TW_MAKE_ROOM(patch->cells, patch->count, error));
    patch->cells[patch->count] = cell;
    patch->area += cell.area;
    tw_tile *box = &patch->box;
    if (patch->count++ == 0)
        *box = (tw_tile){.i = i, .j = j};
    if (i < box->i) {
        box->width += box->i - i;
        box->i = i;
    }
    if (i >= box->i + box->width)
        box->width = i + 1 - box->i;
    box->height = j + 1 - box->j;
    return THALWEG_OK;
}

thalweg_status tw_patch_make(tw_patch *patch, const tw_terrain *terrain, tw_point centre,
                             double radius, tw_point pool, thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    int own_i = -1, own_j = -1;
    if (!tw_grid_find(grid, pool, &own_i, &own_j))
        own_j = -1;
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        const double dy =
            grid->dimensions == 2 ? tw_centre(&grid->axis[TW_Y], j) - centre.at[TW_Y] : 0;
        const bool is_near = fabs(dy) <= radius + grid->axis[TW_Y].map_step;
        for (int i = 0; i < grid->axis[TW_X].cells && (j == own_j || is_near); i++) {
            const double dx = tw_centre(&grid->axis[TW_X], i) - centre.at[TW_X];
            bool is_in = i == own_i && j == own_j;
            if (!is_in && is_near && fabs(dx) <= radius + grid->axis[TW_X].map_step) {
                const tw_point bed = tw_terrain_peek_bed_offset(terrain, tw_cell(grid, i, j));
                is_in = hypot(dx + bed.at[TW_X], dy + bed.at[TW_Y]) <= radius;
            }
            if (is_in)
                TW_TRY(tw_patch_add(patch, terrain, i, j, error));
        }
    }
    return THALWEG_OK;
}

double tw_patch_area_towards(const tw_patch *patch, double level)
{
    const tw_storage *storage = &patch->cells->storage;
    const tw_surface now = tw_surface_of_volume(storage, patch->cells->depth);
    const double fall = now.depth - fmax(0, level - storage->bed);
    if (now.wet_share == storage->share[0] || fall < TW_DRY_DEPTH)
        return now.wet_share * patch->area;
    return tw_clamp(tw_patch_volume_above(patch, level) / fall, storage->share[0] * patch->area,
                    now.wet_share * patch->area);
}

void tw_patch_pour(const tw_patch *patch, const tw_grid *grid, const tw_state *state, double volume)
{
    for (int k = 0; k < patch->count; k++)
        if (tw_holds_cell(grid, patch->cells[k].index))
            state->h[patch->cells[k].index] += volume / patch->area;
}

double tw_patch_draw(const tw_patch *patch, const tw_grid *grid, const tw_state *state,
                     double volume)
{
    double held = 0;
    for (int k = 0; k < patch->count; k++)
        held += patch->cells[k].area * patch->cells[k].depth;
    const double share = volume < held ? volume / held : 1;
    for (int k = 0; k < patch->count; k++) {
        const ptrdiff_t cell = patch->cells[k].index;
        if (!tw_holds_cell(grid, cell))
            continue;
        const double h = state->h[cell], pool = tw_pool_at(state, cell);
        state->h[cell] -= share * pool;
        for (int axis = TW_X; axis <= TW_Y; axis++)
            state->q[axis][cell] *= state->h[cell] > TW_DRY_DEPTH ? 1 - share * (pool / h) : 0;
    }
    return fmin(volume, held);
}
