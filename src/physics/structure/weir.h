/* Weirs and levees: thin walls on the faces along a line, which water passes only over the crest.
 */
#ifndef TW_PHYSICS_STRUCTURE_WEIR_H
#define TW_PHYSICS_STRUCTURE_WEIR_H

#include "physics/budget.h"
#include "scheme/stage.h"

typedef struct {
    tw_face face;
    tw_point normal; /* of the weir's own line, which a staircase of faces follows */
    double crest, coefficient;
    int term;
    double passed; /* along the axis, in the last stage, in m2/s */
} tw_weir_face;

/* Start with zeros, and in the end free `faces`. */
typedef struct {
    tw_weir_face *faces;
    int count;
} tw_weirs;

typedef struct {
    tw_shape line;
    const double *crests; /* at its points */
    double coefficient;   /* over that of an ideal broad crest */
    int term;
    bool fills_gap; /* so it takes no face that has a weir */
} tw_weir;

/* Takes the faces between two valid cells. */
thalweg_status tw_weirs_add(tw_weirs *weirs, const tw_weir *weir, const tw_terrain *terrain,
                            tw_special_faces *special_faces, thalweg_error *error);

/* Where two weirs share a face, the higher one stays. */
void tw_weirs_start(tw_weirs *weirs, const tw_special_faces *special_faces);

/* Replaces the scheme's FLUX, unless the crest is in the ground. */
void tw_weir_flux(tw_weir_face *weir, tw_face_state left, tw_face_state right, double g,
                  bool counts, tw_face_flux *flux);

void tw_weirs_book(const tw_weirs *weirs, const tw_stage *stage, tw_budget *budget);

#endif
