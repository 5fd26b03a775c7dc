#include "example/synthetic.h"

#include "base/memory.h"
#include "result/map_file.h"

#include <stdlib.h>

enum { LAYERS = 5, ALWAYS_WRITTEN = 2 };

static const tw_label labels[LAYERS] = {
    {"z", "bed elevation", "m", "ground_level_altitude"},
    {"h", "water depth", "m", "flood_water_thickness"},
    {"qx", "x-component of unit discharge", "m2 s-1", NULL},
    {"qy", "y-component of unit discharge", "m2 s-1", NULL},
    TW_MANNING_LABEL,
};

thalweg_status tw_synthetic_write(const char *path, const char *title, const tw_grid *grid,
                                  tw_formula_fn *formula, bool as_doping, thalweg_error *error)
{
    double *fields[LAYERS], *memory = NULL;
    TW_TRY(TW_ALLOCATE(memory, LAYERS * tw_field_length(grid), error));
    for (size_t k = 0; k < LAYERS; k++)
        fields[k] = memory + k * tw_field_length(grid);

    bool is_used[LAYERS] = {false};
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const tw_sample at =
                formula(tw_centre(&grid->axis[TW_X], i), tw_centre(&grid->axis[TW_Y], j));
            const double values[LAYERS] = {at.bed, at.depth, at.q[TW_X], at.q[TW_Y], at.roughness};
            for (int k = 0; k < LAYERS; k++) {
                fields[k][tw_cell(grid, i, j)] = values[k];
                is_used[k] |= values[k] != 0;
            }
        }
    }

    tw_layer layers[LAYERS];
    size_t count = 0;
    for (int k = 0; k < LAYERS; k++)
        if (k < ALWAYS_WRITTEN || is_used[k])
            layers[count++] = (tw_layer){labels[k], fields[k]};
    const tw_layer doping = {{"doping", "background density", NULL, NULL}, fields[1]};
    const tw_georef georef = {.grid = *grid};
    const thalweg_status status = tw_layers_write(
        path, &georef, title, as_doping ? &doping : layers, as_doping ? 1 : count, error);
    free(memory);
    return status;
}
