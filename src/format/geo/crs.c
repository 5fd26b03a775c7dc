#include "format/geo/crs.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/geo/wkt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const tw_crs_attribute *tw_crs_find(const tw_crs *crs, const char *name)
{
    for (int i = 0; i < crs->count; i++)
        if (strcmp(crs->attributes[i].name.text, name) == 0)
            return &crs->attributes[i];
    return NULL;
}

const char *tw_crs_text(const tw_crs *crs, const char *name)
{
    const tw_crs_attribute *attribute = tw_crs_find(crs, name);
    return attribute && attribute->text && *attribute->text ? attribute->text : NULL;
}

double tw_crs_number(const tw_crs *crs, const char *name, size_t index)
{
    const tw_crs_attribute *attribute = name ? tw_crs_find(crs, name) : NULL;
    double value = NAN;
    if (attribute && attribute->text && index == 0 && tw_number_parse(attribute->text, &value))
        return value;
    return attribute && index < attribute->numbers.count ? attribute->numbers.value[index] : NAN;
}

void tw_crs_remove(tw_crs *crs, const char *names)
{
    int kept = 0;
    for (int i = 0; i < crs->count; i++) {
        if (tw_is_among(crs->attributes[i].name.text, names))
            free(crs->attributes[i].text);
        else
            crs->attributes[kept++] = crs->attributes[i];
    }
    crs->count = kept;
}

/* Older versions of GDAL write the well-known text only as spatial_ref. */
static const char *well_known_text(const tw_crs *crs)
{
    const char *text = tw_crs_text(crs, "crs_wkt");
    return text ? text : tw_crs_text(crs, "spatial_ref");
}

const char *tw_crs_statement(const tw_crs *crs)
{
    static const char *const names[] = {"proj4", "proj4_params", "proj4text", "proj4string",
                                        "epsg_code"};
    const char *text = well_known_text(crs);
    for (size_t i = 0; i < TW_COUNT(names) && !text; i++)
        text = tw_crs_text(crs, names[i]);
    return text;
}

bool tw_crs_is_known(const tw_crs *crs)
{
    const char *text = tw_crs_statement(crs);
    if (text)
        return strncmp(text, "LOCAL_CS", strlen("LOCAL_CS")) != 0 &&
               strncmp(text, "ENGCRS", strlen("ENGCRS")) != 0;
    return tw_crs_text(crs, "grid_mapping_name") != NULL;
}

thalweg_status tw_crs_add(tw_crs *crs, const char *name, const char *text, const double *numbers,
                          size_t count, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(crs->attributes, crs->count, error));
    tw_crs_attribute *added = &crs->attributes[crs->count++];
    *added = (tw_crs_attribute){.numbers = {.count = count, .type = NC_DOUBLE}};
    tw_append(added->name.text, sizeof added->name.text, "%s", name);
    for (size_t i = 0; i < count; i++)
        added->numbers.value[i] = numbers[i];
    return text ? tw_format(&added->text, error, "%s", text) : THALWEG_OK;
}

thalweg_status tw_crs_copy(tw_crs *to, const tw_crs *from, thalweg_error *error)
{
    for (int i = 0; i < from->count; i++) {
        const tw_crs_attribute *each = &from->attributes[i];
        TW_TRY(tw_crs_add(to, each->name.text, each->text, each->numbers.value, each->numbers.count,
                          error));
    }
    return THALWEG_OK;
}

/* Picks the grid mapping that a grid_mapping attribute names. CF's long form lists several, as in
 * "wgs: lat lon osgb: x y". The one wanted is that whose coordinates have one dimension. */
static tw_nc_word mapping_of_axes(const tw_ncfile *file, char *link)
{
    tw_nc_word first = {""}, mapping = {""};
    for (char *word = NULL; (word = strsep(&link, " \t\n"));) {
        char *colon = strchr(word, ':');
        if (colon || !*first.text) {
            mapping = (tw_nc_word){""};
            tw_append(mapping.text, sizeof mapping.text, "%.*s", (int)strcspn(word, ":"), word);
            first = *first.text ? first : mapping;
            word = colon ? colon + 1 : word + strlen(word);
        }
        tw_ncfile group = *file;
        const int variable = *word ? tw_nc_find_variable(&group, word) : -1;
        int rank = 0;
        if (variable >= 0 && nc_inq_varndims(group.id, variable, &rank) == NC_NOERR && rank == 1)
            return mapping;
    }
    return first;
}

/* Sets *mapping to -1 if there is none. xarray often drops the attribute grid_mapping but keeps the
 * variable, so its usual names are tried too. */
static thalweg_status find_mapping(tw_ncfile *group, int variable, int *mapping,
                                   thalweg_error *error)
{
    tw_nc_word link;
    TW_TRY(tw_nc_get_word(group, variable, "grid_mapping", &link, error));
    link = mapping_of_axes(group, link.text);
    const char *const names[] = {link.text, "crs", "spatial_ref"};
    *mapping = -1;
    for (size_t i = 0; i < TW_COUNT(names) && *mapping < 0; i++)
        *mapping = tw_nc_find_variable(group, names[i]);
    return THALWEG_OK;
}

static thalweg_status read_attribute(tw_crs *crs, const tw_ncfile *file, int mapping, int index,
                                     thalweg_error *error)
{
    tw_nc_word name;
    TW_NC(nc_inq_attname(file->id, mapping, index, name.text), file, error);
    /* These describe the input's storage, which the output does not share. */
    if (name.text[0] == '_' || tw_is_among(name.text, "GeoTransform coordinates"))
        return THALWEG_OK;
    TW_TRY(tw_crs_add(crs, name.text, NULL, NULL, 0, error));
    tw_crs_attribute *attribute = &crs->attributes[crs->count - 1];
    TW_TRY(tw_nc_text(file, mapping, name.text, &attribute->text, error));
    if (attribute->text)
        return THALWEG_OK;
    return tw_nc_get_numbers(file, mapping, name.text, &attribute->numbers, error);
}

/* ArcGIS and older xarray put the CRS in an attribute of the variable, or of the file. */
static thalweg_status read_loose_crs(tw_crs *crs, const tw_ncfile *file, int variable,
                                     thalweg_error *error)
{
    static const char *const names[] = {"esri_pe_string", "crs_wkt", "spatial_ref", "crs", "proj4"};
    thalweg_status status = THALWEG_OK;
    for (size_t k = 0; k < 2 * TW_COUNT(names) && crs->count == 0 && status == THALWEG_OK; k++) {
        char *text = NULL;
        status = tw_nc_text(file, k < TW_COUNT(names) ? variable : NC_GLOBAL,
                            names[k % TW_COUNT(names)], &text, error);
        const char *code = text ? tw_find_text(text, "epsg:") : NULL;
        if (status == THALWEG_OK && text && strstr(text, "[\""))
            status = tw_crs_add(crs, "crs_wkt", text, NULL, 0, error);
        else if (status == THALWEG_OK && text && (code || strstr(text, "+proj=")))
            status =
                tw_crs_add(crs, code ? "epsg_code" : "proj4", code ? code : text, NULL, 0, error);
        free(text);
    }
    return status;
}

thalweg_status tw_crs_read(tw_crs *crs, const tw_ncfile *file, int variable, thalweg_error *error)
{
    *crs = (tw_crs){0};
    tw_ncfile group = *file;
    int mapping = -1, count = 0;
    TW_TRY(find_mapping(&group, variable, &mapping, error));
    if (mapping < 0)
        return read_loose_crs(crs, file, variable, error);
    TW_NC(nc_inq_varnatts(group.id, mapping, &count), file, error);
    for (int i = 0; i < count; i++)
        TW_TRY(read_attribute(crs, &group, mapping, i, error));
    return THALWEG_OK;
}

void tw_crs_free(tw_crs *crs)
{
    for (int i = 0; i < crs->count; i++)
        free(crs->attributes[i].text);
    free(crs->attributes);
    *crs = (tw_crs){0};
}

thalweg_status tw_crs_for_heights(const char *text, char **kept, thalweg_error *error)
{
    const double unit = tw_wkt_vertical_unit(text);
    const tw_wkt_part part = tw_wkt_counts_down(text) || (unit > 0 && unit != 1)
                                 ? tw_wkt_horizontal(text)
                                 : (tw_wkt_part){text, (int)strlen(text)};
    return tw_format(kept, error, "%.*s", part.length, part.start);
}

static thalweg_status put_text(const tw_ncfile *file, int mapping, const char *name,
                               const char *text, thalweg_error *error)
{
    char *kept = NULL;
    thalweg_status status = text ? tw_crs_for_heights(text, &kept, error) : THALWEG_OK;
    if (status == THALWEG_OK)
        status = tw_nc_put_text(file, mapping, name, kept, error);
    free(kept);
    return status;
}

thalweg_status tw_crs_write(const tw_crs *crs, const tw_ncfile *file, thalweg_error *error)
{
    const char *wkt = well_known_text(crs);
    int mapping = 0;
    TW_NC(nc_def_var(file->id, "crs", NC_INT, 0, NULL, &mapping), file, error);
    for (int i = 0; i < crs->count; i++) {
        const tw_crs_attribute *attribute = &crs->attributes[i];
        const tw_nc_numbers *numbers = &attribute->numbers;
        TW_TRY(put_text(file, mapping, attribute->name.text, attribute->text, error));
        if (numbers->count > 0)
            TW_NC(nc_put_att_double(file->id, mapping, attribute->name.text, numbers->type,
                                    numbers->count, numbers->value),
                  file, error);
    }
    return put_text(file, mapping, "crs_wkt", wkt, error);
}

tw_nc_word tw_crs_name(const tw_crs *crs)
{
    const char *wkt = well_known_text(crs), *quote = wkt ? strchr(wkt, '"') : NULL;
    const char *name = quote ? quote + 1 : tw_crs_text(crs, "grid_mapping_name");
    if (!name)
        name = tw_crs_statement(crs);
    if (!name)
        name = crs->count > 0 ? "unnamed" : "none given";
    tw_nc_word word = {""};
    tw_append(word.text, sizeof word.text, "%.*s", (int)strcspn(name, "\""), name);
    return word;
}

/* The value of attribute NAME, or else of OTHER, or else USUAL. */
static double either(const tw_crs *crs, const char *name, const char *other, double usual)
{
    const double first = tw_crs_number(crs, name, 0), second = tw_crs_number(crs, other, 0);
    return !isnan(first) ? first : !isnan(second) ? second : usual;
}

enum { SEMI_MAJOR_AXIS, SEMI_MINOR_AXIS, PARAMETERS = 11 };

/* The projection's parameters, with CF's defaults and synonyms applied. The axes of the ellipsoid
 * are NaN if the CRS gives none. */
static void list_parameters(const tw_crs *crs, double values[PARAMETERS])
{
    const double axis = either(crs, "semi_major_axis", "earth_radius", NAN),
                 flattening = tw_crs_number(crs, "inverse_flattening", 0),
                 parallel = either(crs, "standard_parallel", NULL, 0),
                 second = tw_crs_number(crs, "standard_parallel", 1);
    const double all[PARAMETERS] = {
        axis,
        flattening > 0 ? axis * (1 - 1 / flattening) : either(crs, "semi_minor_axis", NULL, axis),
        fmin(parallel, second),
        fmax(parallel, second),
        either(crs, "longitude_of_central_meridian", "longitude_of_projection_origin",
               either(crs, "straight_vertical_longitude_from_pole", NULL, 0)),
        either(crs, "latitude_of_projection_origin", NULL, 0),
        either(crs, "scale_factor_at_central_meridian", "scale_factor_at_projection_origin", 1),
        either(crs, "false_easting", NULL, 0),
        either(crs, "false_northing", NULL, 0),
        either(crs, "longitude_of_prime_meridian", NULL, 0),
        either(crs, "azimuth_of_central_line", NULL, 0)};
    memcpy(values, all, sizeof all);
}

/* Attributes may have single precision. */
static bool are_alike(double a, double b)
{
    return fabs(a - b) <= 2e-7 * fabs(a);
}

/* Whether both have CF attributes that say the same. One may leave out the shape of the Earth. */
static bool attributes_agree(const tw_crs *a, const tw_crs *b)
{
    const char *first = tw_crs_text(a, "grid_mapping_name"),
               *second = tw_crs_text(b, "grid_mapping_name");
    if (!first || !second || strcmp(first, second) != 0)
        return false;
    double ours[PARAMETERS], theirs[PARAMETERS];
    list_parameters(a, ours);
    list_parameters(b, theirs);
    for (int k = isnan(ours[SEMI_MAJOR_AXIS] + theirs[SEMI_MAJOR_AXIS]) ? SEMI_MINOR_AXIS + 1 : 0;
         k < PARAMETERS; k++)
        if (!are_alike(ours[k], theirs[k]))
            return false;
    for (const tw_crs_attribute *own = a->attributes; own < a->attributes + a->count; own++) {
        const tw_crs_attribute *other = tw_crs_find(b, own->name.text);
        for (size_t k = 0; other && k < own->numbers.count && other->numbers.count > 0; k++)
            if (!are_alike(own->numbers.value[k], other->numbers.value[k]))
                return false;
    }
    return true;
}

static bool are_same(tw_wkt_part a, tw_wkt_part b)
{
    return a.length == b.length && memcmp(a.start, b.start, (size_t)a.length) == 0;
}

/* The quoted name in well-known text. It is empty for any other definition. */
static tw_wkt_part name_in(tw_wkt_part text)
{
    const char *name = memchr(text.start, '"', (size_t)text.length);
    return name ? (tw_wkt_part){name, 1 + (int)strcspn(name + 1, "\"")} : (tw_wkt_part){"", 0};
}

/* Two datums may share an ellipsoid, which CF's attributes cannot tell apart. So if both have
 * well-known text, the names in it must match too. */
bool tw_crs_agree(const tw_crs *a, const tw_crs *b)
{
    if (!tw_crs_is_known(a) || !tw_crs_is_known(b))
        return true;
    if (!tw_crs_statement(a) || !tw_crs_statement(b))
        return attributes_agree(a, b);
    const tw_wkt_part first = tw_wkt_horizontal(tw_crs_statement(a)),
                      second = tw_wkt_horizontal(tw_crs_statement(b));
    return are_same(first, second) ||
           (attributes_agree(a, b) && are_same(name_in(first), name_in(second)));
}

bool tw_crs_is_mercator(const tw_crs *crs)
{
    const char *text = tw_crs_statement(crs), *name = tw_crs_text(crs, "grid_mapping_name");
    if (name)
        return strcmp(name, "mercator") == 0;
    return text &&
           (strstr(text, "\"Mercator") || strstr(text, "Pseudo") || strstr(text, "+proj=merc"));
}

bool tw_crs_is_geographic(const tw_crs *crs)
{
    const char *text = tw_crs_statement(crs), *name = tw_crs_text(crs, "grid_mapping_name");
    if (well_known_text(crs))
        return strstr(text, "GEOGC") && !strstr(text, "PROJC");
    if (name)
        return strstr(name, "latitude_longitude");
    return text && (strstr(text, "+proj=longlat") || strstr(text, "+proj=latlong") ||
                    tw_is_among(text, "EPSG:4326"));
}

static double unit_of_proj_string(const char *text)
{
    static const struct {
        const char *term;
        double metres;
    } units[] = {{"+units=km", 1000}, {"+units=ft", TW_FOOT}, {"+units=us-ft", TW_SURVEY_FOOT}};
    for (size_t i = 0; i < TW_COUNT(units); i++)
        if (strstr(text, units[i].term))
            return units[i].metres;
    const char *factor = strstr(text, "+to_meter=");
    double metres = 0;
    return factor && tw_number_scan(strchr(factor, '=') + 1, &metres) && metres > 0 ? metres : 0;
}

/* In both versions of well-known text, it is the last UNIT["name",factor] of the projected part. */
double tw_crs_unit(const tw_crs *crs)
{
    const char *wkt = well_known_text(crs), *cursor = wkt ? strstr(wkt, "PROJC") : NULL;
    if (!wkt && tw_crs_statement(crs))
        return unit_of_proj_string(tw_crs_statement(crs));
    if (!cursor && wkt && !tw_crs_is_known(crs))
        cursor = wkt;
    if (!cursor)
        return 0;
    const char *end = strstr(cursor, "VERT");
    if (!end)
        end = strstr(cursor, "TARGETCRS");
    const char *comma = NULL;
    while ((cursor = strstr(cursor + 1, "UNIT[")) && (!end || cursor < end))
        comma = strchr(cursor, ',');
    double metres = 0;
    return comma && tw_number_scan(comma + 1, &metres) && metres > 0 ? metres : 0;
}

double tw_crs_vertical_unit(const tw_crs *crs)
{
    return well_known_text(crs) ? tw_wkt_vertical_unit(well_known_text(crs)) : 0;
}

bool tw_crs_counts_down(const tw_crs *crs)
{
    return well_known_text(crs) && tw_wkt_counts_down(well_known_text(crs));
}
