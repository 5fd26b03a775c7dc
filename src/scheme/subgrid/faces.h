/* The HLL flux between two pools, through the terraces of their face. [x] is right less left. */
#ifndef TW_SCHEME_SUBGRID_FACES_H
#define TW_SCHEME_SUBGRID_FACES_H

#include "scheme/subgrid/cells.h"

/* The least share of HLL's viscosity that a slow, smooth flow keeps. */
#define LEAST_VISCOSITY 0.1F

/* The tilted level at one side of a face, over its sill. The face's heights are those of the higher
 * pixels, which lie half a pixel up the slope s' = s - b of friction:
 *
 *     eL = e + s/2 + |s'|/2k,    eR = e - s/2 + |s'|/2k */
TW_INLINE floats lift_of(floats tilt, floats of_friction, int side, float half_pixel)
{
    return (side == LEFT ? 0.5F : -0.5F) * tilt + half_pixel * vabs(of_friction);
}

/* A vector of faces of which some are wet. Pairs are for the two sides. */
typedef struct {
    ptrdiff_t i;
    floats levels[2], jump;                  /* over the sill */
    floats area[2], width[2], conveyance[2]; /* A, B and C */
    floats area_jump, thrust_jump;           /* [A], and [I]/g with I = g/2 sum w h^2 */
    floats part[2], passing[2];              /* p, and p u */
    floats nearness[2];                      /* r */
    floats lo, hi, wave, slowing; /* the wave is the greater sqrt(g A/B), and the slowing 1/f */
} wet_section;

TW_INLINE void measure_section(wet_section *section, tables own, int axis, bool is_manning)
{
    const tw_face_tables *table = &own.block->faces[axis];
    const int lane = own.lane;
    const floats levels[2] = {section->levels[LEFT], section->levels[RIGHT]};
    floats area[2] = {{0}}, width[2] = {{0}}, conveyance[2] = {{0}}, area_jump = {0},
           thrust_jump = {0};
    UNROLLED
    for (int m = 0; m < TW_FACE_TERRACES; m++) {
        const floats z = m > 0 ? get_floats(table->height[m - 1] + lane) : (floats){0};
        const floats h[2] = {vmax(levels[LEFT] - z, 0), vmax(levels[RIGHT] - z, 0)};
        if (m > 0 && !any(above(h[LEFT] + h[RIGHT], 0)))
            break;
        const floats share = get_floats(table->share[m] + lane);
        UNROLLED
        for (int side = LEFT; side <= RIGHT; side++) {
            area[side] = vfma(share, h[side], area[side]);
            width[side] += only_if(above(h[side], 0), share);
            conveyance[side] = vfma(conveyance_at(table->conveyance[m],
                                                  own.shallow ? &own.shallow->faces[axis][m] : NULL,
                                                  lane, h[side]),
                                    depth_power(h[side], is_manning), conveyance[side]);
        }
        const floats step =
            share * choose(above(vmin(h[LEFT], h[RIGHT]), 0), section->jump, h[RIGHT] - h[LEFT]);
        area_jump += step;
        thrust_jump = vfma(step, h[LEFT] + h[RIGHT], thrust_jump);
    }
    UNROLLED
    for (int side = LEFT; side <= RIGHT; side++) {
        section->area[side] = area[side];
        section->width[side] = width[side];
        section->conveyance[side] = conveyance[side];
    }
    section->area_jump = area_jump;
    section->thrust_jump = 0.5F * thrust_jump;
}

TW_INLINE void close_faces(face_row *out, ptrdiff_t i)
{
    float *const zeros[] = {out->mass,         out->normal,       out->along,
                            out->force[LEFT],  out->force[RIGHT], out->waves[LEFT],
                            out->waves[RIGHT], out->inertia,      out->depth};
    UNROLLED
    for (size_t k = 0; k < sizeof zeros / sizeof *zeros; k++)
        put(zeros[k] + i, (floats){0});
}

/* One array of cell_row, in the cell on that side of the faces at I. */
#define AT_SIDE(side, array) \
    get_floats((side) == LEFT ? line.left->array + i - line.shift : line.right->array + i)

/* A face passes the share p = C/(A E) of its cell's velocity. HLL's speeds lo <= 0 <= hi are those
 * of p u -+ sqrt(g A/max B).
 *
 * A pool counts towards the slowing by its nearness r, which fades as it sinks below the sill. A
 * switch there would make a small pool flicker. With A' on the other side,
 *
 *     r = 1 - clamp((sill - e) B/(3 A'), 0, 1) */
TW_INLINE void find_speeds(wet_section *section, face_line line, float g)
{
    const ptrdiff_t i = section->i;
    const floats *area = section->area;
    const floats width = vmax(section->width[LEFT], section->width[RIGHT]);
    const floats per_width = 1 / vmax(width, NEARLY_NONE), gravity_per_width = g * per_width;
    floats passing[2], c[2], slowing = LIKE(width, 1);
    UNROLLED
    for (int side = LEFT; side <= RIGHT; side++) {
        const mask is_wet = above(area[side], 0);
        const floats most = vfma(area[side], AT_SIDE(side, ease), NEARLY_NONE);
        section->part[side] =
            choose(is_wet, vmin(section->conveyance[side] / most, AT_SIDE(side, most_part)), 1);
        passing[side] = section->part[side] * AT_SIDE(side, u[line.axis]);
        c[side] = vsqrt(gravity_per_width * area[side]);
        section->nearness[side] =
            1 - vclamp(-section->levels[side] * width / (3 * area[1 - side] + 1e-20F), 0, 1);
        slowing = vmax(slowing, section->nearness[side] * AT_SIDE(side, slowing));
    }
    const floats left = choose(above(area[LEFT], 0), passing[LEFT], passing[RIGHT]);
    const floats right = choose(above(area[RIGHT], 0), passing[RIGHT], left);
    section->passing[LEFT] = left;
    section->passing[RIGHT] = right;
    section->lo = vmin(vmin(left - c[LEFT], right - c[RIGHT]), 0);
    section->hi = vmax(vmax(left + c[LEFT], right + c[RIGHT]), 0);
    section->wave = vmax(c[LEFT], c[RIGHT]);
    section->slowing = slowing;
    put(line.right->faces[line.axis].depth + i, vmax(area[LEFT], area[RIGHT]) * per_width);
}

/* f slows the exchange between pools that are too small for the step, and nu takes away the
 * viscosity that a slow river does not need:
 *
 *     f = 1/max(1, rL NL, rR NR)
 *     nu = clamp(max(Fr, 4 |[A]|/(AL + AR)), 0.1, 1)
 *     m = (hi (A p u)L - lo (A p u)R + hi lo f [A])/(hi - lo)
 *     F = (hi (A p u^2)L - lo (A p u^2)R + hi lo (f mean(u) [A] + nu mean(A) [u]))/(hi - lo)
 *     T = m upwind(v) + (1 - nu) |m| [v]/4
 *
 * The cells share [I] as HLL's waves do. A fall behind the sill pulls on the water above it, and on
 * the whole pool only as far as the sill is low in that:
 *
 *     left force = p' lo [I]/(hi - lo) + g y^2 AL max(0, sill - eR)
 *     y = clamp((e - sill)/d, 0, 1),    p' = pL + (1 - pL) max(0, 1 - 2 AL/AR)
 *
 * p' keeps the force from jumping as that side dries. */
TW_INLINE void find_fluxes(const wet_section *section, face_line line, float g)
{
    face_row *out = &line.right->faces[line.axis];
    const ptrdiff_t i = section->i;
    const floats *area = section->area, *levels = section->levels, *part = section->part;
    const floats left = section->passing[LEFT], right = section->passing[RIGHT];
    const floats lo = section->lo, hi = section->hi, wave = section->wave,
                 slowing = section->slowing;
    const floats u[2] = {AT_SIDE(LEFT, u[line.axis]), AT_SIDE(RIGHT, u[line.axis])};
    const floats per_fan = 1 / (hi - lo + NEARLY_NONE);
    const floats weights[2] = {hi * per_fan, -lo * per_fan}, spread = lo * weights[LEFT];
    const floats flows[2] = {weights[LEFT] * area[LEFT] * left,
                             weights[RIGHT] * area[RIGHT] * right};
    const floats exchanged = section->area_jump / slowing, both = area[LEFT] + area[RIGHT];
    const floats mass = flows[LEFT] + flows[RIGHT] + spread * exchanged;
    const floats viscosity = vclamp(vmax(vmax(vabs(left), vabs(right)) / (wave + NEARLY_NONE),
                                         4 * vabs(section->area_jump) / (both + NEARLY_NONE)),
                                    LEAST_VISCOSITY, 1);
    const floats smoothed =
        0.5F * ((u[LEFT] + u[RIGHT]) * exchanged + viscosity * both * (u[RIGHT] - u[LEFT]));
    const floats v[2] = {AT_SIDE(LEFT, u[1 - line.axis]), AT_SIDE(RIGHT, u[1 - line.axis])};
    put(out->mass + i, mass);
    put(out->normal + i, flows[LEFT] * u[LEFT] + flows[RIGHT] * u[RIGHT] + spread * smoothed);
    put(out->along + i, mass * choose(above(mass, 0), v[LEFT], v[RIGHT]) +
                            0.25F * (1 - viscosity) * vabs(mass) * (v[RIGHT] - v[LEFT]));
    UNROLLED
    for (int side = LEFT; side <= RIGHT; side++) {
        const floats exposed =
            vclamp(get_floats(out->head[side] + i) / (AT_SIDE(side, depth) + DRY_DEPTH), 0, 1);
        const floats pull = exposed * exposed * area[side] * vmax(-levels[1 - side], 0);
        const floats dryness = vmax(1 - 2 * area[side] / (area[1 - side] + NEARLY_NONE), 0);
        const floats felt = vfma(1 - part[side], dryness, part[side]);
        put(out->force[side] + i,
            g * ((side == LEFT ? pull : -pull) - felt * weights[1 - side] * section->thrust_jump));
        put(out->waves[side] + i,
            wave * vmax(section->width[side], section->nearness[side] * section->width[1 - side]));
    }
    put(out->inertia + i, vmax(area[LEFT], area[RIGHT]) * vmax(hi, -lo) * slowing);
}

TW_INLINE void solve_faces(face_line line, const tw_stage *stage, span faces)
{
    face_row *out = &line.right->faces[line.axis];
    const float half_pixel = 0.5F / (float)stage->subgrid->pixels[line.axis],
                g = (float)stage->method->gravity;
    const bool is_manning = stage->method->friction == TW_MANNING_LAW;
    wet_section sections[ROW / FLOAT_LANES];
    int count = 0;
    FOR_EACH_VECTOR (i, faces) {
        wet_section *section = &sections[count];
        floats lifts[2];
        UNROLLED
        for (int side = LEFT; side <= RIGHT; side++) {
            const floats tilt = AT_SIDE(side, tilt[line.axis]);
            const floats of_friction =
                line.right->is_driven ? tilt - AT_SIDE(side, borne[line.axis]) : tilt;
            lifts[side] = lift_of(tilt, of_friction, side, half_pixel);
            const floats level = get_floats(out->head[side] + i) + lifts[side];
            section->levels[side] =
                choose(above(AT_SIDE(side, pool), DRY_DEPTH), level, vmin(level, 0));
        }
        section->jump = get_floats(out->jump + i) + (lifts[RIGHT] - lifts[LEFT]);
        section->i = i;
        if (any(above(vmax(section->levels[LEFT], section->levels[RIGHT]), 0)))
            count++;
        else
            close_faces(out, i);
    }
    for (wet_section *each = sections; each < sections + count; each++) {
        const tables own = tables_at(stage->subgrid, line.right->origin + each->i);
        measure_section(each, own, line.axis, is_manning);
    }
    for (wet_section *each = sections; each < sections + count; each++)
        find_speeds(each, line, g);
    for (const wet_section *each = sections; each < sections + count; each++)
        find_fluxes(each, line, g);
}

#endif
