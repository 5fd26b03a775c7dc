/* How much of each second-order reconstruction a cell of hdr-stable takes: parabolas where waves
 * are small against the depth, and else limited slopes. Neither disturbs a steady state, where
 * order 1 is already exact. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_DETECTOR_H
#define TW_SCHEME_STABLE_DETECTOR_H

#include "scheme/stable/rows.h"
#include "scheme/stage.h"

/* Slopes have their full weight once the imbalance I is this share of the fall of the surface. */
#define UNSTEADY_SHARE ((tw_real)0.3)

/* Slopes have their full weight in water this many times as deep as the bed's bend B. */
#define DEPTHS_PER_BEND 4.0F

/* With slopes, the last film in a cell would gain speed without end, even on a plane bed. So this
 * share of the bed's rise over two cells is added to its second difference, to make B. */
#define BEND_PER_RISE ((tw_real)0.01)

/* A wave is small, w = 1, up to an imbalance of h/50 or a squared Froude number of 1/4, each taken
 * alone. At twice as much, w = 0. */
#define PER_SMALL_IMBALANCE 50.0F
#define PER_SMALL_FROUDE2 4.0F

/* Parabolas have no weight once the jumps in depth at the two faces add up to 0.4 h. With 0.7 h,
 * eddies grow in some lakes. */
#define PER_MOST_RELIEF 2.5F

/* In metres. A thinner film carries no wave that is worth a parabola's overshoot. */
#define FILM_DEPTH ((tw_real)1e-3)

typedef struct {
    cell_view before, here, after;
} cell_stencil;

/* Index 0 is a cell's low face, and 1 its high one. */
typedef struct {
    _Alignas(64) tw_real theta[ROW]; /* the weight of the limited slopes */
    tw_real phi[ROW];                /* that of the parabolas */
    tw_real psi[ROW];                /* that of the slope of v */
    tw_real head[2][ROW], discharge[2][ROW];
    tw_real fall[ROW], relief[ROW], bend[ROW], per_h[ROW];
} detector_row;

typedef struct {
    tw_real head, discharge; /* dE and dq, which vanish in a steady state */
    tw_real fall;            /* |d(h + z)| + |sm|, which need not */
    tw_real depth, bed;
} face_jumps;

/* The jumps d across a face. That of the head includes the two cells' mean loss sm to friction:
 *
 *     dE = d(h + z + u^2/(2 g)) + sm                                             (S13)
 *
 * A missing cell stands for its neighbour's mirror image, so only q jumps there. */
TW_INLINE face_jumps jumps_between(const cell_view *left, const cell_view *right, tw_real per_2g,
                                   int i)
{
    const tw_real left_h = left->h[i], left_u = left->u[i];
    const tw_real right_h = right->h[i], right_u = right->u[i];
    const tw_real dh = right_h - left_h, dz = rise_of_bed(left, right, i);
    const tw_real loss = 0.5F * (left->drop[i] + right->drop[i]);
    const tw_real head = (dh + dz) + (right_u * right_u - left_u * left_u) * per_2g + loss;
    const tw_real inside = tw_max(left->z[i], right->z[i]) == TW_MISSING_BED ? 0 : 1;
    return (face_jumps){
        .head = inside * head,
        .discharge = (2 - inside) * (right_h * right_u - left_h * left_u),
        .fall = inside * (tw_abs(dh + dz) + tw_abs(loss)),
        .depth = inside * dh,
        .bed = inside * dz,
    };
}

TW_INLINE void find_jumps(detector_row *row, const cell_stencil *cells, tw_real per_2g, int i)
{
    const face_jumps back = jumps_between(&cells->before, &cells->here, per_2g, i);
    const face_jumps forth = jumps_between(&cells->here, &cells->after, per_2g, i);
    row->head[0][i] = back.head;
    row->head[1][i] = forth.head;
    row->discharge[0][i] = back.discharge;
    row->discharge[1][i] = forth.discharge;
    row->fall[i] = back.fall + forth.fall;
    row->relief[i] = tw_abs(back.depth) + tw_abs(forth.depth);
    row->bend[i] = tw_abs(forth.bed - back.bed) + BEND_PER_RISE * tw_abs(forth.bed + back.bed);
    row->per_h[i] = 1 / tw_max(cells->here.h[i], (tw_real)TW_DRY_DEPTH);
}

TW_INLINE bool is_at_edge(const cell_stencil *cells, int i)
{
    return tw_max(cells->before.z[i], cells->after.z[i]) == TW_MISSING_BED;
}

/* The three weights. Sums are over the cell's two faces, which are marked - and +:
 *
 *     I = sum of (|dE| + |dq|/c),    B = |dz+ - dz-| + 0.01 |dz+ + dz-|          (S13)
 *
 *     w     = clamp(2 - (50 I + 4 |U|^2/g + 1 mm)/h, 0, 1)
 *     theta = (1 - w) min(1, I/(0.3 sum of (|d(h + z)| + |sm|)))^2 min(1, h/(4 B))
 *     phi   = w max(0, 1 - (sum of |dh|/(0.4 h))^2)                              (S14)
 *     psi   = min(1, h/B)
 *
 * The square makes theta vanish to second order at a steady state, so slopes cannot amplify a small
 * disturbance of it. In water that is thin against B, slopes would trap films and speed them up.
 * And parabolas alone damp too little to keep a lake still if its depth varies from cell to
 * cell. */
TW_INLINE void weigh_cell(detector_row *row, const cell_stencil *cells, tw_real per_g, int i)
{
    const tw_real h = cells->here.h[i], u = cells->here.u[i], v = cells->here.v[i];
    const tw_real per_h = row->per_h[i], relief = PER_MOST_RELIEF * row->relief[i] * per_h;
    const tw_real imbalance =
        (tw_abs(row->head[0][i]) + tw_abs(row->head[1][i])) +
        (tw_abs(row->discharge[0][i]) + tw_abs(row->discharge[1][i])) * tw_sqrt(per_g * per_h);
    const tw_real size = PER_SMALL_IMBALANCE * imbalance +
                         (PER_SMALL_FROUDE2 * per_g) * (u * u + v * v) + FILM_DEPTH;
    const tw_real small = tw_clamp(2 - size * per_h, 0, 1);
    const tw_real unsteady = tw_min(1, imbalance / tw_max(UNSTEADY_SHARE * row->fall[i], TW_TINY));
    const tw_real depths = h / tw_max(row->bend[i], TW_TINY);
    const tw_real deep = tw_min(1, depths * (1 / DEPTHS_PER_BEND));
    const tw_real theta = (1 - small) * deep * (unsteady * unsteady);
    row->theta[i] = is_at_edge(cells, i) ? 0 : theta;
    /* Water slips along a wall, so the v = 0 of a missing cell must not enter a slope. */
    row->psi[i] = is_at_edge(cells, i) ? 0 : tw_min(1, depths);
    row->phi[i] = small * tw_max(0, 1 - relief * relief);
}

static inline void detect(detector_row *row, cell_stencil cells, int count, tw_real g)
{
    const tw_real per_g = 1 / g;
#pragma omp simd
    for (int i = 0; i < count; i++)
        find_jumps(row, &cells, 0.5F * per_g, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        weigh_cell(row, &cells, per_g, i);
}

/* The mirror image is right only at a wall, so a cell beside any other boundary gets no parabola.
 * FIRST is the low face of the row's first cell. */
static inline void flatten_at_side(detector_row *row, const tw_stage *stage, tw_side side,
                                   tw_face first, int count)
{
    const int last = tw_side_outward(side) > 0 ? stage->grid->axis[first.axis].cells - 1 : 0;
    if (first.axis == TW_X && last >= first.i && last < first.i + count &&
        !stage->is_wall(stage->physics, side, first.j))
        row->phi[last - first.i] = 0;
    for (int i = 0; first.axis == TW_Y && first.j == last && i < count; i++)
        if (!stage->is_wall(stage->physics, side, first.i + i))
            row->phi[i] = 0;
}

/* The same beside a weir, or a boundary inside the grid. It looks at the face SHIFT cells along the
 * axis from each cell's low face. */
static inline void flatten_at_marks(detector_row *row, const tw_special_faces *special_faces,
                                    tw_face first, int shift, int count)
{
    first.i += first.axis == TW_X ? shift : 0;
    first.j += first.axis == TW_Y ? shift : 0;
    const tw_special_range range = tw_special_faces_in_row(special_faces, first, count);
    for (int k = range.first; k < range.end; k++)
        if (special_faces->all[k].kind != TW_SECTION_FACE)
            row->phi[special_faces->all[k].face.i - first.i] = 0;
}

static inline void flatten_at_boundaries(detector_row *row, const tw_stage *stage, tw_face first,
                                         int count)
{
    const int cells = stage->grid->axis[first.axis].cells;
    const int reach = stage->periodic[first.axis] ? cells : 0;
    if (!stage->periodic[first.axis]) {
        flatten_at_side(row, stage, tw_side_at(first.axis, false), first, count);
        flatten_at_side(row, stage, tw_side_at(first.axis, true), first, count);
    }
    /* A periodic halo holds the cells of the far end, with their weirs and boundaries. */
    for (int shift = -reach; shift <= reach && stage->special_faces->count > 0; shift += cells) {
        flatten_at_marks(row, stage->special_faces, first, shift, count);
        flatten_at_marks(row, stage->special_faces, first, shift + 1, count);
    }
}

#endif
