/* The few faces at which something else than the scheme has a say. */
#ifndef TW_GRID_SPECIAL_FACES_H
#define TW_GRID_SPECIAL_FACES_H

#include "grid/shape.h"

/* Marks on one face act in this order. */
typedef enum { TW_EDGE_MARK, TW_WEIR_MARK, TW_SECTION_MARK } tw_mark_kind;

typedef struct {
    tw_face face;
    tw_mark_kind kind;
    int number; /* among the faces of its kind */
} tw_mark;

/* Start with zeros, add, sort, and in the end free `all`. */
typedef struct {
    tw_mark *all;
    int count;
} tw_marks;

thalweg_status tw_marks_add(tw_marks *marks, tw_mark mark, thalweg_error *error);
void tw_marks_sort(tw_marks *marks);

/* Marks first to end - 1. */
typedef struct {
    int first, end;
} tw_mark_range;

/* The marks on FACE and on the next COUNT - 1 like faces to its east. */
tw_mark_range tw_marks_in_row(const tw_marks *marks, tw_face face, int count);

#endif
