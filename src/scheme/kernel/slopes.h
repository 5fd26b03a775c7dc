/* The second-order reconstruction of hdr-stable. Limited slopes fade out, by a factor theta,
 * where a cell and its neighbours are steady: there the first-order scheme is already exact. */
#ifndef TW_SCHEME_KERNEL_SLOPES_H
#define TW_SCHEME_KERNEL_SLOPES_H

#include "base/simd.h"
#include "scheme/kernel/rows.h"

#include <math.h>

/* Of the generalised minmod limiter. Below 2, a face keeps some of its cell's depth. */
#define STEEPNESS 1.5F

/* Slopes are whole once the imbalance reaches this share of the jumps in depth and bed. */
#define UNSTEADY_SHARE ((tw_real)0.3)

typedef struct {
    _Alignas(64) tw_real theta[ROW];
    tw_real drop[ROW];
    tw_real low_h[ROW], low_u[ROW], low_v[ROW];
    tw_real high_h[ROW], high_u[ROW], high_v[ROW];
} slope_row;

typedef struct {
    cell_view before, here, after;
} cell_stencil;

TW_INLINE tw_real limited(tw_real back, tw_real forth)
{
    const tw_real mean = 0.5F * (back + forth);
    return tw_clamp(mean, tw_min(0, STEEPNESS * tw_max(back, forth)),
                    tw_max(0, STEEPNESS * tw_min(back, forth)));
}

/* What one face adds to a cell's steady-state detector. */
typedef struct {
    tw_real head, discharge; /* the jumps that vanish in a steady state */
    tw_real relief;          /* the jumps in depth and bed, which need not */
    tw_real overlap;         /* of the two water columns; not positive at a shore or a fall */
} face_jumps;

TW_INLINE face_jumps jumps_between(const cell_view *left, const cell_view *right, tw_real per_2g,
                                   int i)
{
    const tw_real left_h = left->h[i], left_u = left->u[i];
    const tw_real right_h = right->h[i], right_u = right->u[i];
    const tw_real dh = right_h - left_h, dz = rise_of_bed(left, right, i);
    const tw_real loss = 0.5F * (left->drop[i] + right->drop[i]);
    return (face_jumps){
        .head = tw_abs((dh + dz) + (right_u * right_u - left_u * left_u) * per_2g + loss),
        .discharge = tw_abs(right_h * right_u - left_h * left_u),
        .relief = tw_abs(dh) + tw_abs(dz),
        .overlap = tw_min(left_h - dz, right_h + dz),
    };
}

/*     theta = min(1, sum of (|jump in head| + |jump in q|/c) / (0.3 sum of relief))
 *
 * It is zero beside a shore or a fall, where slopes would trap thin films and speed them up. */
TW_INLINE void detect_unsteadiness(slope_row *row, const cell_stencil *cells, tw_real g,
                                   tw_real per_2g, int i)
{
    const face_jumps back = jumps_between(&cells->before, &cells->here, per_2g, i);
    const face_jumps forth = jumps_between(&cells->here, &cells->after, per_2g, i);
    const tw_real c = tw_sqrt(g * cells->here.h[i]);
    const tw_real imbalance = (back.head + forth.head) * c + (back.discharge + forth.discharge);
    const tw_real scale = UNSTEADY_SHARE * (back.relief + forth.relief) * c;
    const tw_real theta = tw_min(1, imbalance / tw_max(scale, TW_TINY));
    row->theta[i] = tw_min(back.overlap, forth.overlap) > 0 ? theta : 0;
}

/* The bed's slope is the surface's less the depth's. Friction's tilt fades as the slopes come in.
 */
TW_INLINE void slope_depth_and_bed(slope_row *row, const cell_stencil *cells, int i)
{
    const tw_real theta = row->theta[i], h = cells->here.h[i];
    const tw_real h_back = h - cells->before.h[i], h_forth = cells->after.h[i] - h;
    const tw_real dh = limited(h_back, h_forth);
    const tw_real de = limited(h_back + rise_of_bed(&cells->before, &cells->here, i),
                               h_forth + rise_of_bed(&cells->here, &cells->after, i));
    row->low_h[i] = h - 0.5F * theta * dh;
    row->high_h[i] = h + 0.5F * theta * dh;
    row->drop[i] = theta * (dh - de) + (1 - theta) * cells->here.drop[i];
}

TW_INLINE void slope_velocities(slope_row *row, const cell_stencil *cells, int i)
{
    const tw_real u = cells->here.u[i], v = cells->here.v[i];
    const tw_real du = row->theta[i] * limited(u - cells->before.u[i], cells->after.u[i] - u);
    const tw_real dv = limited(v - cells->before.v[i], cells->after.v[i] - v);
    /* Water slips along a wall, so the rest in a missing cell is no part of a slope. */
    const bool at_wall = tw_max(cells->before.z[i], cells->after.z[i]) == TW_MISSING_BED;
    const tw_real half_dv = at_wall ? 0 : 0.5F * dv;
    row->low_u[i] = u - 0.5F * du;
    row->high_u[i] = u + 0.5F * du;
    row->low_v[i] = v - half_dv;
    row->high_v[i] = v + half_dv;
}

/* The result points into ROW. */
static inline cell_sides reconstruct(slope_row *row, cell_stencil cells, int count, tw_real g)
{
    const tw_real per_2g = 0.5F / g;
#pragma omp simd
    for (int i = 0; i < count; i++)
        detect_unsteadiness(row, &cells, g, per_2g, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        slope_depth_and_bed(row, &cells, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        slope_velocities(row, &cells, i);
    return (cell_sides){
        {row->low_h, row->low_u, row->low_v, cells.here.z, row->drop, cells.here.shoaling},
        {row->high_h, row->high_u, row->high_v, cells.here.z, row->drop, cells.here.shoaling}};
}

#endif
