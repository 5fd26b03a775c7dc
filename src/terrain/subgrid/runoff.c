#include "terrain/subgrid/runoff.h"

#include <math.h>

void tw_find_runoff_weights(const tw_chunk *chunk, const tw_drainage *drainage, int i, int j,
                            double depth_power, tw_runoff_weights *weights)
{
    const int count = chunk->pixels[TW_X] * chunk->pixels[TW_Y];
    tw_runoff_weights mean = {0, 0}, *next = weights;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        *next = (tw_runoff_weights){powf(drainage->conveyance[p], (float)(1 / depth_power)),
                                    tw_depression_depth(drainage, chunk, p)};
        mean.sheet += next->sheet / count;
        mean.depression += next->depression / count;
        next++;
    }
    for (int k = 0; k < count; k++) {
        weights[k].sheet = mean.sheet > 0 ? weights[k].sheet / mean.sheet : 0;
        weights[k].depression = mean.depression > 0 ? weights[k].depression / mean.depression : 0;
    }
}
