/* Rasters in gzip and zip files. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <stdlib.h>
#include <string.h>

static const char GZIP[] = "/vsigzip/";

static const char *name_of(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static const char *ending_of(const char *path)
{
    const char *dot = strrchr(name_of(path), '.');
    return dot ? dot : path + strlen(path);
}

/* Rules out the previews, overviews, documents and macOS metadata that archives also hold. */
static bool is_raster(const tw_gdal *gdal, const char *inner)
{
    const char *ending = ending_of(inner);
    if (!*name_of(inner) || *name_of(inner) == '.' ||
        tw_is_among(ending,
                    ".ovr .aux .rrd .msk .xml .hdr .prj .png .jpg .jpeg .gif .pdf .csv .kmz .kml"))
        return false;
    return tw_is_among(ending, ".nc .nc4 .asc") ||
           gdal->GDALIdentifyDriverEx(inner, GDAL_OF_RASTER, NULL, NULL) != NULL;
}

static thalweg_status choose_member(const tw_gdal *gdal, const char *path, char **members,
                                    const char *wanted, char **inner, bool *is_wanted,
                                    thalweg_error *error)
{
    const char *chosen = NULL;
    tw_list rasters = {""};
    int count = 0;
    for (char **member = members; member && *member && !*is_wanted; member++) {
        char *each = NULL;
        TW_TRY(tw_format(&each, error, "/vsizip/{%s}/%s", path, *member));
        *is_wanted =
            wanted && (strcmp(wanted, *member) == 0 || strcmp(wanted, name_of(*member)) == 0);
        if (*is_wanted || is_raster(gdal, each)) {
            chosen = *member;
            count++;
            tw_list_add(&rasters, *member);
        }
        free(each);
    }
    if (count == 0)
        return TW_REFUSE(error,
                         "%s: no raster can be found in this archive; if it is cut short, copy it "
                         "again, and else unpack it",
                         path);
    if (count > 1 && !*is_wanted)
        return TW_REFUSE(error,
                         "%s: it holds %d rasters (%s); choose one with %s:NAME, or unpack them",
                         path, count, rasters.text, path);
    return tw_format(inner, error, "/vsizip/{%s}/%s", path, chosen);
}

thalweg_status tw_gdal_find_member(const tw_gis *gis, const char *path, const char *wanted,
                                   char **inner, bool *is_wanted, thalweg_error *error)
{
    *is_wanted = false;
    if (tw_is_among(ending_of(path), ".gz"))
        return tw_format(inner, error, "%s%s", GZIP, path);
    char *root = NULL;
    TW_TRY(tw_format(&root, error, "/vsizip/{%s}", path));
    const tw_gdal *gdal = tw_gdal_enter(gis);
    char **members = gdal->VSIReadDirRecursive(root);
    const thalweg_status status =
        choose_member(gdal, path, members, wanted, inner, is_wanted, error);
    gdal->CSLDestroy(members);
    free(root);
    return tw_gdal_leave(gdal, status);
}

static thalweg_status read_stream(const tw_gdal *gdal, VSILFILE *stream, size_t most,
                                  tw_bytes *content, thalweg_error *error)
{
    for (size_t room = 1 << 16; content->count < most; room *= 2) {
        const size_t wanted = (room < most ? room : most) - content->count;
        TW_TRY(tw_check_memory(2.0 * (double)room, "unpacking it", error));
        char *longer = realloc(content->at, content->count + wanted + 1);
        if (!longer)
            return TW_OUT_OF_MEMORY(error);
        const size_t count = gdal->VSIFReadL(longer + content->count, 1, wanted, stream);
        *content = (tw_bytes){longer, content->count + count};
        content->at[content->count] = '\0';
        if (count < wanted)
            break;
    }
    return THALWEG_OK;
}

thalweg_status tw_gdal_unpack(const tw_gis *gis, const char *inner, size_t most, tw_bytes *content,
                              thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    *content = (tw_bytes){0};
    VSILFILE *stream = gdal->VSIFOpenL(inner, "rb");
    thalweg_status status = stream ? read_stream(gdal, stream, most, content, error) : THALWEG_OK;
    if (status == THALWEG_OK && (content->count == 0 || tw_gdal_has_failed(gdal)))
        status = TW_REFUSE(error,
                           "cannot be unpacked (%s); it is damaged or cut short, so copy it again",
                           tw_gdal_reason(gdal));
    if (stream)
        (void)gdal->VSIFCloseL(stream); /* it was only read */
    return tw_gdal_leave(gdal, status);
}

/* Copies a sidecar into FOLDER, if it exists. Its name is the first STEM characters of PATH,
 * followed by ENDING. */
static thalweg_status stage_sidecar(const tw_gdal *gdal, const char *path, int stem,
                                    const char *ending, const char *folder, thalweg_error *error)
{
    char *from = NULL, *to = NULL;
    thalweg_status status = tw_format(&from, error, "%.*s%s", stem, path, ending);
    if (status == THALWEG_OK)
        status = tw_format(&to, error, "%s/%s", folder, name_of(from));
    VSILFILE *found = status == THALWEG_OK ? gdal->VSIFOpenL(from, "rb") : NULL;
    if (found && (gdal->VSIFCloseL(found) != 0 || gdal->CPLCopyFile(to, from) != 0))
        status = TW_REFUSE(error, "%s: cannot be read; copy it again", from);
    free(from);
    free(to);
    return status;
}

thalweg_status tw_gdal_stage(const tw_gdal *gdal, const tw_gis_input *input, const char *folder,
                             char **copy, thalweg_error *error)
{
    static const char *const beside_stem[] = {".prj", ".PRJ", ".hdr", ".tfw", ".wld"};
    const bool is_gzip = strncmp(input->path, GZIP, strlen(GZIP)) == 0;
    const char *path = input->path + (is_gzip ? strlen(GZIP) : 0), *name = name_of(path);
    const int length = (int)(strlen(path) - (is_gzip ? strlen(".gz") : 0));
    TW_TRY(tw_format(copy, error, "%s/%.*s", folder, length - (int)(name - path), name));
    VSILFILE *file = gdal->VSIFileFromMemBuffer(*copy, (GByte *)input->content->at,
                                                input->content->count, FALSE);
    if (!file || gdal->VSIFCloseL(file) != 0)
        return TW_OUT_OF_MEMORY(error);
    for (size_t k = 0; k < TW_COUNT(beside_stem); k++)
        TW_TRY(stage_sidecar(gdal, path, length - (int)strlen(ending_of(*copy)), beside_stem[k],
                             folder, error));
    return stage_sidecar(gdal, path, length, ".aux.xml", folder, error);
}
