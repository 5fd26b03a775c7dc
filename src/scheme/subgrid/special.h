/* Boundaries, structures and sections. The physics knows only rectangular channels, so it is asked
 * once for each terrace. */
#ifndef TW_SCHEME_SUBGRID_SPECIAL_H
#define TW_SCHEME_SUBGRID_SPECIAL_H

#include "scheme/friction.h"
#include "scheme/subgrid/rows.h"

#include <string.h>

/* The special faces from `first` to before `end` lie on element I of the line. */
typedef struct {
    const tw_stage *stage;
    face_line line;
    ptrdiff_t i;
    const tw_special_face *first, *end;
    bool counts;
} special_place;

/* The cell on one side of that face. */
typedef struct {
    cell_row *row;
    ptrdiff_t i;
    double outward; /* from it through the face, along the axis */
} side_cell;

TW_INLINE side_cell cell_beside(const special_place *place, int side)
{
    return side == LEFT ? (side_cell){place->line.left, place->i - place->line.shift, 1}
                        : (side_cell){place->line.right, place->i, -1};
}

/* The water that a cell has over a terrace, at its last pixel. */
TW_INLINE tw_face_state water_over(const special_place *place, side_cell cell,
                                   tw_face_terrace terrace, double *part)
{
    const int axis = place->line.axis;
    const cell_row *row = cell.row;
    const double borne = row->is_driven ? 0.5 * cell.outward * row->borne[axis][cell.i] : 0;
    const double rise = 0.5 * cell.outward * row->tilt[axis][cell.i] - borne;
    const double level =
        row->level[cell.i] + borne + rise * (1 - 1.0 / place->stage->subgrid->pixels[axis]);
    const double h = level - terrace.bed;
    *part = 1;
    if (!(h > TW_DRY_DEPTH && row->pool[cell.i] > DRY_DEPTH))
        return (tw_face_state){.bed = terrace.bed};
    *part = tw_velocity_share(h, tw_roughness_at(terrace.roughness, h), row->ease[cell.i],
                              place->stage->method->friction);

    return (tw_face_state){h, *part * row->u[axis][cell.i], *part * row->u[1 - axis][cell.i],
                           terrace.bed, -rise};
}

/* The forces on a cell, normal to the face and along it, that a flux brings beyond the pressure and
 * the momentum of the cell's own water. So they vanish in a steady flow. */
typedef struct {
    double normal, along;
} forces;

TW_INLINE forces forces_of(const special_place *place, side_cell cell, tw_face_state water,
                           double part, tw_transport flux)
{
    const int axis = place->line.axis;
    const double pressure = 0.5 * place->stage->method->gravity * water.h * water.h;
    const double weight = -cell.outward * tw_min(part, 1), carried = part * flux.mass;
    return (forces){weight * (flux.momentum - pressure - carried * cell.row->u[axis][cell.i]),
                    weight * (flux.across - carried * cell.row->u[1 - axis][cell.i])};
}

static inline rim_row *rims_of(cell_row *row)
{
    if (!row->has_rims)
        memset(&row->rims, 0, sizeof row->rims);
    row->has_rims = true;
    return &row->rims;
}

/* A boundary that answers to the level would shake a small pool, so it is slowed as a face is. That
 * leaves a steady flow as it is, and never turns one round. Returns whether the terrace has any
 * water. */
static inline bool solve_rim(const special_place *place, const tw_special_face *special)
{
    const tw_stage *stage = place->stage;
    const int axis = place->line.axis;
    const side_cell cell = cell_beside(place, special->is_of_cell_below ? LEFT : RIGHT);
    double part = 1;
    const tw_face_state water = water_over(place, cell, special->rim, &part);
    tw_face_flux flux = {0};
    stage->at_special_face(stage->physics, special, water, water, false, &flux);
    const double own = water.h * water.u;
    const double slowed = own + (flux.mass - own) / cell.row->slowing[cell.i];
    const double mass = special->is_imposed ? flux.mass : slowed * flux.mass > 0 ? slowed : 0;
    if (place->counts)
        *stage->passed_at(stage->physics, special) = cell.outward * mass;
    if (water.h == 0 && flux.mass == 0)
        return false;

    const forces force = forces_of(place, cell, water, part,
                                   (tw_transport){flux.mass, flux.momentum_left, flux.across});
    const double weight = special->rim.share / stage->grid->axis[axis].spacing;
    const double c = sqrt(stage->method->gravity * water.h);
    rim_row *rims = rims_of(cell.row);
    (cell.outward * mass > 0 ? rims->loss : rims->gain)[cell.i] += weight * fabs(mass);
    rims->force[axis][cell.i] += (float)(weight * force.normal);
    rims->force[1 - axis][cell.i] += (float)(weight * force.along);
    /* Where a boundary reflects, one wave does the work of HLL's two. */
    rims->exchange[cell.i] += (float)(weight * (special->is_absorbing ? 1 : 2) * c);
    rims->inertia[axis][cell.i] +=
        (float)(weight * water.h * (c + fabs(water.u)) * cell.row->slowing[cell.i]);
    return true;
}

/* What the structures on a face do, summed over the terraces that they act on. */
typedef struct {
    double mass, area;
    forces on[2];
} structure_flux;

/* The scheme's own flux goes to the terraces by their areas, which add up to AREA. */
static inline void solve_terrace(const special_place *place, const tw_special_face *special,
                                 double area, structure_flux *sum)
{
    const tw_stage *stage = place->stage;
    const face_row *faces = &place->line.right->faces[place->line.axis];
    const ptrdiff_t cell = place->line.right->origin + place->i;
    const tw_face_terrace terrace = tw_face_terrace_of(stage->subgrid, cell, stage->bed[cell],
                                                       place->line.axis, special->terrace);
    double parts[2];
    tw_face_state water[2];
    for (int side = LEFT; side <= RIGHT; side++)
        water[side] = water_over(place, cell_beside(place, side), terrace, &parts[side]);
    const double h = tw_max(water[LEFT].h, water[RIGHT].h);
    tw_face_flux flux = {area > 0 ? faces->mass[place->i] * h / area : 0, NAN, NAN, NAN};
    const double share =
        terrace.share * stage->at_special_face(stage->physics, special, water[LEFT], water[RIGHT],
                                               place->counts, &flux);
    if (share == 0)
        return;
    sum->mass += share * flux.mass;
    sum->area += share * h;
    for (int side = LEFT; side <= RIGHT; side++) {
        const double momentum = side == LEFT ? flux.momentum_left : flux.momentum_right;
        const forces force = forces_of(place, cell_beside(place, side), water[side], parts[side],
                                       (tw_transport){flux.mass, momentum, flux.across});
        sum->on[side].normal += share * force.normal;
        sum->on[side].along += share * force.along;
    }
}

static inline double wet_area(const special_place *place)
{
    const tw_stage *stage = place->stage;
    const ptrdiff_t cell = place->line.right->origin + place->i;
    double area = 0, part = 1;
    for (int m = 0; m < TW_FACE_TERRACES; m++) {
        const tw_face_terrace terrace =
            tw_face_terrace_of(stage->subgrid, cell, stage->bed[cell], place->line.axis, m);
        if (terrace.share > 0)
            area += terrace.share *
                    tw_max(water_over(place, cell_beside(place, LEFT), terrace, &part).h,
                           water_over(place, cell_beside(place, RIGHT), terrace, &part).h);
    }
    return area;
}

/* Terraces that no structure acts on keep their share of the scheme's flux. */
static inline void solve_structures(const special_place *place, const tw_special_face *first)
{
    const double area = wet_area(place);
    structure_flux sum = {0};
    for (const tw_special_face *each = first; each < place->end; each++)
        if (each->kind == TW_STRUCTURE_FACE)
            solve_terrace(place, each, area, &sum);
    if (sum.area == 0 && area > 0)
        return;
    const int axis = place->line.axis;
    const ptrdiff_t i = place->i;
    face_row *faces = &place->line.right->faces[axis];
    const double kept = area > 0 ? tw_max(0, 1 - sum.area / area) : 0;
    const side_cell donor = cell_beside(place, sum.mass > 0 ? LEFT : RIGHT);
    const double carried = sum.mass * donor.row->u[axis][donor.i];
    faces->mass[i] = (float)((kept > 1e-9 ? kept * faces->mass[i] : 0) + sum.mass);
    faces->normal[i] = (float)(kept * faces->normal[i] + carried);
    faces->along[i] = (float)(kept * faces->along[i] + sum.mass * donor.row->u[1 - axis][donor.i]);
    for (int side = LEFT; side <= RIGHT; side++) {
        const side_cell cell = cell_beside(place, side);
        const double counted = cell.outward * (sum.mass * cell.row->u[axis][cell.i] - carried);
        faces->force[side][i] =
            (float)(kept * faces->force[side][i] + sum.on[side].normal - counted);
    }
}

/* Once the scheme has found the flux at the face. */
static inline void solve_special_faces(const special_place *place)
{
    const tw_special_face *each = place->first;
    for (bool is_wet = false; each < place->end && each->kind == TW_EDGE_FACE; each++) {
        if (is_wet || each->terrace == 0) /* the terraces above a dry one are dry too */
            is_wet = solve_rim(place, each);
        else if (place->counts)
            *place->stage->passed_at(place->stage->physics, each) = 0;
    }
    if (each < place->end && each->kind == TW_STRUCTURE_FACE)
        solve_structures(place, each);
}

static inline float allowed_beside(const special_place *place, int side)
{
    const side_cell cell = cell_beside(place, side);
    return cell.row->allowed[cell.i];
}

/* Once it is known what the cells can give: cuts down the flows that were noted, and shows them to
 * the sections. A section at the edge of the valid cells measures the rim there. */
static inline void book_special_faces(const special_place *place)
{
    const tw_stage *stage = place->stage;
    const float mass = place->line.right->faces[place->line.axis].mass[place->i];
    const float allowed = allowed_beside(place, mass > 0 ? LEFT : RIGHT);
    tw_face_flux flux = {.mass = mass * allowed};
    for (const tw_special_face *each = place->first; each < place->end; each++) {
        if (each->kind == TW_SECTION_FACE) {
            stage->at_special_face(stage->physics, each, (tw_face_state){0}, (tw_face_state){0},
                                   true, &flux);
            continue;
        }
        double *passed = stage->passed_at(stage->physics, each);
        if (each->kind == TW_STRUCTURE_FACE) {
            *passed *= allowed;
            continue;
        }
        const int side = each->is_of_cell_below ? LEFT : RIGHT;
        const side_cell beyond = cell_beside(place, 1 - side);
        *passed *= *passed > 0 ? allowed_beside(place, side) : 1;
        if (stage->bed[beyond.row->origin + beyond.i] == TW_MISSING_BED)
            flux.mass -= beyond.outward * each->rim.share * *passed;
    }
}

#endif
