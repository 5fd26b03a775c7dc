/* The drive is the force of the wind and of the air's pressure, in the form that a sweep reads. */
#ifndef TW_GRID_DRIVE_H
#define TW_GRID_DRIVE_H

#include "grid/lattice.h"

/* A line has room for this many cells before the first, and after the last. */
enum { TW_LINE_MARGIN = 3 * TW_BLOCK };

/* A vector for each column of cells, on each line of a lattice. Halos repeat the far side. */
typedef struct {
    tw_lattice lattice;
    float *along[2]; /* NULL if the model lacks it */
} tw_drive_lines;

/* In the step in hand. */
typedef struct {
    tw_drive_lines stress;   /* of the wind, over rho g: in metres */
    tw_drive_lines pressure; /* -grad p/(rho g); that along y holds up to the next line */
} tw_drive;

static inline bool tw_has_drive(const tw_drive *drive)
{
    return drive->stress.along[TW_X] || drive->pressure.along[TW_X];
}

static inline ptrdiff_t tw_line_stride(const tw_lattice *lattice)
{
    return (ptrdiff_t)lattice->columns + TW_LINE_MARGIN + TW_LINE_MARGIN;
}

/* Those lines for one row of cells. */
typedef struct {
    const float *south[2]; /* or NULL */
    ptrdiff_t to_north;
    float share[2];
} tw_drive_band;

typedef struct {
    tw_drive_band stress, pressure;
} tw_drive_row;

static inline tw_drive_band tw_drive_band_at(const tw_drive_lines *lines, int i, int j)
{
    if (!lines->along[TW_X])
        return (tw_drive_band){.to_north = 0};
    const int rows = lines->lattice.rows;
    const int row = j >= 0 && j < rows ? j : (j % rows + rows) % rows;
    const tw_band_place place = tw_place_in_band(&lines->lattice, row + 0.5);
    const ptrdiff_t stride = tw_line_stride(&lines->lattice);
    const ptrdiff_t first = place.line * stride + TW_LINE_MARGIN + i;
    return (tw_drive_band){{lines->along[TW_X] + first, lines->along[TW_Y] + first},
                           stride,
                           {(float)place.share, (float)place.share}};
}

/* From cell I, J on, which may lie in the halo. */
static inline tw_drive_row tw_drive_row_at(const tw_drive *drive, int i, int j)
{
    tw_drive_row row = {tw_drive_band_at(&drive->stress, i, j),
                        tw_drive_band_at(&drive->pressure, i, j)};
    row.pressure.share[TW_Y] = 0;
    return row;
}

#endif
