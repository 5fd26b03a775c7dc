#include "terrain/subgrid/first_water.h"

#include "base/simd.h"

/* In metres. A bed and a depth that were stored as floats add up to a level no better. */
static const double SAME_LEVEL = 1e-3;

tw_first_water tw_first_water_of(const tw_chunk *chunk, int i, int j, const tw_storage *storage,
                                 const tw_pixel_layer *water, bool is_level)
{
    double joined = 0, behind = 0, lowest = INFINITY, highest = -INFINITY, lowest_dry = INFINITY;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        const double bed = chunk->bed[p], value = tw_chunk_value(chunk, water, i, j, a, b);
        const double level = is_level ? value : bed + value, depth = is_level ? value - bed : value;
        if (bed == TW_MISSING_BED || !(depth > 0)) {
            lowest_dry = tw_min(lowest_dry, chunk->joining[p]);
            continue;
        }
        *(level >= chunk->joining[p] ? &joined : &behind) += depth;
        lowest = tw_min(lowest, level);
        highest = tw_max(highest, level);
    }
    const double share = 1.0 / (chunk->pixels[TW_X] * chunk->pixels[TW_Y]);
    tw_first_water found = {share * joined, share * behind, highest - lowest <= SAME_LEVEL};
    if (joined > 0 && found.is_level && lowest_dry >= highest - SAME_LEVEL) {
        const double whole = found.pool + found.detained;
        found.pool = tw_volume_of_level(storage, (lowest + highest) / 2);
        found.pool = is_level ? found.pool : tw_min(found.pool, whole);
        found.detained = tw_max(0, whole - found.pool);
    }
    return found;
}
