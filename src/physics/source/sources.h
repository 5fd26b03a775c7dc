/* The source terms of a model, and all that their kinds share. */
#ifndef TW_PHYSICS_SOURCE_SOURCES_H
#define TW_PHYSICS_SOURCE_SOURCES_H

#include "physics/source/source.h"

extern const tw_source_kind *const tw_source_kinds[TW_SOURCES];

/* Start with zeros. */
typedef struct {
    tw_source all[TW_SOURCES]; /* by the number of their kind */
    tw_source_terms active;    /* in the step in hand */
} tw_sources;

void tw_sources_free(tw_sources *sources);

/* Takes a term into use, with its place in the budget, and declares its fields. The caller
 * allocates those, and fills in the values. */
thalweg_status tw_sources_add(tw_sources *sources, int number, int law, const tw_terrain *terrain,
                              tw_fields *fields, tw_budget *budget, thalweg_error *error);

/* Declares a field for a value, which the caller then allocates. */
thalweg_status tw_source_declare_value(double **field, bool has_halo, tw_fields *fields,
                                       thalweg_error *error);

/* Lets a TW_RAIN_PARAMETER take its values from READ, or be uniform if that is NULL. */
thalweg_status tw_source_follow_rasters(tw_source_value *value, tw_read_raster_fn *read,
                                        void *rasters, tw_fields *fields, const tw_grid *grid,
                                        thalweg_error *error);

/* The size in metres and seconds of the unit in which users give a parameter. */
static inline double tw_parameter_size(const tw_parameter_spec *spec)
{
    return spec->size > 0 ? spec->size : 1;
}

/* Reads the rasters that hold at TIME. AREA is that of the valid cells. It is a merge; see
 * team.h. */
thalweg_status tw_sources_update(tw_sources *sources, const tw_terrain *terrain, double area,
                                 double time, thalweg_error *error);

/* Whether no raster gives way to another from TIME until END. */
bool tw_sources_keep_rasters(const tw_sources *sources, double time, double end);

/* See tw_source_kind. */
double tw_sources_longest_step(const tw_sources *sources, double reach, double gravity);
double tw_sources_diffusion_rate(const tw_sources *sources, const tw_grid *grid);

/* Sets the values of a step, and lists the terms that act in its stages. */
void tw_sources_open_step(tw_sources *sources, const tw_source_step *step, tw_instruction_set set);

/* Whether any term has work once the step in hand stands. */
bool tw_sources_will_commit(const tw_sources *sources);

/* Does that work on a tile, and sets the volume that each term has taken. */
void tw_sources_commit_tile(const tw_sources *sources, const tw_terrain *terrain,
                            const tw_tile *tile, const tw_state *state, double dt,
                            tw_instruction_set set, double lost[TW_SOURCES]);

#endif
