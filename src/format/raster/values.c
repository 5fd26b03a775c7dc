/* From stored numbers to physical values: missing data and packing (CF 2.5 and 8.1). */
#include "base/memory.h"
#include "base/text.h"

#include "format/raster/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The commonest mark of missing terrain, and almost never a real value. */
static const double USUAL_NODATA = -9999;

typedef struct {
    double least, most;
} interval;

typedef struct {
    nc_type type;
    tw_nc_numbers fill, missing;
    double assumed_missing; /* NaN if there is none */
    bool doubts_usual_nodata, doubts_other_marks, declares_missing;
    double wrap; /* added to negative integers that are meant as unsigned */
    interval valid_stored, valid_unpacked;
    double scale, offset;
    double factor; /* from the file's unit and sign to ours */
} decoder;

/* What a cell holds if it was never written. Bytes have no such value: they use their whole
 * range. */
static double default_fill(nc_type type)
{
    switch (type) {
    case NC_SHORT:
        return NC_FILL_SHORT;
    case NC_USHORT:
        return NC_FILL_USHORT;
    case NC_INT:
        return NC_FILL_INT;
    case NC_UINT:
        return NC_FILL_UINT;
    case NC_INT64:
        return (double)NC_FILL_INT64;
    case NC_UINT64:
        return (double)NC_FILL_UINT64;
    case NC_FLOAT:
        return NC_FILL_FLOAT;
    default:
        return NC_FILL_DOUBLE;
    }
}

static thalweg_status get(const tw_raster *raster, const char *name, tw_nc_numbers *numbers,
                          thalweg_error *error)
{
    return tw_nc_get_numbers(raster->file, raster->variable, name, numbers, error);
}

static thalweg_status read_packing(decoder *code, const tw_raster *raster, thalweg_error *error)
{
    tw_nc_numbers scale, offset;
    tw_nc_word is_unsigned;
    TW_TRY(get(raster, "scale_factor", &scale, error));
    TW_TRY(get(raster, "add_offset", &offset, error));
    TW_TRY(tw_nc_get_word(raster->file, raster->variable, "_Unsigned", &is_unsigned, error));
    code->scale = scale.count ? scale.value[0] : 1;
    code->offset = offset.value[0];
    if (tw_is_among(is_unsigned.text, "true"))
        code->wrap = code->type == NC_BYTE    ? 0x1p8
                     : code->type == NC_SHORT ? 0x1p16
                     : code->type == NC_INT   ? 0x1p32
                                              : 0;
    return THALWEG_OK;
}

static double as_stored(const decoder *code, double number)
{
    return code->type == NC_FLOAT ? (float)number : number < 0 ? number + code->wrap : number;
}

/* CF gives the valid range in stored numbers, but files of packed integers often give it in
 * unpacked values. A limit of floating-point type is taken as one of those. */
static void limit(decoder *code, const tw_nc_numbers *limits, size_t index, bool is_upper)
{
    if (index >= limits->count)
        return;
    const bool is_unpacked = code->type != NC_FLOAT && code->type != NC_DOUBLE &&
                             (limits->type == NC_FLOAT || limits->type == NC_DOUBLE);
    interval *valid = is_unpacked ? &code->valid_unpacked : &code->valid_stored;
    const double value = limits->value[index];
    *(is_upper ? &valid->most : &valid->least) = is_unpacked ? value : as_stored(code, value);
}

static thalweg_status read_missing(decoder *code, const tw_raster *raster, thalweg_error *error)
{
    tw_nc_numbers range, least, most;
    TW_TRY(get(raster, "_FillValue", &code->fill, error));
    TW_TRY(get(raster, "missing_value", &code->missing, error));
    TW_TRY(get(raster, "valid_range", &range, error));
    TW_TRY(get(raster, "valid_min", &least, error));
    TW_TRY(get(raster, "valid_max", &most, error));
    /* A fill value of NaN declares nothing: xarray gives it to every floating-point variable,
     * whatever mark the data use. */
    code->declares_missing =
        (code->fill.count && !isnan(code->fill.value[0])) || code->missing.count;
    if (code->fill.count == 0)
        code->fill = (tw_nc_numbers){.count = 1, .value = {default_fill(code->type)}};

    limit(code, &range, 0, false);
    limit(code, &range, 1, true);
    limit(code, &least, 0, false);
    limit(code, &most, 0, true);
    return THALWEG_OK;
}

static bool is_listed(const decoder *code, const tw_nc_numbers *list, double stored)
{
    for (size_t i = 0; i < list->count; i++)
        if (stored == as_stored(code, list->value[i]))
            return true;
    return false;
}

static double unpack(const decoder *code, double number)
{
    const double stored = as_stored(code, number), value = stored * code->scale + code->offset;
    const bool is_missing = stored == code->assumed_missing ||
                            is_listed(code, &code->fill, stored) ||
                            is_listed(code, &code->missing, stored) ||
                            stored < code->valid_stored.least || stored > code->valid_stored.most ||
                            value < code->valid_unpacked.least || value > code->valid_unpacked.most;
    return is_missing ? NAN : value;
}

static thalweg_status make_decoder(decoder *code, tw_raster *raster, const tw_quantity *quantity,
                                   thalweg_error *error)
{
    const interval all = {-INFINITY, INFINITY};
    *code = (decoder){.type = raster->band.is_single_precision ? NC_FLOAT : NC_DOUBLE,
                      .valid_stored = all,
                      .valid_unpacked = all,
                      .scale = raster->band.scale,
                      .offset = raster->band.offset,
                      .factor = 1,
                      .assumed_missing = NAN,
                      .declares_missing = raster->band.masks[0] || raster->band.masks[1]};
    if (raster->file) {
        TW_NC(nc_inq_vartype(raster->file->id, raster->variable, &code->type), raster->file, error);
        if (!tw_nc_is_numeric(code->type))
            return TW_RASTER_REFUSE(raster, error,
                                    "it does not hold numbers; name another variable");
        TW_TRY(read_packing(code, raster, error));
        TW_TRY(read_missing(code, raster, error));
    }
    if (!isfinite(code->scale) || !isfinite(code->offset))
        return TW_RASTER_REFUSE(raster, error,
                                "its scale_factor or add_offset is not finite; correct it");
    const char *missing = tw_raster_assumed(raster, TW_ASSUME_MISSING);
    code->doubts_usual_nodata =
        !(missing && tw_is_among(missing, "none")) && isfinite(quantity->least);
    code->doubts_other_marks =
        code->doubts_usual_nodata && quantity->unit && strcmp(quantity->unit, "m") == 0;
    raster->strays.doubts_zero &= quantity->is_height;
    if (missing && tw_number_parse(missing, &code->assumed_missing))
        code->assumed_missing = as_stored(code, code->assumed_missing);
    TW_TRY(tw_raster_factor(raster, quantity, &code->factor, error));
    return THALWEG_OK;
}

static thalweg_status admit(const decoder *code, tw_raster *raster, const tw_quantity *quantity,
                            double stored, double given, int i, int j, thalweg_error *error)
{
    const double value = given * code->factor;
    const bool is_doubtful = code->doubts_usual_nodata && stored == USUAL_NODATA && !isnan(given);
    if (is_doubtful && code->declares_missing && !raster->has_warned) {
        tw_note(raster->read_context->observer,
                "warning: %s: %g at %s is taken as real, since the file has another mark of "
                "missing data; if it is not, --assume %s:missing=%g",
                tw_raster_text(raster).text, stored, tw_georef_place(&raster->georef, i, j).text,
                tw_raster_text(raster).text, stored);
        raster->has_warned = true;
    }
    if (is_doubtful && !code->declares_missing)
        return TW_RASTER_REFUSE(raster, error,
                                "%g at %s looks like missing data; --assume %s:missing=%g, or "
                                "missing=none if it is real",
                                stored, tw_georef_place(&raster->georef, i, j).text,
                                tw_raster_text(raster).text, stored);
    if (value < quantity->least || value > quantity->most)
        return TW_RASTER_REFUSE(raster, error,
                                "%g at %s is not a possible %s (%g to %g); correct it or its unit, "
                                "or if it marks missing data --assume %s:missing=%s",
                                value, tw_georef_place(&raster->georef, i, j).text,
                                quantity->setting, quantity->least, quantity->most,
                                tw_raster_text(raster).text, tw_number_text(stored).text);
    if (code->doubts_other_marks && !isnan(given) && !is_doubtful)
        tw_stray_marks_note(&raster->strays, stored);
    tw_statistics_add(&raster->statistics, value);
    return THALWEG_OK;
}

static thalweg_status decode(const decoder *code, tw_raster *raster, const tw_quantity *quantity,
                             tw_window window, double *slab, double *values, ptrdiff_t stride,
                             thalweg_error *error)
{
    const int nx = window.count[TW_X], ny = window.count[TW_Y];
    tw_window stored = window;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        if (raster->reversed[axis])
            stored.first[axis] =
                raster->georef.grid.axis[axis].cells - window.first[axis] - window.count[axis];
    if (tw_window_cells(window) > 0)
        TW_TRY(tw_raster_read_stored(raster, stored, slab, error));
    raster->statistics = TW_EMPTY_STATISTICS;
    for (int j = 0; j < ny; j++) {
        for (int i = 0; i < nx; i++) {
            const ptrdiff_t column = raster->reversed[TW_X] ? nx - 1 - i : i;
            const ptrdiff_t row = raster->reversed[TW_Y] ? ny - 1 - j : j;
            const double number =
                slab[raster->x_is_slowest ? column * ny + row : row * nx + column];
            const double given = unpack(code, number);
            TW_TRY(admit(code, raster, quantity, number, given, window.first[TW_X] + i,
                         window.first[TW_Y] + j, error));
            values[j * stride + i] = given * code->factor;
        }
    }
    return THALWEG_OK;
}

static thalweg_status read_derived(tw_raster *raster, tw_window window, double *values,
                                   ptrdiff_t stride, thalweg_error *error)
{
    TW_TRY(raster->derived.read(raster, window, values, stride, error));
    raster->statistics = TW_EMPTY_STATISTICS;
    TW_FOR_EACH_IN (window, i, j)
        tw_statistics_add(&raster->statistics, values[tw_window_index(window, stride, i, j)]);
    return THALWEG_OK;
}

thalweg_status tw_raster_read_window(tw_raster *raster, const tw_quantity *quantity,
                                     tw_window window, double *values, ptrdiff_t stride,
                                     thalweg_error *error)
{
    if (raster->derived.read)
        return read_derived(raster, window, values, stride, error);
    decoder code;
    double *slab = NULL;
    TW_TRY(make_decoder(&code, raster, quantity, error));
    TW_TRY(TW_ALLOCATE(slab, tw_window_cells(window), error));
    const thalweg_status status =
        decode(&code, raster, quantity, window, slab, values, stride, error);
    free(slab);
    return status;
}

thalweg_status tw_raster_read(tw_raster *raster, const tw_quantity *quantity, double *field,
                              thalweg_error *error)
{
    return tw_raster_read_strip(raster, quantity, &raster->georef.grid, field, error);
}

thalweg_status tw_raster_read_strip(tw_raster *raster, const tw_quantity *quantity,
                                    const tw_grid *grid, double *field, thalweg_error *error)
{
    return tw_raster_read_window(raster, quantity, tw_strip_window(grid),
                                 field + tw_cell(grid, 0, tw_first_row(grid)), tw_grid_stride(grid),
                                 error);
}
