/* Settles the level at which each absorbing sea rests, and warns of what may surprise its user. */
#include "case/build/forcing.h"

/* A tide that starts far from its mean would be shifted by as much. */
static void review_wave(const tw_setup *setup, const tw_boundary *sea, bool is_rest_given)
{
    const double least_period_of_tide = 3 * 3600;
    const tw_row *first = sea->heights.rows, *last = first + sea->heights.count - 1;
    const char *name = setup->model.physics.budget.terms[sea->term].name;
    tw_statistics seen = TW_EMPTY_STATISTICS;
    for (const tw_row *row = first; row <= last; row++)
        tw_statistics_add(&seen, row->value);
    const double mean = seen.sum / (double)seen.count;
    tw_note(
        setup->observer,
        "%s: its series comes in as a wave on a sea at %.4g m, and what the coast reflects adds "
        "to it",
        name, sea->rest_level);
    if (!is_rest_given && last->at - first->at > least_period_of_tide &&
        fabs(sea->rest_level - mean) > (seen.most - seen.least) / 3)
        tw_note(setup->observer,
                "warning: %s: its series starts far from its mean of %.3g m; if the sea rests at "
                "that, write absorbing:SERIES,%.3g, or use level for a measured tide",
                name, mean, mean);
}

/* Small pools are slowed to keep them stable, and so cannot follow a short wave. */
static void warn_of_cut_cells(const tw_setup *setup, const tw_boundary *sea)
{
    const tw_physics *physics = &setup->model.physics;
    bool is_askew = false;
    TW_FOR_EACH_FACE (face, &physics->boundaries, sea)
        is_askew |= face->cosine < 0.99;
    if (is_askew && physics->boundaries.terrain)
        tw_note(setup->observer,
                "warning: %s: where it cuts through subgrid cells, this edge reflects a tenth or "
                "more of a short wave; for a tsunami put it on a side of the grid, or lower --cfl",
                physics->budget.terms[sea->term].name);
}

void tw_waves_settle(tw_setup *setup)
{
    const tw_boundaries *boundaries = &setup->model.physics.boundaries;
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *sea = &boundaries->all[k];
        if (sea->rule.kind != TW_ABSORBING)
            continue;
        const bool is_rest_given = !isnan(sea->rest_level);
        if (!is_rest_given)
            sea->rest_level =
                sea->heights.count > 0 ? tw_series_at(&sea->heights, 0) : sea->rule.height;
        if (sea->heights.count > 1)
            review_wave(setup, sea, is_rest_given);
        warn_of_cut_cells(setup, sea);
    }
}
