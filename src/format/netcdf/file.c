#include "format/netcdf/file.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void tw_nc_explain(const tw_ncfile *file, int code, thalweg_error *error)
{
    if (file->is_output)
        tw_error_set(error, "%s: cannot be written (%s); %s, and that no other program has it open",
                     file->path, nc_strerror(code), tw_path_write_advice());
    else if (code == NC_ENOTNC)
        tw_error_set(
            error,
            "%s: not a NetCDF file, or only the start of one; check the path, or copy it again",
            file->path);
    else
        tw_error_set(error,
                     "%s: cannot be read (%s); if no other program is writing it, it is "
                     "damaged or cut short, so copy or export it again",
                     file->path, nc_strerror(code));
}

thalweg_status tw_nc_close(tw_ncfile *file, thalweg_status so_far, thalweg_error *error)
{
    const int code = file->is_open ? nc_close(file->root) : NC_NOERR;
    if (code != NC_NOERR && so_far == THALWEG_OK) {
        tw_nc_explain(file, code, error);
        so_far = THALWEG_FAILED;
    }
    free(file->path);
    *file = (tw_ncfile){0};
    return so_far;
}

int tw_nc_find_variable(tw_ncfile *group, const char *name)
{
    int id = group->id, variable = -1;
    while (nc_inq_varid(id, tw_path_name(name), &variable) != NC_NOERR)
        if (nc_inq_grp_parent(id, &id) != NC_NOERR)
            return -1;
    group->id = id;
    return variable;
}

/* An absent attribute has length 0. */
static thalweg_status inquire(const tw_ncfile *file, int variable, const char *name, nc_type *type,
                              size_t *length, thalweg_error *error)
{
    *type = NC_NAT;
    *length = 0;
    const int code = nc_inq_att(file->id, variable, name, type, length);
    TW_NC(code == NC_ENOTATT ? NC_NOERR : code, file, error);
    return THALWEG_OK;
}

thalweg_status tw_nc_text(const tw_ncfile *file, int variable, const char *name, char **text,
                          thalweg_error *error)
{
    *text = NULL;
    nc_type type = NC_NAT;
    size_t length = 0;
    TW_TRY(inquire(file, variable, name, &type, &length, error));
    if (type == NC_CHAR) {
        TW_TRY(TW_ALLOCATE(*text, length + 1, error));
        TW_NC(nc_get_att_text(file->id, variable, name, *text), file, error);
    } else if (type == NC_STRING && length == 1) {
        char *string = NULL;
        TW_NC(nc_get_att_string(file->id, variable, name, &string), file, error);
        const thalweg_status status = tw_format(text, error, "%s", string ? string : "");
        TW_NC(nc_free_string(1, &string), file, error);
        return status;
    }
    return THALWEG_OK;
}

thalweg_status tw_nc_get_word(const tw_ncfile *file, int variable, const char *name,
                              tw_nc_word *word, thalweg_error *error)
{
    char *text = NULL;
    const thalweg_status status = tw_nc_text(file, variable, name, &text, error);
    word->text[0] = '\0';
    if (text)
        tw_append(word->text, sizeof word->text, "%s", tw_trim(text));
    free(text);
    return status;
}

thalweg_status tw_nc_get_path(const tw_ncfile *group, int variable, tw_nc_word *path,
                              thalweg_error *error)
{
    TW_NC(nc_inq_varname(group->id, variable, path->text), group, error);
    for (int id = group->id, parent = 0; nc_inq_grp_parent(id, &parent) == NC_NOERR; id = parent) {
        tw_nc_word outer;
        TW_NC(nc_inq_grpname(id, outer.text), group, error);
        tw_append(outer.text, sizeof outer.text, "/%s", path->text);
        *path = outer;
    }
    return THALWEG_OK;
}

thalweg_status tw_nc_get_numbers(const tw_ncfile *file, int variable, const char *name,
                                 tw_nc_numbers *numbers, thalweg_error *error)
{
    *numbers = (tw_nc_numbers){0};
    TW_TRY(inquire(file, variable, name, &numbers->type, &numbers->count, error));
    if (numbers->count == 0)
        return THALWEG_OK;
    if (tw_nc_is_numeric(numbers->type) && numbers->count <= TW_COUNT(numbers->value)) {
        TW_NC(nc_get_att_double(file->id, variable, name, numbers->value), file, error);
        return THALWEG_OK;
    }
    /* Some programs write every attribute as text. */
    tw_nc_word word;
    TW_TRY(tw_nc_get_word(file, variable, name, &word, error));
    *numbers = (tw_nc_numbers){.count = 1, .type = NC_DOUBLE};
    if (!tw_number_parse(word.text, numbers->value))
        return TW_REFUSE(error,
                         "%s: the attribute %s is neither a number nor a short list of "
                         "them; correct it with ncatted",
                         file->path, name);
    return THALWEG_OK;
}

thalweg_status tw_nc_put_text(const tw_ncfile *file, int variable, const char *name,
                              const char *text, thalweg_error *error)
{
    if (text)
        TW_NC(nc_put_att_text(file->id, variable, name, strlen(text), text), file, error);
    return THALWEG_OK;
}
