#include "format/gridded/node_places.h"

#include "base/memory.h"
#include "base/simd.h"

#include <stdlib.h>

/* With so many, the lattice adds little to the error of interpolating the raster itself. */
enum { LINES_PER_CELL = 4 };

/* In the raster's cells: how far beyond its edge a node still counts as covered. */
static const double SLACK = 0.01;

static double cross(tw_point a, tw_point b)
{
    return a.at[TW_X] * b.at[TW_Y] - a.at[TW_Y] * b.at[TW_X];
}

static tw_point less(tw_point a, tw_point b)
{
    return tw_point_beyond(a, b, -1);
}

/* The nodes along each axis that a cell may hold, counting every row as a line. */
static tw_window nodes_near(const tw_point corners[4], const tw_grid *grid)
{
    tw_window near = {{0, 0}, {0, 0}};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        double least = INFINITY, most = -INFINITY;
        for (int k = 0; k < 4; k++) {
            if (isnan(corners[k].at[axis]))
                return (tw_window){{0, 0}, {0, 0}};
            least = fmin(least, corners[k].at[axis]);
            most = fmax(most, corners[k].at[axis]);
        }
        const double slack = SLACK * (most - least), end = grid->axis[axis].cells + 1;
        near.first[axis] = (int)tw_clamp(ceil(least - slack), 0, end);
        near.count[axis] =
            (int)tw_clamp(floor(most + slack) + 1, near.first[axis], end) - near.first[axis];
    }
    return near;
}

static int choose_pitch(const tw_footprint *footprint, const tw_grid *grid)
{
    double rows = (double)LINES_PER_CELL * grid->axis[TW_Y].cells;
    for (int cell = 0; cell < (int)tw_window_cells(footprint->window); cell++) {
        tw_point corners[4];
        tw_footprint_cell(footprint, cell, corners);
        if (tw_window_cells(nodes_near(corners, grid)) > 0)
            rows = fmin(rows, fmax(fabs(corners[1].at[TW_Y] - corners[0].at[TW_Y]),
                                   fabs(corners[3].at[TW_Y] - corners[0].at[TW_Y])));
    }
    return (int)fmax(1, rows / LINES_PER_CELL + 1e-6);
}

/* Inverts the bilinear map of a cell by Newton's method. The result runs from 0 to 1 within it. */
static tw_point place_in_cell(const tw_point corners[4], tw_point point)
{
    enum { ITERATIONS = 4 };
    const tw_point along = less(corners[1], corners[0]), up = less(corners[3], corners[0]);
    const tw_point twist = less(less(corners[2], corners[3]), along);
    double s = 0.5, t = 0.5;
    for (int k = 0; k < ITERATIONS; k++) {
        const tw_point by_s = tw_point_beyond(along, twist, t),
                       by_t = tw_point_beyond(up, twist, s);
        const tw_point miss =
            less(point, tw_point_beyond(tw_point_beyond(corners[0], by_s, s), up, t));
        const double per_area = 1 / cross(by_s, by_t);
        s += cross(miss, by_t) * per_area;
        t += cross(by_s, miss) * per_area;
    }
    return (tw_point){{s, t}};
}

static void place_nodes_of(tw_node_places *found, int cell, const tw_grid *grid)
{
    const tw_lattice *lattice = &found->lattice;
    const int nx = found->footprint.window.count[TW_X], column = cell % nx, row = cell / nx;
    tw_point corners[4];
    tw_footprint_cell(&found->footprint, cell, corners);
    const tw_window near = nodes_near(corners, grid);
    for (int line = near.first[TW_Y] / lattice->pitch; line < lattice->lines; line++) {
        const int j = tw_line_row(lattice, line);
        if (j >= near.first[TW_Y] + near.count[TW_Y])
            break;
        for (int i = near.first[TW_X]; i < near.first[TW_X] + near.count[TW_X]; i++) {
            const tw_point within = place_in_cell(corners, (tw_point){{i, j}});
            const double s = within.at[TW_X] - 0.5, t = within.at[TW_Y] - 0.5;
            tw_point *place = &found->places[(ptrdiff_t)line * lattice->columns + i];
            const double reach = 0.5 + (isnan(place->at[TW_X]) ? SLACK : 0);
            if (fabs(s) <= reach && fabs(t) <= reach)
                *place = (tw_point){{column + s, row + t}};
        }
    }
}

/* The four cells of the window round a place, and their weights. */
typedef struct {
    int cells[4];
    double weights[4];
} stencil;

static stencil stencil_at(const tw_node_places *found, tw_point place)
{
    const int *count = found->footprint.window.count;
    int ends[2][2];
    double shares[2];
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const int cells = count[axis];
        const double below = floor(place.at[axis]);
        const int low =
            (int)(axis == TW_X && found->wraps ? below : tw_clamp(below, 0, fmax(0, cells - 2)));
        shares[axis] = place.at[axis] - low;
        ends[axis][0] = (low + cells) % cells;
        ends[axis][1] = (low + 1) % cells;
    }
    stencil near;
    for (int k = 0; k < 4; k++) {
        near.cells[k] = ends[TW_Y][k / 2] * count[TW_X] + ends[TW_X][k % 2];
        near.weights[k] =
            (k % 2 ? shares[TW_X] : 1 - shares[TW_X]) * (k / 2 ? shares[TW_Y] : 1 - shares[TW_Y]);
    }
    return near;
}

static thalweg_status mark_used(const tw_node_places *found, const tw_raster *raster,
                                const tw_georef *georef, thalweg_error *error)
{
    const tw_lattice *lattice = &found->lattice;
    for (size_t node = 0; node < tw_lattice_nodes(lattice); node++) {
        if (isnan(found->places[node].at[TW_X])) {
            const int i = (int)(node % (size_t)lattice->columns);
            const int j = tw_line_row(lattice, (int)(node / (size_t)lattice->columns));
            return TW_RASTER_REFUSE(
                raster, error,
                "it does not cover the model at %s; it has %s, and the model has %s; give a file "
                "that reaches further, check both CRSs, or crop the model with --extent",
                tw_grid_place(&georef->grid, i - (i > 0), j - (j > 0)).text,
                tw_georef_text(&raster->georef).text, tw_grid_text(&georef->grid).text);
        }
        const stencil near = stencil_at(found, found->places[node]);
        for (int k = 0; k < 4; k++)
            found->is_used[near.cells[k]] = true;
    }
    return THALWEG_OK;
}

thalweg_status tw_node_places_find(tw_node_places *found, tw_raster *raster,
                                   const tw_georef *georef, const tw_crs *usual_crs,
                                   thalweg_error *error)
{
    tw_georef whole = *georef;
    whole.grid.rows_below = whole.grid.rows_above = 0;
    whole.grid.team = NULL;
    *found = (tw_node_places){.wraps = false};
    TW_TRY(tw_footprint_find(&found->footprint, raster, &whole, usual_crs, error));
    const tw_window window = found->footprint.window;
    const double degrees = raster->georef.grid.axis[TW_X].spacing;
    found->wraps =
        raster->georef.is_geographic && fabs(window.count[TW_X] * degrees - 360) < degrees / 2;
    found->lattice = tw_lattice_of(&whole.grid, choose_pitch(&found->footprint, &whole.grid));
    TW_TRY(TW_ALLOCATE(found->places, tw_lattice_nodes(&found->lattice), error));
    TW_TRY(TW_ALLOCATE(found->is_used, tw_window_cells(window), error));
    for (size_t node = 0; node < tw_lattice_nodes(&found->lattice); node++)
        found->places[node] = (tw_point){{NAN, NAN}};
    for (int cell = 0; cell < (int)tw_window_cells(window); cell++)
        place_nodes_of(found, cell, &whole.grid);
    return mark_used(found, raster, georef, error);
}

void tw_node_places_free(tw_node_places *found)
{
    tw_footprint_free(&found->footprint);
    free(found->places);
    free(found->is_used);
    *found = (tw_node_places){.wraps = false};
}

void tw_node_places_sample(const tw_node_places *found, const double *values, double *nodes)
{
    for (size_t node = 0; node < tw_lattice_nodes(&found->lattice); node++) {
        const stencil near = stencil_at(found, found->places[node]);
        const double first = values[near.cells[0]];
        double rest = 0; /* so that an even map stays even to the last bit */
        for (int k = 1; k < 4; k++)
            rest += near.weights[k] * (values[near.cells[k]] - first);
        nodes[node] = first + rest;
    }
}
