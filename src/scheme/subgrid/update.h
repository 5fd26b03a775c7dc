/* The end of a step: moves the water of a row of cells, and then speeds it up or slows it down. */
#ifndef TW_SCHEME_SUBGRID_UPDATE_H
#define TW_SCHEME_SUBGRID_UPDATE_H

#include "scheme/subgrid/changes.h"
#include "scheme/subgrid/outflows.h"

/* The margin on the Courant number of a small pool. */
#define SAFETY 1.1F

/* A rate from here up counts as invalid. */
#define WILD_RATE 0x1p64F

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
        const floats gain = dt * as_floats(sum.volume);
        if (row->has_rims)
            detained = detained_at_outlets(row, stage, gain, detained, i);
        detained += excess_of(gain - detained, rows, stage, i);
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

/* A steep stream is mostly detained water, and would run twice too fast if friction acted on its
 * pool alone. A film is left out, since slowing it would only delay the runoff:
 *
 *     V' = V + min(d/0.25 m, 1) X */
TW_INLINE floats moving_volume(tables own, floats h, floats pool, floats depth)
{
    return vfma(vmin(4 * depth, 1), running_of(own, h - pool), pool);
}

/* The impulse I holds the Coriolis force on the first velocity. This makes that the trapezoidal
 * rule, which keeps a current's speed. With t = f dt/2:
 *
 *     I <- (Ix + t Iy, Iy - t Ix)/(1 + t^2) */
TW_INLINE void turn_impulses(pending_row *pending, const tw_stage *stage, span cells)
{
    const float t = (float)(stage->sources->rotation * stage->dt / 2), scale = 1 / (1 + t * t);
    FOR_EACH_VECTOR (i, cells) {
        const floats x = get_floats(pending->impulse[TW_X] + i),
                     y = get_floats(pending->impulse[TW_Y] + i);
        put(pending->impulse[TW_X] + i, scale * vfma(y, t, x));
        put(pending->impulse[TW_Y] + i, scale * vfma(x, -t, y));
    }
}

/* A pool that is too small for the step gets the inertia M that keeps it stable, and notes its
 * exchange rate N/dt for the next. Friction is implicit:
 *
 *     N = 1.1 dt sum (c B/D) / 2P,    M = max(V, 1.1 dt sum over the axes of max(A S/(f D)))
 *     U* = U + impulse/M,    U = 2 U* / (1 + sqrt(1 + 4 g dt (V'/M) |U*| / E^2))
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
        const floats h = get_floats(to.h + cell), per_h = 1 / vmax(h, DRY_DEPTH);
        const floats moving =
            moving_volume(tables_at(stage->subgrid, cell), h, pool, get_floats(pending->depth + i));
        floats u[2];
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            u[axis] = get_floats(to.q[axis] + cell) * per_h +
                      get_floats(pending->impulse[axis] + i) * per_inertia;
            put(pending->u[axis] + i, u[axis]);
        }
        put(pending->drag + i, 4 * g * dt * (moving * per_inertia) / (ease * ease) *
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
