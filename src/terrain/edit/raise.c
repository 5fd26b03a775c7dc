/* Lifts the ground by a height, as for a bank or a building, or digs where that is negative. */
#include "terrain/edit/edit.h"

static double apply(double bed, double height)
{
    return bed + height;
}

static const tw_quantity height = {"height", .unit = "m", .least = -1e4, .most = 1e4};

const tw_edit_kind tw_raise = {
    {"raise", "FILE:HEIGHT", NULL,
     "add a number or an attribute (m) to the terrain under a layer; repeatable", 0},
    {"height", .quantity = &height},
    apply,
};
