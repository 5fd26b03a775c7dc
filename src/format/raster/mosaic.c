#include "format/raster/mosaic.h"

#include "base/memory.h"
#include "format/geo/transform.h"
#include "format/raster/file_list.h"
#include "format/raster/open.h"
#include "format/raster/regrid.h"

#include <stdlib.h>

/* A mosaic may have more tiles than a process may have open files. */
enum { MOST_OPEN_TILES = 16 };

typedef struct {
    tw_georef georef;
    tw_window window; /* among the pixels of the mosaic */
    bool is_checked;  /* as in tw_raster */
} tile;

typedef struct {
    tw_file_list files;
    tile *tiles;
    char *part; /* or NULL */
    const tw_quantity *quantity;
    struct {
        tw_raster raster;
        const tile *of; /* NULL if it is not open */
    } slots[MOST_OPEN_TILES];
    int next_slot;
} mosaic;

static void free_mosaic(void *context)
{
    mosaic *self = context;
    for (int k = 0; k < MOST_OPEN_TILES; k++)
        tw_raster_close(&self->slots[k].raster);
    for (int k = 0; self->tiles && k < self->files.count; k++)
        tw_georef_free(&self->tiles[k].georef);
    tw_file_list_free(&self->files);
    free(self->tiles);
    free(self->part);
    free(self);
}

static thalweg_status open_tile(const tw_raster *whole, int number, tw_raster **opened,
                                thalweg_error *error)
{
    mosaic *self = whole->derived.context;
    for (int k = 0; k < MOST_OPEN_TILES; k++) {
        *opened = &self->slots[k].raster;
        if (self->slots[k].of == &self->tiles[number])
            return THALWEG_OK;
    }
    const int slot = self->next_slot;
    self->next_slot = (slot + 1) % MOST_OPEN_TILES;
    self->slots[slot].of = NULL;
    *opened = &self->slots[slot].raster;
    tw_raster_close(*opened);
    TW_TRY(tw_raster_open_path(*opened, self->files.paths[number], self->part, self->quantity,
                               whole->read_context, error));
    self->slots[slot].of = &self->tiles[number];
    return THALWEG_OK;
}

/* Remarks and warnings are the mosaic's, so that each is made once and not for each tile. */
static thalweg_status read_tile(tw_raster *whole, int number, tw_window piece, double *values,
                                thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    tw_raster *raster = NULL;
    TW_TRY(open_tile(whole, number, &raster, error));
    TW_TRY(tw_raster_adopt_crs(raster, &whole->georef.crs, error));
    raster->is_patch = raster->band.is_read_once = raster->has_grid_remarks = true;
    raster->is_checked |= self->tiles[number].is_checked;
    raster->has_value_remarks = whole->has_value_remarks;
    raster->has_warned = whole->has_warned;
    raster->strays = whole->strays;
    TW_TRY(tw_regrid_window(raster, self->quantity, &whole->georef, piece, values,
                            piece.count[TW_X], error));
    if (!whole->has_value_remarks)
        tw_append(whole->remarks, sizeof whole->remarks, "%s", raster->remarks);
    self->tiles[number].is_checked |= raster->is_checked;
    whole->has_value_remarks = raster->has_value_remarks;
    whole->has_warned = raster->has_warned;
    whole->strays = raster->strays;
    return THALWEG_OK;
}

static thalweg_status read_window(tw_raster *whole, tw_window window, double *values,
                                  ptrdiff_t stride, thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    thalweg_status status = THALWEG_OK;
    tw_window_fill(window, values, stride, NAN);
    for (int k = 0; k < self->files.count && status == THALWEG_OK; k++) {
        const tw_window piece = tw_window_overlap(window, self->tiles[k].window);
        double *own = NULL;
        if (tw_window_cells(piece) == 0)
            continue;
        TW_TRY(TW_ALLOCATE(own, tw_window_cells(piece), error));
        status = read_tile(whole, k, piece, own, error);
        const double *value = own;
        TW_FOR_EACH_IN (piece, i, j) {
            if (!isnan(*value))
                values[tw_window_index(window, stride, i, j)] = *value;
            value++;
        }
        free(own);
    }
    return status;
}

/* Takes the georeference out of each tile, which is opened again when it is read. */
static thalweg_status survey_tiles(tw_raster *whole, thalweg_error *error)
{
    mosaic *self = whole->derived.context;
    tw_raster *raster = &self->slots[0].raster;
    TW_TRY(TW_ALLOCATE(self->tiles, (size_t)self->files.count, error));
    for (int k = 0; k < self->files.count; k++) {
        TW_TRY(tw_raster_open_path(raster, self->files.paths[k], self->part, self->quantity,
                                   whole->read_context, error));
        if (raster->georef.is_curvilinear)
            return tw_refuse_curvilinear(raster, error);
        if (raster->georef.grid.dimensions == 1 || raster->georef.is_rotated)
            return TW_RASTER_REFUSE(raster, error,
                                    "a tile needs rows to the east and columns to the north; "
                                    "resample it with gdalwarp, or leave it out of the mosaic");
        whole->states_map_unit |= raster->states_map_unit;
        self->tiles[k].georef = raster->georef;
        raster->georef = (tw_georef){0};
        tw_raster_close(raster);
    }
    return THALWEG_OK;
}

/* Sets *BOX to the place of tile NUMBER among the pixels of a REFERENCE. */
static thalweg_status find_box(const tw_raster *whole, int number, const tw_georef *reference,
                               tw_box *box, thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    const tw_georef *own = &self->tiles[number].georef;
    tw_transform transform;
    thalweg_status status =
        tw_transform_open(&transform, own, reference, whole->read_context, error);
    if (status == THALWEG_OK)
        status =
            tw_transform_reach(&transform, TW_SOURCE_END, tw_grid_window(&own->grid), box, error);
    tw_transform_close(&transform);
    for (int axis = TW_X; axis <= TW_Y && status == THALWEG_OK; axis++)
        if (!(fmax(fabs(box->least[axis]), fabs(box->most[axis])) < TW_MOST_CELLS_ALONG))
            status = TW_REFUSE(error,
                               "it lies too far from the other tiles: its grid is %s, and "
                               "another's is %s; check its CRS, or leave it out of the mosaic",
                               tw_georef_text(own).text, tw_georef_text(reference).text);
    return tw_error_locate(status, error, self->files.paths[number]);
}

/* The first of the finest tiles, and among those the first that has a CRS. */
static thalweg_status choose_reference(const tw_raster *whole, const tw_georef **reference,
                                       thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    *reference = &self->tiles->georef;
    for (int k = 1; k < self->files.count; k++) {
        const tw_georef *own = &self->tiles[k].georef;
        tw_box box = {0};
        TW_TRY(find_box(whole, k, *reference, &box, error));
        const double area = (box.most[TW_X] - box.least[TW_X]) *
                            (box.most[TW_Y] - box.least[TW_Y]) /
                            (double)tw_window_cells(tw_grid_window(&own->grid));
        const bool brings_crs = tw_crs_is_known(&own->crs) && !tw_crs_is_known(&(*reference)->crs);
        if (area < (brings_crs ? 1 / TW_FINER_AREA : TW_FINER_AREA))
            *reference = own;
    }
    return THALWEG_OK;
}

/* Gives each tile its window among the pixels of the REFERENCE, and warns of any that lie askew to
 * them. */
static thalweg_status place_tiles(const tw_raster *whole, const tw_georef *reference,
                                  thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    int resampled = 0, first_resampled = 0;
    for (int k = 0; k < self->files.count; k++) {
        tw_window *window = &self->tiles[k].window;
        tw_box box = {0};
        bool is_aligned = true;
        TW_TRY(find_box(whole, k, reference, &box, error));
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            window->first[axis] = (int)round(box.least[axis]);
            window->count[axis] = (int)round(box.most[axis]) - window->first[axis];
            is_aligned &= fabs(box.least[axis] - window->first[axis]) <= TW_ALIGNED_WITHIN &&
                          window->count[axis] == self->tiles[k].georef.grid.axis[axis].cells;
        }
        if (!is_aligned && resampled++ == 0)
            first_resampled = k;
    }
    if (resampled > 0)
        tw_note(whole->read_context->observer,
                "warning: %s: %d of its %d tiles must be resampled onto the pixels of the finest; "
                "the first is %s",
                whole->path, resampled, self->files.count, self->files.paths[first_resampled]);
    return THALWEG_OK;
}

/* Makes the mosaic's grid the least that holds all tiles, and counts their windows from its
 * corner. */
static thalweg_status frame_tiles(tw_raster *whole, const tw_georef *reference,
                                  thalweg_error *error)
{
    const mosaic *self = whole->derived.context;
    tile *const end = self->tiles + self->files.count;
    whole->georef = (tw_georef){reference->grid, .unit = reference->unit,
                                .is_geographic = reference->is_geographic};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        tw_axis *along = &whole->georef.grid.axis[axis];
        int first = 0, last = 0;
        for (const tile *each = self->tiles; each < end; each++) {
            first = (int)fmin(first, each->window.first[axis]);
            last = (int)fmax(last, each->window.first[axis] + each->window.count[axis]);
        }
        if (last - first > TW_MOST_CELLS_ALONG)
            return TW_RASTER_REFUSE(whole, error,
                                    "its tiles span over %d pixels; leave out those that lie far "
                                    "from the model",
                                    TW_MOST_CELLS_ALONG);
        for (tile *each = self->tiles; each < end; each++)
            each->window.first[axis] -= first;
        *along = (tw_axis){last - first, along->spacing, along->first + first * along->map_step,
                           .map_step = along->map_step};
    }
    return tw_crs_copy(&whole->georef.crs, &reference->crs, error);
}

thalweg_status tw_mosaic_open(tw_raster *raster, const char *path, const char *part,
                              const tw_quantity *quantity, tw_read_context *read_context,
                              thalweg_error *error)
{
    if (!tw_names_many_files(path))
        return tw_raster_open_path(raster, path, part, quantity, read_context, error);
    mosaic *self = NULL;
    TW_TRY(tw_raster_start(raster, path, read_context, error));
    TW_TRY(TW_ALLOCATE(self, 1, error));
    raster->derived = (tw_derived_raster){read_window, free_mosaic, self};
    self->quantity = quantity;
    if (part)
        TW_TRY(tw_format(&self->part, error, "%s", part));
    tw_append(raster->name.text, sizeof raster->name.text, "%s", part ? part : "");
    TW_TRY(tw_file_list_make(&self->files, path, error));
    TW_TRY(survey_tiles(raster, error));
    const tw_georef *reference = NULL;
    TW_TRY(choose_reference(raster, &reference, error));
    TW_TRY(place_tiles(raster, reference, error));
    TW_RASTER_REMARK(raster, "a mosaic of %d tile%s", self->files.count,
                     self->files.count == 1 ? "" : "s");
    return frame_tiles(raster, reference, error);
}
