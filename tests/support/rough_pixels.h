/* Seeded terrains with the faults of real LiDAR, for tests of subgrid cells. */
#ifndef TESTS_ROUGH_PIXELS_H
#define TESTS_ROUGH_PIXELS_H

#include "support/cases.h"

/* The pixels along a cell of terrain NUMBER. They are 1 m wide. */
int rough_cell_size(int number);

/* Writes dem.nc: hills of about 1 m either way that fall to the east at a SLOPE, with noise, houses
 * and thin walls. Every second one has heights in whole centimetres, every third has holes, and few
 * fill whole cells. */
void write_rough_pixels(int number, int columns, int rows, double slope);

/* The same for about 20 x 14 cells. */
void write_small_rough_pixels(int number, double slope);

/* NaN in a dry cell. */
double level_at(const tw_model *model, int i, int j);

/* Of the cells with more than a film of water. */
double fastest_pool(const tw_model *model);

#endif
