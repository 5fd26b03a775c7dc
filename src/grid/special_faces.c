#include "grid/special_faces.h"

#include "base/memory.h"

#include <stdlib.h>

thalweg_status tw_marks_add(tw_marks *marks, tw_mark mark, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(marks->all, marks->count, error));
    marks->all[marks->count++] = mark;
    return THALWEG_OK;
}

static int compare_faces(tw_face a, tw_face b)
{
    return a.axis != b.axis ? a.axis - b.axis : a.j != b.j ? a.j - b.j : a.i - b.i;
}

static int compare_marks(const void *first, const void *second)
{
    const tw_mark *a = first, *b = second;
    const int order = compare_faces(a->face, b->face);
    return order != 0           ? order
           : a->kind != b->kind ? (int)a->kind - (int)b->kind
                                : a->number - b->number;
}

void tw_marks_sort(tw_marks *marks)
{
    if (marks->count > 0)
        qsort(marks->all, (size_t)marks->count, sizeof *marks->all, compare_marks);
}

static int first_from(const tw_marks *marks, tw_face face)
{
    int low = 0, high = marks->count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (compare_faces(marks->all[middle].face, face) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

tw_mark_range tw_marks_in_row(const tw_marks *marks, tw_face face, int count)
{
    return (tw_mark_range){first_from(marks, face),
                           first_from(marks, (tw_face){face.axis, face.i + count, face.j})};
}
