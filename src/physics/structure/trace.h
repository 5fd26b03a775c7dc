/* Gives a structure the faces along its line. */
#ifndef TW_PHYSICS_STRUCTURE_TRACE_H
#define TW_PHYSICS_STRUCTURE_TRACE_H

#include "physics/structure/structures.h"

/* Sets *level to the highest ground within RADIUS metres of a PLACE, or to NaN if there is none. */
typedef thalweg_status tw_ground_fn(void *context, tw_point place, double radius, double *level,
                                    thalweg_error *error);

typedef struct {
    tw_shape shape;
    double *crests; /* at its points; NULL if its kind has none */
    int owner;      /* the number of its structure */
    bool fills_gap; /* so it takes no face that a structure has already */
    /* If `find` is set, the crests are heights over the ground that it gives. */
    struct {
        tw_ground_fn *find;
        void *context;
        double radius;
    } ground;
} tw_structure_line;

/* Sets *crest to its level at a SHARE of the way along a SEGMENT. BED stands in for missing ground.
 */
thalweg_status tw_line_crest(const tw_structure_line *line, int segment, double share, double bed,
                             double *crest, thalweg_error *error);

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

/* The lowest ground on the faces along a LINE, or TW_MISSING_BED if it has none. It is a merge. */
double tw_lowest_ground_along(const tw_terrain *terrain, const tw_shape *line);

/* For the last structure, which has faces: makes its ends the two cells at the lowest of them. */
thalweg_status tw_structure_find_ends(const tw_structure_site *site, thalweg_error *error);

#endif
