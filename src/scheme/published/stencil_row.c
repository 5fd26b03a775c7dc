#include "scheme/published/stencil_row.h"

#include "flux/barrier.h"
#include "scheme/friction.h"

static ptrdiff_t cell_of(const tw_stencil_row *row, int position)
{
    const tw_grid *grid = row->stage->grid;
    return row->axis == TW_X ? tw_cell(grid, position, row->across)
                             : tw_cell(grid, row->across, position);
}

static tw_stencil_cell load(const tw_stencil_row *row, int position)
{
    const tw_stage *stage = row->stage;
    const int axis = row->axis;
    const tw_axis *along = &stage->grid->axis[axis];
    if (position < 0 || position >= along->cells) {
        if (!stage->periodic[axis])
            return (tw_stencil_cell){.z = TW_MISSING_BED, .width = along->spacing};
        position = (position % along->cells + along->cells) % along->cells;
    }
    const ptrdiff_t cell = cell_of(row, position);
    const double h = stage->from.h[cell];
    tw_stencil_cell loaded = {.z = stage->bed[cell],
                              .width = tw_width(along, position),
                              .change_rate =
                                  stage->history->field ? stage->history->field[cell] : 0};
    if (h <= TW_DRY_DEPTH)
        return loaded;
    loaded.h = h;
    loaded.q = stage->from.q[axis][cell];
    loaded.u = loaded.q / h;
    loaded.v = stage->from.q[1 - axis][cell] / h;
    const double roughness = tw_roughness_at(tw_roughness_of(&stage->roughness, cell), h);
    if (roughness == 0)
        return loaded;
    const double speed = sqrt(loaded.u * loaded.u + loaded.v * loaded.v);
    const double slope =
        slope_per_velocity(roughness, speed, inverse_cube_root(h), stage->method->friction);
    loaded.head_loss = tilt(loaded.width * slope * loaded.u, h);
    return loaded;
}

/* HLL with the extremes of u -+ sqrt(g h) in the two cells, whatever the scheme has made of them at
 * the face. These speeds need not enclose those of LEFT and RIGHT, so a depth can turn negative. */
static tw_flux hll_at_cell_speeds(const tw_stencil_cell *before, const tw_stencil_cell *after,
                                  tw_flow left, tw_flow right, double g)
{
    const double c_before = sqrt(g * before->h), c_after = sqrt(g * after->h);
    return tw_two_wave_flux(left, right, tw_min(before->u - c_before, after->u - c_after),
                            tw_max(before->u + c_before, after->u + c_after), g);
}

static tw_flux numerical_flux(const tw_stencil_row *row, int face, tw_flow left, tw_flow right)
{
    const tw_stage *stage = row->stage;
    const double g = stage->method->gravity;
    if (stage->method->flux == TW_HLL_CELL)
        return hll_at_cell_speeds(&row->cell[face - 1], &row->cell[face], left, right, g);
    if (stage->method->flux != TW_LAX_FRIEDRICHS)
        return tw_numerical_flux(stage->method->flux, left, right, g);
    const double speed = tw_max(stage->fastest, tw_fastest_wave(left, right, g));
    return tw_two_wave_flux(left, right, -speed, speed, g);
}

/* Two tiles compute the face between them, so only the one to its east or north counts it. */
static void visit_special_faces(const tw_stencil_row *row, int face, tw_special_face_kind kind,
                                tw_face_state left, tw_face_state right, tw_face_flux *flux)
{
    const tw_stage *stage = row->stage;
    const int position = row->first + face;
    const bool is_last = face == row->count && position == stage->grid->axis[row->axis].cells;
    const tw_face place = row->axis == TW_X ? (tw_face){TW_X, position, row->across}
                                            : (tw_face){TW_Y, row->across, position};
    const tw_special_range range = tw_special_faces_in_row(stage->special_faces, place, 1);
    for (int k = range.first; k < range.end; k++)
        if (stage->special_faces->all[k].kind == kind)
            stage->at_special_face(stage->physics, &stage->special_faces->all[k], left, right,
                                   is_last || (face >= 0 && face < row->count), flux);
}

void tw_row_report(const tw_stencil_row *row, int face, double mass)
{
    const tw_face_state unused = {0};
    if (row->stage->special_faces->count > 0)
        visit_special_faces(row, face, TW_SECTION_FACE, unused, unused,
                            &(tw_face_flux){.mass = mass});
}

tw_transport tw_row_flux(const tw_stencil_row *row, int face, tw_face_state left,
                         tw_face_state right)
{
    const tw_stage *stage = row->stage;
    if (!tw_row_is_edge(row, face)) {
        const tw_flux flux =
            numerical_flux(row, face, (tw_flow){left.h, left.u}, (tw_flow){right.h, right.u});
        return (tw_transport){flux.mass, flux.momentum,
                              flux.mass * (flux.mass > 0 ? left.v : right.v)};
    }

    const int position = row->first + face, cells = stage->grid->axis[row->axis].cells;
    if (!stage->periodic[row->axis] && (position == 0 || position == cells)) {
        const tw_side side = tw_side_at(row->axis, position == cells);
        return tw_stage_side_flux(stage, side, row->across, position == 0 ? right : left,
                                  face >= 0 && face <= row->count);
    }
    const bool is_ahead = row->cell[face].z == TW_MISSING_BED;
    const tw_flow inside = is_ahead ? (tw_flow){left.h, left.u} : (tw_flow){right.h, -right.u};
    tw_face_flux flux = {
        .momentum_left = tw_barrier_momentum(tw_fluid_of(tw_method_law(stage->method), inside), 0)};
    visit_special_faces(row, face, TW_EDGE_FACE, left, right, &flux);
    return (tw_transport){flux.mass, flux.momentum_left, flux.across};
}

/* Sums the axes' changes in stage->to. Returns a faulty cell, or 0. */
static ptrdiff_t add_row(tw_stencil_row row, tw_row_rule *rule, int halo)
{
    const tw_stage *stage = row.stage;
    const int axis = row.axis;
    tw_stencil_cell cells[TW_LONGEST_ROW + 2 * TW_STENCIL_HALO];
    for (int i = -halo; i < row.count + halo; i++)
        cells[i + halo] = load(&row, row.first + i);
    row.cell = cells + halo;

    tw_transport gain[TW_LONGEST_ROW];
    const int faulty = rule(&row, gain);
    for (int i = 0; i < row.count; i++) {
        const ptrdiff_t cell = cell_of(&row, row.first + i);
        const double ratio = row.cell[i].z == TW_MISSING_BED ? 0 : stage->dt / row.cell[i].width;
        if (axis == TW_X)
            stage->to.h[cell] = stage->to.q[TW_X][cell] = stage->to.q[TW_Y][cell] = 0;
        stage->to.h[cell] += ratio * gain[i].mass;
        stage->to.q[axis][cell] += ratio * gain[i].momentum;
        stage->to.q[1 - axis][cell] += ratio * gain[i].across;
    }
    return faulty < 0 ? 0 : cell_of(&row, row.first + faulty);
}

static void add_old_state(const tw_stage *stage, ptrdiff_t first, int width)
{
    for (ptrdiff_t cell = first; cell < first + width; cell++) {
        stage->to.h[cell] += stage->from.h[cell];
        stage->to.q[TW_X][cell] += stage->from.q[TW_X][cell];
        stage->to.q[TW_Y][cell] += stage->from.q[TW_Y][cell];
    }
}

/* A cell that is dry at the start of the stage, or 0. */
static ptrdiff_t find_dry_cell(const tw_stage *stage, const tw_tile *tile)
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

tw_sweep tw_sweep_stencil_rows(const tw_stage *stage, const tw_tile *tile, tw_row_rule *rule,
                               int halo)
{
    const tw_method *method = stage->method;
    const tw_kernels *kernels = method->simd.kernels;
    const ptrdiff_t dry = method->scheme->info.dry_cells ? 0 : find_dry_cell(stage, tile);
    const int first[2] = {tile->i, tile->j}, count[2] = {tile->width, tile->height};
    ptrdiff_t fault = 0;
    for (int axis = TW_X; axis <= TW_Y && axis < stage->grid->dimensions; axis++) {
        for (int k = 0; k < count[1 - axis]; k++) {
            const tw_stencil_row row = {stage,       axis, first[axis], first[1 - axis] + k,
                                        count[axis], NULL};
            const ptrdiff_t faulty = add_row(row, rule, halo);
            fault = faulty > fault ? faulty : fault;
        }
    }
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        add_old_state(stage, tw_cell(stage->grid, tile->i, j), tile->width);
        kernels->finish_row(stage, tw_cell(stage->grid, tile->i, j), tile->width);
    }
    kernels->finish_tile(stage, tile);
    return (tw_sweep){.crossing_rate =
                          kernels->crossing_rate(stage->grid, tile, &stage->to, method->gravity),
                      .broken = dry ? dry : fault};
}
