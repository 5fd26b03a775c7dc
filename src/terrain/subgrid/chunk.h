/* A chunk is a rectangle of cells with their pixels, which one thread works on. Chunks depend on
 * the grid alone, never on the threads or the ranks, and no more than a few are in memory at once.
 */
#ifndef TW_TERRAIN_SUBGRID_CHUNK_H
#define TW_TERRAIN_SUBGRID_CHUNK_H

#include "base/error.h"
#include "grid/grid.h"

/* Along one side of a cell. Eight terraces cannot stand for more. */
enum { TW_MOST_PIXELS = 128 };

/* How a grid is cut into chunks. */
typedef struct {
    int cells[2];  /* of the grid */
    int pixels[2]; /* of a cell */
    bool is_periodic[2];
} tw_chunking;

/* The cells along an axis of a whole chunk. */
int tw_chunk_length(const tw_chunking *chunking, int axis);

/* OWN cells with the margin that they are worked out from. Beyond a side of the grid that is not
 * periodic, the margin is one missing cell. */
tw_window tw_chunk_with_margin(const tw_chunking *chunking, tw_window own);

/* About the memory that a batch of the terrain takes while it is worked on. */
double tw_chunking_bytes(const tw_chunking *chunking);

tw_window tw_pixels_of_cells(tw_window cells, const int pixels[2]);

/* A batch is the chunks that are read together. Both functions take CELLS that start where a chunk
 * does. Batches come in turn, and the chunks of one side by side, on all threads. */
typedef thalweg_status tw_batch_fn(void *context, tw_window batch, thalweg_error *error);
typedef thalweg_status tw_chunk_fn(const void *context, tw_window own, thalweg_error *error);

thalweg_status tw_for_each_batch(const tw_chunking *chunking, tw_window cells, tw_batch_fn *visit,
                                 void *context, thalweg_error *error);
thalweg_status tw_for_each_chunk(const tw_chunking *chunking, tw_window cells, tw_chunk_fn *visit,
                                 const void *context, thalweg_error *error);

/* Values for a window of pixels, with NaN where they are missing. */
typedef struct {
    double *values; /* or NULL for the number */
    tw_window window;
    double everywhere;
} tw_pixel_layer;

/* With every value missing. The caller frees them. */
thalweg_status tw_pixel_layer_create(tw_pixel_layer *layer, tw_window window, thalweg_error *error);

static inline double *tw_pixel_at(const tw_pixel_layer *layer, int i, int j)
{
    return layer->values + tw_window_index(layer->window, layer->window.count[TW_X], i, j);
}

static inline double tw_pixel_value(const tw_pixel_layer *layer, int i, int j)
{
    return layer->values ? *tw_pixel_at(layer, i, j) : layer->everywhere;
}

/* Its arrays run by rows from the south-west. Cells are numbered as in the grid. */
typedef struct {
    tw_window own, all; /* its cells, without and with the margin */
    int pixels[2];      /* of a cell */
    int width, height;  /* in pixels */
    double *bed;        /* TW_MISSING_BED where it is missing */
    double *joining;    /* for each pixel; see barriers.h */
    int *low_pixel;     /* for each cell: the index of the pixel at its bed, or -1 */
} tw_chunk;

/* BED must hold ALL the cells. Call tw_chunk_free() afterwards, even if this fails. */
thalweg_status tw_chunk_create(tw_chunk *chunk, tw_window own, tw_window all, const int pixels[2],
                               const tw_pixel_layer *bed, thalweg_error *error);
void tw_chunk_free(tw_chunk *chunk);

static inline size_t tw_chunk_size(const tw_chunk *chunk)
{
    return (size_t)chunk->width * (size_t)chunk->height;
}

static inline int tw_chunk_cell(const tw_chunk *chunk, int i, int j)
{
    return (j - chunk->all.first[TW_Y]) * chunk->all.count[TW_X] + (i - chunk->all.first[TW_X]);
}

/* The index of a cell's south-west pixel. */
static inline int tw_chunk_corner(const tw_chunk *chunk, int i, int j)
{
    return (j - chunk->all.first[TW_Y]) * chunk->pixels[TW_Y] * chunk->width +
           (i - chunk->all.first[TW_X]) * chunk->pixels[TW_X];
}

/* From a pixel to the next along an axis. */
static inline int tw_chunk_step(const tw_chunk *chunk, int axis)
{
    return axis == TW_X ? 1 : chunk->width;
}

/* The pixels beside P that lie within the chunk. Returns their number. */
static inline int tw_list_neighbours(const tw_chunk *chunk, int p, int neighbours[4])
{
    const int column = p % chunk->width;
    int count = 0;
    if (column > 0)
        neighbours[count++] = p - 1;
    if (column + 1 < chunk->width)
        neighbours[count++] = p + 1;
    if (p >= chunk->width)
        neighbours[count++] = p - chunk->width;
    if (p + chunk->width < (int)tw_chunk_size(chunk))
        neighbours[count++] = p + chunk->width;
    return count;
}

/* The lowest ground of a cell's pool, or TW_MISSING_BED. */
static inline double tw_chunk_bed(const tw_chunk *chunk, int i, int j)
{
    const int low = chunk->low_pixel[tw_chunk_cell(chunk, i, j)];
    return low < 0 ? TW_MISSING_BED : chunk->bed[low];
}

/* A and B count the pixels of cell I, J along x and y, and P is their index. */
#define TW_FOR_EACH_PIXEL(chunk, i, j, a, b, p)                                     \
    for (int(b) = 0; (b) < (chunk)->pixels[TW_Y]; (b)++)                            \
        for (int(a) = 0, (p) = tw_chunk_corner(chunk, i, j) + (b) * (chunk)->width; \
             (a) < (chunk)->pixels[TW_X]; (a)++, (p)++)

/* The value of pixel A, B of cell I, J. */
static inline double tw_chunk_value(const tw_chunk *chunk, const tw_pixel_layer *layer, int i,
                                    int j, int a, int b)
{
    return tw_pixel_value(layer, i * chunk->pixels[TW_X] + a, j * chunk->pixels[TW_Y] + b);
}

#endif
