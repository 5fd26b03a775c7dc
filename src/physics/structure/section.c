#include "physics/structure/section.h"

#include "base/memory.h"
#include "grid/strip.h"

typedef struct {
    tw_sections *sections;
    int term;
    const tw_terrain *terrain;
    tw_special_faces *special_faces;
} survey;

static thalweg_status add_face(void *context, const tw_crossing *crossing, thalweg_error *error)
{
    const survey *job = context;
    const tw_face face = crossing->face;
    tw_ground grounds[2];
    tw_terrain_peek_face(job->terrain, face, grounds);
    if (tw_ground_is_missing(grounds[0]) && tw_ground_is_missing(grounds[1]))
        return THALWEG_OK;
    tw_sections *sections = job->sections;
    TW_TRY(tw_special_faces_add(job->special_faces,
                                (tw_special_face){face, TW_SECTION_FACE, sections->count}, error));
    TW_TRY(TW_MAKE_ROOM(sections->faces, sections->count, error));
    const double width =
        copysign(job->terrain->grid.axis[1 - face.axis].spacing, crossing->normal.at[face.axis]);
    sections->faces[sections->count++] = (tw_section_face){job->term, face.j, width, 0};
    return THALWEG_OK;
}

thalweg_status tw_sections_add(tw_sections *sections, const tw_shape *line, int term,
                               const tw_terrain *terrain, tw_special_faces *special_faces,
                               thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    survey job = {sections, term, terrain, special_faces};
    return tw_line_trace(line, grid, add_face, &job, error);
}

void tw_sections_book(const tw_sections *sections, const tw_stage *stage, tw_budget *budget)
{
    if (sections->count == 0)
        return;
    for (int k = 0; k < sections->count; k++)
        if (!tw_holds_row(stage->grid, sections->faces[k].row))
            sections->faces[k].passed = 0;
    tw_team_merge(stage->grid->team, &sections->faces->passed, (size_t)sections->count,
                  sizeof *sections->faces);
    for (int k = 0; k < sections->count; k++) {
        const tw_section_face *face = &sections->faces[k];
        tw_budget_book(budget, face->term, stage->share * stage->dt * face->width * face->passed);
    }
}
