/* The well-balanced WENO scheme of Noelle, Xing and Shu (2007), whose equation numbers these are,
 * and the one for still water only that they compare with.
 *
 * Their m is q here, b is the bed, and D is a difference from left to right. A head is their E/g:
 *
 *     E = u^2/2 + g (h + b)                                                      (2.1) */
#include "flux/energy.h"
#include "scheme/published/bed.h"
#include "scheme/published/weno5.h"

#include <math.h>

enum { LOW, CENTRE, HIGH, POINTS };

typedef struct {
    double h, q, across; /* the last is the discharge across the row, which only faces need */
    double bed, head;
    bool is_supercritical;
} point;

typedef struct {
    tw_cell_bed bed;
    double head; /* of the steady flow that has the cell's means: (3.15) */
    bool is_supercritical;
    point at[POINTS];
} weno_cell;

typedef struct {
    const tw_stencil_row *row;
    bool balances_flow; /* else still water only */
    double g;
    weno_cell *cell; /* from -2 to count + 1 */
} weno_row;

/* The scheme for still water reconstructs the level in place of the depth. */
static double height(const weno_row *work, int i)
{
    return work->row->cell[i].h + (work->balances_flow ? 0 : work->row->cell[i].z);
}

/* WENO at the low face, centre or high face: WHERE is -1, 0 or 1. At a face it works on the
 * characteristic variables, with u and c from the mean of the two cells:
 *
 *     w1 = ((u + c) h - q)/(2 c),    w2 = (q - (u - c) h)/(2 c)
 *     h = w1 + w2,                   q = (u - c) w1 + (u + c) w2 */
static point reconstruct_point(const weno_row *work, int i, int where, double bed)
{
    const tw_stencil_cell *here = &work->row->cell[i], *next = here + where;
    const double u = (here->q + next->q) / (here->h + next->h),
                 c = sqrt(work->g * (here->h + next->h) / 2);
    double first[TW_WENO_STENCIL], second[TW_WENO_STENCIL], across[TW_WENO_STENCIL];
    for (int k = 0; k < TW_WENO_STENCIL; k++) {
        const double h = height(work, i + k - 2) - height(work, i), q = here[k - 2].q - here->q;
        first[k] = where == 0 ? h : ((u + c) * h - q) / (2 * c);
        second[k] = where == 0 ? q : (q - (u - c) * h) / (2 * c);
        across[k] = here[k - 2].h * here[k - 2].v;
    }
    const bool has_across = where != 0 && work->row->stage->grid->dimensions == 2;
    const double a = tw_weno5(first, where), b = tw_weno5(second, where);
    return (point){.h =
                       height(work, i) + (where == 0 ? a : a + b) - (work->balances_flow ? 0 : bed),
                   .q = here->q + (where == 0 ? b : (u - c) * a + (u + c) * b),
                   .across = has_across ? tw_weno5(across, where) : 0,
                   .bed = bed};
}

/* Whether supercritical flow meets subcritical across a face, as it does in a standing shock. */
static bool is_jump(const weno_row *work, int face)
{
    const bool left = work->cell[face - 1].is_supercritical,
               right = work->cell[face].is_supercritical;
    const double q = work->row->cell[face - 1].q + work->row->cell[face].q;
    return left != right && (q > 0) == left;
}

/* The equilibrium limiter. It draws a point's value w towards its cell's reference value w_i, and
 * all the way if the neighbours have the same, as on a steady flow:
 *
 *     lim(w) = w_i + lambda (w - w_i)                                            (3.16)
 *     lambda = min(1, ((w_{i-1} - w_i)^2 + (w_{i+1} - w_i)^2)/(2 (w - w_i)^2))   (3.17)
 *
 * It is arranged to avoid 0/0. Beside a jump only the other neighbour counts: (4.5). */
static double limit(const weno_row *work, int i, double value, double before, double here,
                    double after)
{
    const double back = (before - here) * (before - here), forth = (after - here) * (after - here);
    const double spread = is_jump(work, i + 1) ? back
                          : is_jump(work, i)   ? forth
                                               : (back + forth) / 2;
    const double offset = value - here;
    return spread < offset * offset ? here + spread / offset : value;
}

/* (3.18): limits the equilibrium variables V = (m, E). The point keeps the branch, subcritical or
 * supercritical, of its unlimited values. */
static void limit_point(const weno_row *work, int i, point *at)
{
    const tw_stencil_cell *mean = &work->row->cell[i];
    const weno_cell *cell = &work->cell[i];
    const double head = at->bed + at->h + at->q * at->q / (2 * work->g * at->h * at->h);
    at->is_supercritical = at->q * at->q > work->g * at->h * at->h * at->h;
    at->q = limit(work, i, at->q, mean[-1].q, mean->q, mean[1].q);
    at->head = limit(work, i, head, cell[-1].head, cell->head, cell[1].head);
}

/* The cell's faces and centre. The depth of each comes from its limited V and its bed:
 *
 *     U~ = U(V~, b, branch)                                                      (3.21)
 *
 * Without a whole stencil, or if WENO gives no water, a point takes the cell's steady flow. */
static void reconstruct(const weno_row *work, int i)
{
    const tw_stencil_cell *mean = &work->row->cell[i];
    weno_cell *cell = &work->cell[i];
    const double beds[POINTS] = {cell->bed.low, cell->bed.gauss[1], cell->bed.high};
    for (int k = LOW; k < POINTS; k++) {
        point *at = &cell->at[k];
        *at = tw_row_has_stencil(work->row, i, 2) ? reconstruct_point(work, i, k - CENTRE, beds[k])
                                                  : (point){0};
        if (at->h <= 0)
            *at = (point){fmax(TW_DRY_DEPTH, mean->h + (mean->z - beds[k])),
                          mean->q,
                          mean->h * mean->v,
                          beds[k],
                          cell->head,
                          cell->is_supercritical};
        else if (work->balances_flow)
            limit_point(work, i, at);
        if (work->balances_flow)
            at->h = fmax(TW_DRY_DEPTH, tw_depth_of_flow(at->q, work->g, at->head - at->bed,
                                                        at->is_supercritical));
    }
}

/* The source between two points of a cell, with hm their mean depth:
 *
 *     s     = -g hm Db + beta Q(alpha/beta)                                      (3.44), (3.63)
 *     alpha = Dh (Du)^2/4                                                        (3.64)
 *     beta  = m^2/(4 h_l^2 h_r^2) (2 t^2/(h0 + 2 t) relief)^(3/2)                (3.65)
 *
 * Q is odd: y up to 1, (6 y - 1 - y^2)/4 up to 3, and then 2. The term alpha makes s exact on a
 * steady flow, and beta is the most that it can be there, so it stays small at a shock.
 *
 * h0 is the critical depth. The relief is |Db|, or 2 (|b_l - b0| + |b_r - b0|) if h0 lies between
 * the two depths, with b0 the crest. Taking t = max(h_l, h_r, h0) simplifies the constants (3.60)
 * and (3.62), and saves solving for a depth. */
static double inner_source(const weno_row *work, const point *a, const point *b, double crest)
{
    const double db = b->bed - a->bed, plain = -work->g * (a->h + b->h) / 2 * db;
    if (!work->balances_flow)
        return plain;
    const double du = b->q / b->h - a->q / a->h, q = (a->q + b->q) / 2;
    const double alpha = (b->h - a->h) * du * du / 4;
    const double scale = q * q / (4 * a->h * a->h * b->h * b->h);
    /* Between subcritical points h0 < t, and that bounds beta from below without a cube root. */
    const double shallowest = tw_min(a->h, b->h), least = 2 * tw_max(a->h, b->h) / 3 * fabs(db);
    if (q * q < work->g * shallowest * shallowest * shallowest &&
        fabs(alpha) <= scale * least * sqrt(least))
        return plain + alpha;
    const double critical = cbrt(q * q / work->g), deepest = fmax(fmax(a->h, b->h), critical);
    const double relief = (a->h - critical) * (b->h - critical) > 0
                              ? fabs(db)
                              : 2 * ((crest - a->bed) + (crest - b->bed));
    const double reach = 2 * deepest * deepest / (critical + 2 * deepest) * relief;
    const double beta = scale * reach * sqrt(reach);
    if (beta == 0)
        return plain;
    const double y = fmin(fabs(alpha) / beta, 3);
    return plain + (y <= 1 ? alpha : copysign(beta * (6 * y - 1 - y * y) / 4, alpha));
}

/* Richardson extrapolation to fourth order, from the source S1 over the whole cell, (3.76), and the
 * sum S2 over its two halves, (3.77):
 *
 *     (4 S2 - S1)/3                                                              (3.73) */
static double cell_source(const weno_row *work, const weno_cell *cell)
{
    const point *at = cell->at;
    const double crest = cell->bed.crest;
    const double halves = inner_source(work, &at[LOW], &at[CENTRE], crest) +
                          inner_source(work, &at[CENTRE], &at[HIGH], crest);
    return (4 * halves - inner_source(work, &at[LOW], &at[HIGH], crest)) / 3;
}

/* Moves a point along its steady flow, onto the lower of a face's two beds:
 *
 *     U_hat = U(V~, min(b_l, b_r), branch)                                       (3.26), (3.27)
 *
 * The scheme for still water instead keeps the level, on the higher bed. Sets *LAYER to the
 * momentum of f(U_hat) - f(U~), which is this side's part of the source (3.33). */
static tw_face_state merge(const weno_row *work, const point *at, double other_bed, double *layer)
{
    const double g = work->g;
    tw_face_state state = {.h = at->h, .u = at->q / at->h, .v = at->across / at->h, .bed = at->bed};
    *layer = 0;
    if (work->balances_flow && other_bed < at->bed) {
        state.h = fmax(TW_DRY_DEPTH,
                       tw_depth_of_flow(at->q, g, at->head - other_bed, at->is_supercritical));
        *layer = at->q * (at->q / state.h - state.u);
        state.u = at->q / state.h;
    } else if (!work->balances_flow && other_bed > at->bed) {
        state.h = fmax(0, at->h - (other_bed - at->bed));
    }
    *layer += tw_pressure(state.h, g) - tw_pressure(at->h, g);
    return state;
}

/* Finds the cell's bed, and its reference head E from the Gauss points k:
 *
 *     mean h = sum of weight_k h(m, E, b_k, branch)                              (3.15) */
static void describe(const weno_row *work, int i)
{
    const tw_stencil_cell *mean = &work->row->cell[i];
    weno_cell *cell = &work->cell[i];
    *cell = (weno_cell){.at = {{.h = 1}, {.h = 1}, {.h = 1}}}; /* harmless if it is missing */
    if (mean->z == TW_MISSING_BED)
        return;
    cell->bed = tw_cell_bed_of(work->row, i);
    if (!work->balances_flow)
        return;
    const tw_energy_curve curve = tw_energy_curve_of(mean->q, work->g);
    cell->is_supercritical = mean->h < curve.critical;
    cell->head = tw_head_of_mean(curve, mean->h, tw_gauss(3), cell->bed.gauss, cell->bed.crest);
}

/* With F the flux between the two states U_hat at a face:
 *
 *     dx dU/dt = F_west - F_east + s                                             (3.74)
 *     s = (4 S2 - S1)/3 + (f(U_hat) - f(U~))_east - (f(U_hat) - f(U~))_west      (3.75)
 *
 * The four terms in f have the signs of (3.33); (3.75) prints the opposite ones. */
static int sweep(const tw_stencil_row *row, bool balances_flow, tw_transport gain[])
{
    weno_cell cells[TW_LONGEST_ROW + 4] = {0};
    const weno_row work = {row, balances_flow, row->stage->method->gravity, cells + 2};
    for (int i = -2; i < row->count + 2; i++)
        describe(&work, i);
    for (int i = -1; i <= row->count; i++)
        if (row->cell[i].z != TW_MISSING_BED)
            reconstruct(&work, i);

    tw_transport in = {0, 0, 0};
    for (int face = 0; face <= row->count; face++) {
        const point *left = &work.cell[face - 1].at[HIGH], *right = &work.cell[face].at[LOW];
        const bool is_edge = tw_row_is_edge(row, face);
        double left_layer = 0, right_layer = 0;
        const tw_face_state left_state =
            merge(&work, left, is_edge ? left->bed : right->bed, &left_layer);
        const tw_face_state right_state =
            merge(&work, right, is_edge ? right->bed : left->bed, &right_layer);
        const tw_transport out = tw_row_flux(row, face, left_state, right_state);
        tw_row_report(row, face, out.mass);
        if (face > 0)
            gain[face - 1] =
                tw_row_gain(in, out, cell_source(&work, &work.cell[face - 1]) + left_layer);
        in = out;
        in.momentum -= right_layer;
    }
    return -1;
}

static int weno_rule(const tw_stencil_row *row, tw_transport gain[])
{
    return sweep(row, true, gain);
}

static int weno_lake_rule(const tw_stencil_row *row, tw_transport gain[])
{
    return sweep(row, false, gain);
}

static tw_sweep sweep_weno(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, weno_rule, 4);
}

const tw_scheme tw_weno = {
    .info = {.name = "weno",
             .description = "WENO for moving water, by Noelle, Xing and Shu (2007)",
             .limits =
                 "The bed term is of order 4 and time stepping of order 3; second order in 2D",
             .lowest_order = 5,
             .highest_order = 5,
             .most_dimensions = 2,
             .fluxes = "lax-friedrichs " TW_LOCAL_FLUX_NAMES},
    .sweep_tile = sweep_weno,
    .stages = 3,
    .flux = TW_LAX_FRIEDRICHS,
    .cfl = {0.6, 0.6},
    .bed_points = {3},
    TW_MUST_STAY_WET,
};

static tw_sweep sweep_weno_lake(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, weno_lake_rule, 4);
}

const tw_scheme tw_weno_lake = {
    .info = {.name = "weno-lake",
             .description = "The same WENO, balanced for still water only",
             .limits = "For comparison; its orders are those of weno",
             .lowest_order = 5,
             .highest_order = 5,
             .most_dimensions = 2,
             .fluxes = "lax-friedrichs " TW_LOCAL_FLUX_NAMES},
    .sweep_tile = sweep_weno_lake,
    .stages = 3,
    .flux = TW_LAX_FRIEDRICHS,
    .cfl = {0.6, 0.6},
    .bed_points = {3},
    TW_MUST_STAY_WET,
};
