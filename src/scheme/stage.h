/* The contract between the time loop and the vector kernels. A kernel works on one tile, writes
 * only that tile's cells, and may run beside any other tile. */
#ifndef TW_SCHEME_STAGE_H
#define TW_SCHEME_STAGE_H

#include "grid/drive.h"
#include "grid/special_faces.h"
#include "grid/tile.h"
#include "scheme/method.h"
#include "scheme/running_maps.h"
#include "scheme/source_terms.h"

/* The ground under the water that a scheme has found at one side of a face. */
static inline tw_ground tw_ground_at(tw_face_state water)
{
    return (tw_ground){water.bed};
}

/* Gives the flux out through face INDEX of a side, from the flow just inside it (velocity
 * outward). In each stage, one call for each face of a side that is not periodic COUNTS in the
 * budget. */
typedef tw_transport tw_side_flux_fn(void *physics, tw_side side, int index, tw_face_state inside,
                                     bool counts);

typedef bool tw_is_wall_fn(const void *physics, tw_side side, int index);

/* May read or replace the FLUX that the scheme has found at a special face. Velocities and fluxes
 * are along the axis. In each stage, one call for each special face COUNTS in the budget. Returns
 * the share of the face that a new flux holds for; the rest keeps the scheme's. */
typedef double tw_special_face_fn(void *physics, const tw_special_face *special, tw_face_state left,
                                  tw_face_state right, bool counts, tw_face_flux *flux);

/* Where a special face that counts has noted its flow, so that a scheme can cut that down. A
 * boundary's counts outwards. */
typedef double *tw_passed_fn(void *physics, const tw_special_face *special);

enum { TW_HISTORY_NUMBERS = 6 };

/* What a scheme keeps from step to step. It is all zeros unless the scheme declares a history. */
typedef struct {
    double *field;
    double numbers[TW_HISTORY_NUMBERS];
} tw_history;

/* The blocks in each row of a tile, in a local step. Those that are neither fast nor buffer take
 * the whole step in its first half. */
typedef struct {
    tw_blocks fast[TW_TILE_HEIGHT];   /* take each half as a step of its own */
    tw_blocks buffer[TW_TILE_HEIGHT]; /* take the fluxes of each half, and then the whole step's
                                         source terms and friction */
    tw_blocks swept_twice[TW_TILE_HEIGHT]; /* both, and those that share a face with them */
} tw_zones;

/* One Runge-Kutta stage: to = start + blend (from + dt L(from) - start). */
typedef struct tw_stage {
    const tw_method *method;
    const tw_grid *grid;
    const double *bed;
    tw_roughness_fields roughness;
    const tw_subgrid *subgrid;
    const tw_source_terms *sources;
    const tw_drive *drive;
    double dt;
    double usual_dt;     /* the same, unless this one step is cut short, as before a record */
    double blend, share; /* see tw_stage_weights */
    bool is_first;
    const tw_history *history;
    double fastest; /* the step's crossing rate over 1/dx + 1/dy: in 1D, the largest |u| + c */

    bool periodic[2];
    tw_side_flux_fn *side_flux;
    tw_is_wall_fn *is_wall;
    const bool *is_walled; /* for each side: is_wall holds from end to end */
    const tw_special_faces *special_faces;
    tw_special_face_fn *at_special_face;
    tw_passed_fn *passed_at;
    void *physics;
    const tw_running_maps *running_maps;
    const tw_fields *fields; /* of the model, for prefetching */
    tw_state start, from, to;

    /* If the stage is half of a local step. The second half adds its changes to `to` itself. */
    const struct tw_stage *whole; /* the same with the step's own dt, or else NULL */
    const tw_zones *zones;        /* of the tile in hand */
    double elapsed;               /* since the step began */
} tw_stage;

/* The Courant number C of the fastest wave, along one axis. Only a local step reaches its bound. */
static inline double tw_stage_courant(const tw_stage *stage, int axis)
{
    return tw_min(stage->dt * stage->fastest / stage->grid->axis[axis].spacing, 1.0);
}

/* Whether any force besides friction tilts the cells. */
static inline bool tw_is_driven(const tw_stage *stage)
{
    return tw_has_drive(stage->drive) || stage->sources->rotation != 0;
}

static inline bool tw_is_second_half(const tw_stage *stage)
{
    return stage->whole && !stage->is_first;
}

/* The same as side_flux, with velocities and fluxes along the axis and not outward. */
static inline tw_transport tw_stage_side_flux(const tw_stage *stage, tw_side side, int index,
                                              tw_face_state inside, bool counts)
{
    const double outward = tw_side_outward(side);
    inside.u *= outward;
    const tw_transport flux = stage->side_flux(stage->physics, side, index, inside, counts);
    return (tw_transport){outward * flux.mass, flux.momentum, outward * flux.across};
}

/* The result of a stage on one tile. */
typedef struct {
    double crossing_rate; /* of the new state; see tw_kernels */
    ptrdiff_t broken;     /* a cell in which the scheme has broken down, or 0 */
    tw_tile fastest;      /* the first row that has that rate, if the scheme knows it */
} tw_sweep;

typedef tw_sweep tw_sweep_fn(const tw_stage *stage, const tw_tile *tile);

/* The kernels are compiled once for each instruction set. AVX2 and AVX-512 give the same bits. The
 * baseline has no fused multiply-add, and so differs by round-off. */
typedef struct tw_kernels {
    tw_sweep_fn *hdr_stable[TW_PRECISIONS]; /* a whole stage in one pass */

    /* For other schemes: what hdr_stable does to the WIDTH cells from FIRST on after their fluxes.
     * That is the drive, the source terms and friction. */
    void (*finish_row)(const tw_stage *stage, ptrdiff_t first, int width);

    /* For other schemes: the running maps and the blend, after a tile's forward-Euler step. A
     * negative depth is left for crossing_rate to find. */
    void (*finish_tile)(const tw_stage *stage, const tw_tile *tile);

    /* The largest sum over the axes of (|u| + sqrt(g h)) / spacing, in 1/s, to single precision.
     * Negative if a depth is negative or any value is not finite. */
    double (*crossing_rate)(const tw_grid *grid, const tw_tile *tile, const tw_state *state,
                            double gravity);

    /* The stage and the crossing rate on subgrid terrain. */
    tw_sweep_fn *subgrid;
    double (*subgrid_rate)(const tw_terrain *terrain, const tw_tile *tile, const tw_state *state,
                           double gravity);
} tw_kernels;

/* For a function that is compiled with the KERNELS, in another file: a name of its own. */
#define JOINED(first, second) first##second
#define VARIANT_OF(kernels, suffix) JOINED(kernels, suffix)

#endif
