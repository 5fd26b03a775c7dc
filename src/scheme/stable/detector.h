/* How much of each second-order reconstruction a cell of hdr-stable takes: parabolas where waves
 * are small against the depth, and else limited slopes. Neither disturbs a steady state, where
 * order 1 is already exact. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_DETECTOR_H
#define TW_SCHEME_STABLE_DETECTOR_H

#include "scheme/stable/row/rows.h"
#include "scheme/stage.h"

/* Slopes have their full weight once the imbalance I is this share of the fall of the surface. */
#define UNSTEADY_SHARE ((tw_real)0.3)

/* Slopes have their full weight in water this many times as deep as the bed's bend B. */
#define DEPTHS_PER_BEND 4.0F

/* Over a rougher bed than this, slopes say little of what the water will do, and a half step by
 * them keeps some rivers from settling. */
#define DEPTHS_FOR_HALF_STEP 16.0F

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

/* A row of cells, and its neighbours along an axis. Cell i lies between element i - shift of
 * `before` and element i + shift of `after`. */
typedef struct {
    const cell_row *before, *here, *after;
    cell_jumps jumps;
    int axis;
} cell_stencil;

TW_INLINE cell_stencil stencil_along(int axis, const cell_row *south, const cell_row *row,
                                     const cell_row *north)
{
    return (cell_stencil){axis == TW_X ? row : south, row, axis == TW_X ? row : north,
                          jumps_along(axis, row, north), axis};
}

typedef struct {
    _Alignas(64) tw_real theta[ROW]; /* the weight of the limited slopes */
    tw_real phi[ROW];                /* that of the parabolas */
    tw_real psi[ROW];                /* that of the slope of v */
    tw_real smoothness[ROW];         /* of the bed, for the half step */
} detector_row;

/* What the two axes share. */
typedef struct {
    _Alignas(64) tw_real per_h[ROW];
    tw_real per_c[ROW];
    tw_real smallness[ROW]; /* w of (S14) if there were no imbalance, before it is clamped */
} scale_row;

TW_INLINE void find_scales(scale_row *restrict scales, const cell_row *row, span cells)
{
    FOR_EACH_VECTOR (i, cells, LANES) {
        const reals u = get_reals(row->axis[TW_X].u + i), v = get_reals(row->axis[TW_Y].u + i);
        const reals per_h = 1 / vmax(get_reals(row->h + i), DRY_DEPTH);
        put(scales->per_h + i, per_h);
        put(scales->per_c + i, vsqrt(per_h));
        put(scales->smallness + i,
            vfma(vfma(u * u + v * v, -PER_SMALL_FROUDE2, -FILM_DEPTH), per_h, 2));
    }
}

typedef struct {
    reals head, discharge; /* E and Q, which vanish in a steady state */
    reals bed, depth, level;
} face_jumps;

/* A missing cell stands for its neighbour's mirror image, so only q jumps there. */
TW_INLINE face_jumps jumps_at(const jump_row *row, ptrdiff_t i)
{
    face_jumps jumps = {get_reals(row->head + i), get_reals(row->discharge + i),
                        get_reals(row->bed + i), get_reals(row->depth + i),
                        get_reals(row->level + i)};
    if (any(above(vabs(jumps.bed), WALL_HEIGHT))) {
        const mask is_open = below(vabs(jumps.bed), WALL_HEIGHT);
        jumps = (face_jumps){only_if(is_open, jumps.head),
                             choose(is_open, jumps.discharge, 2 * jumps.discharge),
                             only_if(is_open, jumps.bed), only_if(is_open, jumps.depth),
                             only_if(is_open, jumps.level)};
    }
    return jumps;
}

/* The three weights. Sums are over the cell's two faces, which are marked - and +, and sm is the
 * mean tilt of the two cells at a face:
 *
 *     I = sum of (|E| + |Q|/c),    B = |dz+ - dz-| + 0.01 |dz+ + dz-|            (S13)
 *
 *     w     = clamp(2 - (50 I + 4 |U|^2 + 1 mm)/h, 0, 1)
 *     theta = (1 - w) min(1, I/(0.3 sum of (|d(h + z)| + |sm|)))^2 min(1, h/(4 B))
 *     phi   = w max(0, 1 - (sum of |dh|/(0.4 h))^2)                              (S14)
 *     psi   = min(1, h/B),    smoothness = min(1, h/(16 B))
 *
 * The square makes theta vanish to second order at a steady state, so slopes cannot amplify a small
 * disturbance of it. In water that is thin against B, slopes would trap films and speed them up.
 * And parabolas alone damp too little to keep a lake still if its depth varies from cell to cell.
 *
 * Beside a missing cell theta and psi are zero. Water slips along a wall, so that cell's v = 0 must
 * not enter a slope. */
TW_INLINE void detect(detector_row *restrict found, cell_stencil cells, const scale_row *scales,
                      span row)
{
    const int axis = cells.axis, shift = cells.jumps.shift;
    FOR_EACH_VECTOR (i, row, LANES) {
        const face_jumps back = jumps_at(cells.jumps.low, i);
        const face_jumps forth = jumps_at(cells.jumps.high, i + shift);
        const reals per_h = get_reals(scales->per_h + i);
        const reals imbalance =
            vfma(vabs(back.discharge) + vabs(forth.discharge), get_reals(scales->per_c + i),
                 vabs(back.head) + vabs(forth.head));
        const reals small = vclamp(
            vfma(imbalance * per_h, -PER_SMALL_IMBALANCE, get_reals(scales->smallness + i)), 0, 1);
        const reals relief = PER_MOST_RELIEF * (vabs(back.depth) + vabs(forth.depth)) * per_h;
        put(found->phi + i, small * vmax(vfma(-relief, relief, 1), 0));

        const reals tilt = get_reals(cells.here->axis[axis].tilt + i);
        const reals losses = vabs(get_reals(cells.before->axis[axis].tilt + i - shift) + tilt) +
                             vabs(get_reals(cells.after->axis[axis].tilt + i + shift) + tilt);
        const reals fall = vfma(losses, 0.5F, vabs(back.level) + vabs(forth.level));
        const reals unsteady = vmin(imbalance / vmax(UNSTEADY_SHARE * fall, TW_TINY), 1);
        const reals bend =
            vfma(vabs(forth.bed + back.bed), BEND_PER_RISE, vabs(forth.bed - back.bed));
        const mask is_inside = above(get_reals(cells.jumps.low->bed + i), -WALL_HEIGHT) &
                               below(get_reals(cells.jumps.high->bed + i + shift), WALL_HEIGHT);
        const reals depths = only_if(is_inside, get_reals(cells.here->h + i) / vmax(bend, TW_TINY));
        put(found->theta + i,
            (1 - small) * vmin(depths * (1 / DEPTHS_PER_BEND), 1) * (unsteady * unsteady));
        put(found->smoothness + i,
            choose(is_inside, vmin(depths * (1 / DEPTHS_FOR_HALF_STEP), 1), 1));
        put(found->psi + i, vmin(depths, 1));
    }
}

/* INDEX may lie in the halo, which repeats the grid if it is periodic, and else holds no water. */
static inline bool is_wall_at(const tw_stage *stage, tw_side side, int index)
{
    const int length = tw_side_length(stage->grid, side);
    return stage->is_wall(stage->physics, side, (index % length + length) % length);
}

/* The mirror image is right only at a wall, so a cell beside any other boundary gets no parabola.
 * FIRST is the low face of the row's first cell. */
static inline void flatten_at_side(tw_real *phi, const tw_stage *stage, tw_side side, tw_face first,
                                   int count)
{
    if (stage->is_walled[side])
        return;
    const int last = tw_side_outward(side) > 0 ? stage->grid->axis[first.axis].cells - 1 : 0;
    if (first.axis == TW_X && last >= first.i && last < first.i + count &&
        !is_wall_at(stage, side, first.j))
        phi[last - first.i] = 0;
    for (int i = 0; first.axis == TW_Y && first.j == last && i < count; i++)
        if (!is_wall_at(stage, side, first.i + i))
            phi[i] = 0;
}

/* The same beside a weir, or a boundary inside the grid. It looks at the face SHIFT cells along the
 * axis from each cell's low face. */
static inline void flatten_at_marks(tw_real *phi, const tw_special_faces *special_faces,
                                    tw_face first, int shift, int count)
{
    first.i += first.axis == TW_X ? shift : 0;
    first.j += first.axis == TW_Y ? shift : 0;
    const tw_special_range range = tw_special_faces_in_row(special_faces, first, count);
    for (int k = range.first; k < range.end; k++)
        if (special_faces->all[k].kind != TW_SECTION_FACE)
            phi[special_faces->all[k].face.i - first.i] = 0;
}

static inline void flatten_at_boundaries(tw_real *phi, const tw_stage *stage, tw_face first,
                                         int count)
{
    const int cells = stage->grid->axis[first.axis].cells;
    const int reach = stage->periodic[first.axis] ? cells : 0;
    if (!stage->periodic[first.axis]) {
        flatten_at_side(phi, stage, tw_side_at(first.axis, false), first, count);
        flatten_at_side(phi, stage, tw_side_at(first.axis, true), first, count);
    }
    /* A periodic halo holds the cells of the far end, with their weirs and boundaries. */
    for (int shift = -reach; shift <= reach && stage->special_faces->count > 0; shift += cells) {
        flatten_at_marks(phi, stage->special_faces, first, shift, count);
        flatten_at_marks(phi, stage->special_faces, first, shift + 1, count);
    }
}

#endif
