/* Cross-sections, which add up the mass fluxes that the scheme used on the faces along a line. */
#ifndef TW_PHYSICS_STRUCTURE_SECTION_H
#define TW_PHYSICS_STRUCTURE_SECTION_H

#include "physics/budget.h"
#include "scheme/stage.h"

typedef struct {
    int term, row;
    double width;  /* negative if the axis points to the left of the line */
    double passed; /* in the last stage, in m2/s */
} tw_section_face;

/* Start with zeros, and in the end free `faces`. */
typedef struct {
    tw_section_face *faces;
    int count;
} tw_sections;

/* Takes the faces that have a valid cell. Flow to the right of the line is booked as `in`. */
thalweg_status tw_sections_add(tw_sections *sections, const tw_shape *line, int term,
                               const tw_terrain *terrain, tw_special_faces *special_faces,
                               thalweg_error *error);

void tw_sections_book(const tw_sections *sections, const tw_stage *stage, tw_budget *budget);

#endif
