#include "physics/structure/conduit.h"

#include "grid/strip.h"

#include <stdlib.h>

void tw_conduit_free(tw_conduit *conduit)
{
    free(conduit->ends[0].cells);
    free(conduit->ends[1].cells);
    tw_series_free(&conduit->discharges);
}

static tw_pool pool_at(const tw_patch *end, const tw_stage *stage, double seconds)
{
    const ptrdiff_t cell = end->cells[0].index;
    double level = tw_holds_cell(stage->grid, cell)
                       ? tw_level_of_depth((tw_ground){stage->bed[cell]}, stage->to.h[cell])
                       : 0;
    tw_team_merge(stage->grid->team, &level, 1, sizeof level);
    return (tw_pool){level, 0, seconds / end->area};
}

static double wanted_volume(const tw_conduit *conduit, const tw_stage *stage, double time,
                            double seconds)
{
    const double imposed = seconds * tw_series_mean(&conduit->discharges, time, stage->dt);
    if (conduit->kind == TW_SOURCE)
        return imposed;
    const tw_pool intake = pool_at(&conduit->ends[0], stage, seconds);
    if (conduit->kind == TW_PUMP)
        return fmin(imposed, fmax(0, intake.level - conduit->start_level) * conduit->ends[0].area);
    return seconds * tw_opening_flow(&conduit->barrel, intake,
                                     pool_at(&conduit->ends[1], stage, seconds),
                                     stage->method->gravity);
}

void tw_conduit_act(const tw_conduit *conduit, const tw_stage *stage, double time,
                    tw_budget *budget)
{
    const double wanted = wanted_volume(conduit, stage, time, stage->blend * stage->dt);
    if (wanted == 0)
        return;
    const tw_patch *from = &conduit->ends[wanted < 0], *to = &conduit->ends[wanted > 0];
    const double moved =
        from->count > 0 ? tw_patch_draw(from, stage->grid, &stage->to, fabs(wanted)) : wanted;
    tw_patch_pour(to, stage->grid, &stage->to, moved);
    tw_budget_book(budget, conduit->term, copysign(moved, wanted) * stage->share / stage->blend);
}
