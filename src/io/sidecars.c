#include "io/sidecars.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/path.h"

static const char *const endings[] = {".aux.xml", ".aux", ".ovr", ".ovr.aux.xml", ".msk",
                                      ".msk.ovr", "-wal", "-shm", "-journal"};

typedef struct {
    char text[4096];
} sidecar;

/* After the fixed endings come those that GDAL gives to the overviews of NetCDF variables. */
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

thalweg_status tw_sidecars_remove(const char *path, thalweg_error *error)
{
    sidecar each;
    for (size_t k = 0; find_sidecar(path, k, &each); k++)
        TW_TRY(tw_path_clear(each.text, error));
    return THALWEG_OK;
}

bool tw_output_replaces(const char *path, const char *other)
{
    sidecar each;
    const bool is_named_alike = tw_find_text(tw_path_name(other), tw_path_name(path)) != NULL;
    for (size_t k = 0; is_named_alike && find_sidecar(path, k, &each); k++)
        if (tw_paths_coincide(each.text, other))
            return true;
    return tw_paths_coincide(path, other);
}
