#include "grid/special_faces.h"

#include "base/memory.h"

#include <stdlib.h>

thalweg_status tw_special_faces_add(tw_special_faces *special_faces, tw_special_face special,
                                    thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(special_faces->all, special_faces->count, error));
    special_faces->all[special_faces->count++] = special;
    return THALWEG_OK;
}

static int compare_faces(tw_face a, tw_face b)
{
    return a.axis != b.axis ? a.axis - b.axis : a.j != b.j ? a.j - b.j : a.i - b.i;
}

static int compare_special_faces(const void *first, const void *second)
{
    const tw_special_face *a = first, *b = second;
    const int order = compare_faces(a->face, b->face);
    return order != 0           ? order
           : a->kind != b->kind ? (int)a->kind - (int)b->kind
                                : a->number - b->number;
}

void tw_special_faces_sort(tw_special_faces *special_faces)
{
    if (special_faces->count > 0)
        qsort(special_faces->all, (size_t)special_faces->count, sizeof *special_faces->all,
              compare_special_faces);
}

static int first_from(const tw_special_faces *special_faces, tw_face face)
{
    int low = 0, high = special_faces->count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (compare_faces(special_faces->all[middle].face, face) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

tw_special_range tw_special_faces_in_row(const tw_special_faces *special_faces, tw_face face,
                                         int count)
{
    return (tw_special_range){
        first_from(special_faces, face),
        first_from(special_faces, (tw_face){face.axis, face.i + count, face.j})};
}

tw_special_range tw_special_faces_next(const tw_special_faces *special_faces, int *searched,
                                       tw_face face, int count)
{
    const tw_special_face *all = special_faces->all;
    const tw_face end = {face.axis, face.i + count, face.j};
    if (*searched < special_faces->count && compare_faces(all[*searched].face, face) < 0)
        *searched = first_from(special_faces, face);
    const int first = *searched;
    while (*searched < special_faces->count && compare_faces(all[*searched].face, end) < 0)
        ++*searched;
    return (tw_special_range){first, *searched};
}
