/* Opens a raster and reads windows of its bands, through GDAL. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* If a GRIB message is on another grid than the first, GDAL only warns, and reads it as if it were
 * on the first one's grid. */
static thalweg_status check_message(const tw_gdal *gdal, thalweg_error *error)
{
    return strstr(tw_gdal_reason(gdal), "while the first band")
               ? TW_REFUSE(error,
                           "its messages are on different grids; keep those of one, with grib_copy")
               : THALWEG_OK;
}

static thalweg_status choose_band(const tw_gdal *gdal, tw_gis_raster *raster, int number,
                                  thalweg_error *error)
{
    if (raster->band) /* otherwise GDAL caches every band that has been read */
        (void)gdal->GDALFlushRasterCache(raster->band);
    GDALRasterBandH band = raster->band = gdal->GDALGetRasterBand(raster->dataset, number);
    raster->unit = gdal->GDALGetRasterUnitType(band);
    raster->description = gdal->GDALGetDescription(band);
    raster->scale = gdal->GDALGetRasterScale(band, NULL);
    raster->offset = gdal->GDALGetRasterOffset(band, NULL);
    raster->is_single_precision = gdal->GDALGetRasterDataType(band) == GDT_Float32;
    raster->is_signed_byte =
        tw_gdal_is_signed_byte(gdal, band) ||
        (raster->has_signed_parts && gdal->GDALGetRasterDataType(band) == GDT_Byte);
    /* GDAL's mask band reflects only the first that the file has of a mask, a nodata value and an
     * alpha band, so each is applied separately. */
    int has_nodata = 0;
    const double nodata = gdal->GDALGetRasterNoDataValue(band, &has_nodata);
    raster->nodata = !has_nodata ? NAN : raster->is_single_precision ? (float)nodata : nodata;
    raster->masks[1] =
        gdal->GDALGetMaskFlags(band) != GMF_ALL_VALID ? gdal->GDALGetMaskBand(band) : NULL;
    TW_TRY(check_message(gdal, error));
    return tw_gdal_list_tiles(gdal, raster, error);
}

thalweg_status tw_gdal_choose_band(const tw_gis *gis, tw_gis_raster *raster, int number,
                                   thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    return tw_gdal_leave(gdal, choose_band(gdal, raster, number, error));
}

static thalweg_status open_dataset(const tw_gdal *gdal, const char *path, const char *name,
                                   tw_gis_raster *raster, thalweg_error *error)
{
    TW_TRY(tw_gdal_identify(gdal, path, &raster->format, error));
    if (!raster->format)
        return TW_REFUSE(error,
                         "%s: not a NetCDF file, nor a raster that GDAL knows; give a raster, or "
                         "give a case file the ending .ini",
                         name);
    gdal->CPLErrorReset();
    raster->dataset = tw_gdal_open_as(gdal, path, raster->format);
    if (!raster->dataset || tw_gdal_has_failed(gdal))
        return TW_REFUSE(
            error,
            "%s: cannot be read (%s); it is damaged or cut short, so copy or export it again", name,
            tw_gdal_reason(gdal));
    return tw_gdal_list_files(gdal, raster, error);
}

static thalweg_status open_raster(const tw_gdal *gdal, const tw_gis_input *input,
                                  tw_gis_raster *raster, thalweg_error *error)
{
    const char *name = input->name;
    char *copy = NULL;
    if (input->content)
        tw_gdal_name_folder(raster->folder, input->content->at);
    thalweg_status status =
        input->content ? tw_gdal_stage(gdal, input, raster->folder, &copy, error) : THALWEG_OK;
    if (status == THALWEG_OK)
        status = open_dataset(gdal, copy ? copy : input->path, name, raster, error);
    free(copy);
    TW_TRY(status);
    int bands = gdal->GDALGetRasterCount(raster->dataset);
    if (bands > 1 && gdal->GDALGetRasterColorInterpretation(
                         gdal->GDALGetRasterBand(raster->dataset, bands)) == GCI_AlphaBand)
        raster->masks[0] = gdal->GDALGetRasterBand(raster->dataset, bands--);
    raster->bands = bands;
    double number = 1;
    if (input->band ? !tw_number_parse(input->band, &number) || number < 1 || number > bands ||
                          number != floor(number)
                    : bands < 1 || (bands > 1 && !input->takes_first_band))
        return TW_REFUSE(error, "%s: it has %d band%s; choose one by its number, as in %s:1", name,
                         bands, bands == 1 ? "" : "s", name);
    if (gdal->GDALGetGeoTransform(raster->dataset, raster->place.a) != CE_None)
        return TW_REFUSE(error,
                         "%s: it has no place or cell size; keep its world file beside it, or "
                         "georeference it with gdal_translate -a_ullr",
                         name);
    raster->size[TW_X] = gdal->GDALGetRasterXSize(raster->dataset);
    raster->size[TW_Y] = gdal->GDALGetRasterYSize(raster->dataset);
    raster->crs = gdal->GDALGetProjectionRef(raster->dataset);
    return choose_band(gdal, raster, (int)number, error);
}

thalweg_status tw_gdal_open_raster(const tw_gis *gis, const tw_gis_input *input,
                                   tw_gis_raster *raster, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    *raster = (tw_gis_raster){0};
    return tw_gdal_leave(gdal, open_raster(gdal, input, raster, error));
}

const char *tw_gdal_raster_item(const tw_gis *gis, const tw_gis_raster *raster, const char *name)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    const char *item = gdal->GDALGetMetadataItem(raster->band, name, NULL);
    (void)tw_gdal_leave(gdal, THALWEG_OK);
    return item;
}

void tw_gdal_close_raster(const tw_gis *gis, tw_gis_raster *raster)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    gdal->CSLDestroy(raster->files);
    if (raster->dataset)
        gdal->GDALClose(raster->dataset);
    if (*raster->folder)
        (void)gdal->VSIRmdirRecursive(raster->folder); /* a failure only leaks memory */
    free(raster->tiles);
    *raster = (tw_gis_raster){0};
    (void)tw_gdal_leave(gdal, THALWEG_OK);
}

static bool read_window(const tw_gdal *gdal, GDALRasterBandH band, tw_window window,
                        GDALDataType type, void *values)
{
    const int width = window.count[TW_X], height = window.count[TW_Y];
    return gdal->GDALRasterIO(band, GF_Read, window.first[TW_X], window.first[TW_Y], width, height,
                              values, width, height, type, 0, 0) == CE_None &&
           !tw_gdal_has_failed(gdal);
}

static thalweg_status read_raster(const tw_gdal *gdal, const tw_gis_raster *raster,
                                  tw_window window, double *values, thalweg_error *error)
{
    bool is_read = read_window(gdal, raster->band, window, GDT_Float64, values);
    TW_TRY(check_message(gdal, error));
    for (size_t cell = 0; cell < tw_window_cells(window); cell++) {
        values[cell] -= raster->is_signed_byte && values[cell] > 127 ? 256 : 0;
        values[cell] = values[cell] == raster->nodata ? NAN : values[cell];
    }
    TW_TRY(tw_gdal_blank_gaps(raster, window, values, error));
    for (size_t k = 0; k < TW_COUNT(raster->masks) && is_read; k++) {
        if (!raster->masks[k])
            continue;
        unsigned char *is_valid = NULL;
        TW_TRY(TW_ALLOCATE(is_valid, tw_window_cells(window), error));
        is_read = read_window(gdal, raster->masks[k], window, GDT_Byte, is_valid);
        for (size_t cell = 0; cell < tw_window_cells(window); cell++)
            values[cell] = is_valid[cell] ? values[cell] : NAN;
        free(is_valid);
    }
    GDALRasterBandH const cached[] = {raster->band, raster->masks[0], raster->masks[1]};
    for (size_t k = 0; k < TW_COUNT(cached) && raster->is_read_once && is_read; k++)
        is_read = !cached[k] || gdal->GDALFlushRasterCache(cached[k]) == CE_None;
    return is_read
               ? THALWEG_OK
               : TW_REFUSE(
                     error,
                     "cannot be read (%s); it is damaged or cut short, so copy or export it again",
                     tw_gdal_reason(gdal));
}

thalweg_status tw_gdal_read_raster(const tw_gis *gis, const tw_gis_raster *raster, tw_window window,
                                   double *values, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    return tw_gdal_leave(gdal, read_raster(gdal, raster, window, values, error));
}
