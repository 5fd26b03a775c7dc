#include "terrain/terrain.h"

#include "grid/strip.h"

static const tw_field_spec bed = {"bed", "m", .has_halo = true},
                           roughness = {"roughness", .has_halo = true};

static thalweg_status add_field(tw_terrain *terrain, const tw_field_spec *spec, double **field,
                                double value, thalweg_error *error)
{
    TW_TRY(tw_fields_declare(&terrain->fields, spec, field, error));
    TW_TRY(tw_fields_allocate(&terrain->fields, &terrain->grid, error));
    tw_field_fill(&terrain->grid, *field, value);
    return THALWEG_OK;
}

thalweg_status tw_terrain_create(tw_terrain *terrain, const tw_grid *grid, thalweg_error *error)
{
    *terrain = (tw_terrain){.grid = *grid};
    return add_field(terrain, &bed, &terrain->bed, TW_MISSING_BED, error);
}

void tw_terrain_free(tw_terrain *terrain)
{
    tw_fields_free(&terrain->fields);
    *terrain = (tw_terrain){0};
}

thalweg_status tw_terrain_vary_roughness(tw_terrain *terrain, thalweg_error *error)
{
    return add_field(terrain, &roughness, &terrain->roughness.field, 0, error);
}

tw_ground tw_terrain_peek(const tw_terrain *terrain, ptrdiff_t cell)
{
    return (tw_ground){tw_field_peek(&terrain->grid, terrain->bed, cell)};
}

void tw_terrain_peek_face(const tw_terrain *terrain, tw_face face, tw_ground grounds[2])
{
    double beds[2];
    tw_face_peek(&terrain->grid, terrain->bed, face, beds);
    for (int k = 0; k < 2; k++)
        grounds[k] = (tw_ground){beds[k]};
}

double tw_terrain_volume(const tw_terrain *terrain, const double *depths)
{
    return tw_field_integral(&terrain->grid, depths);
}
