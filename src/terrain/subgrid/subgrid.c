#include "terrain/subgrid/subgrid.h"

#include "base/memory.h"
#include "grid/strip.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    FIELDS = 3,
    TABLE_ROWS = sizeof(tw_table_block) / sizeof(tw_lanes),
    SHALLOW_ROWS = sizeof(tw_shallow_block) / sizeof(tw_lanes)
};

/* A sweep may load a vector beyond the end of the last row. */
static size_t block_count(const tw_grid *grid)
{
    return tw_field_length(grid) / TW_BLOCK + 2;
}

double tw_subgrid_bytes(const tw_grid *grid)
{
    return (double)block_count(grid) * (sizeof(tw_table_block) + FIELDS * sizeof(tw_lanes));
}

thalweg_status tw_subgrid_create(tw_subgrid *subgrid, const tw_grid *grid, const int pixels[2],
                                 thalweg_error *error)
{
    const size_t blocks = block_count(grid), cells = blocks * TW_BLOCK;
    *subgrid = (tw_subgrid){.pixels = {pixels[TW_X], pixels[TW_Y]}};
    TW_TRY(TW_ALLOCATE(subgrid->cover, cells, error));
    TW_TRY(TW_ALLOCATE(subgrid->low_pixel, cells, error));
    TW_TRY(TW_ALLOCATE(subgrid->dam_height, cells, error));
    TW_TRY(TW_ALLOCATE(subgrid->memory, (blocks + 1) * sizeof *subgrid->blocks, error));
    tw_prefer_huge_pages(subgrid->memory, blocks * sizeof *subgrid->blocks);
    subgrid->blocks = (void *)(subgrid->memory + -(uintptr_t)subgrid->memory % sizeof(tw_lanes));
    return THALWEG_OK;
}

thalweg_status tw_subgrid_add_shallow(tw_subgrid *subgrid, const tw_grid *grid,
                                      thalweg_error *error)
{
    return TW_ALLOCATE(subgrid->shallow, block_count(grid), error);
}

double tw_subgrid_shallow_bytes(const tw_subgrid *subgrid, const tw_grid *grid)
{
    return subgrid->shallow ? (double)block_count(grid) * sizeof *subgrid->shallow : 0;
}

void tw_subgrid_free(tw_subgrid *subgrid)
{
    free(subgrid->shallow);
    free(subgrid->memory);
    free(subgrid->rims);
    free(subgrid->cover);
    free(subgrid->low_pixel);
    free(subgrid->dam_height);
    *subgrid = (tw_subgrid){0};
}

static int compare_rims(const void *first, const void *second)
{
    const tw_rim *a = first, *b = second;
    return a->j != b->j ? a->j - b->j : a->i != b->i ? a->i - b->i : (int)a->side - (int)b->side;
}

void tw_subgrid_sort_rims(const tw_subgrid *subgrid)
{
    if (subgrid->rim_count > 0)
        qsort(subgrid->rims, (size_t)subgrid->rim_count, sizeof *subgrid->rims, compare_rims);
}

const tw_rim *tw_subgrid_rim(const tw_subgrid *subgrid, int i, int j, tw_side side)
{
    if (subgrid->rim_count == 0)
        return NULL;
    return bsearch(&(tw_rim){i, j, .side = side}, subgrid->rims, (size_t)subgrid->rim_count,
                   sizeof *subgrid->rims, compare_rims);
}

/* The rows of the shallow tables follow the others. */
static float *entry_of(const tw_subgrid *subgrid, size_t cell, size_t row)
{
    char *lanes =
        row < TABLE_ROWS
            ? (char *)tw_block_of(subgrid, (ptrdiff_t)cell) + row * sizeof(tw_lanes)
            : (char *)&subgrid->shallow[cell / TW_BLOCK] + (row - TABLE_ROWS) * sizeof(tw_lanes);
    return (void *)(lanes + cell % TW_BLOCK * sizeof(float));
}

/* Each number of the tables goes through a field in turn. */
thalweg_status tw_subgrid_fill_halo(const tw_subgrid *subgrid, const tw_grid *grid,
                                    const bool is_periodic[2], thalweg_error *error)
{
    if (!grid->team && !is_periodic[TW_X] && !is_periodic[TW_Y])
        return THALWEG_OK;
    const size_t length = tw_field_length(grid);
    double *field = NULL;
    TW_TRY(TW_ALLOCATE(field, length, error));
    for (size_t row = 0; row < TABLE_ROWS + (subgrid->shallow ? SHALLOW_ROWS : 0U); row++) {
        for (size_t cell = 0; cell < length; cell++)
            field[cell] = *entry_of(subgrid, cell, row);
        for (int axis = TW_X; axis <= TW_Y; axis++)
            if (is_periodic[axis])
                tw_field_wrap(grid, field, axis);
        tw_halo_fill(grid, field, is_periodic[TW_Y]);
        for (size_t cell = 0; cell < length; cell++)
            *entry_of(subgrid, cell, row) = (float)field[cell];
    }
    free(field);
    return THALWEG_OK;
}
