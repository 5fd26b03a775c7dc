/* The system that a model solves. All but shallow water are in subsonic/, beside the one scheme
 * that takes them. Their density stands in the place of the depth. */
#ifndef TW_SCHEME_EQUATIONS_H
#define TW_SCHEME_EQUATIONS_H

#include "grid/fields.h"
#include "scheme/method.h"

/* A face on the boundary, for equations that have their own fluxes there. */
typedef struct {
    const tw_side_rule *rule;
    tw_face_state inside; /* its velocity counts outwards */
    double inflow;        /* the face's share of an imposed discharge */
    double allowance;     /* the most that may enter if the face is open */
} tw_edge;

typedef struct tw_equations {
    const char *title; /* of a result */
    /* The words for what is conserved: its name, its measure, and the unit of that or NULL. */
    const char *substance, *amount, *unit;
    const char *maps;       /* the names of those that a result can hold; NULL for those of water */
    const char *usual_maps; /* in place of the default of `fields`, or NULL */
    bool is_subgrid;        /* a cell holds a pool and detained water; see tw_state */

    /* The flux outwards. NULL if the boundaries of water serve. */
    tw_transport (*edge_flux)(const tw_edge *edge, tw_pressure_law law);

    tw_field_spec fields[TW_MOST_OWN_FIELDS];
    /* If it is set, the bed follows from the state, and this puts it into the first field. The
     * terrain is then flat, and the second field holds the input that stands in its place. */
    void (*find_bed)(const tw_method *method, const tw_grid *grid, const tw_state *state,
                     double *const fields[]);
} tw_equations;

extern const tw_equations tw_shallow_water, tw_subgrid_water;

static inline bool tw_is_water(const tw_method *method)
{
    return method->equations == &tw_shallow_water || method->equations == &tw_subgrid_water;
}

/* Without a terrain there are no water levels, so nothing can fall on the ground or be measured
 * there. */
static inline bool tw_has_terrain(const tw_method *method)
{
    return !method->equations->find_bed;
}

#endif
