/* The subsonic reconstruction of Bouchut and Morales de Luna (2010), whose equation numbers these
 * are. A subsonic cell is lifted onto the higher potential along its own steady state, which keeps
 * q = rho u and f + Z. With the enthalpy w = e + p/rho,
 *
 *     f(q, rho) = q^2/(2 rho^2) + w(rho)                                         (3.21) */
#include "scheme/subsonic/subsonic.h"

#include "scheme/limiters.h"
#include "scheme/published/stencil_row.h"
#include "scheme/subsonic/fluids.h"

enum { MOST_ITERATIONS = 100 };

/* The correction T grows like rho/rho*, and would make the usual time step unstable. Below this
 * ratio the lift is hydrostatic instead, which the paper does not provide for. */
static const double LEAST_DENSITY_RATIO = 0.1;

typedef struct {
    tw_flow flow;
    double shortfall;    /* K: the energy that the lift lacked */
    bool is_hydrostatic; /* so T = 0 */
} lifted;

/* The subsonic root of f(q, rho) = V, where V is ENERGY, by Newton's method:
 *
 *     rho <- rho - psi/psi',    psi = rho^(3/2) (f(q, rho) - V)                  (3.42)
 *
 * From the cell's own density, the iterates decrease to the root. */
static double subsonic_density(tw_pressure_law law, double rho, double q, double energy)
{
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double sound2 = tw_sound_squared(law, rho), u2 = q * q / (rho * rho);
        const double excess = u2 / 2 + sound2 / (law.gamma - 1) - energy;
        const double next = rho - rho * excess / (1.5 * excess + sound2 - u2);
        if (!(next < rho))
            break;
        rho = next;
    }
    return rho;
}

/* Whether the lower cell is the foot of a waterfall: it flows away from the step, with over a tenth
 * of the higher cell's discharge. */
static bool is_fed(double discharge_away, tw_flow higher)
{
    return discharge_away > LEAST_DENSITY_RATIO * fabs(higher.h * higher.u);
}

/* Lifts a cell by the RISE dZ: (3.28), by the cases of Lemma 3.8. With V = f(q, rho) - dZ,
 *
 *     supersonic:            rho* = rho                       K = dZ
 *     subsonic, V > m_s:     f(q, rho*) = V                   K = 0
 *     subsonic, V <= m_s:    rho* = rho_s                     K = m_s - V
 *
 * and u* = q/rho*. The least f is m_s, at the sonic density rho_s:
 *
 *     rho_s = (q^2/(kappa gamma))^(1/(gamma + 1))
 *     m_s   = (1/2 + 1/(gamma - 1)) p'(rho_s)                                    (3.15), (3.17)
 *
 * Where V <= 0 the water cannot reach the top, but the paper's T is unbounded and lets it climb.
 * There the lift is the hydrostatic one, w(rho*) = max(0, w(rho) - dZ) of (2.23), unless the cell
 * is supersonic at the foot of a waterfall. */
static lifted lift(tw_pressure_law law, tw_flow cell, double rise, bool is_below_fall)
{
    if (rise <= 0 || cell.h == 0)
        return (lifted){cell, 0, true};
    const double q = cell.h * cell.u, sound2 = tw_sound_squared(law, cell.h);
    const double enthalpy = sound2 / (law.gamma - 1),
                 energy = cell.u * cell.u / 2 + enthalpy - rise;
    if ((energy > 0 || is_below_fall) && cell.u * cell.u >= sound2)
        return (lifted){cell, rise, false};
    if (energy > 0) {
        const double sonic = pow(q * q / (law.kappa * law.gamma), 1 / (law.gamma + 1));
        const double least = (0.5 + 1 / (law.gamma - 1)) * tw_sound_squared(law, sonic);
        const double rho = energy > least ? subsonic_density(law, cell.h, q, energy) : sonic;
        if (rho >= LEAST_DENSITY_RATIO * cell.h)
            return (lifted){{rho, q / rho}, fmax(0, least - energy), false};
    }
    return (lifted){{tw_density_of_enthalpy(law, fmax(0, enthalpy - rise)), cell.u}, 0, true};
}

/* p - p* + T of (3.1). With (F0, F1) the flux between the lifted states,
 *
 *     T = (rho - rho*)/rho* (F1 - p* - u* F0) - (u* - u) F0 + K F0/u             (3.45), (3.46)
 *
 * K stands for the paper's last bracket. It comes from the cases of lift(), since evaluating the
 * bracket would divide round-off by a velocity near zero. */
static double correction(tw_pressure_law law, tw_flow cell, const lifted *side,
                         double lifted_pressure, tw_flux flux)
{
    const tw_flow star = side->flow;
    const double pressure = star.h == cell.h ? 0 : tw_fluid_of(law, cell).p - lifted_pressure;
    if (side->is_hydrostatic)
        return pressure;
    const double t =
        (cell.h - star.h) / star.h * (flux.momentum - lifted_pressure - star.u * flux.mass) -
        (star.u - cell.u) * flux.mass;
    return pressure + t + (side->shortfall > 0 ? side->shortfall * flux.mass / cell.u : 0);
}

tw_split_flux tw_subsonic_face(tw_pressure_law law, tw_flow left, tw_flow right, double rise)
{
    const lifted a = lift(law, left, rise, is_fed(-left.h * left.u, right));
    const lifted b = lift(law, right, -rise, is_fed(right.h * right.u, left));
    const tw_fluid a_fluid = tw_fluid_of(law, a.flow), b_fluid = tw_fluid_of(law, b.flow);
    const tw_flux flux = tw_suliciu_of_fluids(a_fluid, b_fluid, law.gamma);
    return (tw_split_flux){flux.mass, flux.momentum + correction(law, left, &a, a_fluid.p, flux),
                           flux.momentum + correction(law, right, &b, b_fluid.p, flux)};
}

/* A cell at its two faces. Order 2 is that of Audusse et al. (2004): minmod on rho, u and w + Z. */
typedef struct {
    tw_face_state low, high;
    double source; /* inside the cell, times dx */
} profile;

/* The change from the centre to the high face under the minmod slope, on cells of any widths. */
static double half_change(const tw_stencil_cell *here, double back, double forth)
{
    const double width = here->width;
    return tw_minmod_offsets(back * (2 * width / (width + here[-1].width)),
                             forth * (2 * width / (width + here[1].width)))
        .high;
}

static profile reconstruct(const tw_stencil_row *row, int i)
{
    const tw_stencil_cell *here = &row->cell[i], *before = here - 1, *after = here + 1;
    const tw_face_state mean = tw_row_state(here);
    profile cell = {mean, mean, 0};
    if (row->stage->method->order == 1 || !tw_row_has_stencil(row, i, 1))
        return cell;

    const tw_pressure_law law = tw_method_law(row->stage->method);
    const double g = row->stage->method->gravity, w = tw_enthalpy(law, here->h);
    const double dh = half_change(here, here->h - before->h, after->h - here->h);
    const double du = half_change(here, here->u - before->u, after->u - here->u);
    const double dv = half_change(here, here->v - before->v, after->v - here->v);
    const double de =
        half_change(here, (w - tw_enthalpy(law, before->h)) + g * (here->z - before->z),
                    (tw_enthalpy(law, after->h) - w) + g * (after->z - here->z));
    const double low_w = tw_enthalpy(law, here->h - dh), high_w = tw_enthalpy(law, here->h + dh);
    cell.low = (tw_face_state){.h = here->h - dh,
                               .u = here->u - du,
                               .v = here->v - dv,
                               .bed = here->z + (w - low_w - de) / g};
    cell.high = (tw_face_state){.h = here->h + dh,
                                .u = here->u + du,
                                .v = here->v + dv,
                                .bed = here->z + (w - high_w + de) / g};
    /* -rho Z_x = p_x - rho (w + Z)_x, which balances a fluid at rest under any law. */
    cell.source =
        (1 - 1 / law.gamma) * (cell.high.h * high_w - cell.low.h * low_w) - 2 * here->h * de;
    return cell;
}

static int subsonic_rule(const tw_stencil_row *row, tw_transport gain[])
{
    profile before = reconstruct(row, -1);
    tw_transport in = {0, 0, 0};
    for (int face = 0; face <= row->count; face++) {
        const profile after = reconstruct(row, face);
        const tw_face_state left = before.high, right = after.low;
        tw_transport out, next;
        if (tw_row_is_edge(row, face)) {
            out = next = tw_row_flux(row, face, left, right);
        } else {
            const tw_split_flux flux = tw_subsonic_face(
                tw_method_law(row->stage->method), (tw_flow){left.h, left.u},
                (tw_flow){right.h, right.u}, row->stage->method->gravity * (right.bed - left.bed));
            out = next = (tw_transport){flux.mass, flux.momentum_left,
                                        flux.mass * (flux.mass > 0 ? left.v : right.v)};
            next.momentum = flux.momentum_right;
        }
        tw_row_report(row, face, out.mass);
        if (face > 0)
            gain[face - 1] = tw_row_gain(in, out, before.source);
        in = next;
        before = after;
    }
    return -1;
}

static tw_sweep sweep_subsonic(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, subsonic_rule, 2);
}

const tw_scheme tw_subsonic = {
    .info = {.name = "subsonic",
             .description = "Subsonic reconstruction of Bouchut and Morales de Luna (2010)",
             .limits = "Balances moving water only if it is subcritical and without friction, and "
                       "at order 1",
             .lowest_order = 1,
             .highest_order = 2,
             .most_dimensions = 2,
             .dry_cells = true,
             .friction = true,
             .uneven_cells = true,
             .other_fluids = true,
             .fluxes = "suliciu"},
    .sweep_tile = sweep_subsonic,
    .crossing_rate = tw_general_crossing_rate,
    .flux = TW_SULICIU,
    .cfl = {0.5, 0.5},
};
