#include "scheme/equations.h"

const tw_equations tw_shallow_water = {
    .title = "Shallow-water flow", .substance = "water", .amount = "volume", .unit = "m3"};

const tw_equations tw_subgrid_water = {.title = "Shallow-water flow over subgrid terrain",
                                       .substance = "water",
                                       .amount = "volume",
                                       .unit = "m3",
                                       .is_subgrid = true};
