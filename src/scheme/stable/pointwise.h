/* Kernels that need no neighbours, and so serve any scheme. The default scheme runs them on each
 * row as it passes, and the others on whole tiles. scheme/stage.h has their contracts. */
#ifndef TW_SCHEME_STABLE_POINTWISE_H
#define TW_SCHEME_STABLE_POINTWISE_H

#include "scheme/drive_slope.h"
#include "scheme/stable/row/drag.h"
#include "scheme/stable/row/rows.h"

/* Backward Euler for friction, in closed form (Xia and Liang 2018). With the new depth h, and under
 * Manning's law, the discharge Q = (qx, qy) becomes
 *
 *     Q <- 2 Q/(1 + sqrt(1 + 4 dt g n^2 |Q|/h^(7/3)))                            (S11)
 *
 * A dry cell gets Q = 0, and so does a missing one in the halo. */
TW_INLINE void apply_friction(const tw_stage *stage, ptrdiff_t first, int width)
{
    const tw_state to = tw_state_from(&stage->to, first);
    const drag_law law = drag_law_from(stage, first);
    const precise stiffness = (precise)(4 * stage->method->gravity * stage->dt);
    const span cells = whole_vectors((span){0, width});
    _Alignas(64) float rough[TW_TILE_WIDTH];
    _Alignas(64) precise drag[TW_TILE_WIDTH];
    FOR_EACH_VECTOR (i, cells, FLOAT_LANES)
        put(rough + i, rough_root(get_floats(to.h + i)));
    FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
        const precises qx = get_precises(to.q[TW_X] + i), qy = get_precises(to.q[TW_Y] + i);
        const precises h = get_precises(to.h + i), root = precise_root(h, get_precises(rough + i));
        put(drag + i, vsqrt(qx * qx + qy * qy) * (stiffness * root * (root * root)) *
                          resistance(law, h, root, i));
    }
    FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
        const mask is_wet = above(get_precises(to.h + i), (precise)TW_DRY_DEPTH);
        const precises kept = 2 / (1 + vsqrt(1 + get_precises(drag + i)));
        put(to.q[TW_X] + i, only_if(is_wet, kept * get_precises(to.q[TW_X] + i)));
        put(to.q[TW_Y] + i, only_if(is_wet, kept * get_precises(to.q[TW_Y] + i)));
    }
}

static inline void finish_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    tw_source_terms_apply(stage->sources, stage, first, width, NULL);
    apply_friction(stage, first, width);
}

/* For a scheme that does not balance the drive: q gains g h G dt. */
static inline void finish_lone_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    const tw_drive_row drive = tw_drive_row_at(stage->drive, tw_cell_column(stage->grid, first),
                                               tw_cell_row(stage->grid, first));
    const tw_state to = tw_state_from(&stage->to, first);
    const double g_dt = stage->method->gravity * stage->dt;
    for (ptrdiff_t i = 0; i < width && tw_has_drive(stage->drive); i += FLOAT_LANES) {
        floats slopes[2];
        find_drive(slopes, &drive, get_floats(to.h + i), i);
        for (int axis = 0; axis < stage->grid->dimensions; axis++)
            for (int lane = 0; lane < FLOAT_LANES && i + lane < width; lane++)
                to.q[axis][i + lane] += g_dt * to.h[i + lane] * slopes[axis][lane];
    }
    finish_row(stage, first, width);
}

/* The Runge-Kutta blend of runge_kutta.h, for W = (h, qx, qy):
 *
 *     W <- W_start + blend (W - W_start)
 *
 * A negative depth is not blended, since that could hide it from note_rates(). A dry cell
 * gets no discharge. */
static inline void blend_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    const tw_state a = tw_state_from(&stage->start, first), b = tw_state_from(&stage->to, first);
    const double weight = stage->blend;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double later_h = b.h[i], h = a.h[i] + weight * (later_h - a.h[i]);
        const double qx = a.q[TW_X][i] + weight * (b.q[TW_X][i] - a.q[TW_X][i]);
        const double qy = a.q[TW_Y][i] + weight * (b.q[TW_Y][i] - a.q[TW_Y][i]);
        b.h[i] = later_h < 0 ? later_h : h;
        b.q[TW_X][i] = h > TW_DRY_DEPTH ? qx : 0;
        b.q[TW_Y][i] = h > TW_DRY_DEPTH ? qy : 0;
    }
}

/* The first stage needs no blend, since its weight is 1. It updates the running maps instead. */
static inline void close_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    if (stage->is_first)
        tw_running_maps_add_row(stage->running_maps, &stage->start, first, width);
    else
        blend_row(stage, first, width);
}

static inline void finish_lone_tile(const tw_stage *stage, const tw_tile *tile)
{
    for (int j = tile->j; j < tile->j + tile->height; j++)
        close_row(stage, tw_cell(stage->grid, tile->i, j), tile->width);
}

/* A rate from here up counts as invalid, since single precision could overflow. */
#define WILD_RATE 0x1p64F

/* A negative depth must give a NaN root. Taking 1 off keeps a tiny one from rounding to zero. */
TW_INLINE doubles marked_depths(const double *from)
{
    const doubles h = get_doubles(from);
    return choose(below(h, 0), h - 1, h);
}

/* Takes the rates of a row into FASTEST. They set dt = cfl/rate, as in "Time step and dry cells":
 *
 *     rate = (|u| + c)/dx + (|v| + c)/dy,    c = sqrt(g h)
 *
 * In 1D the second term is left out. NaN counts as WILD_RATE. */
TW_INLINE floats note_rates(floats fastest, const tw_grid *grid, const tw_state *state,
                            double gravity, ptrdiff_t first, int width)
{
    static const float numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const float per_dx = (float)(1 / grid->axis[TW_X].spacing);
    const float per_dy = grid->dimensions == 2 ? (float)(1 / grid->axis[TW_Y].spacing) : 0;
    const float g = (float)gravity;
    const tw_state cells = tw_state_from(state, first);
    for (ptrdiff_t i = 0; i < width; i += FLOAT_LANES) {
        const floats h =
            rounded_pair(marked_depths(cells.h + i), marked_depths(cells.h + i + DOUBLE_LANES));
        const floats flow = vabs(get_floats(cells.q[TW_X] + i)) * per_dx +
                            vabs(get_floats(cells.q[TW_Y] + i)) * per_dy;
        floats rate = flow / vmax(h, (float)TW_DRY_DEPTH) + vsqrt(g * h) * (per_dx + per_dy);
        if (width - i < FLOAT_LANES)
            rate = only_if(below(get_floats(numbers), (float)(width - i)), rate);
        fastest = vmax(vmin(rate, WILD_RATE), fastest);
    }
    return fastest;
}

TW_INLINE double greatest_rate(floats rates)
{
    float fastest = 0;
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        fastest = tw_max(fastest, rates[lane]);
    return fastest < WILD_RATE ? fastest : -1;
}

static inline double tile_crossing_rate(const tw_grid *grid, const tw_tile *tile,
                                        const tw_state *state, double gravity)
{
    floats fastest = {0};
    for (int j = tile->j; j < tile->j + tile->height; j++)
        fastest = note_rates(fastest, grid, state, gravity, tw_cell(grid, tile->i, j), tile->width);
    return greatest_rate(fastest);
}

#endif
