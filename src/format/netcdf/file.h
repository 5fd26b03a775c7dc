/* A thin layer over NetCDF-C that turns its codes into messages. */
#ifndef TW_FORMAT_NETCDF_FILE_H
#define TW_FORMAT_NETCDF_FILE_H

#include "base/error.h"

#include <netcdf.h>

typedef struct {
    char *path;
    int id, root; /* of the current group, and of the file */
    bool is_open, is_output;
} tw_ncfile;

/* Returns SO_FAR and keeps its message, unless that is OK and closing fails. */
thalweg_status tw_nc_close(tw_ncfile *file, thalweg_status so_far, thalweg_error *error);

void tw_nc_explain(const tw_ncfile *file, int code, thalweg_error *error);

/* TW_TRY for a NetCDF call. A fault is bad input if the file is being read, else a failed run. */
#define TW_NC(call, file, error)                                           \
    do {                                                                   \
        const int code_ = (call);                                          \
        if (code_ != NC_NOERR) {                                           \
            tw_nc_explain(file, code_, error);                             \
            return (file)->is_output ? THALWEG_FAILED : THALWEG_BAD_INPUT; \
        }                                                                  \
    } while (0)

/* A name, or a short attribute such as a unit. */
typedef struct {
    char text[NC_MAX_NAME + 1];
} tw_nc_word;

/* Looks in GROUP and then in its ancestors, as CF 2.7 says, and sets GROUP to the one that has the
 * variable. Returns its id, or -1 if none does. */
int tw_nc_find_variable(tw_ncfile *group, const char *name);

/* Sets *text to a new string, or to NULL if the attribute is absent or is not text. */
thalweg_status tw_nc_text(const tw_ncfile *file, int variable, const char *name, char **text,
                          thalweg_error *error);

/* The same, trimmed, and empty in place of NULL. */
thalweg_status tw_nc_get_word(const tw_ncfile *file, int variable, const char *name,
                              tw_nc_word *word, thalweg_error *error);

/* A variable's name with the path of its group: "terrain/z". */
thalweg_status tw_nc_get_path(const tw_ncfile *group, int variable, tw_nc_word *path,
                              thalweg_error *error);

/* A short numeric attribute. Its count is 0 if it is absent. */
typedef struct {
    size_t count;
    nc_type type;
    double value[16];
} tw_nc_numbers;

thalweg_status tw_nc_get_numbers(const tw_ncfile *file, int variable, const char *name,
                                 tw_nc_numbers *numbers, thalweg_error *error);

/* Writes nothing if TEXT is NULL. */
thalweg_status tw_nc_put_text(const tw_ncfile *file, int variable, const char *name,
                              const char *text, thalweg_error *error);

static inline bool tw_nc_is_numeric(nc_type type)
{
    return type != NC_CHAR && type < NC_STRING;
}

#endif
