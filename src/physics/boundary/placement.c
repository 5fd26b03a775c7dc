/* Which faces belong to which boundary, and the ground that they stand on. */
#include "physics/boundary/placement.h"
#include "base/memory.h"
#include "grid/strip.h"
#include "physics/boundary/rims.h"
#include "physics/boundary/staircase.h"
#include "physics/boundary/transect.h"
#include "terrain/subgrid/subgrid.h"

#include <stdint.h>
#include <stdlib.h>

/* In cells: how far from its line a boundary's faces may lie. */
static const double LINE_REACH = 1.5;

/* A face that is nearly square to a boundary's line is a bank, and no part of the boundary. */
static const double LEAST_COSINE = 0.02;

const char *const tw_side_names[TW_SIDES] = {"west", "east", "south", "north"};

thalweg_status tw_boundaries_add(tw_boundaries *boundaries, tw_boundary **added,
                                 thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(boundaries->all, boundaries->count, error));
    *added = &boundaries->all[boundaries->count++];
    **added = (tw_boundary){.term = -1, .first = -1, .highest_level = -INFINITY};
    return THALWEG_OK;
}

static thalweg_status add_face(tw_boundaries *boundaries, const tw_grid *grid, int i, int j,
                               tw_side side, int owner, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(boundaries->faces, boundaries->face_count, error));
    boundaries->faces[boundaries->face_count++] = (tw_boundary_face){.i = i,
                                                                     .j = j,
                                                                     .cell = tw_cell(grid, i, j),
                                                                     .side = side,
                                                                     .owner = owner,
                                                                     .share = 1,
                                                                     .cosine = 1};
    return THALWEG_OK;
}

thalweg_status tw_boundaries_create(tw_boundaries *boundaries, const tw_grid *grid,
                                    const tw_side_rule rules[TW_SIDES], tw_budget *budget,
                                    thalweg_error *error)
{
    for (tw_side side = TW_WEST; side < TW_SIDES; side++) {
        tw_boundary *boundary = NULL;
        TW_TRY(tw_boundaries_add(boundaries, &boundary, error));
        boundary->rule = rules[side];
        const int axis = tw_side_axis(side);
        const bool has_faces = axis < grid->dimensions && rules[side].kind != TW_PERIODIC;
        if (has_faces && rules[side].kind != TW_WALL)
            TW_TRY(tw_budget_add(budget, tw_side_names[side], TW_TWO_WAY, &boundary->term, error));
        const int end = tw_side_outward(side) > 0 ? grid->axis[axis].cells - 1 : 0;
        for (int k = 0; has_faces && k < tw_side_length(grid, side); k++)
            TW_TRY(add_face(boundaries, grid, axis == TW_X ? end : k, axis == TW_X ? k : end, side,
                            (int)side, error));
        boundaries->first_face[side + 1] = boundaries->face_count;
    }
    return THALWEG_OK;
}

void tw_boundaries_free(tw_boundaries *boundaries)
{
    for (int k = 0; k < boundaries->count; k++) {
        tw_series_free(&boundaries->all[k].discharges);
        tw_series_free(&boundaries->all[k].heights);
        tw_series_free(&boundaries->all[k].rating);
        for (int n = 0; n < boundaries->all[k].station_count; n++)
            tw_series_free(&boundaries->all[k].stations[n].levels);
        free(boundaries->all[k].stations);
    }
    free(boundaries->all);
    free(boundaries->faces);
    *boundaries = (tw_boundaries){0};
}

static void claim(const tw_boundaries *boundaries, tw_boundary_face *face, double cosine,
                  double sine)
{
    face->owner = boundaries->count - 1;
    face->cosine = cosine;
    face->sine = sine;
}

void tw_boundaries_claim_span(tw_boundaries *boundaries, const tw_grid *grid, tw_side side,
                              double from, double to)
{
    const int along = 1 - tw_side_axis(side);
    const double slack = 1e-6 * grid->axis[along].map_step;
    for (int k = boundaries->first_face[side]; k < boundaries->first_face[side + 1]; k++) {
        const double centre = tw_face_middle(&boundaries->faces[k], grid).at[along];
        if (centre >= fmin(from, to) - slack && centre <= fmax(from, to) + slack)
            claim(boundaries, &boundaries->faces[k], 1, 0);
    }
}

static bool has_rim(const tw_terrain *terrain, int i, int j, tw_side side, ptrdiff_t beyond)
{
    return tw_terrain_is_subgrid(terrain) ? tw_subgrid_rim(&terrain->subgrid, i, j, side) != NULL
                                          : !tw_terrain_has(terrain, beyond);
}

/* Counts this rank's valid cells that have missing ground at SIDE, and lists them unless CODES is
 * NULL. */
static size_t find_rim(const tw_terrain *terrain, tw_side side, uint64_t *codes)
{
    const tw_grid *grid = &terrain->grid;
    const int outward = (int)tw_side_outward(side);
    const int di = tw_side_axis(side) == TW_X ? outward : 0, dj = outward - di;
    size_t count = 0;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = di < 0; i < grid->axis[TW_X].cells - (di > 0) && j + dj >= 0 &&
                             j + dj < grid->axis[TW_Y].cells;
             i++) {
            if (!tw_terrain_has(terrain, tw_cell(grid, i, j)) ||
                !has_rim(terrain, i, j, side, tw_cell(grid, i + di, j + dj)))
                continue;
            if (codes)
                codes[count] = (uint64_t)j * (uint64_t)grid->axis[TW_X].cells + (uint64_t)i;
            count++;
        }
    }
    return count;
}

static thalweg_status list_inner_faces(tw_boundaries *boundaries, const tw_terrain *terrain,
                                       tw_side side, thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    const size_t own = find_rim(terrain, side, NULL), nx = (size_t)grid->axis[TW_X].cells;
    size_t before = 0, count = 0;
    for (int rank = 0; rank < tw_team_size(grid->team); rank++) {
        const bool is_own = rank == thalweg_team_rank(grid->team);
        before = is_own ? count : before;
        count += (size_t)tw_team_greatest(grid->team, is_own ? (double)own : 0);
    }
    uint64_t *codes = NULL;
    TW_TRY(TW_ALLOCATE(codes, count, error));
    find_rim(terrain, side, codes + before);
    tw_team_merge(grid->team, codes, count, sizeof *codes);
    thalweg_status status = tw_team_muster(grid->team, error);
    for (size_t k = 0; k < count && status == THALWEG_OK; k++)
        status =
            add_face(boundaries, grid, (int)(codes[k] % nx), (int)(codes[k] / nx), side, -1, error);
    free(codes);
    return status;
}

static void copy_inner_ground(const tw_boundaries *boundaries, const tw_terrain *terrain)
{
    const tw_grid *grid = &terrain->grid;
    tw_boundary_face *faces = boundaries->faces;
    for (int k = 0; k < boundaries->face_count; k++)
        faces[k].inner.ground = tw_holds_cell(grid, faces[k].cell)
                                    ? tw_terrain_ground(terrain, faces[k].cell)
                                    : (tw_ground){0};
    if (faces)
        tw_team_merge(grid->team, &faces->inner.ground.bed, (size_t)boundaries->face_count,
                      sizeof *faces);
}

/* The line's right-hand normal, as parts into the cell and along the face. Zeros if it is far. */
static tw_point heading_at(const tw_boundary_face *face, const tw_grid *grid, const tw_shape *line)
{
    const double reach = LINE_REACH * fmax(grid->axis[TW_X].map_step, grid->axis[TW_Y].map_step);
    const int segment = tw_line_segment_near(line, tw_face_middle(face, grid), reach);
    if (segment < 0)
        return (tw_point){{0, 0}};
    const tw_point normal = tw_segment_normal(line, segment);
    const int axis = tw_side_axis(face->side);
    return (tw_point){{-tw_side_outward(face->side) * normal.at[axis], normal.at[1 - axis]}};
}

/* 1 if the valid cells lie mostly to the right of the line, and else -1. */
static double inner_side(const tw_boundaries *boundaries, const tw_grid *grid, const tw_shape *line)
{
    double vote = 0;
    for (int k = 0; k < boundaries->face_count; k++)
        if (!tw_ground_is_missing(boundaries->faces[k].inner.ground))
            vote += heading_at(&boundaries->faces[k], grid, line).at[0];
    return vote < 0 ? -1 : 1;
}

thalweg_status tw_boundaries_claim_edge(tw_boundaries *boundaries, const tw_terrain *terrain,
                                        const tw_shape *shape, tw_special_faces *special_faces,
                                        thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    const bool is_listed = boundaries->face_count > boundaries->first_face[TW_SIDES];
    for (tw_side side = TW_WEST; side < TW_SIDES && !is_listed; side++)
        TW_TRY(list_inner_faces(boundaries, terrain, side, error));
    copy_inner_ground(boundaries, terrain);
    const bool is_line = shape && !tw_shape_is_polygon(shape);
    const double sign = is_line ? inner_side(boundaries, grid, shape) : 1;
    for (int k = 0; k < boundaries->face_count; k++) {
        tw_boundary_face *face = &boundaries->faces[k];
        const tw_point heading = is_line ? heading_at(face, grid, shape) : (tw_point){{1, 0}};
        if (sign * heading.at[0] < LEAST_COSINE ||
            (shape && !is_line && !tw_polygon_contains(shape, tw_face_middle(face, grid))))
            continue;
        if (face->owner < 0 && !tw_terrain_is_subgrid(terrain))
            TW_TRY(tw_special_faces_add(special_faces, tw_special_face_of(face, k), error));
        claim(boundaries, face, sign * heading.at[0], sign * heading.at[1]);
    }
    /* A staircase is longer than its edge, and would take up too much of a wave. */
    const bool absorbs = boundaries->all[boundaries->count - 1].rule.kind == TW_ABSORBING;
    return absorbs && !is_line ? tw_staircase_orient(boundaries, grid, error) : THALWEG_OK;
}

/* From the lowest bed some cells inside the boundary to the lowest on it. */
static double thalweg_slope(const tw_boundaries *boundaries, const tw_boundary *boundary,
                            const tw_terrain *terrain)
{
    tw_transect lowest = {.z = {INFINITY}};
    TW_FOR_EACH_FACE (face, boundaries, boundary)
        if (tw_terrain_peek(terrain, face->cell).bed < lowest.z[0])
            lowest = tw_transect_of(face, terrain);
    const int last = lowest.count - 1;
    if (last < 1)
        return 0;
    double upstream = INFINITY;
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const tw_transect line = tw_transect_of(face, terrain);
        if (line.count > last)
            upstream = fmin(upstream, line.z[last]);
    }
    return (upstream - lowest.z[0]) / lowest.distance[last];
}

/* The discharge that enters by a face at the start. It is a merge. */
static double first_inflow(const tw_boundaries *boundaries, const tw_boundary_face *face,
                           const tw_grid *grid, const tw_state *state)
{
    const int axis = tw_side_axis(face->side);
    double q = tw_field_own(grid, state->q[axis], face->cell);
    if (boundaries->terrain && tw_holds_cell(grid, face->cell))
        q = tw_rim_water(boundaries, face, state, &(tw_rim_pool){0}).q[axis];
    tw_team_merge(grid->team, &q, 1, sizeof q);
    return tw_max(0, -tw_side_outward(face->side) * q);
}

void tw_boundaries_start(tw_boundaries *boundaries, const tw_terrain *terrain,
                         const tw_state *state)
{
    const tw_grid *grid = &terrain->grid;
    for (int k = 0; k < boundaries->count; k++) {
        boundaries->all[k].first = -1;
        boundaries->all[k].width = 0;
        boundaries->all[k].lowest_bed = INFINITY;
    }
    for (tw_side side = TW_WEST; side < TW_SIDES; side++) {
        boundaries->is_walled[side] = true;
        for (int k = boundaries->first_face[side]; k < boundaries->first_face[side + 1]; k++) {
            const int owner = boundaries->faces[k].owner;
            boundaries->is_walled[side] &= owner < 0 || boundaries->all[owner].rule.kind == TW_WALL;
        }
    }
    if (!boundaries->terrain)
        copy_inner_ground(boundaries, terrain);
    for (int k = boundaries->face_count - 1; k >= 0; k--) {
        tw_boundary_face *face = &boundaries->faces[k];
        const tw_axis *along = &grid->axis[tw_side_axis(face->side)];
        const tw_transect ground = tw_transect_of(face, terrain);
        face->reach = tw_width(along, face->i) / 2;
        face->edge.bed = boundaries->terrain
                             ? face->inner.ground.bed
                             : tw_transect_edge_bed(&ground, face->reach, !along->widths);
        face->slope = tw_transect_slope(&ground);
        face->allowance = first_inflow(boundaries, face, grid, state);
        if (face->owner < 0 || tw_ground_is_missing(face->edge))
            continue;
        tw_boundary *owner = &boundaries->all[face->owner];
        face->next = owner->first;
        owner->first = k;
        owner->width += face->cosine * tw_face_width(face, grid);
        owner->lowest_bed = fmin(owner->lowest_bed, fmin(face->edge.bed, face->inner.ground.bed));
    }
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        if (boundary->rule.kind == TW_NORMAL_DEPTH && boundary->slope == 0)
            boundary->slope = thalweg_slope(boundaries, boundary, terrain);
    }
}
