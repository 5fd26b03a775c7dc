#include "physics/boundary/lake.h"

#include "grid/strip.h"
#include "physics/boundary/transect.h"

/* Water at a lower Froude number counts as still. */
static const double STILL_FROUDE = 0.02;

/* Levels that differ by less than this share of the depth belong to one body of water. */
static const double SAME_WATER = 0.05;

typedef struct {
    double level; /* minus infinity unless the water is still */
    double noise; /* the greatest zigzag in its surface */
} surface;

/* Water whose level varies over twice as much as its depth is a sheet on sloping ground. It is
 * about to flow, and so is no lake. */
static surface surface_over(const tw_transect *ground, const double h[])
{
    double in_depth = 0, in_level = 0, noise = 0, last = 0;
    for (int k = 1; k < ground->count && h[k] > TW_DRY_DEPTH; k++) {
        const double change = (h[k] - h[k - 1]) + (ground->z[k] - ground->z[k - 1]);
        in_depth += fabs(h[k] - h[k - 1]);
        in_level += fabs(change);
        noise = fmax(noise, change * last < 0 ? fmin(fabs(change), fabs(last)) : 0);
        last = change;
    }
    return in_level > 2 * in_depth
               ? (surface){-INFINITY, 0}
               : (surface){tw_level_of_depth((tw_ground){ground->z[0]}, h[0]), noise};
}

static surface surface_at(const tw_boundary_face *face, const tw_terrain *terrain,
                          const tw_state *state, double g)
{
    const tw_grid *grid = &terrain->grid;
    const tw_transect ground = tw_transect_of(face, terrain);
    double h[TW_TRANSECT_STEPS + 1];
    tw_transect_depths(face, terrain, state, ground.count, h);
    const double mean_depth = tw_field_peek(grid, state->h, face->cell);
    const double qx = tw_field_peek(grid, state->q[TW_X], face->cell);
    const double qy = tw_field_peek(grid, state->q[TW_Y], face->cell);
    if (h[0] <= TW_DRY_DEPTH || hypot(qx, qy) > STILL_FROUDE * mean_depth * sqrt(g * h[0]))
        return (surface){-INFINITY, 0};
    return surface_over(&ground, h);
}

/* Sets the lake's level at each face. A noisy surface is raised by twice its mean zigzag, to about
 * its crests, or the lake would drain through its deepest trough. */
static void survey(const tw_boundaries *boundaries, tw_boundary *boundary,
                   const tw_terrain *terrain, const tw_state *state)
{
    const tw_grid *grid = &terrain->grid;
    const double g = boundaries->gravity;
    double noise = 0;
    int count = 0;
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const surface water = surface_at(face, terrain, state, g);
        face->lake.level = water.level;
        noise += water.noise;
        count += water.noise > 0;
    }
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        face->lake.level += count > 0 ? 2 * noise / count : 0;
        const double h = tw_depth_of_level(face->inner.ground, face->lake.level);
        boundary->still_discharge += STILL_FROUDE * tw_face_width(face, grid) * h * sqrt(g * h);
    }
}

/* A lake that also meets an imposed level is a sea, and rises with it. Not so at the far end of a
 * straight channel, where the waves of that level must leave. */
static void join_sea(const tw_boundaries *boundaries, int number, const tw_terrain *terrain,
                     const tw_state *state)
{
    const tw_boundary_face *deepest = &boundaries->faces[boundaries->all[number].first];
    bool is_straight = true;
    TW_FOR_EACH_FACE (face, boundaries, &boundaries->all[number]) {
        is_straight &= face->side == deepest->side;
        deepest = face->inner.ground.bed < deepest->inner.ground.bed ? face : deepest;
    }
    double depth = 0;
    tw_transect_depths(deepest, terrain, state, 1, &depth);
    const double level = tw_level_of_depth(tw_terrain_peek(terrain, deepest->cell), depth);
    for (int k = 0; k < boundaries->face_count; k++) {
        tw_boundary_face *face = &boundaries->faces[k];
        const bool is_opposite =
            face->side != deepest->side && tw_side_axis(face->side) == tw_side_axis(deepest->side);
        if (fabs(face->lake.level - level) < SAME_WATER * depth && !(is_straight && is_opposite))
            face->lake = (tw_lake){face->lake.level, number, depth};
    }
}

void tw_lakes_find(tw_boundaries *boundaries, const tw_terrain *terrain, const tw_state *state)
{
    for (int k = 0; k < boundaries->face_count; k++)
        boundaries->faces[k].lake = (tw_lake){.level = -INFINITY, .sea = -1};
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        boundary->still_discharge = 0;
        boundary->river_from = INFINITY;
        if (boundary->rule.kind == TW_OPEN)
            survey(boundaries, boundary, terrain, state);
    }
    for (int k = 0; k < boundaries->count; k++)
        if (boundaries->all[k].rule.kind == TW_AT_LEVEL && boundaries->all[k].first >= 0)
            join_sea(boundaries, k, terrain, state);
}

static double first_time_above(const tw_series *series, double value)
{
    for (int k = 0; k < series->count; k++) {
        const tw_row *row = &series->rows[k];
        if (row->value <= value)
            continue;
        if (k == 0)
            return -INFINITY;
        return row->at -
               (row->at - row[-1].at) * (row->value - value) / (row->value - row[-1].value);
    }
    return INFINITY;
}

void tw_lakes_meet_river(tw_boundaries *boundaries, const tw_series *discharges)
{
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        boundary->river_from =
            fmin(boundary->river_from, first_time_above(discharges, boundary->still_discharge));
    }
}

double tw_lake_level(const tw_boundaries *boundaries, const tw_boundary_face *face)
{
    const tw_lake *lake = &face->lake;
    if (lake->sea >= 0)
        return tw_clamp(tw_rule_at(&boundaries->all[lake->sea], face).height, lake->level,
                        lake->level + lake->most_rise);
    const bool is_river = boundaries->time >= boundaries->all[face->owner].river_from;
    return is_river && face->slope > 0 ? -INFINITY : lake->level;
}
