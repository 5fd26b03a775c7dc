/* The hydrostatic reconstruction of Audusse et al. (2004), as (1.8) of Berthon and Michel-Dansac
 * (2024) gives it. Each side keeps its level and its velocity on the higher of the two beds:
 *
 *     h* = max(0, h + z - max(z_l, z_r)),    dx S = g (h*_east^2 - h*_west^2) / 2 */
#include "scheme/published/stencil_row.h"

static tw_face_state lift(const tw_stencil_cell *cell, double step)
{
    return (tw_face_state){tw_max(0, cell->h - tw_max(0, step)), cell->u, cell->v, cell->z, 0};
}

static int hsr_rule(const tw_stencil_row *row, tw_transport gain[])
{
    const double g = row->stage->method->gravity;
    tw_transport in = {0, 0, 0};
    double west_depth = 0;
    for (int face = 0; face <= row->count; face++) {
        const tw_stencil_cell *before = &row->cell[face - 1], *after = &row->cell[face];
        const double step = tw_row_is_edge(row, face) ? 0 : after->z - before->z;
        const tw_face_state left = lift(before, step), right = lift(after, -step);
        const tw_transport out = tw_row_flux(row, face, left, right);
        tw_row_report(row, face, out.mass);
        if (face > 0)
            gain[face - 1] =
                tw_row_gain(in, out, tw_pressure(left.h, g) - tw_pressure(west_depth, g));
        in = out;
        west_depth = right.h;
    }
    return -1;
}

static tw_sweep sweep_hsr(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, hsr_rule, 1);
}

const tw_scheme tw_hsr = {
    .info = {.name = "hsr",
             .description = "Hydrostatic reconstruction of Audusse et al. (2004)",
             .limits = "Balances still water only; films shallower than the steps of the bed flow "
                       "too slowly",
             .lowest_order = 1,
             .highest_order = 1,
             .most_dimensions = 2,
             .dry_cells = true,
             .friction = true,
             .fluxes = TW_LOCAL_FLUX_NAMES " hll-cell"},
    .sweep_tile = sweep_hsr,
    .flux = TW_HLL,
    .cfl = {0.5, 0.9},
};
