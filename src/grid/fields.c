#include "grid/fields.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE_BYTES = 4096, LINE_BYTES = TW_BLOCK * sizeof(float) };

thalweg_status tw_fields_declare(tw_fields *fields, const tw_field_spec *spec, void *slot,
                                 thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(fields->all, fields->count, error));
    fields->all[fields->count++] = (tw_field){.spec = spec, .slot = slot};
    return THALWEG_OK;
}

/* Each field starts three cache lines further into its page than the last. The same cell of many
 * fields would otherwise compete for one set of the cache. */
static size_t pitch_of(const tw_field *field, const tw_grid *grid)
{
    const size_t bytes = tw_field_length(grid) * tw_field_value_size(field->spec);
    return (bytes / PAGE_BYTES + 1) * PAGE_BYTES + (size_t)3 * LINE_BYTES;
}

thalweg_status tw_fields_allocate(tw_fields *fields, const tw_grid *grid, thalweg_error *error)
{
    int first = fields->count;
    size_t bytes = 0;
    while (first > 0 && !fields->all[first - 1].values)
        bytes += pitch_of(&fields->all[--first], grid);
    if (first == fields->count)
        return THALWEG_OK;
    char *block = tw_zeroed(bytes + PAGE_BYTES, 1);
    if (!block) {
        fields->count = first;
        return TW_OUT_OF_MEMORY(error);
    }
    tw_prefer_huge_pages(block, bytes);
    fields->all[first].block = block;
    char *next = block + ((size_t)(first + 2) * 3 * LINE_BYTES - (uintptr_t)block) % PAGE_BYTES;
    for (tw_field *field = fields->all + first; field < fields->all + fields->count; field++) {
        field->values = next;
        memcpy(field->slot, &field->values, sizeof field->values);
        next += pitch_of(field, grid);
    }
    return THALWEG_OK;
}

void tw_fields_free(tw_fields *fields)
{
    for (int k = 0; k < fields->count; k++)
        free(fields->all[k].block);
    free(fields->all);
    *fields = (tw_fields){0};
}

void *tw_fields_find(const tw_fields *fields, const char *name)
{
    for (int k = 0; k < fields->count; k++)
        if (strcmp(fields->all[k].spec->name, name) == 0)
            return fields->all[k].values;
    return NULL;
}

double tw_fields_bytes(const tw_fields *fields, const tw_grid *grid)
{
    size_t bytes_per_cell = 0;
    for (int k = 0; k < fields->count; k++)
        bytes_per_cell += tw_field_value_size(fields->all[k].spec);
    return (double)tw_field_length(grid) * (double)bytes_per_cell;
}
