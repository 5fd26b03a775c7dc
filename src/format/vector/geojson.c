#include "format/vector/geojson.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

static const char DEGREES[] = "EPSG:4326";

typedef struct {
    double x[4], y[4]; /* anticlockwise on the grid */
} quadrangle;

static quadrangle frame_of(const tw_image *image, int columns, int rows)
{
    quadrangle frame;
    for (int k = 0; k < 4; k++)
        tw_affine_apply(&image->place, k == 1 || k == 2 ? columns : 0, k >= 2 ? rows : 0,
                        &frame.x[k], &frame.y[k]);
    return frame;
}

bool tw_geojson_suits(const tw_gis *gis, const tw_image *image)
{
    quadrangle frame = frame_of(image, image->size[TW_X], image->size[TW_Y]);
    thalweg_error ignored; /* on failure GDAL's writer is used, and reports it */
    if (image->crs &&
        gis->transform(gis, image->crs, DEGREES, 4, frame.x, frame.y, &ignored) != THALWEG_OK)
        return false;
    for (int k = 0; k < 4 && image->crs; k++)
        if (!(fabs(frame.x[k] - frame.x[(k + 1) % 4]) < 90))
            return false;
    return true;
}

typedef struct {
    FILE *json;
    double *x, *y; /* of each corner */
    int decimals;  /* or -1 for full precision */
    bool is_mirrored;
} printer;

/* Chooses enough decimals to resolve a thousandth of a cell, and finds whether rings must be
 * reversed: RFC 7946 has outer rings run anticlockwise. */
static thalweg_status study_cell(printer *out, const tw_gis *gis, const tw_image *image,
                                 thalweg_error *error)
{
    quadrangle cell = frame_of(image, 1, 1);
    if (image->crs)
        TW_TRY(gis->transform(gis, image->crs, DEGREES, 4, cell.x, cell.y, error));
    const double along[] = {cell.x[1] - cell.x[0], cell.y[1] - cell.y[0]},
                 across[] = {cell.x[3] - cell.x[0], cell.y[3] - cell.y[0]};
    const double side = fmin(hypot(along[0], along[1]), hypot(across[0], across[1]));
    out->is_mirrored = along[0] * across[1] < along[1] * across[0];
    out->decimals = image->crs ? (int)fmax(0, fmin(15, ceil(-log10(side / 1000)))) : -1;
    return THALWEG_OK;
}

static thalweg_status place_corners(printer *out, const tw_gis *gis, const tw_image *image,
                                    const tw_outline *outline, thalweg_error *error)
{
    const int count = outline->corner_count;
    TW_TRY(TW_ALLOCATE(out->x, (size_t)count, error));
    TW_TRY(TW_ALLOCATE(out->y, (size_t)count, error));
    for (int k = 0; k < count; k++)
        tw_affine_apply(&image->place, outline->corners[k].i, outline->corners[k].j, &out->x[k],
                        &out->y[k]);
    if (image->crs && count > 0)
        TW_TRY(gis->transform(gis, image->crs, DEGREES, count, out->x, out->y, error));
    for (int k = 0; k < count; k++)
        if (isnan(out->x[k]))
            return TW_REFUSE(error,
                             "a part of the outline has no longitude and latitude; write a .gpkg");
    return THALWEG_OK;
}

static void print_ring(const printer *out, const tw_ring *ring)
{
    for (int k = 0; k <= ring->count; k++) {
        const int corner = ring->first + (out->is_mirrored ? ring->count - k : k) % ring->count;
        const char lead = k == 0 ? '[' : ',';
        if (out->decimals < 0)
            (void)fprintf(out->json, "%c[%.15g,%.15g]", lead, out->x[corner], out->y[corner]);
        else
            (void)fprintf(out->json, "%c[%.*f,%.*f]", lead, out->decimals, out->x[corner],
                          out->decimals, out->y[corner]);
    }
    (void)fputc(']', out->json);
}

static void print_features(const printer *out, const tw_outline *outline)
{
    (void)fputs("{\"type\":\"FeatureCollection\",\"name\":\"outline\",\"features\":[", out->json);
    for (int k = 0; k < outline->polygon_count && !ferror(out->json); k++) {
        (void)fprintf(
            out->json,
            "%s\n{\"type\":\"Feature\",\"properties\":{},\"geometry\":{\"type\":\"Polygon\","
            "\"coordinates\":[",
            k > 0 ? "," : "");
        for (int ring = outline->shells[k]; ring >= 0; ring = outline->rings[ring].next) {
            print_ring(out, &outline->rings[ring]);
            (void)fputs(outline->rings[ring].next >= 0 ? "," : "]}}", out->json);
        }
    }
    (void)fputs("\n]}\n", out->json);
}

thalweg_status tw_geojson_print(FILE *json, const tw_gis *gis, const tw_image *image,
                                const tw_outline *outline, thalweg_error *error)
{
    printer out = {.json = json};
    thalweg_status status = study_cell(&out, gis, image, error);
    if (status == THALWEG_OK)
        status = place_corners(&out, gis, image, outline, error);
    if (status == THALWEG_OK) {
        const locale_t previous = tw_enter_c_locale();
        print_features(&out, outline);
        tw_leave_c_locale(previous);
    }
    free(out.x);
    free(out.y);
    return status;
}
