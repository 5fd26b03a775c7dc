/* Sums what its four faces and its rims do to each cell of a row. */
#ifndef TW_SCHEME_SUBGRID_CHANGES_H
#define TW_SCHEME_SUBGRID_CHANGES_H

#include "scheme/subgrid/cells.h"

/* A row and those south and north of it. */
typedef struct {
    const cell_row *south, *own, *north;
} neighbours;

/* One side of a vector of cells: its faces, and the cells beyond them. */
typedef struct {
    const face_row *faces;
    const cell_row *beyond;
    ptrdiff_t face, cell; /* their elements */
    int own;              /* the side of the faces that the cells themselves are on */
    float outward;
} cell_side;

TW_INLINE cell_side side_of(neighbours rows, int axis, bool is_high, ptrdiff_t i)
{
    const cell_row *beyond = axis == TW_X ? rows.own : is_high ? rows.north : rows.south;
    const ptrdiff_t step = axis == TW_X;
    return is_high ? (cell_side){&beyond->faces[axis], beyond, i + step, i + step, LEFT, 1}
                   : (cell_side){&rows.own->faces[axis], beyond, i, i - step, RIGHT, -1};
}

/* What the faces and the rims do to a vector of cells, as rates of change. */
typedef struct {
    double_pair volume;
    floats falling; /* the inflow that lands above the pool, and is detained */
    floats force[2], turned;
    floats exchange, inertia;
} changes;

/* The force counts only the momentum that a flux brings beyond the cell's own velocity. An inflow
 * falls by the share clamp((sill - e)/(A/B + d), 0, 1). One that comes in askew, at U', loses the
 * speed min(|U'| - U'.t, 0.3 |U'|, U'.t) along the cell's direction t. */
TW_INLINE void add_side(changes *sum, neighbours rows, int axis, bool is_high, ptrdiff_t i,
                        const floats direction[2], double per_spacing)
{
    const cell_side side = side_of(rows, axis, is_high, i);
    const cell_row *row = rows.own;
    const float per_length = (float)per_spacing, inward = -side.outward * per_length;
    const floats wanted = get_floats(side.faces->mass + side.face);
    const floats allowed = choose(above(side.outward * wanted, 0), get_floats(row->allowed + i),
                                  get_floats(side.beyond->allowed + side.cell));
    const floats mass = wanted * allowed, inflow = vmax(inward * mass, 0);
    UNROLLED
    for (int part = 0; part < 2; part++)
        sum->volume.parts[part] += -side.outward * per_spacing * part_of(mass, part);
    const floats drop = -get_floats(side.faces->head[side.own] + side.face);
    sum->falling += inflow * vclamp(drop / (get_floats(side.faces->depth + side.face) +
                                            get_floats(row->depth + i) + 1e-20F),
                                    0, 1);

    const floats carried = only_if(above(vabs(wanted), 0), allowed - 1) + 1;
    sum->force[axis] += inward * (carried * get_floats(side.faces->normal + side.face) -
                                  mass * get_floats(row->u[axis] + i)) +
                        per_length * get_floats(side.faces->force[side.own] + side.face);
    sum->force[1 - axis] += inward * (carried * get_floats(side.faces->along + side.face) -
                                      mass * get_floats(row->u[1 - axis] + i));
    const floats speed = get_floats(side.beyond->speed + side.cell);
    const floats onward = get_floats(side.beyond->u[TW_X] + side.cell) * direction[TW_X] +
                          get_floats(side.beyond->u[TW_Y] + side.cell) * direction[TW_Y];
    sum->turned += inflow * vmax(vmin(vmin(speed - onward, 0.3F * speed), onward), 0);
    sum->exchange += per_length * get_floats(side.faces->waves[side.own] + side.face);
}

TW_INLINE void add_rims(changes *sum, const cell_row *row, ptrdiff_t i)
{
    const rim_row *rims = &row->rims;
    UNROLLED
    for (ptrdiff_t part = 0, k = i; part < 2; part++, k += DOUBLE_LANES)
        sum->volume.parts[part] += get_doubles(rims->gain + k) -
                                   get_doubles(rims->loss + k) * get_doubles(row->allowed + k);
    UNROLLED
    for (int axis = TW_X; axis <= TW_Y; axis++)
        sum->force[axis] += get_floats(rims->force[axis] + i);
    sum->exchange += get_floats(rims->exchange + i);
}

/* Banks turn water without loss, so a cell that is partly dry gets back what its inflows lose by
 * turning, times clamp(3 - 3 P, 0, 1). The tilt pulls with -g V s/D, and other forces with g V b/D.
 */
TW_INLINE changes changes_of(neighbours rows, const step_sizes *sizes, ptrdiff_t i)
{
    const cell_row *row = rows.own;
    const floats per_speed = 1 / (get_floats(row->speed + i) + 1e-12F);
    const floats direction[2] = {get_floats(row->u[TW_X] + i) * per_speed,
                                 get_floats(row->u[TW_Y] + i) * per_speed};
    const floats weight = sizes->gravity * get_floats(row->pool + i);
    changes sum = {0};
    UNROLLED
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const float per_length = (float)sizes->per_spacing[axis];
        add_side(&sum, rows, axis, false, i, direction, sizes->per_spacing[axis]);
        add_side(&sum, rows, axis, true, i, direction, sizes->per_spacing[axis]);
        floats rise = get_floats(row->tilt[axis] + i);
        if (row->is_driven)
            rise -= get_floats(row->borne[axis] + i);
        sum.force[axis] -= per_length * weight * rise;
        const cell_side high = side_of(rows, axis, true, i);
        const floats inertia = per_length * vmax(get_floats(row->faces[axis].inertia + i),
                                                 get_floats(high.faces->inertia + high.face));
        sum.inertia +=
            row->has_rims ? vmax(inertia, get_floats(row->rims.inertia[axis] + i)) : inertia;
    }
    if (row->has_rims)
        add_rims(&sum, row, i);
    const floats guided = sum.turned * vclamp(3 - 3 * get_floats(row->wet_share + i), 0, 1);
    UNROLLED
    for (int axis = TW_X; axis <= TW_Y; axis++)
        sum.force[axis] += guided * direction[axis];
    return sum;
}

/* How far above a cell the water stands that flows into it, once that is brought to rest:
 * e' - e + |U'| (sqrt(d'/g) + |U'|/2g). */
TW_INLINE floats head_of_inflows(neighbours rows, float g, ptrdiff_t i)
{
    floats head = {0};
    UNROLLED
    for (int k = 0; k < 4; k++) {
        const cell_side side = side_of(rows, k / 2, k % 2, i);
        const floats speed = get_floats(side.beyond->speed + side.cell);
        const floats surge =
            speed * (vsqrt(get_floats(side.beyond->depth + side.cell) / g) + speed / (2 * g));
        head = vmax(head, only_if(below(side.outward * get_floats(side.faces->mass + side.face), 0),
                                  side.outward * get_floats(side.faces->jump + side.face) + surge));
    }
    return head;
}

/* A pool of a few pixels could leap by metres in a step. So it rises no higher than the head of its
 * inflows, or by d/10 + 1 cm if that is more. Returns the part of its GAIN that must be detained.
 * What a boundary lets in has a head that is not known here. */
TW_INLINE floats excess_of(floats gain, neighbours rows, const tw_stage *stage, ptrdiff_t i)
{
    const cell_row *row = rows.own;
    const floats depth = get_floats(row->depth + i), least_rise = 0.1F * depth + 0.01F;
    mask is_large = above(gain, get_floats(row->wet_share + i) * least_rise);
    if (row->has_rims)
        is_large &= equal(get_floats(row->rims.gain + i), 0);
    if (!any(is_large))
        return (floats){0};
    const floats rise = vmax(head_of_inflows(rows, (float)stage->method->gravity, i), least_rise);
    const tables own = tables_at(stage->subgrid, row->origin + i);
    floats room = get_floats(own.block->share[0] + own.lane) * rise;
    UNROLLED
    for (int m = 1; m < TW_CELL_TERRACES; m++)
        room += get_floats(own.block->share[m] + own.lane) *
                vmax(vmin(depth + rise - get_floats(own.block->height[m - 1] + own.lane), rise), 0);
    return only_if(is_large, vmax(gain - room, 0));
}

#endif
