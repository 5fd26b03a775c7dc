/* Rain, infiltration and evaporation. The first two act inside each stage, so a steady state does
 * not depend on the step, and rain that the soil can take never runs off. */
#ifndef TW_SCHEME_STABLE_SOIL_H
#define TW_SCHEME_STABLE_SOIL_H

#include "scheme/stable/rows.h"
#include "scheme/stage.h"

#include <math.h>

/* Of the curve-number method, in metres: the retention is this times 100/CN - 1. */
#define TEN_INCHES 0.254

/* A step's rain is the difference of two running totals, each rounded as the depth is. So the
 * rounding cancels from step to step, and drizzle on a deep lake is not lost. */
static inline void add_rain(const tw_stage *stage, ptrdiff_t first, int width, double *fallen)
{
    _Alignas(64) double buffer[ROW];
    const double *rate = tw_parameter_row(&stage->rain, first, width, buffer),
                 *z = stage->bed + first;
    const double before = stage->rain_clock, after = before + stage->dt;
    double *h = stage->to.h + first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double depth = (h[i] + rate[i] * after) - (h[i] + rate[i] * before);
        fallen[i] = z[i] == TW_MISSING_BED ? 0 : depth;
        h[i] += fallen[i];
    }
}

/* Under ponding, dF - S ln(1 + dF/(F + S)) = K dt. With 2x/(2 + x) for ln(1 + x), that is a
 * quadratic in dF (Li, Stevens and Simons 1976). */
TW_INLINE double green_ampt(double soaked, double k_dt, double storage_suction)
{
    const double b = soaked - 0.5 * k_dt;
    return sqrt(b * b + 2 * k_dt * (storage_suction + soaked)) - b;
}

/* The rate falls with what has soaked in above the final rate, and not with time, so it waits for
 * the water (Akan 1992). x / (1 - exp(-x)) is taken as 1 + x/2 + x^2/12. */
TW_INLINE double horton(double excess, double first_rate, double final_rate, double decay,
                        double dt)
{
    const double x = decay * dt, spare_rate = tw_max(0, first_rate - final_rate - decay * excess);
    return dt * (final_rate + spare_rate / (1 + x * (0.5 + x * (1.0 / 12))));
}

/* Of the rain P past the initial abstraction, S P / (S + P) soaks in. So the room that is left,
 * D = S^2 / (S + P), takes D^2 r / (S^2 + D r) of further rain r. */
TW_INLINE double curve_number(double soaked, double rain, double number, double ratio)
{
    const double retention = TEN_INCHES * (100 / tw_max(number, 1) - 1);
    const double unabstracted = ratio * retention - soaked;
    const double abstracted = tw_clamp(unabstracted, 0, rain), rest = rain - abstracted;
    const double room = retention + tw_min(0, unabstracted);
    return abstracted + room * room * rest / tw_max(retention * retention + room * rest, TW_TINY);
}

/* The most that each cell's soil takes in this step. */
static inline void find_capacities(const tw_stage *stage, ptrdiff_t first, int width,
                                   const double *fallen, double *capacity)
{
    const tw_soil *soil = stage->soil;
    _Alignas(64) double buffers[TW_MOST_SOIL_PARAMETERS][ROW];
    const double *a = tw_parameter_row(&soil->parameter[0], first, width, buffers[0]);
    const double *b = tw_parameter_row(&soil->parameter[1], first, width, buffers[1]);
    const double *c = tw_parameter_row(&soil->parameter[2], first, width, buffers[2]);
    const double *soaked = (soil->excess ? soil->excess : soil->soaked) + first, dt = stage->dt;
    if (soil->law == TW_GREEN_AMPT) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = green_ampt(soaked[i], a[i] * dt, b[i] * c[i]);
    } else if (soil->law == TW_HORTON) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = horton(soaked[i], a[i], b[i], c[i], dt);
    } else if (soil->law == TW_CURVE_NUMBER) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = curve_number(soaked[i], fallen[i], a[i], b[i]);
    } else {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = a[i] * dt;
    }
}

/* Returns the depth that the cell has lost. What stays keeps its velocity, and a negative depth is
 * left for the time loop to find. */
TW_INLINE double lose_water(const tw_state *row, double most, int i)
{
    const double h = row->h[i], left = h - tw_min(most, tw_max(h, 0));
    const double share = left / tw_max(h, TW_DRY_DEPTH), kept = left > TW_DRY_DEPTH ? share : 0;
    row->h[i] = left;
    row->q[TW_X][i] *= kept;
    row->q[TW_Y][i] *= kept;
    return h - left;
}

static inline void infiltrate(const tw_stage *stage, ptrdiff_t first, int width,
                              const double *fallen)
{
    _Alignas(64) double capacity[ROW];
    find_capacities(stage, first, width, fallen, capacity);
    const tw_state row = tw_state_from(&stage->to, first);
    const double share = stage->share, earlier = stage->is_first ? 0 : 1;
    double *taken = stage->soil->taken + first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        taken[i] = (earlier > 0 ? taken[i] : 0) + share * lose_water(&row, capacity[i], i);
}

static inline void rain_and_infiltrate(const tw_stage *stage, ptrdiff_t first, int width)
{
    static const double no_rain[ROW];
    _Alignas(64) double fallen[ROW];
    const bool rains = stage->rain.field || stage->rain.everywhere > 0;
    if (rains)
        add_rain(stage, first, width, fallen);
    if (stage->soil->law != TW_IMPERVIOUS)
        infiltrate(stage, first, width, rains ? fallen : no_rain);
}

/* Leaves nothing taken, since a later step may pass over these cells in its first stage. */
static inline void commit_soil(const tw_soil *soil, ptrdiff_t first, int width, double dt,
                               double *sums)
{
    double *taken = soil->taken + first, *soaked = soil->soaked + first;
    if (soil->excess) {
        _Alignas(64) double buffer[ROW];
        const double *final_rate = tw_parameter_row(&soil->parameter[1], first, width, buffer);
        double *excess = soil->excess + first;
#pragma omp simd
        for (int i = 0; i < width; i++)
            excess[i] += tw_max(0, taken[i] - final_rate[i] * dt);
    }
#pragma omp simd
    for (int i = 0; i < width; i++) {
        soaked[i] += taken[i];
        sums[i] += taken[i];
        taken[i] = 0;
    }
}

/* Each column has a sum of its own, so that the order does not depend on the width of a vector. */
static inline tw_losses settle_tile_losses(const tw_grid *grid, const tw_tile *tile,
                                           const tw_state *state, const tw_soil *soil, double dt,
                                           double evaporation)
{
    _Alignas(64) double soaked[ROW] = {0}, evaporated[ROW] = {0};
    const int width = tile->width;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        const ptrdiff_t first = tw_cell(grid, tile->i, j);
        const tw_state row = tw_state_from(state, first);
        if (soil->law != TW_IMPERVIOUS)
            commit_soil(soil, first, width, dt, soaked);
        if (evaporation > 0) {
#pragma omp simd
            for (int i = 0; i < width; i++)
                evaporated[i] += lose_water(&row, evaporation * dt, i);
        }
    }
    tw_losses losses = {0, 0};
    for (int i = 0; i < width; i++) {
        losses.soaked += soaked[i] * tw_cell_area(grid, tile->i + i);
        losses.evaporated += evaporated[i] * tw_cell_area(grid, tile->i + i);
    }
    return losses;
}

#endif
