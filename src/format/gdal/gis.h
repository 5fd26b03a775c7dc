/* Thalweg's interface to GDAL. The library is loaded only when a file needs it, since it pulls in a
 * hundred others. A CRS is given as any text that GDAL knows, with x or longitude first. */
#ifndef TW_FORMAT_GDAL_GIS_H
#define TW_FORMAT_GDAL_GIS_H

#include "grid/outline.h"
#include "grid/shape.h"

/* A geotransform: the corner of column i and row j is at
 * x = a[0] + a[1] i + a[2] j, y = a[3] + a[4] i + a[5] j. */
typedef struct {
    double a[6];
} tw_affine;

static inline void tw_affine_apply(const tw_affine *place, double i, double j, double *x, double *y)
{
    *x = place->a[0] + place->a[1] * i + place->a[2] * j;
    *y = place->a[3] + place->a[4] * i + place->a[5] * j;
}

/* Values in memory, with NaN where they are missing. */
typedef struct {
    const char *crs; /* may be NULL */
    tw_affine place;
    int size[2];
    double *values;
    ptrdiff_t stride;
} tw_image;

/* A file in memory, whose owner frees it. */
typedef struct {
    char *at;
    size_t count;
} tw_bytes;

/* One band of an open file. Its strings are never NULL, and last until it is closed. */
typedef struct {
    void *dataset, *band;
    void *masks[2];  /* the alpha band and the band's mask; either may be NULL */
    char folder[64]; /* of its copy in /vsimem, or empty */
    const char *format, *crs, *unit, *description;
    char **files; /* all files that it is made of; the list ends in NULL */
    tw_affine place;
    int size[2], bands;
    double scale, offset;
    double nodata; /* or NaN */
    bool is_single_precision, is_signed_byte;
    bool is_read_once; /* the reader sets it, so that GDAL's cache does not grow with the file */
    tw_window *tiles;  /* of a mosaic whose gaps no nodata value marks */
    int tile_count;
    bool has_signed_parts; /* its tiles hold signed bytes, which the mosaic takes for unsigned */
    bool has_inner_gaps;   /* a nested mosaic has gaps, which it fills with 0 */
} tw_gis_raster;

typedef struct {
    const char *name;        /* for messages */
    const char *path;        /* may lead into an archive */
    const tw_bytes *content; /* read instead of the file, or NULL; must outlive the raster */
    const char *band;        /* a number from 1, or NULL for the only one */
    bool takes_first_band;   /* if there are several and none is given */
} tw_gis_input;

/* The caller frees both strings. */
typedef struct {
    char *wkt, *proj;
    double semi_major_axis, inverse_flattening, prime_meridian;
} tw_gis_crs;

typedef enum { TW_NEAREST, TW_BILINEAR, TW_AVERAGE, TW_COMMONEST, TW_HIGHEST } tw_resampling;

typedef struct {
    const char *name, *crs; /* the CRS is empty if there is none */
    const char *const *fields;
    int field_count;
    char **files;
} tw_gis_layer;

/* A point, a line or the ring of a polygon. A feature may have several parts. A feature without
 * geometry has one part, with no points. */
typedef struct {
    int feature; /* counted from 1 */
    const char *const *values;
    const double *xyz;
    int count;
    bool has_z;
    bool is_ring, is_hole; /* of a polygon, and not a line */
} tw_gis_part;

/* Callbacks for a vector file. Their arguments are valid only during the call. */
typedef struct {
    thalweg_status (*layer)(void *context, const tw_gis_layer *layer, thalweg_error *error);
    thalweg_status (*part)(void *context, const tw_gis_part *part, thalweg_error *error);
    void *context;
} tw_gis_visitor;

typedef struct tw_gis tw_gis;

/* Close the raster afterwards, even if this fails. */
typedef thalweg_status tw_gis_open_fn(const tw_gis *gis, const tw_gis_input *input,
                                      tw_gis_raster *raster, thalweg_error *error);

/* Selects another band of the raster, counted from 1. */
typedef thalweg_status tw_gis_band_fn(const tw_gis *gis, tw_gis_raster *raster, int number,
                                      thalweg_error *error);
typedef void tw_gis_close_fn(const tw_gis *gis, tw_gis_raster *raster);

/* An item of the band's metadata, or NULL. A raster made from NetCDF keeps its attributes there. */
typedef const char *tw_gis_item_fn(const tw_gis *gis, const tw_gis_raster *raster,
                                   const char *name);

/* Stored numbers in the file's order, with NaN where they are masked. */
typedef thalweg_status tw_gis_read_fn(const tw_gis *gis, const tw_gis_raster *raster,
                                      tw_window window, double *values, thalweg_error *error);

typedef thalweg_status tw_gis_describe_fn(const tw_gis *gis, const char *text, tw_gis_crs *crs,
                                          thalweg_error *error);

/* Transforms points in place. One that cannot be transformed becomes NaN. */
typedef thalweg_status tw_gis_transform_fn(const tw_gis *gis, const char *from, const char *to,
                                           int count, double *x, double *y, thalweg_error *error);

/* Resamples SOURCE onto TARGET. Target cells for which the source has no value are left
 * unchanged. */
typedef thalweg_status tw_gis_warp_fn(const tw_gis *gis, const tw_image *source,
                                      const tw_image *target, tw_resampling method,
                                      thalweg_error *error);

/* Visits the layer called LAYER, or else the only one. */
typedef thalweg_status tw_gis_visit_fn(const tw_gis *gis, const char *path, const char *layer,
                                       const tw_gis_visitor *visitor, thalweg_error *error);

/* Sets *inner to a new string: GDAL's path to the file in a gzip file, or to a raster in a zip
 * file. It picks the raster called WANTED, if there is one, and otherwise the only one. WANTED may
 * be NULL. */
typedef thalweg_status tw_gis_member_fn(const tw_gis *gis, const char *path, const char *wanted,
                                        char **inner, bool *is_wanted, thalweg_error *error);

/* Reads up to MOST bytes from such a path, and appends a zero byte. Free content->at, even if this
 * fails. */
typedef thalweg_status tw_gis_unpack_fn(const tw_gis *gis, const char *inner, size_t most,
                                        tw_bytes *content, thalweg_error *error);

/* Sets *text to a new string: a sheet of a workbook as CSV. It picks the sheet called WANTED, if
 * there is one, and otherwise the only one with values. The caller frees *text, even if this
 * fails. */
typedef thalweg_status tw_gis_sheet_fn(const tw_gis *gis, const char *path, const char *wanted,
                                       char **text, bool *is_wanted, thalweg_error *error);

/* Each part of a feature is a pair of points: its ends, its opposite corners, or itself and one
 * that is ignored. */
typedef enum { TW_GIS_POINT, TW_GIS_SEGMENTS, TW_GIS_RECTANGLES } tw_gis_shape;

enum { TW_MOST_GIS_FIELDS = 8 };

/* An empty text, or a number that is not finite, is written as null. */
typedef struct {
    const char *texts[TW_MOST_GIS_FIELDS];
    double numbers[TW_MOST_GIS_FIELDS];
    const tw_point *pairs;
    int pair_count;
} tw_gis_row;

/* A layer to write. One without rows is left out. */
typedef struct {
    const char *name;
    tw_gis_shape shape;
    const char *fields[TW_MOST_GIS_FIELDS]; /* the texts come first */
    int text_count;
    tw_gis_row *rows;
    int count;
} tw_gis_table;

/* GDAL does not report every failed write, so it is made to write to memory. Each file that it
 * makes there is passed to `store`, with the ending of its name, such as ".tif.aux.xml". */
typedef struct {
    const char *ending, *format; /* the format is GDAL's name for the driver */
    const char *name, *unit;     /* of the band or the layer */
    bool in_double;
    const tw_outline *outline; /* to write in place of the image's values, or NULL */
    thalweg_status (*store)(void *context, const char *ending, const void *bytes, size_t length,
                            thalweg_error *error);
    void *context;
    /* If it is set, the image's values have room for one band of rows. This fills them with the
     * band that starts at the row FIRST, a multiple of `band_rows`. */
    thalweg_status (*read_band)(void *context, int first, thalweg_error *error);
    int band_rows;
    const tw_gis_table *tables; /* to write in place of all else, or NULL */
    int table_count;
} tw_gis_output;

/* The image's rows run from south to north. Its values may be overwritten. */
typedef thalweg_status tw_gis_write_fn(const tw_gis *gis, const tw_gis_output *output,
                                       const tw_image *image, thalweg_error *error);

struct tw_gis {
    tw_gis_open_fn *open_raster;
    tw_gis_band_fn *choose_band;
    tw_gis_read_fn *read_raster;
    tw_gis_item_fn *raster_item;
    tw_gis_close_fn *close_raster;
    tw_gis_describe_fn *describe_crs;
    tw_gis_transform_fn *transform;
    tw_gis_warp_fn *warp;
    tw_gis_visit_fn *visit_features;
    tw_gis_member_fn *find_member;
    tw_gis_unpack_fn *unpack;
    tw_gis_sheet_fn *read_sheet;
    tw_gis_write_fn *write;
};

/* Sets *gis to a block that the caller frees. PURPOSE starts the message if GDAL is lacking. */
thalweg_status tw_gis_load(tw_gis **gis, const char *purpose, thalweg_error *error);

#endif
