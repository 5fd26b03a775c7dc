#include "format/read_context.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "format/text/zone.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    const char *choices; /* NULL if any value is allowed */
    bool needs_file;     /* it cannot be assumed for all files at once */
} keys[TW_ASSUME_KEYS] = {
    [TW_ASSUME_UNIT] = {"unit", NULL, true},
    [TW_ASSUME_POSITIVE] = {"positive", "up down", true},
    [TW_ASSUME_MISSING] = {"missing", NULL, true},
    [TW_ASSUME_CRS] = {"crs", NULL, true},
    [TW_ASSUME_TIME] = {"time", NULL, true},
    [TW_ASSUME_INTERVAL] = {"interval", NULL, true},
    [TW_ASSUME_TOTALS] = {"totals", "interval running daily", true},
    [TW_ASSUME_DATES] = {"dates", "dmy mdy", false},
    [TW_ASSUME_ZONE] = {"zone", NULL, false},
    [TW_ASSUME_DECIMAL] = {"decimal", "point comma", false},
    [TW_ASSUME_ENCODING] = {"encoding", NULL, false},
    [TW_ASSUME_DIRECTION] = {"direction", "from to", true},
    [TW_ASSUME_AXES] = {"axes", "earth grid", true},
};

void tw_read_context_free(tw_read_context *read_context)
{
    for (int k = 0; k < read_context->assumption_count; k++) {
        free(read_context->assumptions[k].text);
        free(read_context->assumptions[k].path);
    }
    free(read_context->assumptions);
    for (int k = 0; k < read_context->file_count; k++)
        free(read_context->files[k]);
    free(read_context->files);
    tw_units_free(&read_context->units);
    free(read_context->gis);
    *read_context = (tw_read_context){0};
}

thalweg_status tw_read_context_need_gis(tw_read_context *read_context, const char *purpose,
                                        thalweg_error *error)
{
    return read_context->gis ? THALWEG_OK : tw_gis_load(&read_context->gis, purpose, error);
}

thalweg_status tw_read_context_list_file(tw_read_context *read_context, const char *path,
                                         thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(read_context->files, read_context->file_count, error));
    return tw_format(&read_context->files[read_context->file_count++], error, "%s", path);
}

static thalweg_status find_key(const char *name, tw_assumption_key *key, thalweg_error *error)
{
    tw_list known = {""};
    for (*key = 0; *key < TW_ASSUME_KEYS; ++*key) {
        if (strcasecmp(name, keys[*key].name) == 0)
            return THALWEG_OK;
        tw_list_add(&known, keys[*key].name);
    }
    *key = 0;
    return TW_REFUSE(error, "'%s' cannot be assumed; choose from %s", name, known.text);
}

static thalweg_status check_value(const tw_assumption *given, thalweg_error *error)
{
    const char *name = keys[given->key].name, *choices = keys[given->key].choices;
    double number = 0;
    if (!*given->value)
        return TW_REFUSE(error, "%s has no value; give one after the =", name);
    if (choices && !tw_is_among(given->value, choices))
        return TW_REFUSE(error, "%s cannot be '%s'; choose one of: %s", name, given->value,
                         choices);
    if (given->key == TW_ASSUME_MISSING && !tw_is_among(given->value, "none") &&
        !tw_number_parse(given->value, &number))
        return TW_REFUSE(error, "'%s' is not a number; give the mark of missing values, or none",
                         given->value);
    if (given->key == TW_ASSUME_ZONE) {
        tw_zone zone;
        const thalweg_status status = tw_zone_find(&zone, given->value, error);
        tw_zone_free(&zone);
        TW_TRY(status);
    }
    if (!given->name && keys[given->key].needs_file)
        return TW_REFUSE(error, "name the file that this is for, as in FILE:%s=%s", name,
                         given->value);
    return THALWEG_OK;
}

thalweg_status tw_read_context_assume(tw_read_context *read_context, const char *text,
                                      const char *anchor, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(read_context->assumptions, read_context->assumption_count, error));
    tw_assumption *added = &read_context->assumptions[read_context->assumption_count++];
    *added = (tw_assumption){0};
    TW_TRY(tw_format(&added->text, error, "%s", text));
    char *equals = strchr(added->text + tw_path_length(anchor, text), '=');
    if (!equals)
        return TW_REFUSE(error,
                         "the = is missing; write [FILE[:PART]:]KEY=VALUE, as in dem.nc:unit=ft");
    *equals = '\0';
    added->value = tw_trim(equals + 1);
    char *colon = strrchr(added->text, ':');
    if (colon) {
        *colon = '\0';
        char *name = tw_trim(added->text);
        TW_TRY(tw_path_beside(anchor, name, &added->path, error));
        added->part = tw_path_split(added->path);
        if (added->part)
            name[strlen(name) - strlen(added->part) - 1] = '\0';
        added->name = name;
    }
    TW_TRY(find_key(tw_trim(colon ? colon + 1 : added->text), &added->key, error));
    return check_value(added, error);
}

static bool is_for(const tw_assumption *given, const char *path, const char *part)
{
    if (given->part && !(part && strcasecmp(given->part, part) == 0))
        return false;
    return !given->path || tw_paths_coincide(given->path, path) ||
           tw_path_is_in(path, given->path) || fnmatch(given->path, path, FNM_PATHNAME) == 0 ||
           (!tw_path_exists(given->path) && strcmp(given->name, tw_path_name(path)) == 0);
}

const char *tw_assumed(tw_read_context *read_context, const char *path, const char *part,
                       tw_assumption_key key)
{
    const char *value = NULL;
    for (int k = 0; k < read_context->assumption_count; k++) {
        tw_assumption *given = &read_context->assumptions[k];
        if (given->key == key && is_for(given, path, part)) {
            given->is_used = true;
            value = given->value;
        }
    }
    return value;
}

void tw_read_context_review(const tw_read_context *read_context)
{
    for (int k = 0; k < read_context->assumption_count; k++) {
        const tw_assumption *given = &read_context->assumptions[k];
        if (!given->is_used)
            tw_note(
                read_context->observer,
                "warning: %s=%s was assumed for %s%s%s, but no input needed it; check the names",
                keys[given->key].name, given->value, given->name ? given->name : "all files",
                given->part ? ":" : "", given->part ? given->part : "");
    }
}
