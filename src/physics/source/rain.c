/* Rain, which brings no momentum. It falls inside each stage, so the fluxes and friction can
 * balance it within a step. */
#include "physics/source/source.h"
#include "scheme/row_function.h"

enum { RATE };

/* The running total restarts this often, in seconds, which keeps its rounding small. */
static const double CLOCK_PERIOD = 256;

static double heaviest(const tw_source *rain)
{
    return rain->values[RATE].now.everywhere;
}

/* Rain at the rate R makes waves of the speed sqrt(g R dt), so dt^3 = reach^2 / (g R). */
static double longest_step(const tw_source *rain, double reach, double gravity)
{
    return heaviest(rain) > 0 ? cbrt(reach * reach / (gravity * heaviest(rain))) : INFINITY;
}

static void open_step(tw_source *rain, const tw_source_step *step)
{
    const double discharge = rain->values[RATE].integral;
    rain->is_idle = !(heaviest(rain) > 0);
    rain->constant = fmod(step->time, CLOCK_PERIOD);
    if (discharge > 0)
        tw_budget_book(step->budget, rain->term, discharge * step->dt);
}

/* Rain falls on the ground that is not missing. What falls beside the pool is detained. */
TW_INLINE void add_subgrid_rain(tw_source_row *row, const double *rate, double before, double after)
{
    const tw_stage *stage = row->stage;
    const int width = row->width;
    const float *cover = stage->subgrid->cover + row->first, *wet_share = row->wet_share;
    double *h = stage->to.h + row->first, *detained = stage->to.detained + row->first,
           *fallen = row->rain;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double mean = rate[i] * cover[i];
        fallen[i] = rate[i] * (after - before);
        h[i] += (h[i] + mean * after) - (h[i] + mean * before);
        detained[i] = tw_min(h[i], detained[i] + fallen[i] * tw_max(0.0F, cover[i] - wet_share[i]));
    }
}

/* A step's rain is the difference of two running totals, each rounded as the depth is. So the
 * rounding cancels from step to step, and drizzle on a deep lake is not lost. */
TW_INLINE void add_rain(tw_source_row *row)
{
    const tw_stage *stage = row->stage;
    const int width = row->width;
    _Alignas(64) double buffer[TW_TILE_WIDTH];
    const double *rate =
        tw_parameter_row(&row->source->values[RATE].now, row->first, width, buffer);
    const double *z = stage->bed + row->first;
    const double before = row->source->constant + stage->elapsed, after = before + stage->dt;
    double *h = stage->to.h + row->first, *fallen = row->rain;
    row->has_rain = true;
    if (row->wet_share) {
        add_subgrid_rain(row, rate, before, after);
        return;
    }
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double depth = (h[i] + rate[i] * after) - (h[i] + rate[i] * before);
        fallen[i] = z[i] == TW_MISSING_BED ? 0 : depth;
        h[i] += fallen[i];
    }
}

TW_COMPILE_VERSIONS(add_rain, tw_source_row *)

static const tw_source_law law = {
    .parameters = {[RATE] = {"rain", &tw_rain_quantity, TW_RAIN_PARAMETER,
                             .size = TW_RATE_UNIT_IN_SI, .is_required = true}}};

const tw_source_kind tw_rain = {
    {"rain", "SERIES|FILE", NULL, "uniform (mm/h), or maps in a file, folder or pattern", 0},
    &law,
    .law_count = 1,
    .adds_water = true,
    .is_settable = true,
    .longest_step = longest_step,
    .open_step = open_step,
    .apply_row = TW_VERSIONS(add_rain),
};
