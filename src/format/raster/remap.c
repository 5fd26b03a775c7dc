#include "format/raster/remap.h"

#include "base/memory.h"
#include "grid/overlap.h"

#include <stdlib.h>

/* The source is read in bands of about this many cells. */
enum { BAND_CELLS = 1 << 18 };

typedef struct {
    tw_raster *raster;
    const tw_quantity *quantity;
    const tw_transform *transform;
    double *field;
    double *values, *corners[2]; /* of one band; corners are in the target's cell coordinates */
    tw_overlaps overlaps;
} job;

static thalweg_status place_corners(const job *work, tw_window band, thalweg_error *error)
{
    int count = 0;
    for (int j = 0; j <= band.count[TW_Y]; j++) {
        for (int i = 0; i <= band.count[TW_X]; i++, count++) {
            work->corners[TW_X][count] = band.first[TW_X] + i;
            work->corners[TW_Y][count] = band.first[TW_Y] + j;
        }
    }
    return tw_raster_locate(work->raster,
                            tw_transform_carry(work->transform, TW_SOURCE_END, count,
                                               work->corners[TW_X], work->corners[TW_Y], error),
                            error);
}

static thalweg_status add_band(job *work, tw_window band, thalweg_error *error)
{
    const tw_grid *grid = &work->transform->georefs[TW_TARGET_END]->grid;
    const int nx = band.count[TW_X], round_cell[] = {0, 1, nx + 2, nx + 1};
    TW_TRY(tw_raster_read_window(work->raster, work->quantity, band, work->values, nx, error));
    if (!(work->raster->statistics.most > 0))
        return THALWEG_OK;
    TW_TRY(place_corners(work, band, error));
    for (int cell = 0; cell < (int)tw_window_cells(band); cell++) {
        if (!(work->values[cell] > 0))
            continue;
        tw_point corners[4];
        for (int k = 0; k < 4; k++)
            for (int axis = TW_X; axis <= TW_Y; axis++)
                corners[k].at[axis] = work->corners[axis][cell + cell / nx + round_cell[k]];
        work->overlaps.count = 0;
        TW_TRY(tw_overlaps_add(&work->overlaps, grid, corners, cell, error));
        for (int k = 0; k < work->overlaps.count; k++) {
            const tw_run *run = &work->overlaps.runs[k];
            for (int i = run->first; i < run->end; i++)
                work->field[tw_cell(grid, i, run->row)] += run->share * work->values[cell];
        }
    }
    return THALWEG_OK;
}

static thalweg_status remap(job *work, thalweg_error *error)
{
    const tw_grid *grid = &work->transform->georefs[TW_TARGET_END]->grid;
    tw_field_fill(grid, work->field, 0);
    if (tw_window_cells(tw_strip_window(grid)) == 0)
        return THALWEG_OK;
    tw_box box;
    TW_TRY(tw_raster_locate(
        work->raster,
        tw_transform_reach(work->transform, TW_TARGET_END, tw_strip_window(grid), &box, error),
        error));
    const tw_window window = tw_box_window(box, 2, &work->raster->georef.grid);
    const int nx = window.count[TW_X], ny = window.count[TW_Y], rows = 1 + BAND_CELLS / (nx + 1);
    const size_t points = (size_t)(nx + 1) * (size_t)(rows + 1);
    TW_TRY(TW_ALLOCATE(work->values, points, error));
    TW_TRY(TW_ALLOCATE(work->corners[TW_X], points, error));
    TW_TRY(TW_ALLOCATE(work->corners[TW_Y], points, error));
    for (int j = 0; j < ny; j += rows)
        TW_TRY(add_band(work,
                        (tw_window){{window.first[TW_X], window.first[TW_Y] + j},
                                    {nx, rows < ny - j ? rows : ny - j}},
                        error));
    return THALWEG_OK;
}

thalweg_status tw_remap(tw_raster *raster, const tw_quantity *quantity,
                        const tw_transform *transform, double *field, thalweg_error *error)
{
    job work = {.raster = raster, .quantity = quantity, .transform = transform};
    work.field = field;
    const thalweg_status status = remap(&work, error);
    free(work.values);
    free(work.corners[TW_X]);
    free(work.corners[TW_Y]);
    free(work.overlaps.runs);
    return status;
}
