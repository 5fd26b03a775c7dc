#include "support/rough_pixels.h"

#include "support/models.h"

enum { WAVES = 8, BLOCKS = 10 };

static struct {
    double waves[WAVES][4];   /* the two wave numbers, the phase and the height */
    double blocks[BLOCKS][6]; /* the middle, the angle, the two half sizes and the height */
    double noise, slope, step;
    uint64_t seed;
} ground;

int rough_cell_size(int number)
{
    static const int sizes[] = {4, 8, 16, 4, 8, 16, 5};
    return sizes[number % (int)TW_COUNT(sizes)];
}

static tw_sample rough_pixel(double x, double y)
{
    uint64_t seed = ground.seed + (uint64_t)x * 7919 + (uint64_t)y * 104729 * (uint64_t)(x + 3);
    random_between(&seed, 0, 1);
    double bed = random_between(&seed, -ground.noise, ground.noise) - ground.slope * x;
    for (int k = 0; k < WAVES; k++) {
        const double *wave = ground.waves[k];
        bed += wave[3] * sin(wave[0] * x + wave[1] * y + wave[2]);
    }
    for (int k = 0; k < BLOCKS; k++) {
        const double *block = ground.blocks[k], dx = x - block[0], dy = y - block[1];
        if (fabs(dx * cos(block[2]) + dy * sin(block[2])) < block[3] &&
            fabs(dy * cos(block[2]) - dx * sin(block[2])) < block[4])
            bed += block[5];
    }
    if (bed > 1e3)
        return (tw_sample){.bed = TW_MISSING_BED};
    return (tw_sample){.bed = ground.step > 0 ? round(bed / ground.step) * ground.step : bed};
}

void write_rough_pixels(int number, int columns, int rows, double slope)
{
    const double k = rough_cell_size(number);
    uint64_t seed = 1000 + 17 * (uint64_t)number;
    ground.seed = seed;
    ground.slope = slope;
    ground.step = number % 2 ? 0.01 : 0;
    ground.noise = pow(10, random_between(&seed, -2, -0.5));
    for (int m = 0; m < WAVES; m++) {
        const double length = k * pow(2, random_between(&seed, -0.5, 3.5)),
                     angle = random_between(&seed, 0, 2 * M_PI);
        ground.waves[m][0] = 2 * M_PI / length * cos(angle);
        ground.waves[m][1] = 2 * M_PI / length * sin(angle);
        ground.waves[m][2] = random_between(&seed, 0, 2 * M_PI);
        ground.waves[m][3] = random_between(&seed, 0.05, 0.35);
    }
    for (int m = 0; m < BLOCKS; m++) {
        double *block = ground.blocks[m];
        const bool is_wall = m % 2;
        block[0] = random_between(&seed, 0, columns);
        block[1] = random_between(&seed, 0, rows);
        block[2] = random_between(&seed, 0, M_PI);
        block[3] = k * random_between(&seed, 0.3, is_wall ? 3 : 1.3);
        block[4] = is_wall ? 0.75 : k * random_between(&seed, 0.3, 1.3);
        block[5] = m % 4 == 0 && number % 3 == 0 ? 1e4 : random_between(&seed, 0.5, 3);
    }
    write_terrain("dem.nc", tw_grid_2d(columns, rows, 1, 1), rough_pixel);
}

void write_small_rough_pixels(int number, double slope)
{
    const int k = rough_cell_size(number);
    write_rough_pixels(number, 20 * k - number % 4, 14 * k - number % 3, slope);
}

double level_at(const tw_model *model, int i, int j)
{
    const ptrdiff_t cell = tw_cell(&model->grid, i, j);
    return tw_terrain_level(&model->terrain, cell, tw_pool_at(&model->state, cell));
}

double fastest_pool(const tw_model *model)
{
    double fastest = 0;
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = tw_model_get(model, i, j);
        if (tw_pool_at(&model->state, tw_cell(&model->grid, i, j)) > 1e-6)
            fastest = fmax(fastest, hypot(cell.q[TW_X], cell.q[TW_Y]) / cell.depth);
    }
    return fastest;
}
