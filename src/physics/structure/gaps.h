/* Lines of a levee that were drawn to meet, but miss. A cell's centre in the gap would open a whole
 * face, so gaps of up to half a cell are closed. */
#ifndef TW_PHYSICS_STRUCTURE_GAPS_H
#define TW_PHYSICS_STRUCTURE_GAPS_H

#include "physics/structure/trace.h"

typedef struct {
    int count;
    tw_point first;
    double first_width; /* in the unit of the map */
} tw_closed_gaps;

/* From each end of the LINES to every other line, at the lower of the two crests. Those before
 * number FIRST_NEW have been joined to each other already. */
thalweg_status tw_close_gaps(const tw_structure_site *site, const tw_structure_line *lines,
                             int first_new, int count, tw_closed_gaps *closed,
                             thalweg_error *error);

#endif
