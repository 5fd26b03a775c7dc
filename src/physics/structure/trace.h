/* Gives a structure the faces along its line. */
#ifndef TW_PHYSICS_STRUCTURE_TRACE_H
#define TW_PHYSICS_STRUCTURE_TRACE_H

#include "physics/structure/structures.h"

typedef struct {
    tw_shape shape;
    double *crests; /* at its points; NULL if its kind has none */
    int owner;      /* the number of its structure */
    bool fills_gap; /* so it takes no face that a structure has already */
} tw_structure_line;

/* Where the faces are laid. */
typedef struct {
    tw_structures *structures;
    const tw_terrain *terrain;
    tw_special_faces *special_faces;
} tw_structure_site;

/* A kind that changes the flux takes the faces between two valid cells. One that only measures
 * takes all that have a valid cell. Both functions are merges; see team.h. */
thalweg_status tw_structure_trace(const tw_structure_site *site, const tw_structure_line *line,
                                  thalweg_error *error);

/* For the last structure, which has faces: makes its ends the two cells at the lowest of them. */
thalweg_status tw_structure_find_ends(const tw_structure_site *site, thalweg_error *error);

#endif
