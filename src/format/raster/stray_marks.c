#include "format/raster/stray_marks.h"

/* Zero must come first. -9999 is left out because values.c deals with it, and larger marks because
 * they are outside the possible range of heights. */
static const double marks[TW_USUAL_MARKS] = {0,       -999,   9999,  999,  -999.9,  999.9,
                                             -999.99, 999.99, -9998, 9998, -9999.9, 9999.9};

/* How far a mark must lie from all other values to be suspect, in the file's unit. Real terrain has
 * no such gap in its heights next to a round number. */
static const double FAR = 100, FAR_FROM_ZERO = 5;

void tw_stray_marks_note_outlier(tw_stray_marks *seen, double stored)
{
    for (int k = seen->doubts_zero ? 0 : 1; k < TW_USUAL_MARKS; k++) {
        if ((float)stored == (float)marks[k]) {
            seen->is_seen[k] = true;
            return;
        }
    }
    seen->least = fmin(seen->least, stored);
    seen->most = fmax(seen->most, stored);
}

void tw_stray_marks_warn(const tw_stray_marks *seen, tw_team *team, const char *name,
                         const thalweg_observer *observer)
{
    const double least = -tw_team_greatest(team, -seen->least),
                 most = tw_team_greatest(team, seen->most);
    for (int k = 0; k < TW_USUAL_MARKS && least <= most; k++) {
        const double gap = fmax(least - marks[k], marks[k] - most);
        if (gap > (k == 0 ? FAR_FROM_ZERO : FAR) && tw_team_any(team, seen->is_seen[k]))
            tw_note(observer,
                    "warning: %s: %g is taken as real, though all its other values lie from %g to "
                    "%g; if "
                    "it marks missing data, --assume %s:missing=%g",
                    name, marks[k], least, most, name, marks[k]);
    }
}
