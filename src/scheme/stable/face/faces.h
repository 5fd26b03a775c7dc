/* The fluxes of hdr-stable, for a batch of faces at a time. Each face is turned so that its lower
 * cell is on the left, goes through the ramp, the lift and the numerical flux, and is turned back.
 * Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_FACE_FACES_H
#define TW_SCHEME_STABLE_FACE_FACES_H

#include "scheme/stable/face/flux.h"
#include "scheme/stable/face/lift.h"
#include "scheme/stable/face/ramp.h"
#include "scheme/stable/row/prefetch.h"

/* The ramp explains a jump in v of lambda |v + v'|. What exceeds this many times that is shear. */
#define MOST_LAGS 3.0F

/* The factor on the sum J + J' that gives the Jm/2 of (S10). */
#define DAMPED_SHARE_OF_JUMP 0.25F

/* The water on one side of a face. */
typedef struct {
    reals h, u, v;
    reals tilt;                   /* the bed's whole fall over the cell */
    reals more_h, more_u, more_v; /* at order 2: over the cell's means */
    reals more_head, more_discharge;
} face_side;

/* END says which of the cell's faces it is. */
TW_INLINE face_side side_of(const cell_row *row, int axis, ptrdiff_t i, int end, bool has_slopes)
{
    face_side side = {.h = get_reals(row->h + i),
                      .u = get_reals(row->axis[axis].u + i),
                      .v = get_reals(row->axis[1 - axis].u + i),
                      .tilt = get_reals(row->axis[axis].tilt + i)};
    if (has_slopes) {
        const offset_row *offsets = &row->offsets[axis][end];
        const reals more_level = get_reals(offsets->level + i);
        side.more_h = get_reals(offsets->h + i);
        side.more_u = get_reals(offsets->u + i);
        side.more_v = get_reals(offsets->v + i);
        side.more_head = vfma(side.more_u, vfma(side.more_u, 0.5F, side.u), more_level);
        side.u += side.more_u;
        side.more_discharge = vfma(side.more_h, side.u, side.h * side.more_u);
        side.h += side.more_h;
        side.v += side.more_v;
        side.tilt = vfma(more_level - side.more_h, (tw_real)(end == HIGH ? -2 : 2), side.tilt);
    }
    return side;
}

/* Puts the lower cell on the left. The step includes the mean of the two cells' tilts s:
 *
 *     dz = |z_r - z_l + (s_l + s_r)/2|
 *
 * On level ground another odd quantity decides, so that a pair and its mirror image are rounded
 * alike. */
TW_INLINE void orient_face(face_vector *f, face_line line, ptrdiff_t i, bool has_slopes)
{
    const ptrdiff_t l = i - line.shift;
    const face_side left = side_of(line.left, line.axis, l, HIGH, has_slopes);
    const face_side right = side_of(line.right, line.axis, i, LOW, has_slopes);
    const jump_row *jumps = &line.right->jumps[line.axis];
    const reals step = vfma(left.tilt + right.tilt, 0.5F, get_reals(jumps->bed + i));
    reals dh = get_reals(jumps->depth + i), head = get_reals(jumps->head + i);
    f->discharge = get_reals(jumps->discharge + i);
    if (has_slopes) {
        dh += right.more_h - left.more_h;
        head += right.more_head - left.more_head;
        f->discharge += right.more_discharge - left.more_discharge;
    }
    const reals one = LIKE(step, 1);
    mask is_mirrored = below(step, 0);
    reals sign = choose(is_mirrored, -one, one);
    f->mirror = sign;
    if (any(equal(step, 0))) {
        const reals odd =
            choose(equal(step, 0), choose(equal(head, 0), left.u + right.u, head), step);
        is_mirrored = below(odd, 0);
        sign = choose(is_mirrored, -one, one);
        f->mirror = only_if(above(vabs(odd), 0), sign);
    }
    f->dz = vabs(step);
    f->dh = sign * dh;
    f->head = sign * head;
    f->h = choose(is_mirrored, right.h, left.h);
    f->high_h = choose(is_mirrored, left.h, right.h);
    f->u = sign * choose(is_mirrored, right.u, left.u);
    f->high_u = sign * choose(is_mirrored, left.u, right.u);
    f->surplus = has_slopes ? sign * (left.more_discharge + right.more_discharge) : (reals){0};

    const axis_row *before = &line.left->axis[line.axis], *after = &line.right->axis[line.axis];
    f->v_sum = left.v + right.v;
    f->dv = right.v - left.v;
    f->shoaling = get_reals(before->shoaling + l) + get_reals(after->shoaling + i);
    f->jump = get_reals(before->jump + l) + get_reals(after->jump + i);
}

/* The part of the flux of momentum along the face that is not upwind. With vm and Jm the two cells'
 * means:
 *
 *     l  = clamp(v' - v, -6 lambda |vm|, 6 lambda |vm|)
 *     nu = sqrt(H) min(H, Jm)/2,    H = min(h*, h')                              (S10)
 *     flux = m v_upwind + |m| l/2 - nu (v' - v - l)
 *
 * Upwinding is a viscosity, which would brake a river. So the part l of the jump in v that the ramp
 * explains is centred. Inside a hydraulic jump upwinding damps too little, and the jump would break
 * up into jets (a carbuncle). There nu damps the rest as HLL would. Neither term makes energy. */
TW_INLINE reals centred_momentum(const face_vector *f, reals mass)
{
    const reals most = MOST_LAGS * f->lag * vabs(f->v_sum), lagging = vclamp(f->dv, -most, most);
    const reals viscosity =
        f->least_c * vmin(0.5F * vmin(f->lifted_h, f->high_h), DAMPED_SHARE_OF_JUMP * f->jump);
    return vfma(viscosity, lagging - f->dv, 0.5F * vabs(mass) * lagging);
}

/* A wall's flux is that of HLL against the mirror image. The tilt adds the force h s to the cell,
 * and the step at each ordinary face takes half of it back. A wall must do the same, or the force
 * that is left would speed up a film beside it. With u and s towards the wall, as in "Friction":
 *
 *     N = (u + |u| + c) h u + h s/2
 *
 * Here s is the tilt of friction alone, since water does lean on a wall against the other forces.
 * A missing cell is dry and at rest, so these sums pick out the other one. */
TW_INLINE reals push_of_wall(face_side left, face_side right, face_line line, ptrdiff_t i)
{
    const reals h = left.h + right.h, u = left.u - right.u;
    reals tilt = left.tilt - right.tilt;
    if (line.right->is_driven)
        tilt += get_reals(line.left->drive.borne[line.axis] + i - line.shift) -
                get_reals(line.right->drive.borne[line.axis] + i);
    return h * vfma(u + vabs(u) + vsqrt(h), u, 0.5F * tilt);
}

/* In single precision, a face's OWN flux has its SHARE of the cells' discharges already. */
TW_INLINE doubles add_discharges(doubles own, doubles share, const double *left,
                                 const double *right)
{
    return IS_SINGLE ? own : vfma(share, get_doubles(left) + get_doubles(right), own);
}

TW_INLINE void put_mass(face_line line, ptrdiff_t i, reals mean_share, reals rest, double root_g)
{
    const double *q_left = line.left->q[line.axis], *q_right = line.right->q[line.axis];
    double *mass = line.right->faces[line.axis].mass;
#pragma GCC unroll 2
    for (int part = 0; part < LANES / DOUBLE_LANES; part++, i += DOUBLE_LANES) {
        const doubles own = root_g * part_of(rest, part);
        put(mass + i,
            add_discharges(own, part_of(mean_share, part), q_left + i - line.shift, q_right + i));
    }
}

/* Carries the flux back to the two cells, and undoes the mirroring. A face of a missing cell is a
 * wall, and what the lift has made of it is dropped. */
TW_INLINE void share_flux(face_vector *f, face_line line, ptrdiff_t i, bool has_slopes,
                          double root_g)
{
    undo_lift(f);
    descend_ramp(f);
    const mask is_mirrored = below(f->mirror, 0);
    reals mass = f->mirror * f->mass, mean_share = f->mean_share;
    reals rest = IS_SINGLE ? mass : f->mirror * f->rest_of_mass;
    reals on_left = choose(is_mirrored, f->high, f->low);
    reals on_right = choose(is_mirrored, f->low, f->high);
    reals centred = centred_momentum(f, mass);
    const face_side left = side_of(line.left, line.axis, i - line.shift, HIGH, has_slopes);
    const face_side right = side_of(line.right, line.axis, i, LOW, has_slopes);
    if (any(above(f->dz, WALL_HEIGHT))) {
        const mask is_open = below(f->dz, WALL_HEIGHT);
        const reals push = push_of_wall(left, right, line, i);
        on_left = choose(is_open, on_left, push);
        on_right = choose(is_open, on_right, push);
        mass = only_if(is_open, mass);
        mean_share = only_if(is_open, mean_share);
        rest = only_if(is_open, rest);
        centred = only_if(is_open, centred);
    }
    reals along_left = vfma(vmin(mass, 0), f->dv, centred);
    reals along_right = vfma(vmin(-mass, 0), f->dv, centred);
    if (has_slopes) {
        on_left = vfma(mass, left.more_u, on_left);
        on_right = vfma(mass, right.more_u, on_right);
        along_left = vfma(mass, left.more_v, along_left);
        along_right = vfma(mass, right.more_v, along_right);
    }
    face_row *fluxes = &line.right->faces[line.axis];
    put(fluxes->normal[LEFT] + i, on_left);
    put(fluxes->normal[RIGHT] + i, on_right);
    put(fluxes->along[LEFT] + i, along_left);
    put(fluxes->along[RIGHT] + i, along_right);
    put_mass(line, i, mean_share, rest, root_g);
}

/* The steps of a face wait for each other's divisions and roots. So a group of vectors takes each
 * step in turn, and the processor overlaps them. */
enum { GROUP = 3 };

#define FOR_EACH_FACE(k) _Pragma("GCC unroll 3") for (ptrdiff_t k = 0; (k) < count; (k)++)

TW_INLINE void solve_group(face_line line, ptrdiff_t i, int count, tw_flux_id flux, bool has_slopes,
                           double root_g, const stream_set *streams)
{
    const ptrdiff_t cell = line.right->origin + i;
    face_vector group[GROUP] = {0};
    FOR_EACH_FACE (k)
        orient_face(&group[k], line, i + k * LANES, has_slopes);
    fetch(streams, 0, cell, count);
    FOR_EACH_FACE (k)
        find_ramp(&group[k]);
    fetch(streams, 1, cell, count);
    FOR_EACH_FACE (k) {
        climb_ramp(&group[k]);
        find_regime(&group[k]);
    }
    fetch(streams, 2, cell, count);
    FOR_EACH_FACE (k)
        find_depth_change(&group[k]);
    fetch(streams, 3, cell, count);
    FOR_EACH_FACE (k)
        lift_velocity(&group[k]);
    fetch(streams, 4, cell, count);
    FOR_EACH_FACE (k) {
        lift_depth(&group[k]);
        find_waves(&group[k]);
    }
    fetch(streams, 5, cell, count);
    FOR_EACH_FACE (k) {
        if (flux == TW_HLL)
            solve_hll(&group[k]);
        else
            solve_plainly(&group[k], flux);
    }
    fetch(streams, 6, cell, count);
    FOR_EACH_FACE (k)
        share_flux(&group[k], line, i + k * LANES, has_slopes, root_g);
    fetch(streams, 7, cell, count);
}

TW_INLINE void solve_faces(face_line line, span faces, const tw_method *method, bool has_slopes,
                           const stream_set *streams)
{
    const double root_g = sqrt(method->gravity);
    const tw_flux_id flux = IS_MIXED ? TW_HLL : method->flux;
    for (ptrdiff_t i = faces.first; i < faces.end;) {
        const ptrdiff_t left = (faces.end - i + LANES - 1) / LANES;
        if (left == 1) {
            solve_group(line, i, 1, flux, has_slopes, root_g, streams);
            i += LANES;
        } else if (left == 2 || left == 4) {
            solve_group(line, i, 2, flux, has_slopes, root_g, streams);
            i += (ptrdiff_t)2 * LANES;
        } else {
            solve_group(line, i, GROUP, flux, has_slopes, root_g, streams);
            i += (ptrdiff_t)GROUP * LANES;
        }
    }
}

#endif
