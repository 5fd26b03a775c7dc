#include "model/failure.h"

#include "base/memory.h"
#include "base/text.h"
#include "grid/strip.h"

typedef struct {
    int i, j;
    double depth, speed;
    double signal; /* |U| + sqrt(g h); infinite if the cell is not valid */
} suspect;

static suspect examine(const tw_model *model, const tw_state *state, int i, int j)
{
    const ptrdiff_t cell = tw_cell(&model->grid, i, j);
    const double h = state->h[cell];
    const double speed = hypot(state->q[TW_X][cell], state->q[TW_Y][cell]) / fmax(h, TW_DRY_DEPTH);
    const double signal = speed + sqrt(tw_sound_squared(tw_method_law(&model->method), h));
    return (suspect){i, j, h, speed, isnan(signal) ? INFINITY : signal};
}

static suspect find_worst(const tw_model *model, tw_flaw flaw)
{
    suspect worst = {.signal = -1};
    for (int j = tw_first_row(&model->grid); j < tw_end_row(&model->grid); j++) {
        for (int i = 0; i < model->grid.axis[TW_X].cells; i++) {
            if (tw_cell(&model->grid, i, j) == flaw.broken)
                return examine(model, &model->state, i, j);
            const suspect cell = examine(model, flaw.state, i, j);
            if (cell.signal > worst.signal)
                worst = cell;
        }
    }
    double numbers[] = {worst.i, worst.j, worst.depth, worst.speed, worst.signal};
    tw_team_pick(model->grid.team, worst.signal, numbers, TW_COUNT(numbers));
    return (suspect){(int)numbers[0], (int)numbers[1], numbers[2], numbers[3], numbers[4]};
}

thalweg_status tw_explain_failure(const tw_model *model, tw_flaw flaw, double dt,
                                  thalweg_error *error)
{
    const tw_scheme *scheme = model->method.scheme;
    const suspect worst = find_worst(model, flaw);
    char symptom[128] = "", remedy[256] = "";
    if (flaw.broken)
        tw_append(symptom, sizeof symptom, "%s", scheme->breakdown);
    else if (worst.depth < 0)
        tw_append(symptom, sizeof symptom, "no step could keep the depth positive");
    else if (isinf(worst.signal) || dt == 0)
        tw_append(symptom, sizeof symptom, "the solution blew up");
    else
        tw_append(symptom, sizeof symptom, "the time step collapsed to %.2g s", dt);

    if (scheme->way_out)
        tw_append(remedy, sizeof remedy, "%s", scheme->way_out);
    else
        tw_append(remedy, sizeof remedy,
                  "check the terrain and the initial state there for spikes, wrong units or "
                  "unmarked missing values, or try %sa lower --cfl or more friction",
                  model->method.order > 1 ? "--order 1, " : "");
    return TW_FAIL(
        error, "%s at t = %.10g s, at %s (bed %.6g m, depth %.6g m, speed %.6g m/s); %s", symptom,
        model->time, tw_grid_place(&model->grid, worst.i, worst.j).text,
        tw_field_peek(&model->grid, tw_model_bed(model), tw_cell(&model->grid, worst.i, worst.j)),
        worst.depth, worst.speed, remedy);
}
