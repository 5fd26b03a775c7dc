#include "physics/boundary/transect.h"

#include "grid/strip.h"
#include "scheme/limiters.h"

/* On smooth ground, the last slope is at most this many times as steep as the two before it. */
static const double MOST_STEEPENING = 2;

static ptrdiff_t cell_at(const tw_boundary_face *face, const tw_grid *grid, int k)
{
    const int inward = -(int)tw_side_outward(face->side);
    const int di = tw_side_axis(face->side) == TW_X ? inward : 0, dj = inward - di;
    return tw_cell(grid, face->i + k * di, face->j + k * dj);
}

void tw_transect_depths(const tw_boundary_face *face, const tw_terrain *terrain,
                        const tw_state *state, int count, double depths[])
{
    for (int k = 0; k < count; k++)
        depths[k] = tw_terrain_own_depth(terrain, state, cell_at(face, &terrain->grid, k));
    tw_team_merge(terrain->grid.team, depths, (size_t)count, sizeof *depths);
}

tw_transect tw_transect_of(const tw_boundary_face *face, const tw_terrain *terrain)
{
    const tw_grid *grid = &terrain->grid;
    const int axis = tw_side_axis(face->side), inward = -(int)tw_side_outward(face->side);
    const tw_axis *along = &grid->axis[axis];
    const int first = axis == TW_X ? face->i : face->j;
    const int ahead = inward > 0 ? along->cells - first : first + 1;
    const int reach = ahead <= TW_TRANSECT_STEPS ? ahead : TW_TRANSECT_STEPS + 1;
    tw_transect line = {0};
    for (int k = 0; k < reach; k++)
        line.z[k] = tw_field_own(grid, terrain->bed, cell_at(face, grid, k));
    tw_team_merge(grid->team, line.z, (size_t)reach, sizeof *line.z);
    for (int k = first; line.count < reach && line.z[line.count] != TW_MISSING_BED; k += inward) {
        line.distance[line.count] = along->widths
                                        ? fabs(tw_centre(along, k) - tw_centre(along, first)) *
                                              along->spacing / along->map_step
                                        : line.count * along->spacing;
        line.count++;
    }
    return line;
}

/* The rise towards the edge, per metre, from cell K + 1 to cell K. */
static double gradient(const tw_transect *line, int k)
{
    return (line->z[k] - line->z[k + 1]) / (line->distance[k + 1] - line->distance[k]);
}

/* Extrapolates the bed to the edge, as a parabola on even cells and else as a line:
 *
 *     z = z0 + (z0 - z1)/2 + 3/8 minmod(z0 - 2 z1 + z2, z1 - 2 z2 + z3)
 *
 * The rise is then limited by minmod to twice what each of the last three slopes would give. On
 * rough ground they differ in sign, so the edge mostly has the last cell's bed. */
double tw_transect_edge_bed(const tw_transect *line, double reach, bool is_even)
{
    const double *z = line->z;
    if (line->count < 2)
        return line->count > 0 ? z[0] : TW_MISSING_BED;
    double rise = reach * gradient(line, 0);
    if (line->count >= 4 && is_even)
        rise += 0.375 * tw_minmod(z[0] - 2 * z[1] + z[2], z[1] - 2 * z[2] + z[3]);
    for (int k = 0; k < 3 && k + 1 < line->count; k++)
        rise = tw_minmod(rise, MOST_STEEPENING * reach * gradient(line, k));
    return z[0] + rise;
}

/* The rise towards the edge by least squares. It is zero if within two standard errors of zero. */
static double mean_gradient(const tw_transect *line)
{
    const int count = line->count;
    double middle = 0, mean = 0;
    for (int k = 0; k < count; k++) {
        middle += line->distance[k] / count;
        mean += (line->z[k] - line->z[0]) / count;
    }
    double xx = 0, xz = 0, zz = 0;
    for (int k = 0; k < count; k++) {
        const double x = middle - line->distance[k], z = (line->z[k] - line->z[0]) - mean;
        xx += x * x;
        xz += x * z;
        zz += z * z;
    }
    const double explained = xz * xz / xx;
    return explained * (count - 2) > 4 * (zz - explained) ? xz / xx : 0;
}

double tw_transect_slope(const tw_transect *line)
{
    if (line->count < 2)
        return 0;
    const double last = gradient(line, 0);
    for (int k = 1; k < 3 && k + 1 < line->count; k++)
        if (fabs(gradient(line, k) - last) > fabs(last) / MOST_STEEPENING)
            return -mean_gradient(line);
    return -last;
}
