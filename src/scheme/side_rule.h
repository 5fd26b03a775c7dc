/* What a boundary imposes. */
#ifndef TW_SCHEME_SIDE_RULE_H
#define TW_SCHEME_SIDE_RULE_H

#include "terrain/terrain.h"

typedef enum {
    TW_WALL,
    TW_OPEN,
    TW_PERIODIC,
    TW_AT_LEVEL,
    TW_AT_DEPTH,
    TW_AT_DISCHARGE,
    TW_JET, /* supercritical inflow */
    TW_NORMAL_DEPTH,
    TW_RATING,
    TW_ABSORBING, /* its level comes in as a wave */
    TW_FAR_FIELD  /* a given level and discharge lie beyond; for verification cases */
} tw_boundary_kind;

typedef struct {
    tw_boundary_kind kind;
    double discharge; /* into the domain through the whole boundary, in m3/s */
    double height;    /* the level or the depth at the edge */
} tw_side_rule;

/* Whether its height is a level. */
static inline bool tw_is_sea(const tw_side_rule *rule)
{
    return rule->kind == TW_AT_LEVEL || rule->kind == TW_ABSORBING;
}

/* For a rule that imposes a level or a depth. Negative if the level lies below the ground. */
static inline double tw_imposed_depth(const tw_side_rule *rule, tw_ground ground)
{
    return tw_is_sea(rule) ? tw_signed_depth(ground, rule->height) : rule->height;
}

#endif
