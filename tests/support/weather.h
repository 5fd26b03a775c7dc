/* Maps of the weather for tests. */
#ifndef TESTS_WEATHER_H
#define TESTS_WEATHER_H

#include "support/cases.h"

/* In m/s, and in Pa below the standard pressure. */
typedef struct {
    double u, v, low;
} weather_sample;

typedef weather_sample weather_fn(double x, double y, double time);

/* Writes met.nc: u10, v10 and msl at the times 0, INTERVAL and twice that. Its cells have that
 * SIZE, and cover the model's GRID. */
void write_weather(tw_grid grid, double size, double interval, weather_fn *formula);

#define WEATHER(name, ...)                                      \
    static weather_sample name(double x, double y, double time) \
    {                                                           \
        (void)x;                                                \
        (void)y;                                                \
        (void)time;                                             \
        return (weather_sample){__VA_ARGS__};                   \
    }

#define ALONG_X "west = periodic\neast = periodic\n"
#define PERIODIC ALONG_X "south = periodic\nnorth = periodic\n"

/* A wind, and its stress over the water's density. */
#define GALE "wind = 20,270\nwind-drag = 0.002\n"
#define GALE_STRESS (1.225 * 0.002 * 20 * 20 / 1000)

static inline double level_in(const loaded *result, int i, int j)
{
    const tw_model *model = &result->setup.model;
    const ptrdiff_t cell = tw_cell(&model->grid, i, j);
    return tw_terrain_level(&model->terrain, cell, tw_pool_at(&model->state, cell));
}

#endif
