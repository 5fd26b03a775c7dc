/* VRT mosaics and other files that refer to further files: checks that those are local, and finds
 * which cells they cover. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Formats whose files describe a web service, or refer to other files in ways not checked here. */
#define INDIRECT_FORMATS                                                                         \
    "WMS WMTS WCS OGCAPI STACTA STACIT HTTP DAAS EEDAI PLMOSAIC PLSCENES NGW PostGISRaster GTI " \
    "GDALG MRF KMLSUPEROVERLAY DERIVED"

enum { DEEPEST_MOSAIC = 4 };

static thalweg_status check_mosaic_text(const char *path, thalweg_error *error)
{
    if (strncmp(path, "/vsi", strlen("/vsi")) == 0)
        return TW_REFUSE(error, "a mosaic is not read from an archive; unpack it");
    FILE *file = fopen(path, "r");
    char *line = NULL;
    size_t capacity = 0;
    bool is_local = true;
    while (file && is_local && getline(&line, &capacity, file) >= 0)
        is_local = !strstr(line, "/vsi") && !strstr(line, "://") && !strstr(line, "&#") &&
                   !strstr(line, "PG:");
    free(line);
    if (!file || fclose(file) != 0)
        return TW_REFUSE(error, "%s: %s; check the file", path, strerror(errno));
    return is_local ? THALWEG_OK
                    : TW_REFUSE(error,
                                "%s: it points at a network, and inputs must be local files; "
                                "download its parts first",
                                path);
}

thalweg_status tw_gdal_identify(const tw_gdal *gdal, const char *path, const char **format,
                                thalweg_error *error)
{
    GDALDriverH driver = gdal->GDALIdentifyDriverEx(path, GDAL_OF_RASTER, NULL, NULL);
    *format = driver ? gdal->GDALGetDriverShortName(driver) : NULL;
    if (*format && tw_is_among(*format, INDIRECT_FORMATS))
        return TW_REFUSE(error,
                         "%s: this describes data elsewhere (%s), and inputs must be local files; "
                         "save them with gdal_translate",
                         path, *format);
    return *format && strcmp(*format, "VRT") == 0 ? check_mosaic_text(path, error) : THALWEG_OK;
}

GDALDatasetH tw_gdal_open_as(const tw_gdal *gdal, const char *path, const char *format)
{
    /* By default, the decimals of a text grid are cut to single precision. */
    static const char *const text_options[] = {"DATATYPE=Float64", NULL};
    const char *const formats[] = {format, NULL};
    return gdal->GDALOpenEx(path, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, formats,
                            strcmp(format, "AAIGrid") == 0 ? text_options : NULL, NULL);
}

/* The cells that a tile of a VRT covers. GDAL fills every cell that the tile touches, and a tile
 * without a DstRect fills the whole mosaic. */
static tw_window place_tile(const tw_gdal *gdal, const CPLXMLNode *source, const int size[2])
{
    static const char *const names[2][2] = {{"DstRect.xOff", "DstRect.xSize"},
                                            {"DstRect.yOff", "DstRect.ySize"}};
    const double rounding = 1e-3;
    tw_window tile = {{0, 0}, {size[TW_X], size[TW_Y]}};
    for (int axis = TW_X; axis <= TW_Y && source; axis++) {
        double first = 0, count = 0;
        if (!tw_number_parse(gdal->CPLGetXMLValue(source, names[axis][0], ""), &first) ||
            !tw_number_parse(gdal->CPLGetXMLValue(source, names[axis][1], ""), &count))
            continue;
        const double end = fmax(0, fmin(size[axis], ceil(first + count - rounding)));
        tile.first[axis] = (int)fmax(0, fmin(end, floor(first + rounding)));
        tile.count[axis] = (int)end - tile.first[axis];
    }
    return tile;
}

thalweg_status tw_gdal_list_tiles(const tw_gdal *gdal, tw_gis_raster *raster, thalweg_error *error)
{
    raster->tile_count = 0;
    if (strcmp(raster->format, "VRT") != 0 || (!isnan(raster->nodata) && !raster->is_signed_byte))
        return THALWEG_OK;
    for (char **item = gdal->GDALGetMetadata(raster->band, "vrt_sources"); item && *item; item++) {
        const char *xml = strchr(*item, '<');
        TW_TRY(TW_MAKE_ROOM(raster->tiles, raster->tile_count, error));
        CPLXMLNode *source = xml ? gdal->CPLParseXMLString(xml) : NULL;
        raster->tiles[raster->tile_count++] = place_tile(gdal, source, raster->size);
        gdal->CPLDestroyXMLNode(source);
    }
    return THALWEG_OK;
}

thalweg_status tw_gdal_blank_gaps(const tw_gis_raster *raster, tw_window window, double *values,
                                  thalweg_error *error)
{
    if (raster->tile_count == 0)
        return THALWEG_OK;
    bool *is_covered = NULL;
    TW_TRY(TW_ALLOCATE(is_covered, tw_window_cells(window), error));
    for (const tw_window *tile = raster->tiles; tile < raster->tiles + raster->tile_count; tile++) {
        int first[2], end[2];
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            const int offset = tile->first[axis] - window.first[axis];
            first[axis] = offset > 0 ? offset : 0;
            end[axis] = offset + tile->count[axis] < window.count[axis] ? offset + tile->count[axis]
                                                                        : window.count[axis];
        }
        for (ptrdiff_t j = first[TW_Y]; j < end[TW_Y]; j++)
            for (ptrdiff_t i = first[TW_X]; i < end[TW_X]; i++)
                is_covered[j * window.count[TW_X] + i] = true;
    }
    for (size_t cell = 0; cell < tw_window_cells(window); cell++)
        values[cell] = is_covered[cell] ? values[cell] : NAN;
    free(is_covered);
    return THALWEG_OK;
}

static thalweg_status look_for_gaps(const tw_gdal *gdal, GDALDatasetH mosaic, bool *has_gaps,
                                    thalweg_error *error)
{
    tw_gis_raster inner = {
        .format = "VRT",
        .band = gdal->GDALGetRasterBand(mosaic, 1),
        .nodata = NAN,
        .size = {gdal->GDALGetRasterXSize(mosaic), gdal->GDALGetRasterYSize(mosaic)}};
    if (!inner.band || gdal->GDALGetMaskFlags(inner.band) != GMF_ALL_VALID)
        return THALWEG_OK;
    const thalweg_status status = tw_gdal_list_tiles(gdal, &inner, error);
    double covered = 0;
    for (int k = 0; k < inner.tile_count; k++)
        covered += (double)tw_window_cells(inner.tiles[k]);
    *has_gaps |= inner.tile_count > 0 && covered < (double)inner.size[TW_X] * inner.size[TW_Y];
    free(inner.tiles);
    return status;
}

/* Before version 3.7, GDAL reads signed bytes as unsigned, and marks them only in the metadata. */
bool tw_gdal_is_signed_byte(const tw_gdal *gdal, GDALRasterBandH band)
{
    const char *type =
        band ? gdal->GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE") : NULL;
    return type && tw_is_among(type, "SIGNEDBYTE") && gdal->GDALGetRasterDataType(band) == GDT_Byte;
}

static bool holds_signed_bytes(const tw_gdal *gdal, const char *path, const char *format)
{
    GDALDatasetH tile = strcmp(format, "AAIGrid") != 0 ? tw_gdal_open_as(gdal, path, format) : NULL;
    const bool is_signed = tile && gdal->GDALGetRasterCount(tile) > 0 &&
                           tw_gdal_is_signed_byte(gdal, gdal->GDALGetRasterBand(tile, 1));
    if (tile)
        gdal->GDALClose(tile);
    return is_signed;
}

/* Also checks that every part of a mosaic is a local file, in nested mosaics too. */
thalweg_status tw_gdal_list_files(const tw_gdal *gdal, tw_gis_raster *raster, thalweg_error *error)
{
    raster->files = gdal->GDALGetFileList(raster->dataset);
    int count = 0, depth = 0;
    bool is_first_tile = true;
    while (raster->files && raster->files[count])
        count++;
    for (int k = 1, level_end = count; k < count && strcmp(raster->format, "VRT") == 0; k++) {
        const char *part = raster->files[k], *format = NULL;
        if (k == level_end) {
            level_end = count;
            depth++;
        }
        if (access(part, R_OK) != 0 || depth > DEEPEST_MOSAIC)
            return TW_REFUSE(error,
                             "%s: its part %s is not a local file, or mosaics nest too deeply; "
                             "build it again with gdalbuildvrt",
                             raster->files[0], part);
        TW_TRY(tw_gdal_identify(gdal, part, &format, error));
        GDALDatasetH inner =
            format && strcmp(format, "VRT") == 0 ? tw_gdal_open_as(gdal, part, format) : NULL;
        char **more = inner ? gdal->GDALGetFileList(inner) : NULL;
        for (int m = 1; more && more[0] && more[m]; m++, count++)
            raster->files = gdal->CSLAddString(raster->files, more[m]);
        gdal->CSLDestroy(more);
        const thalweg_status status =
            inner ? look_for_gaps(gdal, inner, &raster->has_inner_gaps, error) : THALWEG_OK;
        if (inner)
            gdal->GDALClose(inner);
        TW_TRY(status);
        if (format && !inner && is_first_tile)
            raster->has_signed_parts = holds_signed_bytes(gdal, part, format);
        is_first_tile &= inner != NULL;
    }
    return THALWEG_OK;
}
