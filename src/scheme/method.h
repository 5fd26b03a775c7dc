/* The numerical method of a model, with the constants of its equations. */
#ifndef TW_SCHEME_METHOD_H
#define TW_SCHEME_METHOD_H

#include "flux/choice.h"
#include "flux/pressure.h"
#include "grid/sample.h"
#include "scheme/dispatch.h"
#include "scheme/side_rule.h"

#include <stdint.h>

/* See scheme/stable/row/precision.h. */
typedef enum {
    TW_DOUBLE_PRECISION,
    TW_SINGLE_PRECISION,
    TW_FULL_PRECISION,
    TW_PRECISIONS
} tw_precision;

typedef struct {
    const struct tw_scheme *scheme;
    const struct tw_equations *equations;
    int order;
    tw_flux_id flux;
    tw_simd simd;
    int precision;            /* a tw_precision, for a scheme that has several */
    double cfl;               /* 0 for the scheme's own */
    bool has_local_steps;     /* for hdr-stable at order 1, without periodic sides */
    double detector_constant; /* of hdr */
    double cutoff;            /* of godunov-cutoff */
    double gravity;
    tw_friction_law friction;
    tw_pressure_law law;      /* zeros for that of shallow water */
    double voltage;           /* for equations with a potential: its value at the east end */
    tw_formula_fn *exact_bed; /* for schemes that look inside cells; NULL to rebuild it */
    double arrival_depth;
    bool has_permanent_water;     /* which is left out of the maps of the flood */
    uint64_t maps;                /* the tw_map_set that is asked for */
    bool rounds_maps;             /* they will be stored as floats, and so may be kept as floats */
    tw_side_rule sides[TW_SIDES]; /* periodic sides come in pairs */
    bool ignores_breakdown;       /* see tw_sweep */
} tw_method;

/* Only HLL has a form whose rounding vanishes in a steady flow, so other fluxes take no floats
 * unless they are asked to. */
static inline tw_precision tw_method_precision(const tw_method *method)
{
    const bool needs_full = method->precision == TW_DOUBLE_PRECISION && method->flux != TW_HLL;
    return needs_full ? TW_FULL_PRECISION : (tw_precision)method->precision;
}

static inline tw_pressure_law tw_method_law(const tw_method *method)
{
    return method->law.kappa > 0 ? method->law : (tw_pressure_law){method->gravity / 2, 2};
}

#endif
