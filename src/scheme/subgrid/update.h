/* The end of a step: bounds the outflows of a row of cells, and updates it. */
#ifndef TW_SCHEME_SUBGRID_UPDATE_H
#define TW_SCHEME_SUBGRID_UPDATE_H

#include "scheme/subgrid/cells.h"

/* A pool may give this share of its water. The rest is more than the rounding of the fluxes. */
#define MOST_OUTFLOW (1 - 2e-6F)

/* The margin on the Courant number of a small pool. */
#define SAFETY 1.1F

/* A rate from here up counts as invalid. */
#define WILD_RATE 0x1p64F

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

/* A copy, which the compiler need not load again after each store. */
typedef struct {
    double dt, per_spacing[2];
    float gravity;
} step_sizes;

TW_INLINE step_sizes sizes_in(const tw_grid *grid, double dt, double gravity)
{
    return (step_sizes){
        dt, {1 / grid->axis[TW_X].spacing, 1 / grid->axis[TW_Y].spacing}, (float)gravity};
}

TW_INLINE step_sizes sizes_of(const tw_stage *stage)
{
    return sizes_in(stage->grid, stage->dt, stage->method->gravity);
}

/* Outflows that exceed the pool, with what it is released in this step, are scaled to fit. So no
 * volume turns negative, and none is clipped. */
TW_INLINE void bound_outflows(cell_row *row, const cell_row *north, const tw_stage *stage,
                              span cells)
{
    const step_sizes sizes = sizes_of(stage);
    FOR_EACH_VECTOR (i, cells) {
        floats outflow = row->has_rims ? get_floats(row->rims.loss + i) : (floats){0};
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            const float *high = (axis ? north : row)->faces[axis].mass + i + (axis == TW_X);
            outflow += (float)sizes.per_spacing[axis] *
                       (vmax(get_floats(high), 0) - vmin(get_floats(row->faces[axis].mass + i), 0));
        }
        const floats most =
            MOST_OUTFLOW * (get_floats(row->pool + i) + get_floats(row->released + i));
        const floats wanted = (float)stage->usual_dt * outflow;
        put(row->allowed + i, choose(above(wanted, most), most / vmax(wanted, NEARLY_NONE), 1));
    }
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
 * turning, times clamp(3 - 3 P, 0, 1). The tilt pulls with -g V s/D. */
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
        sum.force[axis] -= per_length * weight * get_floats(row->tilt[axis] + i);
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

/* What the loops of an update hand on to each other. */
typedef struct {
    _Alignas(64) float impulse[2][ROW];
    float exchange[ROW], inertia[ROW];
    float pool[ROW], depth[ROW], wet_share[ROW], ease[ROW], u[2][ROW], drag[ROW];
} pending_row;

/* Moves the water, which keeps its velocity for now. Lanes beyond CELLS are halo, and stay empty.
 */
TW_INLINE void move_water(pending_row *pending, neighbours rows, const tw_stage *stage, span cells)
{
    const cell_row *row = rows.own;
    const tw_state from = stage->from, to = stage->to;
    const step_sizes sizes = sizes_of(stage);
    const float dt = (float)stage->dt, per_usual_dt = (float)(1 / stage->usual_dt);
    FOR_EACH_VECTOR (i, cells) {
        const changes sum = changes_of(rows, &sizes, i);
        const floats is_own = only_if(lanes_within(i, cells), LIKE(sum.falling, 1));
        const floats release = per_usual_dt * get_floats(row->released + i);
        floats detained = dt * (sum.falling - release);
        detained += excess_of(dt * as_floats(sum.volume) - detained, rows, stage, i);
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++)
            put(pending->impulse[axis] + i,
                dt * sum.force[axis] + detained * get_floats(row->u[axis] + i));
        put(pending->exchange + i, sum.exchange);
        put(pending->inertia + i, sum.inertia);
        put(to.release + row->origin + i, only_if(lanes_within(i, cells), release));
        UNROLLED
        for (ptrdiff_t part = 0, k = i; part < 2; part++, k += DOUBLE_LANES) {
            const ptrdiff_t cell = row->origin + k;
            const mask is_kept = above(part_of(is_own, (int)part), 0);
            const doubles h =
                only_if(is_kept, get_doubles(from.h + cell) + sizes.dt * sum.volume.parts[part]);
            const doubles rest = get_doubles(from.detained + cell) + part_of(detained, (int)part);
            put(to.h + cell, h);
            put(to.detained + cell, vmax(vmin(rest, h), 0));
            UNROLLED
            for (int axis = TW_X; axis <= TW_Y; axis++)
                put(to.q[axis] + cell, only_if(is_kept, h * get_doubles(row->u[axis] + k)));
        }
    }
}

/* (|u| + c)/dx + (|v| + c)/dy, with c = sqrt(g V/P). It is WILD_RATE where a depth H is negative,
 * or a value is not finite. */
TW_INLINE floats rates_of(const step_sizes *sizes, floats h, floats mean_depth, const floats u[2])
{
    const floats c = vsqrt(sizes->gravity * mean_depth);
    const floats rate = (vabs(u[TW_X]) + c) * (float)sizes->per_spacing[TW_X] +
                        (vabs(u[TW_Y]) + c) * (float)sizes->per_spacing[TW_Y];
    return choose(below(h, 0), LIKE(h, WILD_RATE), vmin(rate + 0 * h, WILD_RATE));
}

/* Of the new state, which needs no more than a float's precision here. */
TW_INLINE void measure_pools(pending_row *pending, const cell_row *row, const tw_stage *stage,
                             span cells)
{
    const tw_state to = stage->to;
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const tables own = tables_at(stage->subgrid, cell);
        const floats pool = as_floats(pools_at(&to, cell));
        floats depth = {0}, wet_share = LIKE(pool, 1);
        if (any(above(pool, 0)))
            depth = fill_floats(own.block, own.lane, pool, &wet_share);
        put(pending->pool + i, pool);
        put(pending->depth + i, depth);
        put(pending->wet_share + i, wet_share);
    }
    FOR_EACH_VECTOR (i, cells)
        put(pending->ease + i,
            ease_of(tables_at(stage->subgrid, row->origin + i), get_floats(pending->pool + i),
                    get_floats(pending->depth + i), stage->method->friction == TW_MANNING_LAW));
}

/* N jumps whenever a terrace wets, and the pool would swing about that height. So it moves a
 * fiftieth of the way in each step, though it stays within a factor of 3. */
TW_INLINE floats relaxed(floats last, floats wanted)
{
    const floats next = vmin(vmax(last + 0.02F * (wanted - last), wanted * (1.0F / 3)), 3 * wanted);
    return choose(above(last, 0), next, wanted);
}

/* A pool that is too small for the step gets the inertia M that keeps it stable, and notes its
 * exchange rate N/dt for the next. Friction is implicit:
 *
 *     N = 1.1 dt sum (c B/D) / 2P,    M = max(V, 1.1 dt sum over the axes of max(A S/(f D)))
 *     U* = U + impulse/M,    U = 2 U* / (1 + sqrt(1 + 4 g dt (V/M) |U*| / E^2))
 *
 * Returns the greatest crossing rate in each lane. */
TW_INLINE floats accelerate(pending_row *pending, const cell_row *row, const tw_stage *stage,
                            span cells)
{
    const tw_state to = stage->to;
    const step_sizes sizes = sizes_of(stage);
    const float dt = (float)sizes.dt, g = sizes.gravity, safe_dt = SAFETY * (float)stage->usual_dt;
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const floats pool = get_floats(pending->pool + i), ease = get_floats(pending->ease + i);
        const floats least_share =
            vmin(get_floats(pending->wet_share + i), get_floats(row->wet_share + i));
        const floats exchange = 0.5F * SAFETY * get_floats(pending->exchange + i) / least_share;
        put(to.exchange_rate + cell,
            only_if(above(pool, DRY_DEPTH),
                    relaxed(get_floats(stage->from.exchange_rate + cell), exchange)));
        const floats per_inertia =
            1 / vmax(vmax(safe_dt * get_floats(pending->inertia + i), pool), DRY_DEPTH);
        const floats per_h = 1 / vmax(get_floats(to.h + cell), DRY_DEPTH);
        floats u[2];
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            u[axis] = get_floats(to.q[axis] + cell) * per_h +
                      get_floats(pending->impulse[axis] + i) * per_inertia;
            put(pending->u[axis] + i, u[axis]);
        }
        put(pending->drag + i, 4 * g * dt * (pool * per_inertia) / (ease * ease) *
                                   vsqrt(u[TW_X] * u[TW_X] + u[TW_Y] * u[TW_Y]));
    }
    floats fastest = {0};
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const floats h = get_floats(to.h + cell), pool = get_floats(pending->pool + i);
        const floats kept = 2 / (1 + vsqrt(1 + get_floats(pending->drag + i)));
        floats u[2];
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            u[axis] = only_if(above(pool, DRY_DEPTH), kept * get_floats(pending->u[axis] + i));
            put(to.q[axis] + cell, h * u[axis]);
        }
        fastest = vmax(fastest, rates_of(&sizes, h, pool / get_floats(pending->wet_share + i), u));
    }
    return fastest;
}

#endif
