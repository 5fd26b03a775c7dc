/* The hydrostatic reconstruction of Audusse et al. (2004), as (1.8) of Berthon and Michel-Dansac
 * (2024) gives it. Each side keeps its level and its velocity on the higher of the two beds:
 *
 *     h* = max(0, h + z - max(z_l, z_r)),    dx S = g (h*_east^2 - h*_west^2) / 2 */
#include "scheme/published/stencil_row.h"

static tw_face_state lift(const tw_line_cell *cell, double step)
{
    return (tw_face_state){tw_max(0, cell->h - tw_max(0, step)), cell->u, cell->v, cell->z, 0};
}

int tw_hsr_rule(const tw_line *line, tw_transport gain[])
{
    const double g = line->stage->gravity;
    tw_transport in = {0, 0, 0};
    double west_depth = 0;
    for (int face = 0; face <= line->count; face++) {
        const tw_line_cell *before = &line->cell[face - 1], *after = &line->cell[face];
        const double step = tw_line_is_edge(line, face) ? 0 : after->z - before->z;
        const tw_face_state left = lift(before, step), right = lift(after, -step);
        const tw_transport out = tw_line_flux(line, face, left, right);
        tw_line_report(line, face, out.mass);
        if (face > 0)
            gain[face - 1] =
                tw_line_gain(in, out, tw_pressure(left.h, g) - tw_pressure(west_depth, g));
        in = out;
        west_depth = right.h;
    }
    return -1;
}
