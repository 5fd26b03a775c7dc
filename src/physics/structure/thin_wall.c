#include "physics/structure/thin_wall.h"

#include "flux/barrier.h"
#include "physics/boundary/edge_state.h"

/* TOWARD is 1 on the left of the face and -1 on its right. The wave that a change of flow sends
 * back into the cell changes the level by dq/c. */
static tw_pool pool_beside(const tw_structure_face *face, tw_face_water water, double toward,
                           double overflow_depth, double g)
{
    const int axis = face->face.axis;
    const double *normal = face->normal.at;
    const double across =
        (water.u * normal[axis] + water.v * normal[1 - axis]) * copysign(1, normal[axis]);
    const double approach = tw_max(0, toward * across),
                 give = 1 / sqrt(g * tw_max(water.h, overflow_depth));
    return (tw_pool){water.level + give * toward * water.h * water.u, approach * approach / (2 * g),
                     give};
}

tw_pools tw_wall_pools(const tw_passage *passage, double sill)
{
    const tw_face_water left = passage->left, right = passage->right;
    const double depth = tw_max(TW_DRY_DEPTH, tw_max(left.level, right.level) - sill);
    return (tw_pools){pool_beside(passage->face, left, 1, depth, passage->gravity),
                      pool_beside(passage->face, right, -1, depth, passage->gravity)};
}

double tw_wall_limit(const tw_passage *passage, double flow)
{
    const tw_face_water left = passage->left, right = passage->right;
    const tw_flow donor = flow > 0 ? (tw_flow){left.h, left.u} : (tw_flow){right.h, -right.u};
    const tw_flow most = tw_free_overfall(donor, passage->gravity);
    return copysign(tw_min(fabs(flow), most.h * most.u), flow);
}

/* Velocity and discharge count out of the cell. */
static double momentum_beside(tw_flow water, double discharge, double g)
{
    if (discharge == 0)
        return tw_barrier_momentum(tw_water(water, g), 0);
    return tw_exact_flux(tw_edge_at_discharge(water, discharge, 0, g), g).momentum;
}

tw_face_flux tw_wall_flux(const tw_passage *passage, double flow)
{
    const tw_face_water left = passage->left, right = passage->right;
    const double g = passage->gravity;
    return (tw_face_flux){flow, momentum_beside((tw_flow){left.h, left.u}, flow, g),
                          momentum_beside((tw_flow){right.h, -right.u}, -flow, g),
                          flow * (flow > 0 ? left.v : right.v)};
}
