#include "format/disk/sidecars.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const char *const endings[] = {".aux.xml", ".aux", ".ovr", ".ovr.aux.xml", ".msk",
                                      ".msk.ovr", "-wal", "-shm", "-journal"};

typedef struct {
    char text[4096];
} sidecar;

/* Names possible sidecar NUMBER of PATH, and returns false after the last. The fixed endings come
 * first, and then those that GDAL gives to the overviews of NetCDF variables. */
static bool find_sidecar(const char *path, size_t number, sidecar *found)
{
    enum { MOST_VARIABLES = 32 };
    found->text[0] = '\0';
    if (number < TW_COUNT(endings))
        tw_append(found->text, sizeof found->text, "%s%s", path, endings[number]);
    else
        tw_append(found->text, sizeof found->text, "%s_%zu.ovr", path, number - TW_COUNT(endings));
    return number < TW_COUNT(endings) + MOST_VARIABLES;
}

/* Erdas keeps the overviews of a.tif in a.aux. Other programs use that extension too, so the file
 * is removed only if it has Erdas's tag and names a.tif. */
static thalweg_status remove_erdas_overviews(const char *path, thalweg_error *error)
{
    enum { SEARCHED_BYTES = 1 << 22 };
    static const char tag[] = "EHFA_HEADER_TAG";
    const char *name = tw_path_name(path);
    sidecar erdas = {""};
    tw_append(erdas.text, sizeof erdas.text, "%.*s.aux", (int)(tw_path_extension(path) - path),
              path);
    if (!tw_path_exists(erdas.text))
        return THALWEG_OK;
    char *start = NULL;
    TW_TRY(TW_ALLOCATE(start, SEARCHED_BYTES + 1, error));
    const size_t count = tw_path_peek(erdas.text, start, SEARCHED_BYTES);
    bool names_it = false;
    for (size_t k = 0; k < count && !names_it && strcmp(start, tag) == 0; k++)
        names_it = strcmp(start + k, name) == 0;
    free(start);
    return names_it ? tw_path_clear(erdas.text, error) : THALWEG_OK;
}

thalweg_status tw_sidecars_remove(const char *path, thalweg_error *error)
{
    sidecar each;
    for (size_t k = 0; find_sidecar(path, k, &each); k++)
        TW_TRY(tw_path_clear(each.text, error));
    return remove_erdas_overviews(path, error);
}

static bool replaces(const char *path, const char *other)
{
    sidecar each;
    const bool is_named_alike = tw_find_text(tw_path_name(other), tw_path_name(path)) != NULL;
    for (size_t k = 0; is_named_alike && find_sidecar(path, k, &each); k++)
        if (tw_paths_coincide(each.text, other))
            return true;
    return tw_paths_coincide(path, other);
}

thalweg_status tw_protect_input(const char *output, const char *input, thalweg_error *error)
{
    if (!replaces(output, input))
        return THALWEG_OK;
    return TW_REFUSE(error, "%s: this output would replace the input %s; choose another name",
                     output, input);
}
