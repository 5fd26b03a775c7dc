#include "terrain/subgrid/terraces.h"

#include <math.h>

/* In metres: a pixel that is less than this above the lowest is as low. */
static const double SAME_HEIGHT = 1e-9;

void tw_histogram_start(tw_histogram *histogram, double highest)
{
    histogram->used = 0;
    histogram->per_height = highest > 0 ? 1 / highest : 0;
}

static void add_sums(tw_terrace *sum, const tw_terrace *part)
{
    sum->share += part->share;
    sum->conveyance += part->conveyance;
    sum->sheet += part->sheet;
    sum->added += part->added;
    sum->weight += part->weight;
    sum->shallow_depth += part->shallow_depth;
    sum->deep_depth += part->deep_depth;
}

/* Bins are even in the root of the height, as the cost of a merge is. Until the merge, a bin's
 * height is its sum of share times height. */
void tw_histogram_add(tw_histogram *histogram, tw_terrace pixel)
{
    const float place = sqrtf((float)(pixel.height * histogram->per_height));
    const int number = pixel.height < SAME_HEIGHT ? 0 : 1 + (int)(place * (TW_HEIGHT_BINS - 1.5F));
    tw_terrace *bin = &histogram->bins[number];
    if (!(histogram->used >> number & 1))
        *bin = (tw_terrace){0};
    histogram->used |= (uint64_t)1 << number;
    bin->height += number > 0 ? pixel.share * pixel.height : 0;
    add_sums(bin, &pixel);
}

/* The variance that the merge loses, over the height: w w' (z' - z)^2 / ((w + w') (z + z')). So the
 * low terraces, which decide shallow flow, stay finer than the high ones. */
static double cost_of_merge(const tw_terrace *low, const tw_terrace *high)
{
    const double step = high->height - low->height;
    return low->share * high->share * step * step /
           ((low->share + high->share) * (low->height + high->height));
}

static tw_terrace merged(const tw_terrace *low, const tw_terrace *high)
{
    tw_terrace both = *low;
    add_sums(&both, high);
    both.height = (low->height * low->share + high->height * high->share) / both.share;
    return both;
}

void tw_histogram_merge(tw_histogram *histogram, tw_terrace *terraces, int count)
{
    tw_terrace *bins = histogram->bins;
    int order[TW_HEIGHT_BINS], left = 0;
    double costs[TW_HEIGHT_BINS]; /* of merging each with the next */
    for (uint64_t rest = histogram->used; rest; rest &= rest - 1) {
        order[left] = __builtin_ctzll(rest);
        bins[order[left]].height /= bins[order[left]].share;
        left++;
    }
    for (int k = 1; k + 1 < left && left > count; k++)
        costs[k] = cost_of_merge(&bins[order[k]], &bins[order[k + 1]]);
    while (left > count && left > 2) {
        int best = 1;
        double least = INFINITY;
        for (int k = 1; k + 1 < left; k++) {
            best = costs[k] < least ? k : best;
            least = costs[k] < least ? costs[k] : least;
        }
        bins[order[best]] = merged(&bins[order[best]], &bins[order[best + 1]]);
        left--;
        for (int k = best + 1; k < left; k++) {
            order[k] = order[k + 1];
            costs[k] = k + 1 < left ? costs[k + 1] : 0;
        }
        for (int k = best > 1 ? best - 1 : best; k <= best && k + 1 < left; k++)
            costs[k] = cost_of_merge(&bins[order[k]], &bins[order[k + 1]]);
    }
    for (int k = 0; k < count; k++)
        terraces[k] =
            k < left ? bins[order[k]] : (tw_terrace){.height = k > 0 ? terraces[k - 1].height : 0};
}
