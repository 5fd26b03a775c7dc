/* The rasters that a folder holds, or that a pattern such as qpe_*.tif matches. */
#ifndef TW_FORMAT_RASTER_FILE_LIST_H
#define TW_FORMAT_RASTER_FILE_LIST_H

#include "base/error.h"

typedef struct {
    char **paths;
    int count;
} tw_file_list;

/* Whether PATH is a folder, or a pattern and not a file. */
bool tw_names_many_files(const char *path);

/* Lists the rasters of a folder or a pattern. Any other PATH becomes the only entry. Free the list
 * afterwards, even if this fails. */
thalweg_status tw_file_list_make(tw_file_list *list, const char *path, thalweg_error *error);
void tw_file_list_free(tw_file_list *list);

#endif
