/* A case holds settings as the user wrote them. read_options.c and build/ give them meaning. */
#ifndef TW_CASE_CASE_H
#define TW_CASE_CASE_H

#include "case/settings.h"

typedef struct tw_given {
    char *text;     /* NULL if the setting was not given */
    char *place;    /* for messages: "--manning", or "valley.ini:4: manning" */
    double *values; /* of a field that was given as an array */
    size_t count;
    int setting;
    bool from_file;
    struct tw_given *next; /* value of a setting that repeats */
    struct tw_given *last; /* of the values; only the first has it, and only if it has others */
} tw_given;

#define TW_FOR_EACH_GIVEN(each, study, setting)                                     \
    for (const tw_given *(each) = &(study)->given[setting]; (each) && (each)->text; \
         (each) = (each)->next)

struct thalweg_case {
    char *path; /* the case file or raster, without any :VARIABLE */
    char *command, *output;
    thalweg_team *team;    /* NULL unless there are several ranks */
    thalweg_grid grid;     /* zeros unless it was given */
    bool is_never_stepped; /* so the scheme need not suit it */
    tw_given given[TW_SETTINGS];
};

/* The given value, else the fixed default, else NULL. */
const char *tw_case_value(const thalweg_case *study, int setting);

/* Puts the setting's place before the message of a failed call, and passes its status on. */
thalweg_status tw_case_locate(const thalweg_case *study, int setting, thalweg_status status,
                              thalweg_error *error);

thalweg_status tw_given_locate(const tw_given *given, thalweg_status status, thalweg_error *error);

#define TW_CASE_REFUSE(study, setting, error, ...) \
    (tw_case_locate(study, setting, TW_REFUSE(error, __VA_ARGS__), error), THALWEG_BAD_INPUT)

/* Sets *path to a new string: the value of a given setting, relative to where it was written. */
thalweg_status tw_case_path(const thalweg_case *study, int setting, char **path,
                            thalweg_error *error);

/* Sets *path to a new string: that of the result. */
thalweg_status tw_case_output(const thalweg_case *study, char **path, thalweg_error *error);

/* Sets *path to a new string: the case's name with ENDING, in the working directory. */
thalweg_status tw_case_default_output(const thalweg_case *study, const char *ending, char **path,
                                      thalweg_error *error);

/* The file that the paths in a value are relative to. It is empty for a flag. */
static inline const char *tw_given_anchor(const thalweg_case *study, const tw_given *given)
{
    return given->from_file ? study->path : "";
}

/* The @ before the place in the TEXT of a boundary, or NULL. The name of a file may hold one
 * too. */
const char *tw_boundary_place(const char *anchor, const char *text, bool is_side);

#endif
