/* What happens at the edge of the domain: the sides of the grid, and the faces between valid and
 * missing cells. A boundary sets the flux through its faces directly, since a ghost cell on a
 * sloping bed would spoil the balance. */
#ifndef TW_PHYSICS_BOUNDARY_BOUNDARY_H
#define TW_PHYSICS_BOUNDARY_BOUNDARY_H

#include "base/series.h"
#include "physics/budget.h"
#include "scheme/stage.h"

typedef struct {
    tw_point place;
    tw_series levels;
    double level; /* in the step in hand */
} tw_tide_station;

typedef struct {
    tw_side_rule rule;             /* with the values of the step in hand */
    tw_series discharges, heights; /* empty where the rule's own value holds */
    tw_series rating;              /* the outflow by level */
    double slope;                  /* for normal depth; 0 to take it from the bed */

    tw_tide_station *stations; /* if its level varies along it; the rule's own is then 0 */
    int station_count;
    double rest_level; /* if it is absorbing: that of the sea without the wave; NaN until known */

    int term;  /* in the budget; -1 if no water can pass */
    int first; /* of its faces; -1 if it has none */
    double width, lowest_bed;
    double approach;      /* see approach.h */
    double highest_level; /* that a rating was asked for */

    /* If it is open; see lake.h. */
    double still_discharge; /* the most that leaves its lake as good as still */
    double river_from;      /* the time at which more comes */
} tw_boundary;

/* Beyond an open face; see lake.h. */
typedef struct {
    double level;     /* at the start */
    int sea;          /* the boundary whose level it follows, or -1 */
    double most_rise; /* that sea's depth at the start: a film is no sea */
} tw_lake;

/* A copy of what a cell holds, which every rank has. */
typedef struct {
    /* From the start; the rest only for boundaries that are prepared for each stage. */
    tw_ground ground;
    tw_roughness roughness;
    double h, q[2];
    double loss; /* for a rating: the head that friction takes from here to the edge */
} tw_inner_cell;

typedef struct {
    int i, j;       /* the cell inside */
    ptrdiff_t cell; /* the same */
    tw_inner_cell inner;
    tw_side side;    /* of that cell */
    int owner, next; /* the boundary, or -1 for a plain wall; and its next face, or -1 */
    double share;    /* of the cell's width: 1, unless it is a terrace; see rims.h */
    double step;     /* of a terrace, over the lowest of its rim */
    tw_ground edge;  /* the ground at the face itself */
    double slope;    /* at which the ground falls towards the edge */
    double reach;    /* from the cell's centre to the edge */
    /* Water enters square to a boundary, which may run askew to its faces. These are the parts of
     * that direction into the cell and along the face. */
    double cosine, sine;
    double allowance; /* in m2/s: the most that may enter if the face is open */
    tw_lake lake;
    /* For a face of a sea, or of a lake that follows one; see sea.h. */
    int stations[2];
    double station_share; /* of the second */
    double sea_offset;    /* its level over that of the sea's rule, in the step in hand */
    double inflow;        /* in m2/s: its share of a discharge */
    double outflow;       /* in m2/s: what passed in the last stage */
} tw_boundary_face;

typedef struct {
    tw_boundary *all; /* the first are the whole sides, in their order */
    int count;
    tw_boundary_face *faces; /* those of the sides, and then those inside the grid */
    int face_count, first_face[TW_SIDES + 1];
    bool is_walled[TW_SIDES]; /* from end to end */
    double gravity;
    double time; /* at the start of the step in hand */
    tw_friction_law friction;
    tw_roughness_fields roughness; /* of the stage in hand */

    const tw_method *method;
    const tw_terrain *terrain; /* if the faces are the terraces of its rims, and else NULL */
} tw_boundaries;

static inline tw_boundary_face *tw_side_face(const tw_boundaries *boundaries, tw_side side,
                                             int index)
{
    return &boundaries->faces[boundaries->first_face[side] + index];
}

static inline bool tw_holds_height(const tw_boundary *boundary)
{
    return boundary->rule.kind == TW_AT_LEVEL || boundary->rule.kind == TW_AT_DEPTH;
}

static inline double tw_face_width(const tw_boundary_face *face, const tw_grid *grid)
{
    return face->share * grid->axis[1 - tw_side_axis(face->side)].spacing;
}

/* Its middle, in map units. */
static inline tw_point tw_face_middle(const tw_boundary_face *face, const tw_grid *grid)
{
    tw_point point = {
        {tw_centre(&grid->axis[TW_X], face->i), tw_centre(&grid->axis[TW_Y], face->j)}};
    const int axis = tw_side_axis(face->side);
    point.at[axis] += tw_side_outward(face->side) * grid->axis[axis].map_step / 2;
    return point;
}

/* A boundary's rule, with the level that holds at one of its faces. */
static inline tw_side_rule tw_rule_at(const tw_boundary *boundary, const tw_boundary_face *face)
{
    tw_side_rule rule = boundary->rule;
    rule.height += face->sea_offset;
    return rule;
}

static inline tw_special_face tw_special_face_of(const tw_boundary_face *face, int number)
{
    const tw_face place = {tw_side_axis(face->side), face->i + (face->side == TW_EAST),
                           face->j + (face->side == TW_NORTH)};
    return (tw_special_face){place, TW_EDGE_FACE, .number = number};
}

#define TW_FOR_EACH_FACE(face, boundaries, boundary)                                         \
    for (tw_boundary_face * (face) = tw_face_or_null(boundaries, (boundary)->first); (face); \
         (face) = tw_face_or_null(boundaries, (face)->next))

static inline tw_boundary_face *tw_face_or_null(const tw_boundaries *boundaries, int number)
{
    return number < 0 ? NULL : &boundaries->faces[number];
}

#endif
