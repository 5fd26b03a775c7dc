#include "exact/converged.h"

#include "base/memory.h"
#include "flux/hll.h"
#include "grid/grid.h"

#include <stdlib.h>

static const double COURANT = 0.9;

typedef struct {
    double h, q;
} conserved;

typedef struct {
    double z;
    conserved start, stage, sum;
    tw_flux flux; /* at the point itself, or through the cell's left face */
} node;

static tw_flow flow_of(conserved state)
{
    return (tw_flow){state.h, state.h > TW_DRY_DEPTH ? state.q / state.h : 0};
}

static conserved moved(conserved state, conserved rate, double dt)
{
    return (conserved){state.h + dt * rate.h, state.q + dt * rate.q};
}

static double step_length(const node *nodes, int count, double g)
{
    double fastest = 0;
    for (int i = 0; i < count; i++) {
        const tw_flow flow = flow_of(nodes[i].start);
        fastest = tw_max(fastest, fabs(flow.u) + sqrt(g * flow.h));
    }
    return COURANT / (count * fastest);
}

/* W_t = -F(W)_x - (0, g h z_x), with derivatives of order 8:
 *
 *     f_x = sum over k = 1 to 4 of weight_k (f_{i+k} - f_{i-k})/dx */
static conserved smooth_rate(const node *nodes, int count, int i, double g)
{
    static const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    conserved rate = {0, 0};
    for (int k = 1; k <= (int)TW_COUNT(weights); k++) {
        const node *ahead = &nodes[(i + k) % count], *behind = &nodes[(i - k + count) % count];
        const double push = ahead->flux.momentum - behind->flux.momentum +
                            g * nodes[i].stage.h * (ahead->z - behind->z);
        rate = moved(rate, (conserved){ahead->flux.mass - behind->flux.mass, push},
                     -weights[k - 1] * count);
    }
    return rate;
}

static void smooth_step(node *nodes, int count, double dt, double g)
{
    static const double share[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, reach[] = {0.5, 0.5, 1, 0};
    for (int i = 0; i < count; i++)
        nodes[i].stage = nodes[i].sum = nodes[i].start;
    for (size_t s = 0; s < TW_COUNT(share); s++) {
        for (int i = 0; i < count; i++)
            nodes[i].flux = tw_exact_flux(flow_of(nodes[i].stage), g);
        for (int i = 0; i < count; i++) {
            const conserved rate = smooth_rate(nodes, count, i, g);
            nodes[i].sum = moved(nodes[i].sum, rate, share[s] * dt);
            nodes[i].stage = moved(nodes[i].start, rate, reach[s] * dt);
        }
    }
    for (int i = 0; i < count; i++)
        nodes[i].start = nodes[i].sum;
}

/* With F the HLL flux, and with the two end cells keeping their state:
 *
 *     W_i <- W_i - dt/dx (F_{i+1/2} - F_{i-1/2} + (0, g h_i (z_{i+1} - z_{i-1})/2)) */
static void plain_step(node *nodes, int count, double dt, double g)
{
    for (int i = 1; i < count; i++)
        nodes[i].flux = tw_hll(flow_of(nodes[i - 1].start), flow_of(nodes[i].start), g);
    for (node *cell = nodes + 1; cell < nodes + count - 1; cell++) {
        const double push = cell[1].flux.momentum - cell->flux.momentum +
                            g * cell->start.h * (cell[1].z - cell[-1].z) / 2;
        cell->start =
            moved(cell->start, (conserved){cell[1].flux.mass - cell->flux.mass, push}, -dt * count);
    }
}

typedef struct {
    void (*step)(node *nodes, int count, double dt, double g);
    double offset; /* of the nodes from x = i/count, in spacings */
} method;

static thalweg_status solve(method how, tw_formula_fn *initial, double end, double g, int count,
                            double depth[], double discharge[], thalweg_error *error)
{
    node *nodes = NULL;
    TW_TRY(TW_ALLOCATE(nodes, (size_t)count, error));
    for (int i = 0; i < count; i++) {
        const tw_sample start = initial((i + how.offset) / count, 0);
        nodes[i] = (node){.z = start.bed, .start = {start.depth, start.q[TW_X]}};
    }
    while (end > 0) {
        const double dt = fmin(end, step_length(nodes, count, g));
        how.step(nodes, count, dt, g);
        end -= dt;
    }
    for (int i = 0; i < count; i++) {
        depth[i] = nodes[i].start.h;
        if (discharge)
            discharge[i] = nodes[i].start.q;
    }
    free(nodes);
    return THALWEG_OK;
}

thalweg_status tw_converged_smooth(tw_formula_fn *initial, double end, double g, int points,
                                   double depth[], double discharge[], thalweg_error *error)
{
    return solve((method){smooth_step, 0}, initial, end, g, points, depth, discharge, error);
}

thalweg_status tw_converged_plain(tw_formula_fn *initial, double end, double g, int cells,
                                  double depth[], thalweg_error *error)
{
    return solve((method){plain_step, 0.5}, initial, end, g, cells, depth, NULL, error);
}
