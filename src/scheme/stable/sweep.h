/* One stage of hdr-stable on one tile. Rows stream from south to north through small rings of
 * buffers, so each field is read once and written once. Both tiles compute the face between them,
 * to the same bits, so neither waits for the other. */
#ifndef TW_SCHEME_STABLE_SWEEP_H
#define TW_SCHEME_STABLE_SWEEP_H

#include "scheme/stable/edges.h"
#include "scheme/stable/faces.h"
#include "scheme/stable/load.h"
#include "scheme/stable/pointwise.h"
#include "scheme/stable/prefetch.h"
#include "scheme/stable/slopes.h"
#include "scheme/stable/update.h"

/* The rows of cells that are held at once. A slope along y needs three. */
enum { RING = 3 };

typedef struct {
    cell_row cells[RING];
    slope_row x_slopes, y_slopes[2];
    face_row x_faces, y_faces[2];
    double uniform_roughness[ROW];
    tw_real gravity;
    rate_bits fastest;
    lookahead ahead;
    const tw_stage *stage;
    const tw_tile *tile;
} sweep;

static inline cell_row *row_at(sweep *work, int j)
{
    return &work->cells[(j + RING) % RING];
}

static inline void load_row(sweep *work, int j)
{
    load_cells(row_at(work, j), work->stage, work->uniform_roughness,
               tw_cell(work->stage->grid, work->tile->i, j), work->tile->width);
}

static inline void solve_faces(sweep *work, face_row *faces, cell_view left, cell_view right,
                               int count)
{
    for (int first = 0, size = 0; first < count; first += size) {
        size = count - first <= BATCH + 1 ? count - first : BATCH;
        fetch_ahead(&work->ahead, STREAMS_PER_BATCH);
        lift_faces(faces, first, shifted(left, first), shifted(right, first), size,
                   work->stage->method->flux, work->gravity);
    }
    if (work->tile->meets_missing)
        reflect_at_missing(faces, left, right, count, work->gravity);
}

/* Fills x_faces for row J. Returns each cell's tilt s along x, or at order 2 its bed's fall. */
static inline const tw_real *solve_x_faces(sweep *work, int j)
{
    const tw_stage *stage = work->stage;
    const int width = work->tile->width;
    const cell_view row = view_along(row_at(work, j), TW_X), from_halo = shifted(row, -1);
    cell_sides sides = {from_halo, from_halo};
    if (stage->method->order == 2) {
        const cell_stencil stencil = {shifted(row, -2), from_halo, row};
        const tw_face first = {TW_X, work->tile->i - 1, j};
        sides = reconstruct(&work->x_slopes, stencil, stage, first, width + 2);
    }

    const cell_view left = sides.high, right = shifted(sides.low, 1);
    solve_faces(work, &work->x_faces, left, right, width + 1);
    if (!stage->periodic[TW_X]) {
        if (work->tile->i == 0)
            impose_side(&work->x_faces, 0, right, stage, TW_WEST, j);
        if (work->tile->i + width == stage->grid->axis[TW_X].cells)
            impose_side(&work->x_faces, width, left, stage, TW_EAST, j);
    }
    if (stage->special_faces->count > 0)
        visit_special_faces(&work->x_faces, left, right, stage, work->tile,
                            (tw_face){TW_X, work->tile->i, j});
    return right.drop;
}

/* Loads the next row that row J needs, and returns row J at its south and north faces. */
static inline cell_sides advance_to_row(sweep *work, int j)
{
    load_row(work, j + work->stage->method->order - 1);
    const cell_view row = view_along(row_at(work, j), TW_Y);
    if (work->stage->method->order == 1)
        return (cell_sides){row, row};
    const cell_stencil stencil = {view_along(row_at(work, j - 1), TW_Y), row,
                                  view_along(row_at(work, j + 1), TW_Y)};
    const tw_face first = {TW_Y, work->tile->i, j};
    return reconstruct(&work->y_slopes[j & 1], stencil, work->stage, first, work->tile->width);
}

/* Solves the faces between rows J - 1 and J. */
static inline const face_row *solve_y_faces(sweep *work, int j, cell_view south, cell_view north)
{
    const tw_stage *stage = work->stage;
    face_row *faces = &work->y_faces[j & 1];
    solve_faces(work, faces, south, north, work->tile->width);
    if (!stage->periodic[TW_Y] && (j == 0 || j == stage->grid->axis[TW_Y].cells))
        for (int i = 0; i < work->tile->width; i++)
            impose_side(faces, i, j == 0 ? north : south, stage, j == 0 ? TW_SOUTH : TW_NORTH,
                        work->tile->i + i);
    if (stage->special_faces->count > 0)
        visit_special_faces(faces, south, north, stage, work->tile,
                            (tw_face){TW_Y, work->tile->i, j});
    return faces;
}

/* Completes the stage for row J while it is in the cache: fluxes, source terms, friction, the
 * blend, and the crossing rate for the next step. */
static inline void update_row(sweep *work, int j, const face_row *south, const face_row *north,
                              const tw_real *drop_y)
{
    const row_forces forces = {&work->x_faces, south, north, {solve_x_faces(work, j), drop_y}};
    const ptrdiff_t first = tw_cell(work->stage->grid, work->tile->i, j);
    apply_fluxes(work->stage, row_at(work, j), forces, first, work->tile->width);
    if (work->tile->meets_missing && work->stage->special_faces->count > 0)
        empty_missing_cells(work->stage, first, work->tile->width);
    finish_row(work->stage, row_at(work, j)->roughness + ROW_HALO, first, work->tile->width);
    fetch_ahead(&work->ahead, MOST_STREAMS);
    close_row(work->stage, first, work->tile->width);
    const rate_bits rate =
        row_crossing_rate(work->stage->grid, &work->stage->to, work->stage->method->gravity, first,
                          work->tile->width);
    work->fastest = rate > work->fastest ? rate : work->fastest;
}

/* A 1D grid is one row, with no fluxes along y. */
static inline void sweep_channel(sweep *work)
{
    static const face_row no_flux;
    static const tw_real no_drop[ROW];
    load_row(work, 0);
    update_row(work, 0, &no_flux, &no_flux, no_drop);
}

static inline void sweep_rows(sweep *work)
{
    const int first = work->tile->j, end = first + work->tile->height;
    if (work->stage->method->order == 2) {
        load_row(work, first - 2);
        load_row(work, first - 1);
    }
    const cell_sides below = advance_to_row(work, first - 1);
    cell_sides row = advance_to_row(work, first);
    const face_row *south = solve_y_faces(work, first, below.high, row.low);
    for (int j = first; j < end; j++) {
        if (j + 1 < end)
            look_one_row_on(&work->ahead);
        const cell_sides above = advance_to_row(work, j + 1);
        const face_row *north = solve_y_faces(work, j + 1, row.high, above.low);
        update_row(work, j, south, north, row.high.drop);
        row = above;
        south = north;
    }
}

/* Returns the crossing rate of the new state; see tw_kernels. */
static inline double sweep_tile(const tw_stage *stage, const tw_tile *tile)
{
    sweep work;
    work.stage = stage;
    work.tile = tile;
    work.fastest = 0;
    plan_lookahead(&work.ahead, stage, tile);
    work.gravity = (tw_real)stage->method->gravity;
    for (int i = 0; i < ROW; i++)
        work.uniform_roughness[i] = stage->roughness.everywhere;
    if (stage->grid->dimensions == 1)
        sweep_channel(&work);
    else
        sweep_rows(&work);
    return rate_of(work.fastest);
}

#endif
