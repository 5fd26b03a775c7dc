#include "physics/structure/patch.h"

#include "base/memory.h"
#include "grid/strip.h"

#include <math.h>

thalweg_status tw_patch_add(tw_patch *patch, const tw_terrain *terrain, int i, int j,
                            thalweg_error *error)
{
    const ptrdiff_t index = tw_cell(&terrain->grid, i, j);
    const tw_patch_cell cell = {index, tw_terrain_peek(terrain, index),
                                tw_cell_area(&terrain->grid, i), 0};
    if (tw_ground_is_missing(cell.ground))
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
                             double radius, thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    int home_i = -1, home_j = -1;
    if (!tw_grid_find(grid, centre, &home_i, &home_j))
        home_j = -1;
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        const double dy =
            grid->dimensions == 2 ? tw_centre(&grid->axis[TW_Y], j) - centre.at[TW_Y] : 0;
        for (int i = 0; i < grid->axis[TW_X].cells && (j == home_j || fabs(dy) <= radius); i++) {
            const double dx = tw_centre(&grid->axis[TW_X], i) - centre.at[TW_X];
            const bool is_in =
                (i == home_i && j == home_j) || (fabs(dx) <= radius && hypot(dx, dy) <= radius);
            if (is_in)
                TW_TRY(tw_patch_add(patch, terrain, i, j, error));
        }
    }
    return THALWEG_OK;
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
        state->h[cell] -= share * state->h[cell];
        for (int axis = TW_X; axis <= TW_Y; axis++)
            state->q[axis][cell] *= state->h[cell] > TW_DRY_DEPTH ? 1 - share : 0;
    }
    return fmin(volume, held);
}
