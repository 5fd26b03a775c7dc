/* Writes a table of features as a layer, through GDAL. */
#include "base/memory.h"
#include "format/gdal/library.h"

#include <math.h>

static thalweg_status add_fields(const tw_gdal *gdal, OGRLayerH layer, const tw_gis_table *table,
                                 thalweg_error *error)
{
    for (int k = 0; k < TW_MOST_GIS_FIELDS && table->fields[k]; k++) {
        OGRFieldDefnH field =
            gdal->OGR_Fld_Create(table->fields[k], k < table->text_count ? OFTString : OFTReal);
        if (!field)
            return TW_OUT_OF_MEMORY(error);
        const OGRErr outcome = gdal->OGR_L_CreateField(layer, field, FALSE);
        gdal->OGR_Fld_Destroy(field);
        if (outcome != OGRERR_NONE)
            return tw_gdal_explain_write(gdal, error);
    }
    return THALWEG_OK;
}

/* Sets *ADDED to a new, empty part of a geometry, which owns it. */
static thalweg_status add_part(const tw_gdal *gdal, OGRGeometryH whole, OGRwkbGeometryType type,
                               OGRGeometryH *added, thalweg_error *error)
{
    *added = gdal->OGR_G_CreateGeometry(type);
    if (*added && gdal->OGR_G_AddGeometryDirectly(whole, *added) == OGRERR_NONE)
        return THALWEG_OK;
    gdal->OGR_G_DestroyGeometry(*added);
    return tw_gdal_explain_write(gdal, error);
}

static thalweg_status add_rectangle(const tw_gdal *gdal, OGRGeometryH whole,
                                    const tw_point corners[2], thalweg_error *error)
{
    static const int eastern[] = {0, 1, 1, 0, 0}, northern[] = {0, 0, 1, 1, 0};
    OGRGeometryH polygon = NULL, ring = NULL;
    TW_TRY(add_part(gdal, whole, wkbPolygon, &polygon, error));
    TW_TRY(add_part(gdal, polygon, wkbLinearRing, &ring, error));
    for (int k = 0; k < (int)TW_COUNT(eastern); k++)
        gdal->OGR_G_SetPoint_2D(ring, k, corners[eastern[k]].at[TW_X],
                                corners[northern[k]].at[TW_Y]);
    return THALWEG_OK;
}

static thalweg_status fill_geometry(const tw_gdal *gdal, OGRGeometryH whole, tw_gis_shape shape,
                                    const tw_gis_row *row, thalweg_error *error)
{
    for (const tw_point *pair = row->pairs; pair < row->pairs + 2 * (ptrdiff_t)row->pair_count;
         pair += 2) {
        OGRGeometryH points = whole;
        if (shape == TW_GIS_RECTANGLES) {
            TW_TRY(add_rectangle(gdal, whole, pair, error));
            continue;
        }
        if (shape == TW_GIS_SEGMENTS)
            TW_TRY(add_part(gdal, whole, wkbLineString, &points, error));
        for (int k = 0; k < (shape == TW_GIS_SEGMENTS ? 2 : 1); k++)
            gdal->OGR_G_SetPoint_2D(points, k, pair[k].at[TW_X], pair[k].at[TW_Y]);
    }
    return THALWEG_OK;
}

static const OGRwkbGeometryType types[] = {[TW_GIS_POINT] = wkbPoint,
                                           [TW_GIS_SEGMENTS] = wkbMultiLineString,
                                           [TW_GIS_RECTANGLES] = wkbMultiPolygon};

static thalweg_status fill_feature(const tw_gdal *gdal, OGRFeatureH feature,
                                   const tw_gis_table *table, const tw_gis_row *row,
                                   thalweg_error *error)
{
    for (int k = 0; k < TW_MOST_GIS_FIELDS && table->fields[k]; k++) {
        if (k < table->text_count && *row->texts[k])
            gdal->OGR_F_SetFieldString(feature, k, row->texts[k]);
        else if (k >= table->text_count && isfinite(row->numbers[k - table->text_count]))
            gdal->OGR_F_SetFieldDouble(feature, k, row->numbers[k - table->text_count]);
    }
    OGRGeometryH whole = gdal->OGR_G_CreateGeometry(types[table->shape]);
    if (!whole || gdal->OGR_F_SetGeometryDirectly(feature, whole) != OGRERR_NONE)
        return TW_OUT_OF_MEMORY(error);
    return fill_geometry(gdal, whole, table->shape, row, error);
}

thalweg_status tw_gdal_write_table(const tw_gdal *gdal, GDALDatasetH dataset,
                                   const tw_gis_table *table, OGRSpatialReferenceH crs,
                                   thalweg_error *error)
{
    OGRLayerH layer =
        gdal->GDALDatasetCreateLayer(dataset, table->name, crs, types[table->shape], NULL);
    if (!layer)
        return tw_gdal_explain_write(gdal, error);
    TW_TRY(add_fields(gdal, layer, table, error));
    if (gdal->GDALDatasetStartTransaction(dataset, FALSE) != OGRERR_NONE)
        return tw_gdal_explain_write(gdal, error);
    for (int k = 0; k < table->count; k++) {
        OGRFeatureH feature = gdal->OGR_F_Create(gdal->OGR_L_GetLayerDefn(layer));
        if (!feature)
            return TW_OUT_OF_MEMORY(error);
        thalweg_status status = fill_feature(gdal, feature, table, &table->rows[k], error);
        if (status == THALWEG_OK && gdal->OGR_L_CreateFeature(layer, feature) != OGRERR_NONE)
            status = tw_gdal_explain_write(gdal, error);
        gdal->OGR_F_Destroy(feature);
        TW_TRY(status);
    }
    return gdal->GDALDatasetCommitTransaction(dataset) == OGRERR_NONE
               ? THALWEG_OK
               : tw_gdal_explain_write(gdal, error);
}
