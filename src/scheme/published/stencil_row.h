/* One-dimensional schemes, applied to a tile axis by axis. A scheme is a rule that turns a stencil
 * row, a run of cells along either axis, into their changes. Walls, sides, source terms, friction
 * and the second axis are handled here. */
#ifndef TW_SCHEME_PUBLISHED_STENCIL_ROW_H
#define TW_SCHEME_PUBLISHED_STENCIL_ROW_H

#include "scheme/scheme.h"

enum { TW_LONGEST_ROW = TW_TILE_WIDTH > TW_TILE_HEIGHT ? TW_TILE_WIDTH : TW_TILE_HEIGHT };

enum { TW_STENCIL_HALO = 12 }; /* the most that a rule may ask for */

/* q and u are along the row, and v across it. A dry cell has h = 0. */
typedef struct {
    double h, q, u, v, z, width;
    double head_loss;   /* to friction, over the cell's length */
    double change_rate; /* see tw_hdr_detector */
} tw_stencil_cell;

/* Face f lies between cells f - 1 and f. */
typedef struct {
    const tw_stage *stage;
    int axis, first, across; /* the position of cell 0, along the axis and across it */
    int count;
    const tw_stencil_cell *cell; /* with a halo, in which all beyond a side is missing */
} tw_stencil_row;

/* Sets what each cell gains per unit of dt/dx. Returns a cell in which the scheme has broken its
 * own assumptions, or -1. */
typedef int tw_row_rule(const tw_stencil_row *row, tw_transport gain[]);

/* A whole stage on a tile. HALO is the number of cells that the rule reads beyond its row. */
tw_sweep tw_sweep_stencil_rows(const tw_stage *stage, const tw_tile *tile, tw_row_rule *rule,
                               int halo);

/* For the tw_scheme of a rule that needs water everywhere. */
#define TW_MUST_STAY_WET            \
    .breakdown = "a cell fell dry", \
    .way_out = "this scheme needs water everywhere, so use --scheme hdr-stable"

/* Whether there is water in cell I and in REACH cells on either side. */
static inline bool tw_row_has_stencil(const tw_stencil_row *row, int i, int reach)
{
    for (int k = i - reach; k <= i + reach; k++)
        if (row->cell[k].h == 0)
            return false;
    return true;
}

static inline tw_face_state tw_row_state(const tw_stencil_cell *cell)
{
    return (tw_face_state){.h = cell->h, .u = cell->u, .v = cell->v, .bed = cell->z};
}

static inline bool tw_row_is_edge(const tw_stencil_row *row, int face)
{
    return row->cell[face - 1].z == TW_MISSING_BED || row->cell[face].z == TW_MISSING_BED;
}

/* The flux through a face, from the water on its two sides. Call it once for each face. */
tw_transport tw_row_flux(const tw_stencil_row *row, int face, tw_face_state left,
                         tw_face_state right);

/* Gives cross-sections the mass flux that the rule has used at a face. */
void tw_row_report(const tw_stencil_row *row, int face, double mass);

static inline tw_transport tw_row_gain(tw_transport in, tw_transport out, double source)
{
    return (tw_transport){in.mass - out.mass, (in.momentum - out.momentum) + source,
                          in.across - out.across};
}

#endif
