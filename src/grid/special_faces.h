/* The few faces at which a boundary, a structure or a section replaces or reads the scheme's
 * flux. */
#ifndef TW_GRID_SPECIAL_FACES_H
#define TW_GRID_SPECIAL_FACES_H

#include "grid/roughness.h"
#include "grid/shape.h"

/* A part of a face's width, as a rectangular channel. */
typedef struct {
    double bed, share;
    tw_roughness roughness;
} tw_face_terrace;

/* If a face is of several kinds, they act in this order. */
typedef enum { TW_EDGE_FACE, TW_STRUCTURE_FACE, TW_SECTION_FACE } tw_special_face_kind;

typedef struct {
    tw_face face;
    tw_special_face_kind kind;
    int number; /* among the faces of its kind */
    /* On subgrid terrain, a boundary or a structure has a special face for each terrace. A
     * boundary's are those of a rim, which belongs to one cell and leaves the face itself as it is.
     */
    int terrace;
    bool is_of_cell_below;
    bool is_imposed;   /* its flow must pass as it is, however small the pool */
    bool is_absorbing; /* its flow answers to the level no more than a face's does */
    tw_face_terrace rim;
} tw_special_face;

/* Start with zeros, add, sort, and in the end free `all`. */
typedef struct {
    tw_special_face *all;
    int count;
} tw_special_faces;

thalweg_status tw_special_faces_add(tw_special_faces *special_faces, tw_special_face special,
                                    thalweg_error *error);
void tw_special_faces_sort(tw_special_faces *special_faces);

/* The special faces from `first` to before `end`, as indices into `all`. */
typedef struct {
    int first, end;
} tw_special_range;

/* The special faces among FACE and the next COUNT - 1 faces of its axis to the east. */
tw_special_range tw_special_faces_in_row(const tw_special_faces *special_faces, tw_face face,
                                         int count);

/* The same for a caller whose faces only ever come later in their order. *SEARCHED starts at 0, and
 * mostly spares the search. */
tw_special_range tw_special_faces_next(const tw_special_faces *special_faces, int *searched,
                                       tw_face face, int count);

#endif
