/* The fluxes of hdr-stable, for a batch of faces at a time. Each face is turned so that its lower
 * cell is on the left, goes through the ramp, the lift and the numerical flux, and is turned back.
 * Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_FACES_H
#define TW_SCHEME_STABLE_FACES_H

#include "flux/choice.h"
#include "scheme/stable/face/lift.h"
#include "scheme/stable/face/ramp.h"
#include "scheme/stable/rows.h"

/* The ramp explains a jump in v of lambda |v + v'|. What exceeds this many times that is shear. */
#define MOST_LAGS 3.0F

/* The factor on the sum J + J' that gives the Jm/2 of (S10). */
#define DAMPED_SHARE_OF_JUMP 0.25F

typedef struct {
    pair_row cells, rest; /* before the ramp and after it */
    ramp_row ramp;
    lift_row lift;
    tw_real mirror[BATCH_ROOM]; /* -1 if the lower cell was on the right, else 1 */
    tw_real v[BATCH_ROOM], high_v[BATCH_ROOM], jump[BATCH_ROOM];
    tw_real mass[BATCH_ROOM], momentum[BATCH_ROOM];
} face_batch;

/* Puts the lower cell on the left. The step includes the mean of the two cells' tilts s:
 *
 *     dz = |z_r - z_l + (s_l + s_r)/2| */
TW_INLINE void orient_face(face_batch *batch, const cell_view *left, const cell_view *right, int i)
{
    const tw_real step = rise_of_bed(left, right, i) + 0.5F * (left->drop[i] + right->drop[i]);
    const tw_real left_h = left->h[i], left_u = left->u[i], left_v = left->v[i];
    const tw_real right_h = right->h[i], right_u = right->u[i], right_v = right->v[i];
    const bool mirrored = step < 0;
    batch->mirror[i] = mirrored ? -1 : 1;
    batch->cells.dz[i] = tw_abs(step);
    batch->cells.h[i] = mirrored ? right_h : left_h;
    batch->cells.u[i] = mirrored ? -right_u : left_u;
    batch->cells.high_h[i] = mirrored ? left_h : right_h;
    batch->cells.high_u[i] = mirrored ? -left_u : right_u;
    batch->v[i] = mirrored ? right_v : left_v;
    batch->high_v[i] = mirrored ? left_v : right_v;
    batch->jump[i] = left->jump[i] + right->jump[i];
    batch->ramp.v_sum[i] = left_v + right_v;
    batch->ramp.shoaling[i] = left->shoaling[i] + right->shoaling[i];
}

TW_INLINE void solve_face(face_batch *batch, tw_flux_id choice, tw_real g, int i)
{
    const lift_row *lift = &batch->lift;
    const tw_flow lifted = {lift->lifted_h[i], lift->lifted_u[i]};
    const tw_flow high = {batch->rest.high_h[i], batch->rest.high_u[i]};
    const tw_flux flux = choice == TW_HLL ? tw_hll_at(lifted, high, lift->c[i], lift->high_c[i], g)
                                          : tw_numerical_flux(choice, lifted, high, g);
    batch->mass[i] = flux.mass;
    batch->momentum[i] = flux.momentum;
}

TW_INLINE void solve_batch_with(face_batch *batch, tw_flux_id choice, int count, tw_real g)
{
#pragma omp simd
    for (int i = 0; i < count; i++)
        solve_face(batch, choice, g, i);
}

/* Each flux gets a loop of its own, so that no loop has to branch on the choice. */
TW_INLINE void solve_batch(face_batch *batch, tw_flux_id choice, int count, tw_real g)
{
    if (choice == TW_HLL)
        solve_batch_with(batch, TW_HLL, count, g);
    else if (choice == TW_RUSANOV)
        solve_batch_with(batch, TW_RUSANOV, count, g);
    else if (choice == TW_SULICIU)
        solve_batch_with(batch, TW_SULICIU, count, g);
    else
        solve_batch_with(batch, TW_ROE, count, g);
}

/* The flux of the momentum along the face. With vm and Jm the two cells' means:
 *
 *     l  = clamp(v' - v, -6 lambda |vm|, 6 lambda |vm|)
 *     nu = sqrt(g H) min(H, Jm)/2,    H = min(h*, h')                            (S10)
 *     flux = m v_upwind + |m| l/2 - nu (v' - v - l)
 *
 * Upwinding is a viscosity, which would brake a river. So the part l of the jump in v that the ramp
 * explains is centred. Inside a hydraulic jump upwinding damps too little, and the jump would break
 * up into jets (a carbuncle). There nu damps the rest as HLL would. Neither term makes energy. */
TW_INLINE tw_real momentum_across(const face_batch *batch, int i)
{
    const lift_row *lift = &batch->lift;
    const tw_real mass = batch->mass[i], v = batch->v[i], high_v = batch->high_v[i];
    const tw_real most = MOST_LAGS * batch->ramp.lag[i] * tw_abs(batch->ramp.v_sum[i]);
    const tw_real lagging = tw_clamp(high_v - v, -most, most), shear = (high_v - v) - lagging;
    const tw_real depth = tw_min(lift->lifted_h[i], batch->rest.high_h[i]);
    const tw_real viscosity = tw_min(lift->c[i], lift->high_c[i]) *
                              tw_min(0.5F * depth, DAMPED_SHARE_OF_JUMP * batch->jump[i]);
    return mass * (mass > 0 ? v : high_v) + (0.5F * tw_abs(mass) * lagging - viscosity * shear);
}

/* Carries the flux back through the lift and the ramp to the two cells, and undoes the
 * mirroring. */
TW_INLINE void share_flux(face_row *faces, int first, const face_batch *batch, tw_real g, int i)
{
    const tw_flux solved = {batch->mass[i], batch->momentum[i]};
    const shared_flux flux = ramped_flux(lifted_flux(solved, &batch->lift, &batch->rest, g, i),
                                         &batch->ramp, &batch->rest, &batch->cells, g, i);
    const tw_real mirror = batch->mirror[i], low = flux.low, high = flux.high;
    faces->momentum_across[first + i] = mirror * momentum_across(batch, i);
    faces->mass[first + i] = mirror * flux.mass;
    faces->momentum_left[first + i] = mirror < 0 ? high : low;
    faces->momentum_right[first + i] = mirror < 0 ? low : high;
}

/* Solves a batch of faces, and stores them from number FIRST on. */
static inline void lift_faces(face_row *faces, int first, cell_view left, cell_view right,
                              int count, tw_flux_id flux, tw_real g)
{
    face_batch batch;
#pragma omp simd
    for (int i = 0; i < count; i++)
        orient_face(&batch, &left, &right, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        find_ramp(&batch.ramp, &batch.rest, &batch.cells, g, i);
    lift_pairs(&batch.lift, &batch.rest, batch.ramp.crossed, count, g);
    solve_batch(&batch, flux, count, g);
#pragma omp simd
    for (int i = 0; i < count; i++)
        share_flux(faces, first, &batch, g, i);
}

#endif
