/* Section 4 of Morales de Luna, Castro and Chalons (2020). */
#include "exact/bernoulli.h"
#include "exact/bump.h"
#include "verify/study.h"

static const double G = TW_STANDARD_GRAVITY;

static double spike(double x, double centre, double sharpness)
{
    return exp(-sharpness * (x - centre) * (x - centre));
}

static tw_sample over_hump(double x, double q, double energy, tw_branch branch)
{
    const double bed = 0.5 * spike(x, 0.5, 200);
    return (tw_sample){
        .bed = bed, .depth = tw_bernoulli_depth(energy / G - bed, q, G, branch), .q = {q}};
}

/* The paper prints a bed that is 0.1 higher, but its tables fit this one. */
TW_FORMULA(waves, ((tw_sample){.bed = 0.1 * cos(2 * M_PI * x),
                               .depth = 1.1 + 0.1 * sin(4 * M_PI * x) - 0.1 * cos(2 * M_PI * x)}))
TW_FORMULA(hump, ((tw_sample){.bed = 0.5 * spike(x, 0.5, 200)}))
TW_FORMULA(lake, ((tw_sample){.bed = hump(x, 0).bed, .depth = 1 - hump(x, 0).bed}))
TW_FORMULA(calm_river, over_hump(x, 0.5, 9.935, TW_SUBCRITICAL))
TW_FORMULA(fast_river, over_hump(x, 2, 25, TW_SUPERCRITICAL))
TW_FORMULA(splash, ((tw_sample){.depth = 0.05 * spike(x, 0.3, 1000)}))
TW_FORMULA(early_splash, ((tw_sample){.depth = 0.05 * spike(x, 0.2, 1000)}))
TW_FORMULA(even_stream, ((tw_sample){.bed = tw_bump_bed(x), .depth = 0.33, .q = {0.18}}))
TW_FORMULA(shock, tw_bump_shock(x, G))

/* Beyond both ends lies the undisturbed flow, which is 1 m deep there. */
#define HELD(formula, q, time, count)                                                    \
    {                                                                                    \
        .length = 1, .end = (time), .cells = (count), .initial = (formula), .bed = hump, \
        .west = {TW_FAR_FIELD, q, 1}, .east = {                                          \
            TW_FAR_FIELD,                                                                \
            -(q),                                                                        \
            1                                                                            \
        }                                                                                \
    }

#define NORMS         \
    tw_measure_norms, \
    {                 \
        TW_NORM_NAMES \
    }

#define LP "lagrange-projection"

#define ROW(order, grid, h, q)                        \
    {LP, order, 2 * (grid), TW_WITHIN(0.25, h)},      \
    {                                                 \
        LP, order, 2 * (grid) + 1, TW_WITHIN(0.25, q) \
    }

#define STEADY(order, published)                                     \
    TW_EXPECT({LP, order, TW_H_MAX, TW_ROUND_OFF(1e-12, published)}, \
              {LP, order, TW_Q_MAX, TW_ROUND_OFF(1e-12, published)})

const tw_experiment tw_morales_experiments[] = {
    {{"morales-accuracy", "Tables 1 to 3: smooth periodic flow"},
     &(const tw_ladder){{.length = 1,
                         .end = 0.2,
                         .cells = 25,
                         .initial = waves,
                         .is_averaged = true,
                         .west = {.kind = TW_PERIODIC},
                         .east = {.kind = TW_PERIODIC}},
                        .grids = 5,
                        .points = 3200},
     tw_measure_ladder,
     {TW_L1_NAMES(25), TW_L1_NAMES(50), TW_L1_NAMES(100), TW_L1_NAMES(200), TW_L1_NAMES(400),
      "order in h"},
     TW_EXPECT(
         ROW(1, 0, 1.85e-2, 1.29e-1), ROW(1, 1, 1.34e-2, 8.28e-2), ROW(1, 2, 8.58e-3, 4.70e-2),
         ROW(1, 3, 5.09e-3, 2.51e-2), ROW(1, 4, 2.83e-3, 1.30e-2), ROW(2, 0, 1.07e-2, 4.04e-2),
         ROW(2, 1, 4.14e-3, 1.21e-2), ROW(2, 2, 1.25e-3, 3.25e-3), ROW(2, 3, 3.34e-4, 8.16e-4),
         ROW(2, 4, 8.43e-5, 2.01e-4), ROW(3, 0, 6.94e-3, 1.39e-2), ROW(3, 1, 1.64e-3, 3.75e-3),
         ROW(3, 2, 2.85e-4, 8.80e-4), ROW(3, 3, 4.06e-5, 1.39e-4), ROW(3, 4, 5.85e-6, 2.10e-5),
         {LP, 1, 10, TW_UNBOUNDED(0.85)}, {LP, 2, 10, TW_UNBOUNDED(1.99)},
         {LP, 3, 10, TW_UNBOUNDED(2.80)})},
    {{"morales-lake", "Figure 4: a lake returns to rest after a splash"},
     &(const tw_study){HELD(lake, 0, 3, 400), .added = splash},
     NORMS,
     STEADY(3, 1e-13)},
    {{"morales-shock", "Figures 5 and 6: a standing shock behind the bump"},
     &(const tw_study){{.length = 25,
                        .end = 200,
                        .cells = 200,
                        .initial = even_stream,
                        .west = {TW_AT_DISCHARGE, .discharge = 0.18},
                        .east = {TW_AT_DEPTH, .height = 0.33}},
                       .outcome = shock},
     NORMS,
     TW_EXPECT({LP, 2, TW_JUMP_IN_H(0.002)}, {LP, 2, TW_JUMP_IN_Q(0.0025)})},
    {{"morales-subcritical", "section 4.4: a subcritical flow is kept"},
     &(const tw_study){.problem = HELD(calm_river, 0.5, 1, 100)},
     NORMS,
     STEADY(0, 1e-15)},
    {{"morales-supercritical", "a supercritical flow over the same hump is kept"},
     &(const tw_study){.problem = {.length = 1,
                                   .end = 1,
                                   .cells = 100,
                                   .initial = fast_river,
                                   .bed = hump,
                                   .west = {.kind = TW_OPEN},
                                   .east = {.kind = TW_OPEN}}},
     NORMS,
     STEADY(0, NAN)},
    {{"morales-perturbed", "Figures 7 to 9: the subcritical flow returns after a splash"},
     &(const tw_study){HELD(calm_river, 0.5, 6, 400), .added = early_splash},
     NORMS,
     STEADY(2, NAN)},
    {.info = {NULL, NULL}},
};
