#include "physics/structure/act.h"

#include "grid/strip.h"

void tw_structures_open_step(const tw_structures *structures, double time, double dt)
{
    for (int k = 0; k < structures->count; k++) {
        const tw_structure *structure = &structures->all[k];
        const int count = tw_parameter_count(structure->kind->parameters);
        for (tw_structure_value *value = structure->values; value < structure->values + count;
             value++)
            if (value->series.count > 0)
                value->number = tw_series_mean(&value->series, time, dt);
    }
}

static tw_face_water water_of(tw_face_state state)
{
    return (tw_face_water){tw_level_of_depth(tw_ground_at(state), state.h), state.h, state.u,
                           state.v};
}

void tw_structures_at_face(const tw_structures *structures, int number, tw_face_state left,
                           tw_face_state right, double gravity, bool counts, tw_face_flux *flux)
{
    tw_structure_face *face = &structures->faces[number];
    const tw_structure *structure = &structures->all[face->owner];
    if (face->is_idle)
        return;
    if (structure->kind->face_flux)
        structure->kind->face_flux(
            &(tw_passage){structure, face, water_of(left), water_of(right), gravity}, flux);
    if (counts)
        face->passed = flux->mass;
}

static void book_faces(const tw_structures *structures, const tw_stage *stage, tw_budget *budget)
{
    for (int k = 0; k < structures->face_count; k++) {
        const tw_structure_face *face = &structures->faces[k];
        const int axis = face->face.axis;
        const double width =
            copysign(face->share * stage->grid->axis[1 - axis].spacing, face->normal.at[axis]);
        tw_budget_book(budget, structures->all[face->owner].term,
                       stage->share * stage->dt * width * structures->merged[k]);
    }
}

typedef bool needs_depths_fn(const tw_structure *structure, const tw_stage *stage);

/* Gives the ends of those structures from FIRST to before END that NEED it their copies of the
 * pools of STATE. The same merge takes the first WAITING of the merged numbers, which the caller
 * has set.
 */
static void copy_depths(const tw_structures *structures, int first, int end, needs_depths_fn *need,
                        const tw_stage *stage, const tw_grid *grid, const tw_state *state,
                        size_t waiting)
{
    size_t count = waiting;
    for (const tw_structure *each = structures->all + first; each < structures->all + end; each++)
        for (const tw_patch *patch = each->ends; patch < each->ends + 2 && need(each, stage);
             patch++)
            for (int k = 0; k < patch->count; k++)
                structures->merged[count++] = tw_holds_cell(grid, patch->cells[k].index)
                                                  ? tw_pool_at(state, patch->cells[k].index)
                                                  : 0;
    if (count == 0)
        return;
    tw_team_merge(grid->team, structures->merged, count, sizeof *structures->merged);
    const double *depth = structures->merged + waiting;
    for (const tw_structure *each = structures->all + first; each < structures->all + end; each++)
        for (const tw_patch *patch = each->ends; patch < each->ends + 2 && need(each, stage);
             patch++)
            for (int k = 0; k < patch->count; k++)
                patch->cells[k].depth = *depth++;
}

static double wanted_volume(const tw_structure *structure, const tw_stage *stage)
{
    return structure->kind->exchange(structure, stage->blend * stage->dt, stage->method->gravity);
}

/* One that ignores the levels needs them only to take water away. */
static bool reads_its_ends(const tw_structure *structure, const tw_stage *stage)
{
    const tw_structure_kind *kind = structure->kind;
    return kind->exchange && (!kind->ignores_levels ||
                              structure->ends[wanted_volume(structure, stage) < 0].count > 0);
}

static void move_water(const tw_structure *structure, const tw_stage *stage, tw_budget *budget)
{
    const double wanted = wanted_volume(structure, stage);
    if (wanted == 0)
        return;
    const tw_patch *from = &structure->ends[wanted < 0], *to = &structure->ends[wanted > 0];
    const double moved =
        from->count > 0 ? tw_patch_draw(from, stage->grid, &stage->to, fabs(wanted)) : wanted;
    tw_patch_pour(to, stage->grid, &stage->to, moved);
    tw_budget_book(budget, structure->term, copysign(moved, wanted) * stage->share / stage->blend);
}

/* One merge serves the faces and the first round, which is all unless structures share cells. */
void tw_structures_close_stage(const tw_structures *structures, const tw_stage *stage,
                               tw_budget *budget)
{
    for (int k = 0; k < structures->face_count; k++) {
        const tw_structure_face *face = &structures->faces[k];
        structures->merged[k] = tw_holds_row(stage->grid, face->face.j) ? face->passed : 0;
    }
    for (int first = 0, end = 0; first < structures->count; first = end) {
        do
            end++;
        while (end < structures->count &&
               !(structures->moves_water && structures->all[end].starts_round));
        copy_depths(structures, first, end, reads_its_ends, stage, stage->grid, &stage->to,
                    first == 0 ? (size_t)structures->face_count : 0);
        if (first == 0)
            book_faces(structures, stage, budget);
        for (int k = first; k < end; k++)
            if (structures->all[k].kind->exchange)
                move_water(&structures->all[k], stage, budget);
    }
}

static bool follows_levels(const tw_structure *structure, const tw_stage *stage)
{
    (void)stage;
    return structure->kind->end_step != NULL;
}

void tw_structures_end_step(const tw_structures *structures, const tw_grid *grid,
                            const tw_state *state, double time)
{
    if (!structures->follows_levels)
        return;
    copy_depths(structures, 0, structures->count, follows_levels, NULL, grid, state, 0);
    for (tw_structure *each = structures->all; each < structures->all + structures->count; each++)
        if (each->kind->end_step)
            each->kind->end_step(each, time);
}
