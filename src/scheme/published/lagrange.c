/* The Lagrange-projection scheme of Morales de Luna, Castro and Chalons (2020), in 1D.
 *
 * For a whole step the faces move with the water, and the cells keep their mass. The result is then
 * projected back onto the grid. Each cell's water is a steady flow, fixed at the start of the step,
 * plus a polynomial; a steady flow has no polynomial, and so is kept. Lengths are in cell widths.
 */
#include "flux/energy.h"
#include "scheme/published/bed.h"
#include "scheme/runge_kutta.h"

#include <math.h>

enum { H, Q };

/* The outermost cells of the halo serve the bed only. What the next ones lack spreads inwards by
 * two cells in each stage and in the projection, and so stops short of the tile. */
enum { MARGIN = TW_STENCIL_HALO - 3, SPAN = TW_LONGEST_ROW + 2 * MARGIN + 1 };

/* What changes in the Lagrangian step, for a cell and its low face. It starts from zero. */
typedef struct {
    double shift;    /* of the face */
    double momentum; /* gained by the cell */
    double swept[4]; /* of the cell's steady flow, by the faces of its stencil from the lowest up */
} motion;

typedef struct {
    double mean, slope,
        bend; /* mean + slope t + bend (t^2 - width^2/12), t from the moved centre */
} polynomial;

typedef struct {
    bool is_present, has_stencil;
    /* The steady flow. Without one, its depth and discharge are zero. */
    bool is_steady, is_supercritical;
    tw_energy_curve curve;
    double head, q;
    double excess[3]; /* the depths of the stencil's cells, less its means over them */

    double centre, width; /* moved */
    polynomial rest[2];
    double face_bed;   /* under the moved low face */
    tw_transport edge; /* the flux there, if that face is an edge; it then stays put */
    double pressure;   /* pi*, there */
    motion moved, rate;
} payload;

typedef struct {
    const tw_stencil_row *row;
    const tw_quadrature *rule;
    double g;
    int first, end;
    payload *cell;
} parcels;

/* PLACE counts from the centre of cell I, and may lie in a neighbour. */
static double bed_at(const parcels *work, int i, double place)
{
    const int way = place > 0.5 ? 1 : place < -0.5 ? -1 : 0;
    const int within = work->row->cell[i + way].z == TW_MISSING_BED ? 0 : way;
    return tw_continuous_bed(work->row, i + within, place - within, work->rule->count);
}

static double face_bed(const parcels *work, int face, double shift)
{
    return work->row->cell[face].z == TW_MISSING_BED ? bed_at(work, face - 1, 0.5)
                                                     : bed_at(work, face, shift - 0.5);
}

static double steady_depth(const payload *cell, double bed)
{
    return cell->is_steady ? tw_depth_at(cell->curve, cell->head - bed, cell->is_supercritical) : 0;
}

/* Section 3.1. Where the steady flow cannot pass the whole stencil, there is none. */
static void find_steady_flow(const parcels *work, int i)
{
    const tw_stencil_cell *mean = &work->row->cell[i];
    const tw_quadrature *rule = work->rule;
    payload *cell = &work->cell[i];
    const int reach = cell->has_stencil ? 1 : 0;
    double bed[3][3] = {{0}}, crest = work->cell[i + reach + 1].face_bed;
    for (int k = -reach; k <= reach; k++) {
        crest = fmax(crest, work->cell[i + k].face_bed);
        for (int n = 0; n < rule->count; n++)
            crest = fmax(crest, bed[k + 1][n] = bed_at(work, i + k, rule->place[n]));
    }
    cell->curve = tw_energy_curve_of(mean->q, work->g);
    cell->is_supercritical = mean->h < cell->curve.critical;
    cell->head = tw_head_of_mean(cell->curve, mean->h, rule, bed[1], crest);
    cell->is_steady = cell->head > crest + tw_least_energy(cell->curve);
    cell->q = cell->is_steady ? mean->q : 0;
    for (int k = -reach; k <= reach; k++) {
        cell->excess[k + 1] = mean[k].h;
        for (int n = 0; n < rule->count; n++)
            cell->excess[k + 1] -= rule->weight[n] * steady_depth(cell, bed[k + 1][n]);
    }
}

static double van_leer(double back, double forth)
{
    return back * forth > 0 ? 2 * back * forth / (back + forth) : 0;
}

/* From the means over three moved cells: a limited line, or the parabola that has them all. */
static polynomial fit(const payload *cell, const double mean[3], int order)
{
    const double back = mean[0] - mean[1], forth = mean[2] - mean[1];
    const double to_back = -(cell[-1].width + cell->width) / 2,
                 to_forth = (cell[1].width + cell->width) / 2;
    if (order == 2)
        return (polynomial){mean[1], van_leer(back / to_back, forth / to_forth), 0};
    const double own = cell->width * cell->width;
    const double back2 = to_back * to_back + (cell[-1].width * cell[-1].width - own) / 12;
    const double forth2 = to_forth * to_forth + (cell[1].width * cell[1].width - own) / 12;
    const double determinant = to_back * forth2 - to_forth * back2;
    return (polynomial){mean[1], (back * forth2 - forth * back2) / determinant,
                        (to_back * forth - to_forth * back) / determinant};
}

static void reconstruct_cell(const parcels *work, int i)
{
    payload *cell = &work->cell[i];
    const int reach = cell->has_stencil ? 1 : 0;
    double means[2][3] = {{0}};
    for (int k = -reach; k <= reach; k++) {
        const double *swept = &cell->moved.swept[k + 1];
        means[H][k + 1] = (cell->excess[k + 1] - (swept[1] - swept[0])) / cell[k].width;
        means[Q][k + 1] =
            (work->row->cell[i + k].q + cell[k].moved.momentum) / cell[k].width - cell->q;
    }
    for (int v = H; v <= Q; v++)
        cell->rest[v] = reach ? fit(cell, means[v], work->row->stage->method->order)
                              : (polynomial){means[v][1], 0, 0};
}

static void reconstruct(const parcels *work)
{
    for (payload *cell = work->cell + work->first; cell < work->cell + work->end; cell++) {
        cell->centre = (cell->moved.shift + cell[1].moved.shift) / 2;
        cell->width = 1 + (cell[1].moved.shift - cell->moved.shift);
    }
    for (int i = work->first; i < work->end; i++)
        if (work->cell[i].is_present)
            reconstruct_cell(work, i);
}

static double value_at(const payload *cell, int variable, double place)
{
    const polynomial *p = &cell->rest[variable];
    const double t = place - cell->centre;
    return p->mean + p->slope * t + p->bend * (t * t - cell->width * cell->width / 12);
}

/* The water in a cell at its moved low or high face. */
static tw_face_state at_face(const payload *cell, int high)
{
    const double place = high - 0.5 + cell[high].moved.shift, bed = cell[high].face_bed;
    if (!cell->is_present)
        return (tw_face_state){.bed = bed};
    const double h = fmax(TW_DRY_DEPTH, steady_depth(cell, bed) + value_at(cell, H, place));
    return (tw_face_state){.h = h, .u = (cell->q + value_at(cell, Q, place)) / h, .bed = bed};
}

/* Section 2.1.1: the acoustic Riemann solver. */
static void solve_face(const parcels *work, int face)
{
    payload *cell = &work->cell[face];
    if (tw_row_is_edge(work->row, face)) {
        cell->pressure = cell->edge.momentum;
        return;
    }
    const tw_face_state left = at_face(cell - 1, 1), right = at_face(cell, 0);
    const double deepest = fmax(left.h, right.h), impedance = deepest * sqrt(work->g * deepest);
    const double p_left = tw_pressure(left.h, work->g), p_right = tw_pressure(right.h, work->g);
    cell->rate.shift = (left.u + right.u) / 2 - (p_right - p_left) / (2 * impedance);
    cell->pressure = (p_left + p_right) / 2 - impedance * (right.u - left.u) / 2;
}

/* The integral of the polynomial depth times z_x over the moved cell, by parts. */
static double weight_on_slope(const parcels *work, int i)
{
    const payload *cell = &work->cell[i];
    const polynomial *p = &cell->rest[H];
    const double low_bed = cell->face_bed;
    double sum = value_at(cell, H, cell->centre + cell->width / 2) * (cell[1].face_bed - low_bed);
    for (int n = 0; n < work->rule->count && cell->has_stencil; n++) {
        const double t = work->rule->place[n] * cell->width;
        sum -= work->rule->weight[n] * cell->width * (p->slope + 2 * p->bend * t) *
               (bed_at(work, i, cell->centre + t) - low_bed);
    }
    return sum;
}

/* Section 3.2. The steady flow's part of the source is the change in its own flux. */
static void find_rates(const parcels *work, int i)
{
    payload *cell = &work->cell[i];
    const int reach = cell->has_stencil ? 1 : 0;
    double unbalanced[4] = {0};
    for (int k = -reach; k <= reach + 1; k++) {
        const double h = steady_depth(cell, cell[k].face_bed);
        cell->rate.swept[k + 1] =
            tw_row_is_edge(work->row, i + k) ? cell[k].edge.mass : cell[k].rate.shift * h;
        unbalanced[k + 1] =
            cell[k].pressure - (h > 0 ? cell->q * cell->q / h + tw_pressure(h, work->g) : 0);
    }
    cell->rate.momentum = unbalanced[1] - unbalanced[2] - work->g * weight_on_slope(work, i);
}

static void advance(double *value, double rate, double ratio, double blend)
{
    *value = blend * (*value + ratio * rate);
}

static void lagrangian_stage(const parcels *work, double ratio, double blend)
{
    for (int face = work->first + 1; face < work->end; face++)
        solve_face(work, face);
    for (int i = work->first + 1; i < work->end - 1; i++)
        if (work->cell[i].is_present)
            find_rates(work, i);
    for (int i = work->first + 1; i < work->end; i++) {
        payload *cell = &work->cell[i];
        advance(&cell->moved.shift, cell->rate.shift, ratio, blend);
        advance(&cell->moved.momentum, cell->rate.momentum, ratio, blend);
        for (int k = 0; k < 4; k++)
            advance(&cell->moved.swept[k], cell->rate.swept[k], ratio, blend);
        if (cell->moved.shift != 0 || !tw_row_is_edge(work->row, i))
            cell->face_bed = face_bed(work, i, tw_clamp(cell->moved.shift, -1, 1));
    }
    reconstruct(work);
}

/* Section 3.3: what lies between a face and where it moved to, and so must be handed over. */
static tw_transport project(const parcels *work, int face)
{
    const double shift = work->cell[face].moved.shift;
    const int high = shift > 0 || !work->cell[face].is_present;
    const payload *donor = &work->cell[face - high];
    tw_transport passed = {donor->moved.swept[1 + high], donor->q * shift, 0};
    const tw_quadrature *rule = tw_gauss(2);
    for (int n = 0; n < rule->count; n++) {
        const double place = high - 0.5 + shift * (0.5 + rule->place[n]);
        passed.mass += shift * rule->weight[n] * value_at(donor, H, place);
        passed.momentum += shift * rule->weight[n] * value_at(donor, Q, place);
    }
    return passed;
}

static void start(const parcels *work)
{
    const tw_stencil_row *row = work->row;
    for (int i = work->first; i <= work->end; i++) {
        const bool is_inner = i > work->first && i < work->end - 1;
        work->cell[i] = (payload){.is_present = i < work->end && row->cell[i].z != TW_MISSING_BED,
                                  .has_stencil = row->stage->method->order > 1 && is_inner &&
                                                 tw_row_has_stencil(row, i, 1)};
        if (row->cell[i].z != TW_MISSING_BED || row->cell[i - 1].z != TW_MISSING_BED)
            work->cell[i].face_bed = face_bed(work, i, 0);
    }
    for (int i = work->first; i < work->end; i++)
        if (work->cell[i].is_present)
            find_steady_flow(work, i);
    reconstruct(work);
    for (int face = work->first + 1; face < work->end; face++)
        if (tw_row_is_edge(row, face))
            work->cell[face].edge = tw_row_flux(row, face, at_face(&work->cell[face - 1], 1),
                                                at_face(&work->cell[face], 0));
}

static int lagrange_rule(const tw_stencil_row *row, tw_transport gain[])
{
    const tw_stage *stage = row->stage;
    payload cells[SPAN] = {0};
    const parcels work = {row,
                          tw_gauss(stage->method->order == 3 ? 2 : 1),
                          stage->method->gravity,
                          -MARGIN,
                          row->count + MARGIN,
                          cells + MARGIN};
    const double ratio = stage->dt / stage->grid->axis[TW_X].spacing;
    start(&work);
    for (int index = 0; index < stage->method->order; index++)
        lagrangian_stage(&work, ratio, tw_runge_kutta(stage->method->order, index).blend);

    tw_transport in = project(&work, 0);
    tw_row_report(row, 0, in.mass / ratio);
    for (int i = 0; i < row->count; i++) {
        const tw_transport out = project(&work, i + 1),
                           change = tw_row_gain(in, out, work.cell[i].moved.momentum);
        gain[i] = (tw_transport){change.mass / ratio, change.momentum / ratio, 0};
        tw_row_report(row, i + 1, out.mass / ratio);
        in = out;
    }
    return -1;
}

static tw_sweep sweep_lagrange(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, lagrange_rule, TW_STENCIL_HALO);
}

const tw_scheme tw_lagrange_projection = {
    .info =
        {.name = "lagrange-projection",
         .description = "Lagrange-projection scheme of Morales de Luna, Castro and Chalons (2020)",
         .limits =
             "For smooth beds; not balanced where the flow turns critical; order 3 has no limiter",
         .lowest_order = 1,
         .highest_order = 3,
         .most_dimensions = 1,
         .fluxes = ""},
    .sweep_tile = sweep_lagrange,
    .stages = 1,
    .flux = TW_OWN_SOLVER,
    .cfl = {0.5},
    .bed_points = {1, 1, 2},
    TW_MUST_STAY_WET,
};
