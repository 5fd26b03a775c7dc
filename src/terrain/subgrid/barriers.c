#include "terrain/subgrid/barriers.h"

#include "base/simd.h"

void tw_find_low_pixels(const tw_chunk *chunk, const tw_pixel_layer *channels)
{
    TW_FOR_EACH_IN (chunk->all, i, j) {
        int low[2] = {-1, -1}; /* outside a channel, and inside one */
        double least[2] = {TW_MISSING_BED, TW_MISSING_BED};
        TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
            const int kind = tw_chunk_value(chunk, channels, i, j, a, b) > 0;
            if (chunk->bed[p] < least[kind]) {
                least[kind] = chunk->bed[p];
                low[kind] = p;
            }
        }
        chunk->low_pixel[tw_chunk_cell(chunk, i, j)] = low[low[1] >= 0];
    }
}

/* Lowers each pixel to what the two before it allow, from the pixel FIRST in the DIRECTION 1 or -1.
 * Returns whether any has changed. */
static bool lower_levels(const tw_chunk *chunk, int first, int direction)
{
    const ptrdiff_t up = (ptrdiff_t)direction * chunk->width;
    bool has_changed = false;
    for (int b = 0; b < chunk->pixels[TW_Y]; b++) {
        const double *bed = chunk->bed + first + b * up;
        double *level = chunk->joining + first + b * up, last = TW_MISSING_BED;
        const ptrdiff_t back = b > 0 ? up : 0;
        for (int a = 0; a < chunk->pixels[TW_X]; a++, level += direction, bed += direction) {
            last = tw_max(*bed, tw_min(last, tw_min(*level, level[-back])));
            has_changed |= last < *level;
            *level = last;
        }
    }
    return has_changed;
}

void tw_find_joining_levels(const tw_chunk *chunk)
{
    const int diagonal = (chunk->pixels[TW_Y] - 1) * chunk->width + chunk->pixels[TW_X] - 1;
    for (size_t p = 0; p < tw_chunk_size(chunk); p++)
        chunk->joining[p] = TW_MISSING_BED;
    TW_FOR_EACH_IN (chunk->all, i, j) {
        const int low = chunk->low_pixel[tw_chunk_cell(chunk, i, j)];
        const int corner = tw_chunk_corner(chunk, i, j);
        if (low < 0)
            continue;
        chunk->joining[low] = chunk->bed[low];
        lower_levels(chunk, corner, 1);
        while (lower_levels(chunk, corner + diagonal, -1) && lower_levels(chunk, corner, 1))
            continue;
    }
}

double tw_chunk_sill(const tw_chunk *chunk, int axis, int i, int j)
{
    double sill = TW_MISSING_BED;
    if (!tw_window_has(chunk->all, i, j) || (axis == TW_X ? i : j) == chunk->all.first[axis])
        return sill;
    const ptrdiff_t across = tw_chunk_step(chunk, axis), along = tw_chunk_step(chunk, 1 - axis);
    const double *right = chunk->joining + tw_chunk_corner(chunk, i, j);
    for (int k = 0; k < chunk->pixels[1 - axis]; k++, right += along)
        sill = tw_min(sill, tw_max(*right, right[-across]));
    return sill;
}
