#include "physics/structure/weir.h"

#include "base/memory.h"
#include "flux/barrier.h"
#include "grid/strip.h"
#include "physics/boundary/edge_state.h"
#include "physics/structure/opening.h"

/* The crest of a face that leaves the flux as it is. */
static const double BURIED = -INFINITY;

typedef struct {
    tw_weirs *weirs;
    const tw_weir *weir;
    const tw_terrain *terrain;
    tw_special_faces *special_faces;
} building;

static bool has_weir(const tw_weirs *weirs, tw_face face)
{
    for (const tw_weir_face *each = weirs->faces; each && each < weirs->faces + weirs->count;
         each++)
        if (each->face.axis == face.axis && each->face.i == face.i && each->face.j == face.j)
            return true;
    return false;
}

static thalweg_status add_face(void *context, const tw_crossing *crossing, thalweg_error *error)
{
    const building *job = context;
    const tw_face face = crossing->face;
    tw_ground grounds[2];
    tw_terrain_peek_face(job->terrain, face, grounds);
    const double ground = fmax(grounds[0].bed, grounds[1].bed);
    if (ground == TW_MISSING_BED || (job->weir->fills_gap && has_weir(job->weirs, face)))
        return THALWEG_OK;
    const double *crests = job->weir->crests + crossing->segment;
    const double crest =
        crossing->share > 0 ? crests[0] + crossing->share * (crests[1] - crests[0]) : crests[0];
    tw_weirs *weirs = job->weirs;
    TW_TRY(tw_special_faces_add(job->special_faces,
                                (tw_special_face){face, TW_WEIR_FACE, weirs->count}, error));
    TW_TRY(TW_MAKE_ROOM(weirs->faces, weirs->count, error));
    weirs->faces[weirs->count++] = (tw_weir_face){face,
                                                  crossing->normal,
                                                  crest > ground ? crest : BURIED,
                                                  job->weir->coefficient,
                                                  job->weir->term,
                                                  0};
    return THALWEG_OK;
}

thalweg_status tw_weirs_add(tw_weirs *weirs, const tw_weir *weir, const tw_terrain *terrain,
                            tw_special_faces *special_faces, thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    building job = {weirs, weir, terrain, special_faces};
    return tw_line_trace(&weir->line, grid, add_face, &job, error);
}

void tw_weirs_start(tw_weirs *weirs, const tw_special_faces *special_faces)
{
    for (int k = 0; k < weirs->count; k++) {
        tw_weir_face *weir = &weirs->faces[k];
        const tw_special_range range = tw_special_faces_in_row(special_faces, weir->face, 1);
        for (int m = range.first; m < range.end; m++) {
            const tw_special_face *special = &special_faces->all[m];
            if (special->kind == TW_WEIR_FACE && special->number != k &&
                weirs->faces[special->number].crest >= weir->crest)
                weir->coefficient = 0;
        }
        if (weir->coefficient == 0)
            weir->crest = BURIED;
    }
}

/* TOWARD is 1 on the left of the face and -1 on its right. The wave that a change of flow sends
 * back into the cell changes the level by dq/c. */
static tw_pool pool_beside(const tw_weir_face *weir, tw_face_state water, double toward,
                           double overflow_depth, double g)
{
    const int axis = weir->face.axis;
    const double *normal = weir->normal.at;
    const double across =
        (water.u * normal[axis] + water.v * normal[1 - axis]) * copysign(1, normal[axis]);
    const double approach = tw_max(0, toward * across),
                 give = 1 / sqrt(g * tw_max(water.h, overflow_depth));
    return (tw_pool){tw_level_of_depth(tw_ground_at(water), water.h) +
                         give * toward * water.h * water.u,
                     approach * approach / (2 * g), give};
}

static double overflow(const tw_weir_face *weir, tw_face_state left, tw_face_state right, double g)
{
    const double depth =
        tw_max(TW_DRY_DEPTH, tw_max(tw_level_of_depth(tw_ground_at(left), left.h),
                                    tw_level_of_depth(tw_ground_at(right), right.h)) -
                                 weir->crest);
    /* So weighted, the faces of a staircase add up to the weir's length. */
    const tw_opening opening = {weir->crest, fabs(weir->normal.at[weir->face.axis]), INFINITY,
                                false, weir->coefficient};
    const double flow = tw_opening_flow(&opening, pool_beside(weir, left, 1, depth, g),
                                        pool_beside(weir, right, -1, depth, g), g);
    const tw_flow donor = flow > 0 ? (tw_flow){left.h, left.u} : (tw_flow){right.h, -right.u};
    const tw_flow most = tw_free_overfall(donor, g);
    return copysign(tw_min(fabs(flow), most.h * most.u), flow);
}

/* Velocity and discharge count out of the cell. */
static double momentum_beside(tw_flow water, double discharge, double g)
{
    if (discharge == 0)
        return tw_barrier_momentum(tw_water(water, g), 0);
    return tw_exact_flux(tw_edge_at_discharge(water, discharge, 0, g), g).momentum;
}

void tw_weir_flux(tw_weir_face *weir, tw_face_state left, tw_face_state right, double g,
                  bool counts, tw_face_flux *flux)
{
    if (weir->crest != BURIED) {
        const double mass = overflow(weir, left, right, g);
        *flux = (tw_face_flux){mass, momentum_beside((tw_flow){left.h, left.u}, mass, g),
                               momentum_beside((tw_flow){right.h, -right.u}, -mass, g),
                               mass * (mass > 0 ? left.v : right.v)};
    }
    if (counts)
        weir->passed = weir->coefficient > 0 ? flux->mass : 0;
}

void tw_weirs_book(const tw_weirs *weirs, const tw_stage *stage, tw_budget *budget)
{
    if (weirs->count == 0)
        return;
    for (int k = 0; k < weirs->count; k++)
        if (!tw_holds_row(stage->grid, weirs->faces[k].face.j))
            weirs->faces[k].passed = 0;
    tw_team_merge(stage->grid->team, &weirs->faces->passed, (size_t)weirs->count,
                  sizeof *weirs->faces);
    for (int k = 0; k < weirs->count; k++) {
        const tw_weir_face *weir = &weirs->faces[k];
        const int axis = weir->face.axis;
        const double width = copysign(stage->grid->axis[1 - axis].spacing, weir->normal.at[axis]);
        tw_budget_book(budget, weir->term, stage->share * stage->dt * width * weir->passed);
    }
}
