/* The maps that only subgrid terrain has. With the levels, they are what drawing on the pixels
 * needs. */
#include "maps/maps.h"

#include "scheme/row_function.h"

enum { POOL, DETAINED, RELEASE };

TW_INLINE void add_row(const tw_running_row *row)
{
    const double *h = row->state->h + row->first, *detained = row->state->detained + row->first;
    const float *release = row->state->release + row->first;
    const int width = row->width;
    double *most_pool = (double *)row->fields[POOL] + row->first;
    float *most_detained = (float *)row->fields[DETAINED] + row->first;
    float *most_release = (float *)row->fields[RELEASE] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        most_pool[i] = tw_max(most_pool[i], h[i] - detained[i]);
        most_detained[i] = tw_max(most_detained[i], (float)detained[i]);
        most_release[i] = tw_max(most_release[i], release[i]);
    }
}

TW_COMPILE_VERSIONS(add_row, const tw_running_row *)

static const tw_accumulator peaks = {
    {[POOL] = {"max_pool", "m", .saving = TW_SAVED},
     [DETAINED] = {"max_detained", "m", TW_SAVED, .is_float = true},
     [RELEASE] = {"max_release", "m s-1", TW_SAVED, .is_float = true}},
    TW_VERSIONS(add_row),
    NULL};

/* The mean depth of the runoff that gives the pool that RELEASE: sum a release^(1/p). */
static double sheet_of(const tw_map_input *input, ptrdiff_t cell, double release)
{
    const tw_table_block *block = tw_block_of(&input->terrain->subgrid, cell);
    double sheet = 0;
    for (int m = 0; m < TW_CELL_TERRACES; m++)
        sheet += block->sheet[m][tw_lane_of(cell)];
    return sheet * pow(release, 1 / tw_depth_power(input->method->friction));
}

static double depression_of(const tw_map_input *input, ptrdiff_t cell, double detained)
{
    return fmin(detained,
                tw_block_of(&input->terrain->subgrid, cell)->depression[tw_lane_of(cell)]);
}

static double sheet_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return sheet_of(input, cell, input->state->release[cell]);
}

static double depression_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return depression_of(input, cell, input->state->detained[cell]);
}

static double max_sheet_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return sheet_of(input, cell, tw_map_float(input, 0, cell));
}

static double max_depression_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return depression_of(input, cell, tw_map_float(input, 0, cell));
}

static double low_pixel(const tw_map_input *input, ptrdiff_t cell)
{
    return input->terrain->subgrid.low_pixel[cell];
}

static double dam_height(const tw_map_input *input, ptrdiff_t cell)
{
    return input->terrain->subgrid.dam_height[cell];
}

const tw_map_kind tw_low_pixel_map = {
    {"low_pixel", "number of the pixel at the bed, by rows from the south-west of the cell", "1",
     NULL},
    TW_AT_START,
    low_pixel,
    .colours = TW_PLAIN_COLOURS,
    .needs_subgrid = true};

const tw_map_kind tw_dam_height_map = {
    {"dam_height", "height by which the cells dam a watercourse that the pixels leave open", "m",
     NULL},
    TW_AT_START,
    dam_height,
    .colours = TW_SPEED_COLOURS,
    .needs_subgrid = true};

const tw_map_kind tw_sheet_depth_map = {
    {"sheet_depth", "mean depth of runoff on its way to the pool", "m", NULL},
    TW_EACH_RECORD,
    sheet_depth,
    .colours = TW_DEPTH_COLOURS,
    .needs_subgrid = true};

const tw_map_kind tw_depression_depth_map = {
    {"depression_depth", "mean depth of water in depressions apart from the pool", "m", NULL},
    TW_EACH_RECORD,
    depression_depth,
    .colours = TW_DEPTH_COLOURS,
    .needs_subgrid = true};

const tw_map_kind tw_max_sheet_depth_map = {
    {"max_sheet_depth", "greatest mean depth of runoff on its way to the pool", "m", NULL},
    TW_AT_END,
    max_sheet_depth,
    .colours = TW_DEPTH_COLOURS,
    .reads = {"max_release"},
    .accumulator = &peaks,
    .needs_subgrid = true};

const tw_map_kind tw_max_depression_depth_map = {
    {"max_depression_depth", "greatest mean depth of water in depressions apart from the pool", "m",
     NULL},
    TW_AT_END,
    max_depression_depth,
    .colours = TW_DEPTH_COLOURS,
    .reads = {"max_detained"},
    .accumulator = &peaks,
    .needs_subgrid = true};
