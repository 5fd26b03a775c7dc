#include "terrain/subgrid/tabulate.h"

#include "base/simd.h"
#include "terrain/subgrid/barriers.h"
#include "terrain/subgrid/terraces.h"

static double roughness_at(const tw_tabulation *job, int i, int j, int a, int b)
{
    /* A missing pixel may have NaN, which also gives the least. */
    return tw_max(tw_chunk_value(job->chunk, job->roughness, i, j, a, b), TW_LEAST_ROUGHNESS);
}

/* Pixel A, B of cell I, J. */
static inline tw_terrace terrace_of(const tw_tabulation *job, int i, int j, int a, int b,
                                    double height, double share)
{
    tw_terrace pixel = {height, share, .conveyance = share / roughness_at(job, i, j, a, b)};
    if (!job->shallow)
        return pixel;
    double given[3]; /* the shallow roughness, and its two depths */
    for (int k = 0; k < 3; k++)
        given[k] = tw_chunk_value(job->chunk, &job->shallow[k], i, j, a, b);
    if (isnan(given[0] + given[2]))
        return pixel;
    pixel.added = share / tw_max(given[0], TW_LEAST_ROUGHNESS) - pixel.conveyance;
    pixel.weight = fabs(pixel.added);
    pixel.shallow_depth = pixel.weight * given[1];
    pixel.deep_depth = pixel.weight * given[2];
    return pixel;
}

static tw_roughness roughness_of(const tw_terrace *terrace)
{
    return tw_roughness_between(terrace->share / (terrace->conveyance + terrace->added),
                                terrace->share / terrace->conveyance,
                                terrace->shallow_depth / terrace->weight,
                                terrace->deep_depth / terrace->weight);
}

/* TABLES may be NULL. */
static void tabulate_shallow(const tw_terrace *terraces, int count, tw_shallow_table *tables,
                             int lane)
{
    for (int m = 0; m < count && tables; m++) {
        const tw_roughness found = roughness_of(&terraces[m]);
        tables[m].gain[lane] = (float)found.gain;
        tables[m].intercept[lane] = (float)found.intercept;
        tables[m].slope[lane] = (float)found.slope;
    }
}

/* Runoff of the conveyance K has the depth (k K)^(1/p), where k is the shallow roughness. */
static void tabulate_area(const tw_tabulation *job, int i, int j, tw_table_block *block,
                          tw_shallow_table *shallow, int lane)
{
    const tw_chunk *chunk = job->chunk;
    const int pixels = chunk->pixels[TW_X] * chunk->pixels[TW_Y];
    const double bed = tw_chunk_bed(chunk, i, j), share = 1.0 / pixels;
    const float root = (float)(1 / job->depth_power);
    double highest = bed, depression = 0;

    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        highest = tw_max(highest, chunk->joining[p] == TW_MISSING_BED ? bed : chunk->joining[p]);
        depression += tw_depression_depth(job->drainage, chunk, p);
    }
    tw_histogram histogram;
    tw_histogram_start(&histogram, highest - bed);
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        if (chunk->joining[p] == TW_MISSING_BED)
            continue;
        tw_terrace pixel = terrace_of(job, i, j, a, b, chunk->joining[p] - bed, share);
        const double k = pixel.weight > 0 ? share / (pixel.conveyance + pixel.added)
                                          : roughness_at(job, i, j, a, b);
        pixel.sheet = share * powf((float)k * job->drainage->conveyance[p], root);
        tw_histogram_add(&histogram, pixel);
    }
    tw_terrace terraces[TW_CELL_TERRACES];
    tw_histogram_merge(&histogram, terraces, TW_CELL_TERRACES);
    tabulate_shallow(terraces, TW_CELL_TERRACES, shallow, lane);

    block->depression[lane] = (float)(share * depression);
    for (int m = 0; m < TW_CELL_TERRACES; m++) {
        if (m > 0)
            block->height[m - 1][lane] = (float)terraces[m].height;
        block->share[m][lane] = (float)terraces[m].share;
        block->conveyance[m][lane] = (float)terraces[m].conveyance;
        block->sheet[m][lane] = (float)terraces[m].sheet;
    }
}

/* The height at which water on the pixel OWN gets across to the side of the pixel OTHER. It is
 * number K along the face. Where the staircase of an oblique bank lies opposite, it may slip past
 * to the next pixel, or that would narrow a river. But the opening there must be two pixels wide: a
 * stream of one pixel is no wider than it looks. */
static double crossing_height(const tw_chunk *chunk, int axis, int own, int other, int k)
{
    const double *joining = chunk->joining, *bed = chunk->bed;
    double lowest = joining[other];
    for (int turn = -1; turn <= 1; turn += 2) {
        const int step = turn * tw_chunk_step(chunk, 1 - axis);
        if (k + turn < 0 || k + turn >= chunk->pixels[1 - axis])
            continue;
        const double beside = tw_max(joining[other + step], bed[own + step]);
        const double further = tw_max(bed[other + 2 * step], bed[own + 2 * step]);
        lowest = tw_min(lowest, tw_max(beside, further));
    }
    return tw_max(joining[own], lowest);
}

static void add_crossings(const tw_tabulation *job, int axis, int i, int j, double sill,
                          tw_histogram *histogram)
{
    const tw_chunk *chunk = job->chunk;
    const int count = chunk->pixels[1 - axis];
    const double share = 0.5 / count;
    double heights[2 * TW_MOST_PIXELS], highest = sill;
    for (int k = 0; k < 2 * count; k++) {
        const int right = tw_chunk_corner(chunk, i, j) + k / 2 * tw_chunk_step(chunk, 1 - axis);
        const int sides[2] = {right - tw_chunk_step(chunk, axis), right};
        const double z = heights[k] =
            crossing_height(chunk, axis, sides[k % 2], sides[1 - k % 2], k / 2);
        highest = tw_max(highest, z == TW_MISSING_BED ? sill : z);
    }
    tw_histogram_start(histogram, highest - sill);
    for (int k = 0; k < 2 * count; k++) {
        const double z = heights[k];
        const int inward = k % 2 - 1;
        if (z == TW_MISSING_BED)
            continue;
        tw_histogram_add(histogram,
                         terrace_of(job, i, j, axis == TW_X ? inward : k / 2,
                                    axis == TW_X ? k / 2 : inward, tw_max(0, z - sill), share));
    }
}

/* The sill is rounded up, so that it lies under neither bed and leaks under no crest. */
static void tabulate_face(const tw_tabulation *job, int axis, int i, int j, tw_face_tables *table,
                          tw_shallow_table *shallow, int lane)
{
    const double sill = tw_chunk_sill(job->chunk, axis, i, j), bed = tw_chunk_bed(job->chunk, i, j);
    if (sill == TW_MISSING_BED) {
        table->sill[lane] = TW_CLOSED_SILL;
        return;
    }
    const float height = (float)(sill - bed);
    table->sill[lane] = bed + height < sill ? nextafterf(height, INFINITY) : height;
    tw_histogram histogram;
    tw_terrace terraces[TW_FACE_TERRACES];
    add_crossings(job, axis, i, j, sill, &histogram);
    tw_histogram_merge(&histogram, terraces, TW_FACE_TERRACES);
    tabulate_shallow(terraces, TW_FACE_TERRACES, shallow, lane);
    for (int m = 0; m < TW_FACE_TERRACES; m++) {
        if (m > 0)
            table->height[m - 1][lane] = (float)terraces[m].height;
        table->share[m][lane] = (float)terraces[m].share;
        table->conveyance[m][lane] = (float)terraces[m].conveyance;
    }
}

void tw_tabulate_cell(const tw_tabulation *job, int i, int j, const tw_subgrid *subgrid,
                      ptrdiff_t cell)
{
    tw_table_block *block = tw_block_of(subgrid, cell);
    tw_shallow_block *shallow = subgrid->shallow ? &subgrid->shallow[cell / TW_BLOCK] : NULL;
    tabulate_area(job, i, j, block, shallow ? shallow->cell : NULL, tw_lane_of(cell));
    for (int axis = TW_X; axis <= TW_Y; axis++)
        tabulate_face(job, axis, i, j, &block->faces[axis], shallow ? shallow->faces[axis] : NULL,
                      tw_lane_of(cell));
}

bool tw_tabulate_rim(const tw_tabulation *job, int i, int j, tw_side side, tw_rim *rim)
{
    const tw_chunk *chunk = job->chunk;
    const int axis = tw_side_axis(side);
    const int beyond = (int)tw_side_outward(side) * tw_chunk_step(chunk, axis);
    double lowest = TW_MISSING_BED, highest = -INFINITY;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        if (chunk->bed[p + beyond] == TW_MISSING_BED && chunk->joining[p] != TW_MISSING_BED) {
            lowest = tw_min(lowest, chunk->joining[p]);
            highest = tw_max(highest, chunk->joining[p]);
        }
    }
    if (lowest == TW_MISSING_BED)
        return false;
    const double share = 1.0 / chunk->pixels[1 - axis];
    tw_histogram histogram;
    tw_histogram_start(&histogram, highest - lowest);
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p)
        if (chunk->bed[p + beyond] == TW_MISSING_BED && chunk->joining[p] != TW_MISSING_BED)
            tw_histogram_add(&histogram,
                             terrace_of(job, i, j, a, b, chunk->joining[p] - lowest, share));
    tw_terrace terraces[TW_FACE_TERRACES];
    tw_histogram_merge(&histogram, terraces, TW_FACE_TERRACES);
    *rim = (tw_rim){i, j, .side = side};
    for (int m = 0; m < TW_FACE_TERRACES && terraces[m].share > 0; m++)
        rim->terraces[m] = (tw_face_terrace){lowest + terraces[m].height, terraces[m].share,
                                             roughness_of(&terraces[m])};
    return true;
}
