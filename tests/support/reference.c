/* The symbols are the manual's, for the axis x. Along y, u and v change places. */
#include "support/reference.h"

#include "support/reference_face.h"

#include <stdlib.h>

static const double g = REFERENCE_G;

enum { LOW, HIGH };

/* A cell, seen along one axis. */
typedef struct cell {
    double z, h, u, v, s;       /* h is 0 in a dry cell */
    double kept;                /* the depth, even there */
    const struct cell *next[2]; /* NULL beyond a wall */
    reference_side face[2];
    double fall; /* of the bed, from the low face to the high one */
    double theta, phi, smoothness;
} cell;

static int count_cells(const reference_setup *setup)
{
    return setup->grid.axis[TW_X].cells * setup->grid.axis[TW_Y].cells;
}

static bool is_missing(tw_sample sample)
{
    return sample.bed >= TW_MISSING_BED;
}

static double velocity(tw_sample sample, int axis)
{
    return sample.depth > REFERENCE_DRY ? sample.q[axis] / sample.depth : 0;
}

/* The number of the cell beyond a face, or -1 at a wall. */
static int neighbour(const reference_setup *setup, const tw_sample *cells, int number, int axis,
                     int side)
{
    const int nx = setup->grid.axis[TW_X].cells, length = setup->grid.axis[axis].cells;
    int at[2] = {number % nx, number / nx};
    at[axis] += side == HIGH ? 1 : -1;
    if (setup->periodic[axis])
        at[axis] = (at[axis] + length) % length;
    if (at[axis] < 0 || at[axis] >= length)
        return -1;
    const int found = at[TW_Y] * nx + at[TW_X];
    return is_missing(cells[found]) ? -1 : found;
}

typedef struct {
    double low, high;
} jumps;

/* Beyond a wall lies the cell's mirror image. */
static cell beyond(const cell *c, int side)
{
    if (c->next[side])
        return *c->next[side];
    return (cell){.z = c->z, .h = c->h, .kept = c->kept, .u = -c->u, .v = c->v, .s = -c->s};
}

static jumps jumps_of(double low, double here, double high)
{
    return (jumps){here - low, high - here};
}

static jumps plus(jumps a, jumps b)
{
    return (jumps){a.low + b.low, a.high + b.high};
}

/* Beside a wall, the other face serves for both. */
static jumps one_sided(const cell *c, jumps d)
{
    return (jumps){c->next[LOW] ? d.low : d.high, c->next[HIGH] ? d.high : d.low};
}

static double total(jumps d)
{
    return fabs(d.low) + fabs(d.high);
}

static double tilt(const cell *c, double n, double dx)
{
    const double s = dx * n * n * c->u * hypot(c->u, c->v) / pow(divisor(c->h), 4.0 / 3);
    const cell low = beyond(c, LOW), high = beyond(c, HIGH);
    const jumps d =
        one_sided(c, plus(jumps_of(low.kept, c->kept, high.kept), jumps_of(low.z, c->z, high.z)));
    const double fall = s > 0 ? fmin(-d.low, -d.high) : fmin(d.low, d.high);
    const double most = fmax(fmax(c->h / 4, fall), fmin(fall + c->h / 8, 4 * c->h));
    return clamp(2 * s - clamp(s, -4 * c->h, 4 * c->h), -most, most);
}

/* S and J of the faces across x come from the cell seen along y, whose u is their v. */
static double shoaling(const cell *y, double dx, double dy)
{
    const jumps dz = one_sided(y, jumps_of(beyond(y, LOW).z, y->z, beyond(y, HIGH).z));
    return y->u * ((dz.low + dz.high) / 2 + y->s) * dx / dy;
}

static double jump_height(const cell *y)
{
    const cell *south = y->next[LOW], *north = y->next[HIGH];
    if (!south || !north)
        return 0;
    const double sign = copysign(1, y->u);
    const double dh = sign * (north->h - south->h), dz = sign * (north->z - south->z);
    return fmax(0, fmin(fmin(dh, dh + dz), y->u * y->u / g));
}

static double minmod(jumps d)
{
    if (d.low * d.high <= 0)
        return 0;
    const double least = fmin(fabs(d.low), fabs(d.high));
    return copysign(fmin(1.5 * least, fabs(d.low + d.high) / 2), d.low);
}

static double parabola(jumps d, double sign, double phi, double kappa)
{
    return phi * (sign * (d.high + d.low) + kappa * (d.high - d.low)) / 4;
}

static void raise_to_order_2(cell *c, double pace)
{
    const double h = divisor(c->h), u = c->u, v = c->v;
    const bool is_inside = c->next[LOW] && c->next[HIGH];
    const cell low = beyond(c, LOW), high = beyond(c, HIGH);
    const jumps s = {(low.s + c->s) / 2, (c->s + high.s) / 2};
    const jumps dz = jumps_of(low.z, c->z, high.z), dh = jumps_of(low.h, c->h, high.h);
    const jumps du = jumps_of(low.u, u, high.u), dv = jumps_of(low.v, v, high.v);
    const jumps dq = jumps_of(low.h * low.u, c->h * u, high.h * high.u);
    const jumps surface = plus(dh, dz);
    const jumps kinetic =
        jumps_of(low.u * low.u / (2 * g), u * u / (2 * g), high.u * high.u / (2 * g));
    const jumps dE = plus(plus(surface, kinetic), s);

    const double I = total(dE) + total(dq) / sqrt(g * h);
    const double B = fabs(dz.high - dz.low) + 0.01 * fabs(dz.high + dz.low);
    const double w = clamp(2 - (50 * I + 4 * (u * u + v * v) / g + 1e-3) / h, 0, 1);
    const double scale = 0.3 * (total(surface) + total(s));
    const double unsteady = I > 0 ? I / fmax(I, scale) : 0;
    const double smooth = c->h < 4 * B ? c->h / (4 * B) : 1;
    const double theta = is_inside ? (1 - w) * pow(unsteady, 2) * smooth : 0;
    const double phi = w * fmax(0, 1 - pow(total(dh) / (0.4 * h), 2));

    const double slope_h = theta * minmod(dh), slope_u = theta * minmod(du);
    const double slope_v = is_inside ? (c->h < B ? c->h / B : 1) * minmod(dv) : 0;
    const double bed = theta * (minmod(surface) + c->s) - slope_h;
    const double C = pace * sqrt(g * c->h), kappa = (1 - C) * (1 - 2 * C) / 3;
    c->fall = c->s - bed;
    c->theta = theta;
    c->phi = phi;
    c->smoothness = is_inside && c->h < 16 * B ? c->h / (16 * B) : 1;

    for (int side = LOW; side <= HIGH; side++) {
        const double sign = side == HIGH ? 1 : -1;
        reference_side *face = &c->face[side];
        face->h += sign * slope_h / 2;
        face->u += sign * slope_u / 2;
        face->v += sign * slope_v / 2;
        if (phi > 0) {
            const double delta_E = parabola(dE, sign, phi, kappa);
            const double delta_q = parabola(dq, sign, phi, kappa);
            const double delta_h = (delta_E - u * delta_q / (g * h)) / (1 - u * u / (g * h));
            face->h += delta_h;
            face->u += (delta_q - u * delta_h) / h;
        }
    }
}

/* Moves the faces of a cell half a step on. X and Y are the cell along each axis. */
static void predict(cell *x, cell *y, const double pace[2])
{
    cell *const seen[] = {x, y};
    double later_h = 0, later_u[2] = {0, 0};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const cell *c = seen[axis];
        const reference_side low = c->face[LOW], high = c->face[HIGH];
        const double dh = high.h - low.h, du = high.u - low.u;
        later_h -= pace[axis] / 2 * (c->u * dh + c->h * du);
        later_u[axis] -= pace[axis] / 2 * (c->u * du + g * (dh + c->s - c->fall));
        later_u[1 - axis] -= pace[axis] / 2 * c->u * (high.v - low.v);
    }
    const double weight = fmax(fmax(x->theta, y->theta), fmax(x->phi, y->phi));
    const double sigma = fmax(weight, fmin(x->smoothness, y->smoothness));
    for (int k = 0; k < 4; k++) {
        reference_side *face = &seen[k / 2]->face[k % 2];
        face->h += fmax(sigma * later_h, -3 * x->h / 16);
        face->u += sigma * later_u[k / 2];
        face->v += sigma * later_u[1 - k / 2];
    }
}

static reference_flux flux_at(const cell *c, int side)
{
    if (!c->next[side]) {
        const double towards = side == HIGH ? 1 : -1;
        const reference_side face = c->face[side];
        const double f =
            reference_wall(face.h, towards * face.u) + g * face.h * towards * c->fall / 2;
        return (reference_flux){.left = f, .right = f};
    }
    const cell *left = side == HIGH ? c : c->next[LOW], *right = side == HIGH ? c->next[HIGH] : c;
    return reference_face(left->face[HIGH], right->face[LOW],
                          right->z - left->z + (left->fall + right->fall) / 2);
}

static double manning(const reference_setup *setup, tw_sample water)
{
    const double shallowness =
        setup->is_rougher_when_shallow ? clamp((0.5 - water.depth) / 0.49, 0, 1) : 0;
    return water.roughness / (1 - shallowness * 2 / 3);
}

static void look_along(const reference_setup *setup, const tw_sample *cells, int axis, cell *seen)
{
    const int count = count_cells(setup);
    for (int k = 0; k < count; k++) {
        seen[k] = (cell){.z = cells[k].bed,
                         .h = cells[k].depth > REFERENCE_DRY ? cells[k].depth : 0,
                         .kept = cells[k].depth,
                         .u = velocity(cells[k], axis),
                         .v = velocity(cells[k], 1 - axis)};
        for (int side = LOW; side <= HIGH; side++) {
            const int found = neighbour(setup, cells, k, axis, side);
            seen[k].next[side] = found < 0 ? NULL : &seen[found];
        }
    }
    for (int k = 0; k < count; k++)
        seen[k].s = tilt(&seen[k], manning(setup, cells[k]), setup->grid.axis[axis].spacing);
}

static double confinement(const cell *c)
{
    if (!c->next[LOW] || !c->next[HIGH] || c->h == 0)
        return 0;
    return clamp((fmin(c->next[LOW]->z, c->next[HIGH]->z) - c->z) / c->h - 1, 0, 1);
}

/* Slows the change of a cell that has nearly emptied, takes the share STOPPED of each discharge,
 * and then applies friction. */
static tw_sample finish(const reference_setup *setup, tw_sample old, tw_sample now,
                        const double stopped[2], double dt)
{
    const double h1 = now.depth, n = manning(setup, now);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double u = velocity(old, axis);
        if (h1 <= REFERENCE_DRY)
            now.q[axis] = 0;
        else if (old.depth > REFERENCE_DRY && h1 < 0.8 * old.depth)
            now.q[axis] = h1 * (u + (now.q[axis] / h1 - u) * h1 / (0.8 * old.depth));
        now.q[axis] -= h1 > REFERENCE_DRY ? stopped[axis] * old.q[axis] : 0;
    }
    const double Q = hypot(now.q[TW_X], now.q[TW_Y]);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        now.q[axis] *= 2 / (1 + sqrt(1 + 4 * dt * g * n * n * Q / pow(divisor(h1), 7.0 / 3)));
    return now;
}

static void *allocate(int count, size_t size)
{
    void *memory = calloc((size_t)count, size);
    if (!memory)
        abort();
    return memory;
}

/* The manual's C. */
static double courant(const reference_setup *setup, int axis, double dt, double rate)
{
    const tw_axis *axes = setup->grid.axis;
    const double per_speed =
        1 / axes[TW_X].spacing + (setup->grid.dimensions == 2 ? 1 / axes[TW_Y].spacing : 0);
    return dt / axes[axis].spacing * rate / per_speed;
}

static void advance(const reference_setup *setup, tw_sample *cells, double dt, double rate)
{
    const int count = count_cells(setup);
    const tw_axis *axes = setup->grid.axis;
    cell *seen[2] = {allocate(count, sizeof(cell)), allocate(count, sizeof(cell))};
    for (int axis = TW_X; axis <= TW_Y; axis++)
        look_along(setup, cells, axis, seen[axis]);

    const double pace[] = {dt / axes[TW_X].spacing, dt / axes[TW_Y].spacing};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        for (int k = 0; k < count; k++) {
            cell *c = &seen[axis][k];
            const cell *y = &seen[1 - axis][k];
            const double S = shoaling(y, axes[axis].spacing, axes[1 - axis].spacing);
            c->face[LOW] = c->face[HIGH] = (reference_side){c->h, c->u, c->v, S, jump_height(y)};
            c->fall = c->s;
            c->smoothness = 1;
            if (setup->order == 2 && axis < setup->grid.dimensions)
                raise_to_order_2(c, pace[axis]);
        }
    }
    for (int k = 0; k < count; k++)
        predict(&seen[TW_X][k], &seen[TW_Y][k], pace);

    for (int k = 0; k < count; k++) {
        if (is_missing(cells[k]))
            continue;
        tw_sample now = cells[k];
        for (int axis = TW_X; axis <= (setup->grid.dimensions == 2 ? TW_Y : TW_X); axis++) {
            const cell *c = &seen[axis][k];
            const reference_flux low = flux_at(c, LOW), high = flux_at(c, HIGH);
            const double ratio = pace[axis], h = (c->face[LOW].h + c->face[HIGH].h) / 2;
            now.depth -= ratio * (high.mass - low.mass);
            now.q[axis] -= ratio * (high.left - low.right - g * h * c->fall);
            now.q[1 - axis] -= ratio * (high.along - low.along);
        }
        const double stopped[] = {courant(setup, TW_X, dt, rate) * confinement(&seen[TW_X][k]),
                                  courant(setup, TW_Y, dt, rate) * confinement(&seen[TW_Y][k])};
        cells[k] = finish(setup, cells[k], now, stopped, dt);
    }
    free(seen[TW_X]);
    free(seen[TW_Y]);
}

double reference_rate(const reference_setup *setup, const tw_sample *cells)
{
    double largest = 0;
    for (int k = 0; k < count_cells(setup); k++) {
        double rate = 0;
        for (int axis = 0; axis < setup->grid.dimensions; axis++)
            rate += (fabs(velocity(cells[k], axis)) + sqrt(g * cells[k].depth)) /
                    setup->grid.axis[axis].spacing;
        largest = fmax(largest, rate);
    }
    return largest;
}

static bool has_negative_depth(const reference_setup *setup, const tw_sample *cells)
{
    for (int k = 0; k < count_cells(setup); k++)
        if (cells[k].depth < 0)
            return true;
    return false;
}

bool reference_step(const reference_setup *setup, tw_sample *cells, double dt, double rate)
{
    advance(setup, cells, dt, rate);
    return !has_negative_depth(setup, cells) && dt * reference_rate(setup, cells) <= 2 * setup->cfl;
}
