#include "case/case.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "format/raster/file_list.h"
#include "format/text/ini.h"
#include "parallel/team.h"

#include <stdlib.h>
#include <string.h>

static void forget(tw_given *given)
{
    for (tw_given *each = given, *next = NULL; each; each = next) {
        next = each->next;
        free(each->text);
        free(each->place);
        free(each->values);
        if (each != given)
            free(each);
    }
    *given = (tw_given){0};
}

const char *tw_boundary_place(const char *anchor, const char *text, bool is_side)
{
    const char *values = text + strcspn(text, ":@"), *rest = values;
    for (const char *at = values; *at == ':' || *at == ','; at = rest + strcspn(rest, ",@"))
        rest = at + 1 + tw_path_length(anchor, at + 1);
    for (const char *mark = rest; !is_side && (mark = strchr(mark, '@')); mark++)
        if (tw_path_length(anchor, mark + 1) > 0)
            return mark;
    const char *mark = strrchr(rest, '@');
    double number = 0;
    /* On a side, an @ that no number follows is part of a file's name, even if the file is
     * absent. */
    return mark && is_side && *values == ':' && mark[1] && !tw_number_scan(mark + 1, &number)
               ? NULL
               : mark;
}

static bool has_place(const char *value, int setting)
{
    return tw_boundary_place("", value, setting != TW_SET_BOUNDARY) != NULL;
}

/* Flags add to each other where the setting repeats. But a whole side takes the place of the last,
 * as any other value does. */
static thalweg_status find_slot(tw_given **slot, const char *value, bool from_file,
                                thalweg_error *error)
{
    tw_given *first = *slot;
    const int setting = first->setting;
    const bool replaces_file =
        first->from_file != from_file && !tw_setting_has(setting, TW_ADDS_TO_FILE);
    if (!first->text || !tw_setting_has(setting, TW_REPEATS) || replaces_file) {
        forget(first);
        return THALWEG_OK;
    }
    const bool is_whole =
        tw_settings[setting].group == TW_OF_BOUNDARIES && !from_file && !has_place(value, setting);
    if (!is_whole && first->last)
        *slot = first->last;
    for (; !is_whole || has_place((*slot)->text, setting); *slot = (*slot)->next) {
        if (!(*slot)->next) {
            TW_TRY(TW_ALLOCATE((*slot)->next, 1, error));
            *slot = first->last = (*slot)->next;
            break;
        }
    }
    return THALWEG_OK;
}

/* A flag overrides the file, also where the file says the same thing in another way. LINE is 0 for
 * a flag. */
static thalweg_status store(thalweg_case *study, int setting, const char *value, int line,
                            thalweg_error *error)
{
    const char *name = tw_settings[setting].info->name;
    const bool from_file = line > 0;
    if (!*value)
        return TW_REFUSE(error, "%s has no value; give one, or leave the setting out", name);
    for (int rival = 0; rival < TW_SETTINGS; rival++) {
        tw_given *other = &study->given[rival];
        if (!tw_settings_compete(setting, rival))
            continue;
        if (other->text && other->from_file == from_file)
            return TW_REFUSE(error, "%s and %s contradict each other; give only one", name,
                             tw_settings[rival].info->name);
        forget(other);
    }
    tw_given *given = &study->given[setting];
    TW_TRY(find_slot(&given, value, from_file, error));
    free(given->text);
    free(given->place);
    *given = (tw_given){
        .setting = setting, .from_file = from_file, .next = given->next, .last = given->last};
    TW_TRY(tw_format(&given->text, error, "%s", value));
    if (from_file)
        return tw_format(&given->place, error, "%s:%d: %s", study->path, line, name);
    if (given != &study->given[setting])
        return tw_format(&given->place, error, "--%s %s", name, value);
    return tw_format(&given->place, error, "--%s", name);
}

static thalweg_status take_entry(void *context, const char *key, const char *value, int line,
                                 thalweg_error *error)
{
    thalweg_case *study = context;
    int setting = 0;
    char name[64] = "";
    tw_append(name, sizeof name, "%s", key);
    tw_lower(name);
    for (char *gap = name; (gap = strpbrk(gap, "_ "));)
        *gap = '-';
    TW_TRY(tw_setting_find(name, &setting, error));
    const tw_given *given = &study->given[setting];
    if (given->text && !tw_setting_has(setting, TW_REPEATS))
        return TW_REFUSE(error, "this setting was already given (%s); keep only one", given->place);
    return store(study, setting, value, line, error);
}

thalweg_status thalweg_case_set(thalweg_case *study, const char *name, const char *value,
                                thalweg_error *error)
{
    int setting = 0;
    TW_TRY(tw_setting_find(name, &setting, error));
    return store(study, setting, value, 0, error);
}

/* Without the slashes that may end the name of a folder. */
static size_t trimmed_length(const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length;
}

static thalweg_status read_case(thalweg_case *study, const char *path, thalweg_error *error)
{
    TW_TRY(tw_format(&study->path, error, "%s", path));
    if (tw_is_among(tw_path_extension(path), ".ini"))
        return tw_ini_read(path, take_entry, study, error);
    tw_path_split(study->path);
    if (tw_names_many_files(study->path))
        study->path[trimmed_length(study->path)] = '\0';
    else
        TW_TRY(tw_path_check_input(study->path, error));
    return tw_format(&study->given[TW_TERRAIN].text, error, "%s", path);
}

thalweg_status thalweg_case_open(const char *path, thalweg_case **opened, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*opened, 1, error));
    const thalweg_status status = read_case(*opened, path, error);
    if (status != THALWEG_OK) {
        thalweg_case_free(*opened);
        *opened = NULL;
    }
    return status;
}

thalweg_status thalweg_case_set_command(thalweg_case *study, const char *command,
                                        thalweg_error *error)
{
    free(study->command);
    return tw_format(&study->command, error, "%s", command);
}

void thalweg_case_share(thalweg_case *study, thalweg_team *team)
{
    study->team = tw_team_size(team) > 1 ? team : NULL;
}

void thalweg_case_free(thalweg_case *study)
{
    if (!study)
        return;
    for (int i = 0; i < TW_SETTINGS; i++)
        forget(&study->given[i]);
    free(study->path);
    free(study->command);
    free(study->output);
    free(study);
}

const char *tw_case_value(const thalweg_case *study, int setting)
{
    if (study->given[setting].text)
        return study->given[setting].text;

    return tw_setting_has(setting, TW_HAS_DEFAULT) ? tw_settings[setting].info->fallback : NULL;
}

thalweg_status tw_given_locate(const tw_given *given, thalweg_status status, thalweg_error *error)
{
    return given->place ? tw_error_locate(status, error, given->place) : status;
}

thalweg_status tw_case_locate(const thalweg_case *study, int setting, thalweg_status status,
                              thalweg_error *error)
{
    return tw_given_locate(&study->given[setting], status, error);
}

thalweg_status tw_case_path(const thalweg_case *study, int setting, char **path,
                            thalweg_error *error)
{
    const tw_given *given = &study->given[setting];
    return tw_path_beside(tw_given_anchor(study, given), given->text, path, error);
}

thalweg_status tw_case_default_output(const thalweg_case *study, const char *ending, char **path,
                                      thalweg_error *error)
{
    const char *name = tw_path_name(study->path);
    if (tw_names_many_files(study->path) && strpbrk(name, "*?[."))
        name = "mosaic";
    return tw_format(path, error, "%.*s%s", (int)(tw_path_extension(name) - name), name, ending);
}

thalweg_status tw_case_output(const thalweg_case *study, char **path, thalweg_error *error)
{
    TW_TRY(study->given[TW_SET_OUTPUT].text
               ? tw_case_path(study, TW_SET_OUTPUT, path, error)
               : tw_case_default_output(study, "_out.nc", path, error));
    tw_path_turn_backslashes(*path);
    return THALWEG_OK;
}

thalweg_status thalweg_case_output(thalweg_case *study, const char **path, thalweg_error *error)
{
    free(study->output);
    study->output = NULL;
    const thalweg_status status = tw_case_output(study, &study->output, error);
    *path = study->output;
    return status;
}
