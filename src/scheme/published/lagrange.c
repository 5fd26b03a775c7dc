/* The Lagrange-projection scheme of Morales de Luna, Castro and Chalons (2020), in 1D. Equation and
 * section numbers are theirs.
 *
 * For a whole step the faces move with the water, from x to x* = x + s, and the cells keep their
 * mass. The result is then projected back onto the grid. The water in cell i is
 *
 *     U_i(x) = U^e_i(x) + P_i(x),    U = (h, q)                                  (3.5)
 *
 * U^e is a steady flow, fixed at the start of the step, and the fluctuation P is a polynomial. On a
 * steady flow P = 0, so the flow is kept. Below, [X] is X at a cell's moved high face less X at its
 * moved low face, and p = g h^2/2. Lengths are in cell widths, so t stands for time over dx. */
#include "flux/energy.h"
#include "scheme/published/bed.h"
#include "scheme/runge_kutta.h"

#include <math.h>

enum { H, Q };

/* The three outermost cells of the halo serve only to rebuild the bed. The next ones lack
 * neighbours, so their values are wrong. That error spreads inwards by two cells in each stage and
 * in the projection, and so stops short of the tile. */
enum { MARGIN = TW_STENCIL_HALO - 3, SPAN = TW_LONGEST_ROW + 2 * MARGIN + 1 };

/* What changes in the Lagrangian step, for a cell and its low face. It starts from zero. */
typedef struct {
    double shift;    /* s, of the face */
    double momentum; /* L q less its value at the start */
    double swept[4]; /* I: the integral of this cell's h^e from x to x*, at faces i - 1 to i + 2 */
} motion;

typedef struct {
    double mean, slope,
        bend; /* P = mean + slope y + bend (y^2 - L^2/12), with y from the moved centre */
} polynomial;

typedef struct {
    bool is_present, has_stencil;
    /* The steady flow U^e. Where there is none, its depth and discharge are zero. */
    bool is_steady, is_supercritical;
    tw_energy_curve curve;
    double head, q;
    double excess[3]; /* the depth of D_k, for cells i - 1 to i + 1; see find_steady_flow() */

    double centre, width; /* of the moved cell; the width is L */
    polynomial rest[2];   /* P, for h and q */
    double face_bed;      /* under the moved low face */
    tw_transport edge; /* the flux there, if that face is a wall or a side, which does not move */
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

/* h^e over a given bed: the root, on the cell's branch, of
 *
 *     q^2/(2 g h^2) + h + z = head                                               (3.1) */
static double steady_depth(const payload *cell, double bed)
{
    return cell->is_steady ? tw_depth_at(cell->curve, cell->head - bed, cell->is_supercritical) : 0;
}

/* Finds the steady flow that has the cell's means, and how far the cells k of the stencil are from
 * it. Means are by quadrature.
 *
 *     mean of U^e_i over cell i = U_i                                            (3.3)
 *     D_k = U_k - mean of U^e_i over cell k                                      section 3.1
 *
 * If its head is too low to pass the highest bed in the stencil, U^e = 0 and P holds all the
 * water. */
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

/* P from its means over three moved cells. Order 2 is a line with van Leer's slope, where section
 * 3.1 suggests minmod. Order 3 is the unlimited parabola that has all three means:
 *
 *     mean_k - mean_i = slope y_k + bend (y_k^2 + (L_k^2 - L_i^2)/12),    k = i - 1, i + 1
 *
 * with y_k the distance from the centre of cell i to that of cell k. */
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

/* Fits P_i to the means of U - U^e_i over the moved cells k. A moved cell keeps its water, but now
 * covers [I] more of the steady flow:
 *
 *     depth: (D_k - [I])/L_k,    discharge: (L q)_k/L_k - q^e_i */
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

/* Moves the cells to their faces, and fits P in each:
 *
 *     L = [x*] = 1 + [s]                                                         (2.4) */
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

/* U^e + P of (3.5), at a cell's moved low or high face. */
static tw_face_state at_face(const payload *cell, int high)
{
    const double place = high - 0.5 + cell[high].moved.shift, bed = cell[high].face_bed;
    if (!cell->is_present)
        return (tw_face_state){.bed = bed};
    const double h = fmax(TW_DRY_DEPTH, steady_depth(cell, bed) + value_at(cell, H, place));
    return (tw_face_state){.h = h, .u = (cell->q + value_at(cell, Q, place)) / h, .bed = bed};
}

/* The acoustic Riemann solver of section 2.1.1, which gives the face's speed and pressure:
 *
 *     u*  = (u_l + u_r)/2 - (p_r - p_l)/(2 a)
 *     pi* = (p_l + p_r)/2 - a (u_r - u_l)/2,    a = max(h sqrt(g h)) over the two sides
 *
 * The face moves by ds/dt = u*, which is (2.5). */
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

/* The fluctuation's part of the source, over g. Section 3.2 applies a quadrature to P^h z_x. Here
 * it is first integrated by parts over the moved cell, so that no slope of the bed is needed:
 *
 *     integral of P^h z_x = [P^h (z - z_low)] - integral of P^h_x (z - z_low) */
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

/* The Lagrangian step (3.6). As in section 3.2, the steady flow's part of the source is the change
 * in its own momentum flux:
 *
 *     d(L q)/dt = -[pi*] + [(q^e)^2/h^e + p(h^e)] - g (integral of P^h z_x)
 *     dI/dt     = u* h^e(x*)
 *
 * The second is not in the paper. Advancing I by the same method as s makes the balance exact. */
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

/* A stage of runge_kutta.h, for a value that starts the step at zero. */
static void advance(double *value, double rate, double ratio, double blend)
{
    *value = blend * (*value + ratio * rate);
}

/* One Runge-Kutta stage of s, L q and I. RATIO is dt/dx. Section 2.3 projects in every stage, which
 * would be first order in time, so here there is one projection after the last. */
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

/* The projection of section 3.3. The water between a face x and its moved place x* changes cells.
 * It comes from the upwind cell, whose U^e and P give
 *
 *     G = (I, q^e s) + integral of P from x to x*
 *
 * This takes the place of the integrals in (3.11). Both cells use the one G, so mass is kept. */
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

/* Sets up the cells before they move. The flux at a wall or a side is held for the whole step. */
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

/* A whole time step: the Lagrangian stages, and then the projection
 *
 *     h <- h - [G^h],    q <- L q - [G^q] */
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
