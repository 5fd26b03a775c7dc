/* A straight parabolic channel at an angle to the grid. Each streamline flows at its own normal
 * velocity, so the exact state is steady, and all that a scheme takes from it is false drag. */
#include "verify/experiment.h"

typedef struct {
    double degrees, cell_size;
} course;

enum { CONVEYANCE, THROUGHFLOW };

static const double LENGTH = 1500, HELD_LENGTH = 60, MEASURED_LENGTH = 400, DURATION = 2500;
static const double GAUGED_TIME = 100;
static const double DEPTH = 2, HALF_WIDTH = 40, BANK_HEIGHT = 5, MARGIN = 100;
static const double SLOPE = 0.001, MANNING = 0.03;

static double normal_discharge(double h)
{
    return pow(h, 5.0 / 3) * sqrt(SLOPE) / MANNING;
}

static tw_sample exact(const tw_grid *grid, int i, int j, double angle)
{
    const double x = tw_centre(&grid->axis[TW_X], i), y = tw_centre(&grid->axis[TW_Y], j) - MARGIN;
    const double along = x * cos(angle) + y * sin(angle), across = y * cos(angle) - x * sin(angle);
    const double below_surface = fmax(DEPTH * (1 - pow(across / HALF_WIDTH, 2)), -BANK_HEIGHT);
    const double h = fmax(0, below_surface), q = normal_discharge(h);
    return (tw_sample){
        -SLOPE * along - below_surface, h, {q * cos(angle), q * sin(angle)}, MANNING};
}

/* Sets the cells that lie further than DISTANCE from the middle, along x. */
static void impose_beyond(tw_trial *trial, double distance, double angle)
{
    const tw_grid *grid = &trial->model.grid;
    for (int i = 0; i < grid->axis[TW_X].cells; i++)
        for (int j = 0;
             j < grid->axis[TW_Y].cells && fabs(tw_trial_x(trial, i) - LENGTH / 2) > distance; j++)
            tw_model_put(&trial->model, i, j, exact(grid, i, j, angle));
}

/* The volume that the held cells upstream have lost since they were set. */
static double upstream_loss(const tw_trial *trial, double angle)
{
    const tw_grid *grid = &trial->model.grid;
    double lost = 0;
    for (int i = 0; tw_trial_x(trial, i) < HELD_LENGTH; i++)
        for (int j = 0; j < grid->axis[TW_Y].cells; j++)
            lost += exact(grid, i, j, angle).depth - tw_model_get(&trial->model, i, j).depth;
    return lost * grid->axis[TW_X].spacing * grid->axis[TW_Y].spacing;
}

/* In m3/s, over the middle of the channel: what the cells show, and what their depths should
 * carry. */
typedef struct {
    double shown, due;
} discharges;

static discharges discharges_in_middle(const tw_trial *trial, double angle)
{
    const tw_grid *grid = &trial->model.grid;
    double shown = 0, due = 0;
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const tw_sample cell = tw_model_get(&trial->model, i, j);
            if (fabs(tw_trial_x(trial, i) - LENGTH / 2) < MEASURED_LENGTH / 2) {
                shown += cell.q[TW_X] * cos(angle) + cell.q[TW_Y] * sin(angle);
                due += normal_discharge(cell.depth);
            }
        }
    }
    const double area = grid->axis[TW_X].spacing * grid->axis[TW_Y].spacing;
    const double width_per_cell = area * cos(angle) / MEASURED_LENGTH;
    return (discharges){shown * width_per_cell, due * width_per_cell};
}

/* The cells' discharges need not be what passes their faces. So the second figure is the water that
 * the upstream end supplies, which is what sets a river's level. */
static thalweg_status measure_conveyance(tw_trial *trial, const void *setup, double figures[],
                                         thalweg_error *error)
{
    const course *channel = setup;
    const double angle = channel->degrees * M_PI / 180, size = channel->cell_size;
    const tw_grid grid =
        tw_grid_2d((int)lround(LENGTH / size),
                   (int)lround((LENGTH * tan(angle) + 2 * MARGIN) / size), size, size);
    tw_model *model = &trial->model;
    tw_method method = trial->method;
    method.ignores_breakdown = true; /* hdr climbs the banks, and what that costs is the point */
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    impose_beyond(trial, -1, angle);
    TW_TRY(tw_trial_begin(trial, error));
    double supplied = 0;
    while (model->time < DURATION) {
        const bool is_gauged = model->time >= DURATION - GAUGED_TIME;
        TW_TRY(tw_model_step(model, is_gauged ? DURATION : DURATION - GAUGED_TIME, error));
        supplied += is_gauged ? upstream_loss(trial, angle) : 0;
        impose_beyond(trial, LENGTH / 2 - HELD_LENGTH, angle);
        tw_model_refresh(model);
    }
    const discharges middle = discharges_in_middle(trial, angle);
    figures[CONVEYANCE] = middle.shown / middle.due;
    figures[THROUGHFLOW] = supplied / GAUGED_TIME / middle.due;
    return THALWEG_OK;
}

#define FIGURES                                           \
    {                                                     \
        "conveyance over exact", "throughflow over exact" \
    }
#define KEEPS(figure, share)                                               \
    {                                                                      \
        "hdr-stable", 0, figure, TW_BETWEEN(1 - (share), 1 + (share), NAN) \
    }
#define MEASURED(scheme)                         \
    {                                            \
        scheme, 1, CONVEYANCE, TW_UNBOUNDED(NAN) \
    }

const tw_experiment tw_oblique_experiments[] = {
    {{"oblique-12", "a river at 12 degrees to the grid, 8 cells wide"},
     &(const course){12, 10},
     measure_conveyance,
     FIGURES,
     TW_EXPECT(KEEPS(CONVEYANCE, 0.02), KEEPS(THROUGHFLOW, 0.03), MEASURED("hsr"),
               MEASURED("hdr"))},
    {{"oblique-30", "a river at 30 degrees to the grid, 8 cells wide"},
     &(const course){30, 10},
     measure_conveyance,
     FIGURES,
     TW_EXPECT(KEEPS(CONVEYANCE, 0.02), KEEPS(THROUGHFLOW, 0.03), MEASURED("hsr"),
               MEASURED("hdr"))},
    {{"oblique-30-fine", "the same, 16 cells wide"},
     &(const course){30, 5},
     measure_conveyance,
     FIGURES,
     TW_EXPECT(KEEPS(CONVEYANCE, 0.02), KEEPS(THROUGHFLOW, 0.03))},
    {{"oblique-45", "a river at 45 degrees to the grid, 8 cells wide"},
     &(const course){45, 10},
     measure_conveyance,
     FIGURES,
     TW_EXPECT(KEEPS(CONVEYANCE, 0.02), KEEPS(THROUGHFLOW, 0.03), MEASURED("hsr"),
               MEASURED("hdr"))},
    {.info = {NULL, NULL}},
};
