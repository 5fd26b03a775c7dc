#include "case/fields/banks.h"

#include "base/memory.h"
#include "case/inputs/cell_values.h"
#include "case/inputs/overlays.h"
#include "grid/strip.h"

#include <stdint.h>
#include <stdlib.h>

/* In metres. What is taller than a usual bank is likely a ridge, and must lose a share of that. */
static const double LEAST_LOSS = 0.25, USUAL_HEIGHT = 5, LEAST_SHARE = 0.5;

/* In cells: how far to each side the foot of a bank may be, and the shortest bank. A house is
 * shorter. */
enum { NEAREST_FOOT = 2, FURTHEST_FOOT = TW_HALO, LEAST_LENGTH = 8 };

typedef struct {
    int at[2];
} place;

typedef struct {
    const tw_grid *grid;
    const double *bed;
    double *top;     /* the highest pixel of each cell */
    uint64_t *marks; /* a bit for each cell of the whole grid, in rows of whole words */
    size_t words_per_row;
    place *chain;
} search;

static bool is_on_grid(const search *work, int i, int j)
{
    return tw_window_has(tw_grid_window(work->grid), i, j);
}

static uint64_t *word_of(const search *work, int i, int j)
{
    return &work->marks[(size_t)j * work->words_per_row + (size_t)i / 64];
}

/* Clears the mark, and returns whether it was set. */
static bool take_mark(const search *work, int i, int j)
{
    if (!is_on_grid(work, i, j) || !(*word_of(work, i, j) >> i % 64 & 1))
        return false;
    *word_of(work, i, j) &= ~((uint64_t)1 << i % 64);
    return true;
}

/* What the means take from the top of a cell, if they lower it against the cells at its feet; else
 * 0. A slope, noise or a broad ridge lifts the highest pixels of all three alike. */
static double loss_over_feet(const search *work, int i, int j, int reach)
{
    static const int ways[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    const ptrdiff_t cell = tw_cell(work->grid, i, j);
    const double *bed = work->bed + cell, *top = work->top + cell;
    double height = 0, ground = 0, crest = 0; /* along the way that crosses it most squarely */
    for (size_t k = 0; k < TW_COUNT(ways); k++) {
        const int east = reach * ways[k][TW_X], north = reach * ways[k][TW_Y];
        if (!is_on_grid(work, i + east, j + north) || !is_on_grid(work, i - east, j - north))
            continue;
        const ptrdiff_t foot = tw_cell(work->grid, i + east, j + north) - cell;
        const double rise = *top - fmax(top[-foot], top[foot]);
        if (fmax(bed[-foot], bed[foot]) != TW_MISSING_BED && rise > height) {
            height = rise;
            ground = fmax(bed[-foot], bed[foot]);
            crest = fmax(*bed, fmax(bed[-foot / reach], bed[foot / reach]));
        }
    }
    const double lowering = height - fmax(0, crest - ground);
    return lowering > (height > USUAL_HEIGHT ? LEAST_SHARE * height : LEAST_LOSS)
               ? fmax(lowering, *top - crest)
               : 0;
}

static double loss_at(const search *work, int i, int j)
{
    const ptrdiff_t cell = tw_cell(work->grid, i, j);
    double loss = 0;
    for (int reach = NEAREST_FOOT;
         reach <= FURTHEST_FOOT && work->top[cell] - work->bed[cell] > LEAST_LOSS; reach++)
        loss = fmax(loss, loss_over_feet(work, i, j, reach));
    return loss;
}

static void mark_banks(const search *work, const tw_structures *structures)
{
    const tw_window own = tw_strip_window(work->grid);
    TW_FOR_EACH_IN (own, i, j)
        *word_of(work, i, j) |= (uint64_t)(loss_at(work, i, j) > 0) << i % 64;
    tw_team_merge(work->grid->team, work->marks,
                  work->words_per_row * (size_t)work->grid->axis[TW_Y].cells, sizeof *work->marks);
    for (const tw_structure_face *each = structures->faces;
         each && each < structures->faces + structures->face_count; each++) {
        const tw_face face = each->face;
        const tw_window near = {
            {face.i - 1 - (face.axis == TW_X), face.j - 1 - (face.axis == TW_Y)},
            {3 + (face.axis == TW_X), 3 + (face.axis == TW_Y)}};
        if (structures->all[each->owner].kind->face_flux)
            TW_FOR_EACH_IN (near, i, j)
                take_mark(work, i, j);
    }
}

typedef struct {
    double length; /* from end to end, in cells */
    place middle;
} bank;

/* Takes the marks that join START, whose own has been taken. */
static thalweg_status follow(search *work, place start, bank *found, thalweg_error *error)
{
    int count = 0, least[2] = {start.at[TW_X], start.at[TW_Y]},
        most[2] = {start.at[TW_X], start.at[TW_Y]};
    free(work->chain);
    work->chain = NULL;
    TW_TRY(TW_MAKE_ROOM(work->chain, count, error));
    work->chain[count++] = start;
    for (int next = 0; next < count; next++) {
        const place here = work->chain[next];
        const tw_window round = {{here.at[TW_X] - 1, here.at[TW_Y] - 1}, {3, 3}};
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            least[axis] = here.at[axis] < least[axis] ? here.at[axis] : least[axis];
            most[axis] = here.at[axis] > most[axis] ? here.at[axis] : most[axis];
        }
        TW_FOR_EACH_IN (round, i, j) {
            if (!take_mark(work, i, j))
                continue;
            TW_TRY(TW_MAKE_ROOM(work->chain, count, error));
            work->chain[count++] = (place){{i, j}};
        }
    }
    *found = (bank){1 + hypot(most[TW_X] - least[TW_X], most[TW_Y] - least[TW_Y]),
                    work->chain[count / 2]};
    return THALWEG_OK;
}

static thalweg_status look(const tw_setup *setup, search *work, thalweg_error *error)
{
    const tw_grid *grid = work->grid;
    const tw_window all = tw_grid_window(grid);
    TW_TRY(TW_ALLOCATE(work->top, tw_field_length(grid), error));
    TW_TRY(TW_ALLOCATE(work->marks, work->words_per_row * (size_t)all.count[TW_Y], error));
    TW_TRY(tw_read_highest_ground(setup, work->top, error));
    TW_TRY(tw_team_muster(grid->team, error));
    tw_halo_fill(grid, work->top, false);
    mark_banks(work, &setup->model.physics.structures);
    bank longest = {0}, found = {0};
    int count = 0;
    TW_FOR_EACH_IN (all, i, j) {
        if (!take_mark(work, i, j))
            continue;
        TW_TRY(follow(work, (place){{i, j}}, &found, error));
        count += found.length >= LEAST_LENGTH;
        longest = found.length > longest.length ? found : longest;
    }
    const int i = longest.middle.at[TW_X], j = longest.middle.at[TW_Y];
    const double loss =
        tw_team_greatest(grid->team, count > 0 && tw_holds_row(grid, j) ? loss_at(work, i, j) : 0);
    if (count > 0)
        tw_note(setup->observer,
                "warning: cell-size averages away %d bank%s or wall%s in the terrain; the longest "
                "spans %.0f m, and loses %.2g m of its height at %s; set subgrid, use smaller "
                "cells, or draw it as a weir with the crest `highest`",
                count, count == 1 ? "" : "s", count == 1 ? "" : "s",
                longest.length * grid->axis[TW_X].spacing, loss, tw_grid_place(grid, i, j).text);
    return THALWEG_OK;
}

thalweg_status tw_warn_of_lost_banks(const tw_setup *setup, thalweg_error *error)
{
    const tw_grid *grid = &setup->model.grid;
    if (!setup->overlays->pixels.are_finer || !tw_team_any(grid->team, setup->observer != NULL))
        return THALWEG_OK;
    search work = {grid, setup->model.terrain.bed,
                   .words_per_row = (size_t)grid->axis[TW_X].cells / 64 + 1};
    const thalweg_status status = look(setup, &work, error);
    free(work.top);
    free(work.marks);
    free(work.chain);
    return status;
}
