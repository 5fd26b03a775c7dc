/* A vector of faces on its way through the ramp, the lift and the flux. Symbols are those of
 * docs/schemes.md.
 *
 * Some steps skip a term that is zero in all lanes. That changes no result, so a face does
 * not depend on the others in its vector. */
#ifndef TW_SCHEME_STABLE_FACE_FACE_H
#define TW_SCHEME_STABLE_FACE_FACE_H

#include "scheme/stable/row/precision.h"

typedef struct {
    /* The pair, turned so that its lower cell is on the left. The ramp changes it. The mirror is -1
     * if that cell was on the right, 0 if the pair is its own image, and else 1. */
    reals mirror;
    reals h, u, high_h, high_u;
    reals dz, dh;          /* the step, and h' - h */
    reals head, discharge; /* the jumps E and Q */
    reals surplus;         /* the sum of its discharges, less that of the two cells' means */

    /* What runs along the face, not turned. */
    reals v_sum, dv, shoaling, jump; /* the last two are sums as well */

    /* The ramp. */
    reals rise;            /* a */
    reals lag;             /* lambda: the relative change of u over half of the ramp */
    reals drag, high_drag; /* lambda u (1 - lambda/2), and lambda u' (1 + lambda/2) */
    reals crossed;         /* z0: the part of the step that the flow runs over */
    reals parallel;        /* the rest of it */

    /* The lift. */
    reals per_high_h;
    reals f0, f;             /* F0 and F */
    reals residual;          /* R */
    reals discharges;        /* q + q' */
    reals change;            /* d */
    reals changed_h, excess; /* h + d, and e = h + d - h' */
    reals k;
    reals lifted_h, lifted_u;
    reals fall, speed_up; /* D = h* - h', and V = u' - u* */
    reals gain;           /* of discharge: h* u* - h u */
    reals head_depth;     /* r */
    reals spare_head;     /* r - h*, where that is positive */
    bool has_added;
    reals added; /* j */

    /* The flux. */
    reals slowest, fastest, per_span, least_c;
    reals mass, low, high; /* m, and N for the two cells */
    reals mean_share;      /* 1/2 or 0: m is this times the sum of the cells' discharges, plus: */
    reals rest_of_mass;
} face_vector;

#endif
