#include "case/heights.h"

#include <string.h>
#include <strings.h>

static const char *const base_names[] = {
    [TW_OVER_GROUND] = "ground", [TW_OVER_HIGHEST] = "highest"};

static const tw_quantity rise = {"height over the ground", .unit = "m", .least = -1e4, .most = 1e4};

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " ");
}

tw_height_base tw_height_base_of(const char *text)
{
    text = skip_blanks(text);
    for (tw_height_base base = TW_OVER_GROUND; base <= TW_OVER_HIGHEST; base++) {
        const size_t length = strlen(base_names[base]);
        if (strncasecmp(text, base_names[base], length) != 0)
            continue;
        const char *rest = skip_blanks(text + length);
        if (!*rest || *rest == ',' ||
            (strchr("+-", *rest) && tw_starts_as_amount(skip_blanks(rest + 1))))
            return base;
    }
    return TW_OVER_DATUM;
}

tw_named_height tw_named_height_of(const char *text)
{
    tw_named_height named = {.name = skip_blanks(text)};
    if (tw_starts_as_amount(named.name) ||
        (tw_height_base_of(text) != TW_OVER_DATUM && strpbrk(text, "+-")))
        return (tw_named_height){0};
    const char *sign = named.name;
    for (tw_height_base base = TW_OVER_GROUND; base <= TW_OVER_HIGHEST; base++) {
        const size_t length = strlen(base_names[base]);
        if (strncasecmp(named.name, base_names[base], length) == 0 &&
            strspn(skip_blanks(named.name + length), "+-") == 1) {
            named.base = base;
            sign = skip_blanks(named.name + length);
        }
    }
    named.is_negated = *sign == '-';
    named.name = skip_blanks(sign + (named.is_negated || named.base != TW_OVER_DATUM));
    return named;
}

tw_height tw_as_named(tw_named_height named, tw_height height)
{
    return (tw_height){named.is_negated ? -height.value : height.value,
                       named.base != TW_OVER_DATUM ? named.base : height.base};
}

/* TEXT has that base. A bare number in it is multiplied by FACTOR. */
static thalweg_status read_rise(const tw_reading *reading, const char *text, double factor,
                                tw_height *height, thalweg_error *error)
{
    const char *sign = skip_blanks(skip_blanks(text) + strlen(base_names[height->base]));
    double number = 0;
    height->value = 0;
    if (!*sign)
        return THALWEG_OK;
    if (*sign == ',')
        return TW_REFUSE(error, "'%s' is not a height; write it like ground+1.2", text);
    const char *amount = skip_blanks(sign + 1);
    TW_TRY(tw_read_amount(reading, amount, &rise, &height->value, error));
    height->value *= (*sign == '-' ? -1 : 1) * (tw_number_parse(amount, &number) ? factor : 1);
    return THALWEG_OK;
}

thalweg_status tw_read_height(const tw_reading *reading, const char *text,
                              const tw_quantity *quantity, tw_height *height, thalweg_error *error)
{
    height->base = quantity->is_height ? tw_height_base_of(text) : TW_OVER_DATUM;
    return height->base == TW_OVER_DATUM
               ? tw_read_amount(reading, text, quantity, &height->value, error)
               : read_rise(reading, text, 1, height, error);
}

thalweg_status tw_read_height_attribute(const tw_reading *reading, const tw_features *file, int row,
                                        int column, const tw_quantity *quantity, tw_height *height,
                                        thalweg_error *error)
{
    const char *cell = column < 0 ? "" : tw_table_cell(&file->table, row, column);
    double factor = 1;
    if (!*cell)
        return THALWEG_OK;
    height->base = quantity->is_height ? tw_height_base_of(cell) : TW_OVER_DATUM;
    if (height->base == TW_OVER_DATUM)
        return tw_read_attribute(file, row, column, quantity, &height->value, error);
    TW_TRY(tw_attribute_factor(file, column, quantity, &factor, error));
    return read_rise(reading, cell, factor, height, error);
}

thalweg_status tw_need_no_highest(tw_height height, thalweg_error *error)
{
    if (height.base != TW_OVER_HIGHEST)
        return THALWEG_OK;
    return TW_REFUSE(error, "only a crest can follow the highest ground; give a level, or a height "
                            "such as ground+1.2");
}

thalweg_status tw_z_factor(const tw_features *file, double *factor, thalweg_error *error)
{
    const tw_table *table = &file->table;
    *factor = file->height_unit;
    if (*factor == 0 || tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_UNIT))
        TW_TRY(tw_height_factor(file, factor, error));
    *factor *= file->counts_down ? -1 : 1;
    return THALWEG_OK;
}
