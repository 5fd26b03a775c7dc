#include "scheme/equations.h"

const tw_equations tw_shallow_water = {
    .title = "Shallow-water flow", .substance = "water", .amount = "volume", .unit = "m3"};
