/* Detects numbers that usually mark missing data, such as -999, in a raster that does not declare
 * them as nodata. */
#ifndef TW_FORMAT_RASTER_STRAY_MARKS_H
#define TW_FORMAT_RASTER_STRAY_MARKS_H

#include "parallel/team.h"

#include <math.h>

enum { TW_USUAL_MARKS = 12 };

typedef struct {
    double least, most; /* of the values that are not marks */
    bool is_seen[TW_USUAL_MARKS];
    bool doubts_zero; /* count 0 as a mark: GDAL fills the gaps of a mosaic with it */
} tw_stray_marks;

#define TW_NO_STRAY_MARKS ((tw_stray_marks){.least = INFINITY, .most = -INFINITY})

void tw_stray_marks_note_outlier(tw_stray_marks *seen, double stored);

static inline void tw_stray_marks_note(tw_stray_marks *seen, double stored)
{
    if (stored < seen->least || stored > seen->most)
        tw_stray_marks_note_outlier(seen, stored);
}

/* Warns of each mark that was seen and lies far from all other values. NAME is the raster's. All
 * ranks must call it. */
void tw_stray_marks_warn(const tw_stray_marks *seen, tw_team *team, const char *name,
                         const thalweg_observer *observer);

#endif
