#include "physics/boundary/rims.h"

#include "base/memory.h"
#include "grid/strip.h"
#include "scheme/friction.h"
#include "terrain/subgrid/subgrid.h"

#include <stdlib.h>
#include <string.h>

typedef tw_face_terrace rim_terraces[TW_FACE_TERRACES];

static bool passes_water(const tw_boundaries *boundaries, const tw_boundary_face *face)
{
    return face->owner >= 0 && boundaries->all[face->owner].rule.kind != TW_PERIODIC;
}

/* A jet enters evenly, so it must not be given the banks that stand above it. */
static bool is_above_jet(const tw_boundary *boundary, double step)
{
    double depth = boundary->rule.height;
    for (int k = 0; k < boundary->heights.count; k++)
        depth = fmax(depth, boundary->heights.rows[k].value);
    return boundary->rule.kind == TW_JET && step >= depth;
}

static thalweg_status add_terrace(tw_boundaries *boundaries, tw_boundary_face face,
                                  tw_face_terrace terrace, int number,
                                  tw_special_faces *special_faces, thalweg_error *error)
{
    const tw_boundary_kind kind = boundaries->all[face.owner].rule.kind;
    tw_special_face special = tw_special_face_of(&face, boundaries->face_count);
    special.is_of_cell_below = tw_side_outward(face.side) > 0;
    special.is_imposed = kind == TW_AT_DISCHARGE || kind == TW_JET;
    special.is_absorbing = kind == TW_ABSORBING;
    special.terrace = number;
    special.rim = terrace;
    if (kind != TW_WALL)
        TW_TRY(tw_special_faces_add(special_faces, special, error));
    face.share = terrace.share;
    face.inner = (tw_inner_cell){{terrace.bed}, .roughness = terrace.roughness};
    TW_TRY(TW_MAKE_ROOM(boundaries->faces, boundaries->face_count, error));
    boundaries->faces[boundaries->face_count++] = face;
    return THALWEG_OK;
}

static thalweg_status split_faces(tw_boundaries *boundaries, const tw_boundary_face *whole,
                                  int count, rim_terraces *rims, tw_special_faces *special_faces,
                                  thalweg_error *error)
{
    const tw_terrain *terrain = boundaries->terrain;
    for (int k = 0; k < count; k++) {
        const tw_rim *rim =
            tw_subgrid_rim(&terrain->subgrid, whole[k].i, whole[k].j, whole[k].side);
        if (rim && passes_water(boundaries, &whole[k]))
            memcpy(rims[k], rim->terraces, sizeof rims[k]);
    }
    tw_team_merge(terrain->grid.team, rims, (size_t)count * sizeof *rims / sizeof(double),
                  sizeof(double));
    for (int k = 0; k < count; k++) {
        for (int m = 0; m < TW_FACE_TERRACES && rims[k][m].share > 0; m++) {
            tw_boundary_face face = whole[k];
            face.step = rims[k][m].bed - rims[k][0].bed;
            if (m == 0 || !is_above_jet(&boundaries->all[face.owner], face.step))
                TW_TRY(add_terrace(boundaries, face, rims[k][m], m, special_faces, error));
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_boundaries_take_rims(tw_boundaries *boundaries, const tw_terrain *terrain,
                                       tw_special_faces *special_faces, thalweg_error *error)
{
    tw_boundary_face *whole = boundaries->faces;
    const int count = boundaries->face_count;
    rim_terraces *rims = NULL;
    TW_TRY(TW_ALLOCATE(rims, (size_t)count, error));
    boundaries->terrain = terrain;
    boundaries->faces = NULL;
    boundaries->face_count = 0;
    memset(boundaries->first_face, 0, sizeof boundaries->first_face);
    const thalweg_status status = split_faces(boundaries, whole, count, rims, special_faces, error);
    free(rims);
    free(whole);
    return status;
}

static tw_rim_pool pool_of(const tw_boundaries *boundaries, const tw_state *state, ptrdiff_t cell)
{
    const tw_terrain *terrain = boundaries->terrain;
    const double volume = tw_pool_at(state, cell), h = state->h[cell];
    if (volume <= TW_DRY_DEPTH || !tw_terrain_is_subgrid(terrain))
        return (tw_rim_pool){cell, .level = -INFINITY};
    const double depth = tw_terrain_surface(terrain, cell, volume).depth;
    const tw_table_block *block = tw_block_of(&terrain->subgrid, cell);
    double conveyance = 0;
    for (int m = 0; m < TW_CELL_TERRACES; m++) {
        const double over = depth - tw_terrace_height(block->height, m, tw_lane_of(cell));
        if (over > TW_DRY_DEPTH)
            conveyance += tw_cell_conveyance(&terrain->subgrid, cell, m, over) * over *
                          tw_unit_velocity(over, boundaries->friction);
    }
    return (tw_rim_pool){cell,
                         terrain->bed[cell] + depth,
                         depth,
                         fmax(conveyance / volume, 1e-12),
                         {state->q[TW_X][cell] / h, state->q[TW_Y][cell] / h}};
}

/* The level falls from the cell's centre to its last pixel at the friction slope. */
tw_inner_cell tw_rim_water(const tw_boundaries *boundaries, const tw_boundary_face *face,
                           const tw_state *state, tw_rim_pool *last)
{
    tw_inner_cell water = {face->inner.ground, .roughness = face->inner.roughness};
    if (last->cell != face->cell)
        *last = pool_of(boundaries, state, face->cell);
    if (last->level + last->depth / 2 <= water.ground.bed)
        return water;
    const int axis = tw_side_axis(face->side);
    const tw_terrain *terrain = boundaries->terrain;
    const double speed = sqrt(last->u[TW_X] * last->u[TW_X] + last->u[TW_Y] * last->u[TW_Y]);
    const double fall = terrain->grid.axis[axis].spacing * tw_side_outward(face->side) *
                        last->u[axis] * speed / (last->ease * last->ease);
    const double reach = 0.5 - 0.5 / terrain->subgrid.pixels[axis];
    const double h =
        last->level - reach * tw_clamp(fall, -last->depth, last->depth) - water.ground.bed;
    if (h <= TW_DRY_DEPTH)
        return water;
    const double part =
        tw_velocity_share(h, tw_roughness_at(water.roughness, h), last->ease, boundaries->friction);
    water.h = h;
    for (int along = TW_X; along <= TW_Y; along++)
        water.q[along] = h * part * last->u[along];
    return water;
}
