#include "scheme/subsonic/fluids.h"

#include "flux/barrier.h"
#include "flux/suliciu.h"

#include "scheme/subsonic/poisson.h"

/* A step must resolve a plasma's oscillations: their frequency, sqrt(density), counts this much. */
static const double PLASMA_WEIGHT = 10;

/* The largest sum over the axes of (|u| + c) / width, with c^2 = p'(rho). */
double tw_general_crossing_rate(const tw_method *method, const tw_grid *grid, const tw_tile *tile,
                                const tw_state *state, double rate)
{
    if (tw_is_water(method) && !grid->axis[TW_X].widths)
        return rate;
    const tw_pressure_law law = tw_method_law(method);
    double fastest = 0;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        for (int i = tile->i; i < tile->i + tile->width; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double h = fmax(state->h[cell], TW_DRY_DEPTH);
            const double c = sqrt(tw_sound_squared(law, state->h[cell]));
            double own = (fabs(state->q[TW_X][cell]) / h + c) / tw_width(&grid->axis[TW_X], i);
            if (grid->dimensions == 2)
                own += (fabs(state->q[TW_Y][cell]) / h + c) / grid->axis[TW_Y].spacing;
            fastest =
                fmax(fastest, fmax(own, tw_has_terrain(method) ? 0 : PLASMA_WEIGHT * sqrt(h)));
        }
    }
    return fastest;
}

/* Through a rarefaction to the speed of sound, which keeps u + 2c/(gamma - 1). */
static double most_outflow(tw_fluid inside, double gamma)
{
    if (inside.u >= inside.c)
        return inside.h * inside.u;
    const double c = fmax(0, (2 * inside.c + (gamma - 1) * inside.u) / (gamma + 1));
    return c > 0 ? c * inside.h * pow(c / inside.c, 2 / (gamma - 1)) : 0;
}

/* The state beyond an imposed density. A supersonic outflow ignores it, unless it has the greater
 * momentum flux at that discharge and so drives a shock in. */
static tw_fluid fluid_beyond(tw_fluid inside, double rho, tw_pressure_law law)
{
    const double q = inside.h * inside.u;
    if (inside.u <= inside.c)
        return tw_fluid_of(law, (tw_flow){rho, tw_clamp(q / rho, -inside.c, inside.c)});
    const tw_fluid shocked = tw_fluid_of(law, (tw_flow){rho, q / rho});
    return rho > inside.h && q * shocked.u + shocked.p > q * inside.u + inside.p ? shocked : inside;
}

/* An imposed density holds at the last cell's potential, as in Bouchut and Morales de Luna
 * (2010). */
static tw_flux normal_flux(const tw_edge *edge, tw_pressure_law law)
{
    const tw_face_state inside = edge->inside;
    const tw_fluid fluid = tw_fluid_of(law, (tw_flow){inside.h, inside.u});
    const tw_boundary_kind kind = edge->rule->kind;
    const double q = inside.h * inside.u;
    if (kind == TW_AT_LEVEL || kind == TW_AT_DEPTH) {
        const double rho = fmax(TW_DRY_DEPTH, tw_imposed_depth(edge->rule, tw_ground_at(inside)));
        return tw_suliciu_of_fluids(fluid, fluid_beyond(fluid, rho, law), law.gamma);
    }
    const double outflow = kind == TW_AT_DISCHARGE
                               ? fmin(-edge->inflow, most_outflow(fluid, law.gamma))
                           : kind == TW_OPEN ? tw_max(q, -edge->allowance)
                                             : 0;
    return (tw_flux){outflow, tw_barrier_momentum(fluid, outflow)};
}

static tw_transport gas_edge_flux(const tw_edge *edge, tw_pressure_law law)
{
    const tw_flux flux = normal_flux(edge, law);
    const bool enters_square = flux.mass < 0 && edge->rule->kind != TW_OPEN;
    return (tw_transport){flux.mass, flux.momentum, enters_square ? 0 : flux.mass * edge->inside.v};
}

enum { POTENTIAL, DOPING };

static void find_potential(const tw_method *method, const tw_grid *grid, const tw_state *state,
                           double *const fields[])
{
    tw_potential_solve(grid, state->h, fields[DOPING], method->voltage, method->gravity,
                       fields[POTENTIAL]);
}

#define PLASMA                                                                          \
    .title = "Euler-Poisson flow", .substance = "mass", .amount = "mass",               \
    .maps = "u density momentum potential", .usual_maps = "density,momentum,potential", \
    .fields = {[POTENTIAL] = {"potential_over_g"}, [DOPING] = {"doping"}},              \
    .find_bed = find_potential

const tw_equations *tw_equations_of(bool is_gas, bool is_plasma)
{
    static const tw_equations gas = {.title = "Shallow-water flow",
                                     .substance = "water",
                                     .amount = "volume",
                                     .unit = "m3",
                                     .edge_flux = gas_edge_flux};
    static const tw_equations plasma = {PLASMA}, gas_plasma = {PLASMA, .edge_flux = gas_edge_flux};
    if (is_plasma)
        return is_gas ? &gas_plasma : &plasma;
    return is_gas ? &gas : &tw_shallow_water;
}
