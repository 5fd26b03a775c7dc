#include "model/losses.h"

#include <string.h>

static void commit_tile(const tw_model *model, int number)
{
    const tw_tile part = tw_wet_region_swept(&model->wet_region, &model->tiles[number]);
    tw_sources_commit_tile(&model->physics.sources, &model->terrain, &part, &model->state,
                           model->last_step, model->method.simd.set,
                           model->reports[number].losses.by_source);
}

/* Tiles are summed by rows of tiles, which no rank splits, so the sums do not depend on the
 * ranks. */
void tw_model_commit_losses(tw_model *model)
{
    tw_physics *physics = &model->physics;
    tw_model_each_tile(model, commit_tile);
    const size_t bands = (size_t)tw_band_count(&model->grid);
    memset(model->band_losses, 0, bands * sizeof *model->band_losses);
    for (int tile = 0; tile < model->tile_count; tile++) {
        tw_losses *sum = &model->band_losses[model->tiles[tile].j / TW_TILE_HEIGHT];
        for (int k = 0; k < TW_SOURCES; k++)
            sum->by_source[k] += model->reports[tile].losses.by_source[k];
    }
    tw_team_merge(model->grid.team, model->band_losses, TW_SOURCES * bands, sizeof(double));
    for (const tw_losses *sum = model->band_losses; sum < model->band_losses + bands; sum++)
        for (int k = 0; k < TW_SOURCES; k++)
            if (sum->by_source[k] > 0)
                tw_budget_book(&physics->budget, physics->sources.all[k].term, -sum->by_source[k]);
}
