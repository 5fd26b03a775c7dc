#include "scheme/published/stencil_row.h"

#include "flux/barrier.h"
#include "scheme/friction.h"

static ptrdiff_t cell_of(const tw_line *line, int position)
{
    const tw_grid *grid = line->stage->grid;
    return line->axis == TW_X ? tw_cell(grid, position, line->across)
                              : tw_cell(grid, line->across, position);
}

static tw_line_cell load(const tw_line *line, int position)
{
    const tw_stage *stage = line->stage;
    const int axis = line->axis;
    const tw_axis *along = &stage->grid->axis[axis];
    if (position < 0 || position >= along->cells) {
        if (!stage->periodic[axis])
            return (tw_line_cell){.z = TW_MISSING_BED, .width = along->spacing};
        position = (position % along->cells + along->cells) % along->cells;
    }
    const ptrdiff_t cell = cell_of(line, position);
    const double h = stage->from.h[cell];
    tw_line_cell loaded = {.z = stage->bed[cell],
                           .width = tw_width(along, position),
                           .pace = stage->history ? stage->history->pace[cell] : 0};
    if (h <= TW_DRY_DEPTH)
        return loaded;
    loaded.h = h;
    loaded.q = stage->from.q[axis][cell];
    loaded.u = loaded.q / h;
    loaded.v = stage->from.q[1 - axis][cell] / h;
    const double roughness = tw_parameter_at(&stage->roughness, cell);
    if (roughness == 0)
        return loaded;
    const double speed = sqrt(loaded.u * loaded.u + loaded.v * loaded.v);
    const double slope =
        slope_per_velocity(roughness, speed, inverse_cube_root(h), stage->friction);
    loaded.head_loss = tilt(loaded.width * slope * loaded.u, h);
    return loaded;
}

/* HLL with the extremes of u -+ sqrt(g h) in the two cells, whatever the scheme has made of them at
 * the face. These speeds need not enclose those of LEFT and RIGHT, so a depth can turn negative. */
static tw_flux hll_at_cell_speeds(const tw_line_cell *before, const tw_line_cell *after,
                                  tw_flow left, tw_flow right, double g)
{
    const double c_before = sqrt(g * before->h), c_after = sqrt(g * after->h);
    return tw_two_wave_flux(left, right, tw_min(before->u - c_before, after->u - c_after),
                            tw_max(before->u + c_before, after->u + c_after), g);
}

static tw_flux numerical_flux(const tw_line *line, int face, tw_flow left, tw_flow right)
{
    const tw_stage *stage = line->stage;
    const double g = stage->gravity;
    if (stage->flux == TW_HLL_CELL)
        return hll_at_cell_speeds(&line->cell[face - 1], &line->cell[face], left, right, g);
    if (stage->flux != TW_LAX_FRIEDRICHS)
        return tw_numerical_flux(stage->flux, left, right, g);
    const double speed = tw_max(stage->fastest, tw_fastest_wave(left, right, g));
    return tw_two_wave_flux(left, right, -speed, speed, g);
}

/* A face between two lines counts for the one above it. */
static void visit_marks(const tw_line *line, int face, tw_mark_kind kind, tw_face_state left,
                        tw_face_state right, tw_face_flux *flux)
{
    const tw_stage *stage = line->stage;
    const int position = line->first + face;
    const bool is_last = face == line->count && position == stage->grid->axis[line->axis].cells;
    const tw_face place = line->axis == TW_X ? (tw_face){TW_X, position, line->across}
                                             : (tw_face){TW_Y, line->across, position};
    const tw_mark_range range = tw_marks_in_row(stage->marks, place, 1);
    for (int k = range.first; k < range.end; k++)
        if (stage->marks->all[k].kind == kind)
            stage->at_mark(stage->forcing, &stage->marks->all[k], left, right,
                           is_last || (face >= 0 && face < line->count), flux);
}

void tw_line_report(const tw_line *line, int face, double mass)
{
    const tw_face_state unused = {0};
    if (line->stage->marks->count > 0)
        visit_marks(line, face, TW_SECTION_MARK, unused, unused, &(tw_face_flux){.mass = mass});
}

tw_transport tw_line_flux(const tw_line *line, int face, tw_face_state left, tw_face_state right)
{
    const tw_stage *stage = line->stage;
    if (!tw_line_is_edge(line, face)) {
        const tw_flux flux =
            numerical_flux(line, face, (tw_flow){left.h, left.u}, (tw_flow){right.h, right.u});
        return (tw_transport){flux.mass, flux.momentum,
                              flux.mass * (flux.mass > 0 ? left.v : right.v)};
    }

    const int position = line->first + face, cells = stage->grid->axis[line->axis].cells;
    if (!stage->periodic[line->axis] && (position == 0 || position == cells)) {
        const tw_side side = tw_side_at(line->axis, position == cells);
        return tw_stage_side_flux(stage, side, line->across, position == 0 ? right : left,
                                  face >= 0 && face <= line->count);
    }
    const bool is_ahead = line->cell[face].z == TW_MISSING_BED;
    const tw_flow inside = is_ahead ? (tw_flow){left.h, left.u} : (tw_flow){right.h, -right.u};
    tw_face_flux flux = {.momentum_left = tw_barrier_momentum(tw_fluid_of(stage->law, inside), 0)};
    visit_marks(line, face, TW_EDGE_MARK, left, right, &flux);
    return (tw_transport){flux.mass, flux.momentum_left, flux.across};
}

/* Sums the axes' changes in stage->to. Returns a faulty cell, or 0. */
static ptrdiff_t add_line(tw_line line, tw_line_rule *rule, int halo)
{
    const tw_stage *stage = line.stage;
    const int axis = line.axis;
    tw_line_cell cells[TW_LONGEST_LINE + 2 * TW_LINE_HALO];
    for (int i = -halo; i < line.count + halo; i++)
        cells[i + halo] = load(&line, line.first + i);
    line.cell = cells + halo;

    tw_transport gain[TW_LONGEST_LINE];
    const int faulty = rule(&line, gain);
    for (int i = 0; i < line.count; i++) {
        const ptrdiff_t cell = cell_of(&line, line.first + i);
        const double ratio = line.cell[i].z == TW_MISSING_BED ? 0 : stage->dt / line.cell[i].width;
        if (axis == TW_X)
            stage->to.h[cell] = stage->to.q[TW_X][cell] = stage->to.q[TW_Y][cell] = 0;
        stage->to.h[cell] += ratio * gain[i].mass;
        stage->to.q[axis][cell] += ratio * gain[i].momentum;
        stage->to.q[1 - axis][cell] += ratio * gain[i].across;
    }
    return faulty < 0 ? 0 : cell_of(&line, line.first + faulty);
}

static void add_old_state(const tw_stage *stage, ptrdiff_t first, int width)
{
    for (ptrdiff_t cell = first; cell < first + width; cell++) {
        stage->to.h[cell] += stage->from.h[cell];
        stage->to.q[TW_X][cell] += stage->from.q[TW_X][cell];
        stage->to.q[TW_Y][cell] += stage->from.q[TW_Y][cell];
    }
}

ptrdiff_t tw_sweep_lines(const tw_stage *stage, const tw_tile *tile, const tw_kernels *kernels,
                         tw_line_rule *rule, int halo)
{
    const int first[2] = {tile->i, tile->j}, count[2] = {tile->width, tile->height};
    ptrdiff_t fault = 0;
    for (int axis = TW_X; axis <= TW_Y && axis < stage->grid->dimensions; axis++) {
        for (int k = 0; k < count[1 - axis]; k++) {
            const tw_line line = {stage, axis, first[axis], first[1 - axis] + k, count[axis], NULL};
            const ptrdiff_t faulty = add_line(line, rule, halo);
            fault = faulty > fault ? faulty : fault;
        }
    }
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        add_old_state(stage, tw_cell(stage->grid, tile->i, j), tile->width);
        kernels->finish_row(stage, tw_cell(stage->grid, tile->i, j), tile->width);
    }
    return fault;
}

ptrdiff_t tw_tile_dry_cell(const tw_stage *stage, const tw_tile *tile)
{
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        for (int i = tile->i; i < tile->i + tile->width; i++) {
            const ptrdiff_t cell = tw_cell(stage->grid, i, j);
            if (stage->from.h[cell] <= TW_DRY_DEPTH && stage->bed[cell] != TW_MISSING_BED)
                return cell;
        }
    }
    return 0;
}
