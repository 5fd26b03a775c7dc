/* How a sweep applies the source terms. Once a row has its fluxes, it goes through each active term
 * in turn, and then through friction. The terms are in physics/source. */
#ifndef TW_SCHEME_SOURCE_TERMS_H
#define TW_SCHEME_SOURCE_TERMS_H

#include "grid/tile.h"

/* WIDTH cells from FIRST on. A term changes them in stage->to, and may read stage->from round
 * them. */
typedef struct {
    const struct tw_stage *stage;
    const struct tw_source *source;
    ptrdiff_t first;
    int width;
    const float *wet_share; /* of each of those cells on subgrid terrain, and else NULL */
    bool has_rain;
    _Alignas(64) double rain[TW_TILE_WIDTH]; /* the depths that have fallen in this stage, if so */
} tw_source_row;

typedef void tw_apply_fn(tw_source_row *row);

enum { TW_MOST_SOURCE_TERMS = 16 };

/* Those of the step in hand. */
typedef struct {
    struct {
        tw_apply_fn *apply_row;
        const struct tw_source *source;
    } all[TW_MOST_SOURCE_TERMS];
    int count;
    double rotation;    /* the Coriolis parameter f, for a scheme that balances it */
    bool wet_dry_cells; /* so that no cell may be skipped */
} tw_source_terms;

static inline void tw_source_terms_apply(const tw_source_terms *terms, const struct tw_stage *stage,
                                         ptrdiff_t first, int width, const float *wet_share)
{
    tw_source_row row; /* its rain is left unset, since clearing it would cost a pass */
    row.stage = stage;
    row.first = first;
    row.width = width;
    row.wet_share = wet_share;
    row.has_rain = false;
    for (int k = 0; k < terms->count; k++) {
        row.source = terms->all[k].source;
        terms->all[k].apply_row(&row);
    }
}

#endif
