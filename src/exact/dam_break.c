#include "exact/dam_break.h"

#include "exact/bernoulli.h"
#include "exact/root.h"

#include <math.h>

typedef struct {
    tw_dam_break dam;
    double step;
} problem;

/* u + 2c is constant through the rarefaction, so u = 2 (sqrt(g h_l) - sqrt(g h)). */
static tw_flow after_rarefaction(const tw_dam_break *dam, double h)
{
    return (tw_flow){h, 2 * (sqrt(dam->g * dam->left_depth) - sqrt(dam->g * h))};
}

/* The Rankine-Hugoniot conditions, for a bore that runs into still water:
 *
 *     u = (h - h_r) sqrt(g (h + h_r)/(2 h h_r)) */
static tw_flow behind_bore(const tw_dam_break *dam, double h)
{
    const double ahead = dam->right_depth;
    return (tw_flow){h, (h - ahead) * sqrt(dam->g * (h + ahead) / (2 * h * ahead))};
}

static double velocity_mismatch(double h, void *dam)
{
    return after_rarefaction(dam, h).u - behind_bore(dam, h).u;
}

static double bore_speed(const tw_dam_break *dam)
{
    return dam->after_step.u * dam->after_step.h / (dam->after_step.h - dam->right_depth);
}

tw_dam_break tw_dam_break_flat(double left_depth, double right_depth, double g)
{
    tw_dam_break dam = {.g = g, .left_depth = left_depth, .right_depth = right_depth};
    const double h =
        right_depth > 0 ? tw_root(velocity_mismatch, &dam, right_depth, left_depth) : 0;
    dam.before_step = dam.after_step = after_rarefaction(&dam, h);
    dam.bore_speed = right_depth > 0 ? bore_speed(&dam) : dam.after_step.u;
    return dam;
}

/* Given the depth H behind the bore, the state before the step has the same discharge and head.
 * Returns the rarefaction's velocity at that state's depth, less the state's own. */
static double mismatch_across_step(double h, void *context)
{
    problem *posed = context;
    tw_dam_break *dam = &posed->dam;
    dam->after_step = behind_bore(dam, h);
    const double q = h * dam->after_step.u;
    const double energy = tw_specific_energy(h, q, dam->g) + posed->step;
    const double before = tw_bernoulli_depth(energy, q, dam->g, TW_SUBCRITICAL);
    dam->before_step = (tw_flow){before, q / before};
    return after_rarefaction(dam, before).u - dam->before_step.u;
}

tw_dam_break tw_dam_break_on_step(double left_depth, double right_depth, double step, double g)
{
    problem posed = {{.g = g, .left_depth = left_depth, .right_depth = right_depth}, step};
    const double h = tw_root(mismatch_across_step, &posed, right_depth, left_depth - step);
    mismatch_across_step(behind_bore(&posed.dam, h).u < sqrt(g * h) ? h : NAN, &posed);
    posed.dam.bore_speed = bore_speed(&posed.dam);
    return posed.dam;
}

tw_flow tw_dam_break_at(const tw_dam_break *dam, double speed)
{
    const double g = dam->g, left_celerity = sqrt(g * dam->left_depth);
    if (speed <= -left_celerity)
        return (tw_flow){dam->left_depth, 0};
    if (speed >= dam->bore_speed)
        return (tw_flow){dam->right_depth, 0};
    /* Inside the rarefaction x/t = u - c, so h = (2 c_l - x/t)^2/(9 g). */
    if (speed < dam->before_step.u - sqrt(g * dam->before_step.h))
        return after_rarefaction(dam, pow(2 * left_celerity - speed, 2) / (9 * g));
    return speed < 0 ? dam->before_step : dam->after_step;
}
