#include "fuzz/fuzz.h"

#include "format/read_context.h"

#include <stdio.h>
#include <stdlib.h>

void require(bool holds)
{
    if (!holds)
        abort();
}

void save(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

bool is_accepted(thalweg_status status, const thalweg_error *error)
{
    require(status == THALWEG_OK || (status == THALWEG_BAD_INPUT && *error->message));
    return status == THALWEG_OK;
}

static void ignore_note(void *context, const char *line)
{
    (void)context;
    (void)line;
}

tw_read_context *fresh_readers(void)
{
    static const thalweg_observer observer = {.note = ignore_note};
    static tw_read_context read_context;
    const tw_units units = read_context.units;
    read_context.units = (tw_units){0};
    tw_read_context_free(&read_context);
    read_context = (tw_read_context){.observer = &observer, .units = units};
    return &read_context;
}
