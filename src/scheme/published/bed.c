#include "scheme/published/bed.h"

#include "flux/energy.h"
#include "scheme/published/weno5.h"

#include <math.h>

static double exact_bed(const tw_stencil_row *row, int i, double place)
{
    const tw_axis *along = &row->stage->grid->axis[row->axis];
    const int index = ((row->first + i) % along->cells + along->cells) % along->cells;
    const double s = tw_centre(along, index) + place * along->map_step;
    const double t = tw_centre(&row->stage->grid->axis[1 - row->axis], row->across);
    return row->axis == TW_X ? row->stage->method->exact_bed(s, t).bed
                             : row->stage->method->exact_bed(t, s).bed;
}

/* Just inside the cell if the bed jumps at the face, and else on the face itself. */
static double exact_face(const tw_stencil_row *row, int i, double place)
{
    const double inside = exact_bed(row, i, place * (1 - 1e-9)), on_face = exact_bed(row, i, place);
    return fabs(inside - on_face) > 1e-7 ? inside : on_face;
}

static tw_cell_bed exact_cell(const tw_stencil_row *row, int i)
{
    tw_cell_bed bed = {
        .low = exact_face(row, i, -0.5), .high = exact_face(row, i, 0.5), .crest = -INFINITY};
    for (int k = 0; k < 3; k++)
        bed.gauss[k] = exact_bed(row, i, tw_gauss(3)->place[k]);
    const double bend = bed.low + bed.high - 2 * bed.gauss[1], rise = bed.high - bed.low;
    if (fabs(rise) < -2 * bend) /* the parabola through the faces and the centre peaks inside */
        bed.crest = exact_bed(row, i, -rise / (4 * bend));
    return bed;
}

/* WENO gives the faces and the centre. The two outer Gauss points take the slope between the faces,
 * and the height at which the quadrature of the bed is the cell's z. */
static tw_cell_bed rebuilt_cell(const tw_stencil_row *row, int i)
{
    const double z = row->cell[i].z;
    if (!tw_row_has_stencil(row, i, 2))
        return (tw_cell_bed){z, z, {z, z, z}, z};
    double means[TW_WENO_STENCIL];
    for (int k = 0; k < TW_WENO_STENCIL; k++)
        means[k] = row->cell[i + k - 2].z;
    const double low = tw_weno5(means, -1), centre = tw_weno5(means, 0), high = tw_weno5(means, 1);
    const tw_quadrature *rule = tw_gauss(3);
    const double even = z + (z - centre) * rule->weight[1] / (2 * rule->weight[0]),
                 odd = (high - low) * rule->place[2];
    return (tw_cell_bed){low, high, {even - odd, centre, even + odd}, z};
}

tw_cell_bed tw_cell_bed_of(const tw_stencil_row *row, int i)
{
    tw_cell_bed bed = row->stage->method->exact_bed ? exact_cell(row, i) : rebuilt_cell(row, i);
    bed.crest = fmax(bed.crest, fmax(bed.low, bed.high));
    for (int k = 0; k < 3; k++)
        bed.crest = fmax(bed.crest, bed.gauss[k]);
    return bed;
}

/* The bed at the face of cell I towards WAY, less z_i. To fourth order, for WAY = 1, that bed is
 *
 *     (7 (z_i + z_{i+1}) - (z_{i-1} + z_{i+2}))/12
 *
 * Near a missing cell it is the mean of the two cells, or z_i. */
static double face_offset(const tw_stencil_row *row, int i, int way)
{
    const tw_stencil_cell *here = &row->cell[i], *next = here + way;
    if (next->z == TW_MISSING_BED)
        return 0;
    if (here[-way].z == TW_MISSING_BED || next[way].z == TW_MISSING_BED)
        return (next->z - here->z) / 2;
    return (next->z - here->z) / 2 + ((here->z - here[-way].z) + (next->z - next[way].z)) / 12;
}

/* The parabola through the two face values whose mean under the quadrature is z_i. */
double tw_continuous_bed(const tw_stencil_row *row, int i, double place, int points)
{
    if (row->stage->method->exact_bed)
        return exact_bed(row, i, place);
    const double low = face_offset(row, i, -1), high = face_offset(row, i, 1);
    const double mean_square = points == 1 ? 0 : 1.0 / 12; /* of the place, under the quadrature */
    return row->cell[i].z + (high - low) * place +
           (high + low) / 2 * (place * place - mean_square) / (0.25 - mean_square);
}
