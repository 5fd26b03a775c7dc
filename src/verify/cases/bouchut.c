/* Section 6 of Bouchut and Morales de Luna (2010). It has pictures only, so the bounds put its
 * words into figures, or rest on exact solutions. */
#include "exact/bernoulli.h"
#include "exact/bump.h"
#include "exact/diode.h"
#include "scheme/subsonic/fluids.h"
#include "verify/study.h"

static tw_sample over_step(double x, double upper_depth, tw_branch branch)
{
    const double q = 5 * upper_depth, g = TW_STANDARD_GRAVITY, step = 10;
    if (x <= 50)
        return (tw_sample){.bed = step, .depth = upper_depth, .q = {q}};
    return (tw_sample){
        .depth = tw_bernoulli_depth(tw_specific_energy(upper_depth, q, g) + step, q, g, branch),
        .q = {q}};
}

TW_FORMULA(subsonic_step, over_step(x, 3, TW_SUBCRITICAL))
TW_FORMULA(supersonic_step, over_step(x, 2, TW_SUPERCRITICAL))
TW_FORMULA(even_stream, ((tw_sample){.bed = tw_bump_bed(x), .depth = 0.33, .q = {0.18}}))
TW_FORMULA(settled_shock, tw_bump_shock(x, TW_STANDARD_GRAVITY))

static thalweg_status measure_outflow(tw_trial *trial, const void *setup, double figures[],
                                      thalweg_error *error)
{
    const tw_problem *problem = setup;
    TW_TRY(tw_trial_run(trial, problem, problem->cells, error));
    figures[0] = tw_model_get(&trial->model, problem->cells - 1, 0).depth;
    figures[1] = *tw_trial_reference(trial, problem->cells - 1);
    return THALWEG_OK;
}

enum { DIODE_CELLS = 100 };
enum { LEAST_Q, MOST_Q, LEAST_PSI, MOST_PSI, LEAST_DENSITY, MOST_MACH, PSI_SPREAD, OVER_EXACT };

typedef struct {
    double discharge, end;
} diode_run;

static void survey_diode(const tw_model *model, double figures[])
{
    const tw_pressure_law law = model->method.law;
    for (int i = 0; i < DIODE_CELLS;
         i++) { /* the figures start as NaN, which fmin and fmax ignore */
        const tw_sample cell = tw_model_get(model, i, 0);
        const double u = cell.q[TW_X] / cell.depth;
        const double psi =
            u * u / 2 + tw_enthalpy(law, cell.depth) + model->method.gravity * cell.bed;
        figures[LEAST_Q] = fmin(figures[LEAST_Q], cell.q[TW_X]);
        figures[MOST_Q] = fmax(figures[MOST_Q], cell.q[TW_X]);
        figures[LEAST_PSI] = fmin(figures[LEAST_PSI], psi);
        figures[MOST_PSI] = fmax(figures[MOST_PSI], psi);
        figures[LEAST_DENSITY] = fmin(figures[LEAST_DENSITY], cell.depth);
        figures[MOST_MACH] = fmax(figures[MOST_MACH], u / sqrt(tw_sound_squared(law, cell.depth)));
    }
}

static thalweg_status measure_diode(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const diode_run *run = setup;
    const tw_grid grid = tw_grid_1d(DIODE_CELLS, TW_DIODE_LENGTH / DIODE_CELLS);
    tw_method method = trial->method;
    method.law = TW_DIODE_LAW;
    method.equations = tw_equations_of(true, true);
    method.voltage = TW_DIODE_VOLTAGE;
    method.sides[TW_WEST] = (tw_side_rule){TW_AT_DISCHARGE, .discharge = run->discharge};
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_DEPTH, .height = tw_diode_doping(TW_DIODE_LENGTH)};
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    for (int i = 0; i < DIODE_CELLS; i++) {
        const double doping = tw_diode_doping(tw_trial_x(trial, i));
        tw_model_put(&trial->model, i, 0, (tw_sample){.depth = doping});
        ((double *)tw_fields_find(&trial->model.fields, "doping"))[tw_cell(&grid, i, 0)] = doping;
    }
    TW_TRY(tw_trial_begin(trial, error));
    TW_TRY(tw_trial_advance(trial, run->end, error));
    survey_diode(&trial->model, figures);
    figures[PSI_SPREAD] = figures[MOST_PSI] / figures[LEAST_PSI] - 1;
    return THALWEG_OK;
}

static thalweg_status measure_subsonic_diode(tw_trial *trial, const void *setup, double figures[],
                                             thalweg_error *error)
{
    const diode_run *run = setup;
    TW_TRY(measure_diode(trial, run, figures, error));
    figures[OVER_EXACT] = figures[LEAST_DENSITY] / tw_diode_least_density(run->discharge);
    return THALWEG_OK;
}

/* Psi is greatest before the shock, which starts from the least density. */
static thalweg_status measure_shocked_diode(tw_trial *trial, const void *setup, double figures[],
                                            thalweg_error *error)
{
    const diode_run *run = setup;
    TW_TRY(measure_diode(trial, run, figures, error));
    figures[OVER_EXACT] = (figures[MOST_PSI] - tw_diode_outlet_psi(run->discharge)) /
                          tw_diode_shock_loss(run->discharge, figures[LEAST_DENSITY]);
    return THALWEG_OK;
}

#define STEP(formula, time)                                               \
    {                                                                     \
        .length = 100, .end = (time), .cells = 200, .initial = (formula), \
        .west = {.kind = TW_OPEN}, .east = {.kind = TW_OPEN}, .cfl = 1    \
    }

#define NEAR(share, figure) TW_BETWEEN((1 - (share)) * (figure), (1 + (share)) * (figure), NAN)

#define DIODE_NAMES                                                                      \
    "least momentum", "greatest momentum", "least psi", "greatest psi", "least density", \
        "greatest Mach number", "relative spread of psi"

/* At q0 = 10, q is constant to a share Q_SHARE and psi to PSI_SHARE. The outlet sets psi to
 * q0^2 / (2 rho^2) + w(rho) + V = 16.4388. It is of first order, which costs 0.14% of psi, and ten
 * times that of the density, since w goes as rho^0.1. */
#define SUBSONIC_DIODE(order, q_share, psi_share)                              \
    measure_subsonic_diode, {DIODE_NAMES, "least density over exact"},         \
        TW_EXPECT({"subsonic", order, LEAST_Q, NEAR(q_share, 10)},             \
                  {"subsonic", order, MOST_Q, NEAR(q_share, 10)},              \
                  {"subsonic", order, LEAST_PSI, NEAR(0.002, 16.4388)},        \
                  {"subsonic", order, PSI_SPREAD, TW_AT_MOST(psi_share, NAN)}, \
                  {"subsonic", order, OVER_EXACT, NEAR(0.02, 1)})

const tw_experiment tw_bouchut_experiments[] = {
    {{"bouchut-subsonic", "Figures 2 and 3: subsonic flow down a step of 10 m"},
     &(const tw_study){.problem = STEP(subsonic_step, 5)},
     tw_measure_norms,
     {TW_NORM_NAMES},
     TW_EXPECT({"subsonic", 1, TW_H_MAX, TW_ROUND_OFF(1e-12, NAN)},
               {"subsonic", 1, TW_Q_MAX, TW_ROUND_OFF(1e-12, NAN)},
               {"hsr", 1, TW_H_MAX, TW_AT_LEAST(1, NAN)})},
    /* The exact depth is 0.635. hsr feels nothing of so high a step, and so keeps the flux of
     * momentum: h = q^2 / (q u + g h^2 / 2), with h = 2 and u = 5 above the step. */
    {{"bouchut-supersonic", "Figures 4 to 7: supersonic flow down the step"},
     &(const tw_problem)STEP(supersonic_step, 25),
     measure_outflow,
     {"depth at the outlet", "the same, exact"},
     TW_EXPECT({"subsonic", 1, 0, NEAR(0.15, 0.635)},
               {"hsr", 1, 0, NEAR(1e-3, 100 / (50 + 2 * TW_STANDARD_GRAVITY))})},
    {{"bouchut-shock", "Figures 8 and 9: a standing shock behind the bump"},
     &(const tw_study){{.length = 25,
                        .end = 200,
                        .cells = 200,
                        .initial = even_stream,
                        .west = {TW_AT_DISCHARGE, .discharge = 0.18},
                        .east = {TW_AT_DEPTH, .height = 0.33},
                        .cfl = 1},
                       .outcome = settled_shock},
     tw_measure_norms,
     {TW_NORM_NAMES},
     TW_EXPECT({"subsonic", 1, TW_JUMP_IN_H(0.0045)}, {"subsonic", 1, TW_JUMP_IN_Q(0.0025)},
               {"hsr", 1, TW_H_L1, TW_UNBOUNDED(NAN)})},
    {{"euler-poisson-10", "Figure 10: a diode at q0 = 10, which stays subsonic"},
     &(const diode_run){10, 100},
     SUBSONIC_DIODE(2, 0.01, 3e-4)},
    {{"euler-poisson-rest", "the same at t = 400, when order 1 has settled"},
     &(const diode_run){10, 400},
     SUBSONIC_DIODE(1, 1e-9, 1e-12)},
    /* The cell in the shock shows more than q0. The outlet sets psi to 16.5138. */
    {{"euler-poisson-40", "Figure 11: the diode at q0 = 40, with a shock"},
     &(const diode_run){40, 100},
     measure_shocked_diode,
     {DIODE_NAMES, "loss of psi over a shock's"},
     TW_EXPECT({"subsonic", 2, LEAST_Q, NEAR(0.01, 40)}, {"subsonic", 2, MOST_Q, NEAR(0.15, 40)},
               {"subsonic", 2, LEAST_PSI, NEAR(0.01, 16.5138)},
               {"subsonic", 2, MOST_MACH, TW_AT_LEAST(1, NAN)},
               {"subsonic", 2, OVER_EXACT, NEAR(0.1, 1)})},
    {.info = {NULL, NULL}},
};
