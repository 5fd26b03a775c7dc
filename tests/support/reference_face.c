/* The symbols are the manual's, with h_ for h′ and hs for h*. The lower cell is on the left. */
#include "support/reference_face.h"

static const double g = REFERENCE_G;

typedef struct {
    double m, f;
} flux;

static flux hll(double hl, double ul, double hr, double ur)
{
    const double cl = sqrt(g * hl), cr = sqrt(g * hr);
    const double slow = fmin(ul - cl, ur - cr), fast = fmax(ul + cl, ur + cr);
    const flux l = {hl * ul, hl * ul * ul + g * hl * hl / 2};
    const flux r = {hr * ur, hr * ur * ur + g * hr * hr / 2};
    if (slow >= 0)
        return l;
    if (fast <= 0)
        return r;
    return (flux){(fast * l.m - slow * r.m + slow * fast * (hr - hl)) / (fast - slow),
                  (fast * l.f - slow * r.f + slow * fast * (r.m - l.m)) / (fast - slow)};
}

double reference_wall(double h, double u)
{
    return hll(h, u, h, -u).f;
}

typedef struct {
    double p, a, lambda;
} ramp;

static ramp find_ramp(reference_side low, reference_side high, double dz)
{
    const double h = (low.h + high.h) / 2, u = (low.u + high.u) / 2, v = (low.v + high.v) / 2;
    const double S = (low.S + high.S) / 2;
    const double p = clamp(-1.5 * S * u / (u * u + 0.04 * v * v + 0.0005 * g * divisor(h)), 0, dz);
    const double highest = 1.5 * clamp(low.h + 4 * high.h - dz, 0, high.h);
    const double a = clamp(1.25 - (u * u + v * v) / (g * divisor(h)), 0, 1) *
                     clamp(low.h - high.h, 0, fmin(p, highest));
    return (ramp){p, a, a / (3 * divisor(h))};
}

/* The flux of momentum that CELL sees, if it is f for its state of depth h1 on the ramp. */
static double off_the_ramp(reference_side cell, double lambda, double h1, double m, double f)
{
    return g * cell.h * cell.h / 2 + (1 - lambda) * (f - g * h1 * h1 / 2) +
           m * cell.u * lambda * (1 - lambda / 2);
}

/* The lift's d. */
static double change_of_depth(double h, double u, double h_, double u_, double z0)
{
    const double F0 = 1 - u * u / (g * divisor(h));
    const double F = 1 - u * u * (h + h_) / (2 * g * pow(divisor(h_), 2));
    if (F0 * F <= 0)
        return 0;
    const double b = z0 / fabs(F);
    const double L = fmin(fabs(F), fabs(F0));
    const double A = fmin(1, L / (0.4 * fmax(fabs(F), fabs(F0))));
    const double e = fmax(z0, fmin(4 * z0 - b, h / 8));
    if (F > 0)
        return -A * clamp(5.0001 - 4 * u_ * u_ / (g * divisor(h_)), 0, 1) * fmin(fabs(h_ - h), b);
    return A * fmin(fmin(fmax(fabs(h_ - h), e), b), 1.25 * h * L);
}

typedef struct {
    double m, lower, higher, hs;
} lifted;

static lifted lift(double h, double u, double h_, double u_, double dz, double z0)
{
    const double d = change_of_depth(h, u, h_, u_, z0);
    const double k = h > 0 ? h / clamp(h + d, h / 2, 2 * h) : 1;
    const double j = fmax(0, fmin(u_ - k * u, u * fmax(0, h - 2 * (h + d)) / divisor(h_)));
    const double us = k * u + j;
    const double r = h - dz + (u * u - us * us) / (2 * g);
    const double hs = clamp(r, 0, h / k);

    const flux between = hll(hs, us, h_, u_);
    const double m = between.m, f = between.f;
    const double N = f - g * hs * hs / 2 - us * m;

    double lower = g * h * h / 2 + u * m + k * N;
    if (u * u > 0)
        lower -= u * fmin(m, 0) * clamp(g * (r - hs) / (u * u), 0, 2);

    const double faded = -2 * g * r - 2 * pow(fmin(u_, 0), 2);
    double higher = f - h_ * fmax(0, fmin(-g * r, fmax(faded, 32 * g * fmin(h_, h - h_))));
    if (j > 0)
        higher -= fmax(N, 0) * j / u_;
    return (lifted){m, lower, higher, hs};
}

static double along(reference_side low, reference_side high, double lambda, double m, double H)
{
    const double v = low.v, v_ = high.v, most = 6 * lambda * fabs(v + v_) / 2;
    const double l = clamp(v_ - v, -most, most);
    const double nu = sqrt(g * H) * fmin(H, (low.J + high.J) / 2) / 2;
    return m * (m > 0 ? v : v_) + fabs(m) * l / 2 - nu * (v_ - v - l);
}

static reference_flux step_up(reference_side low, reference_side high, double dz)
{
    const ramp slope = find_ramp(low, high, dz);
    const double a = slope.a, lambda = slope.lambda;
    const double h = low.h - a * (0.5 - 5 * lambda / 6), u = (1 - lambda) * low.u;
    const double h_ = high.h + a * (0.5 + 5 * lambda / 6), u_ = (1 + lambda) * high.u;
    const lifted pair = lift(h, u, h_, u_, dz - a, fmax(0, dz - 4 * slope.p));
    return (reference_flux){pair.m, off_the_ramp(low, lambda, h, pair.m, pair.lower),
                            off_the_ramp(high, -lambda, h_, pair.m, pair.higher),
                            along(low, high, lambda, pair.m, fmin(pair.hs, h_))};
}

static reference_side mirror(reference_side cell)
{
    cell.u = -cell.u;
    return cell;
}

reference_flux reference_face(reference_side left, reference_side right, double rise)
{
    if (rise >= 0)
        return step_up(left, right, rise);
    const reference_flux mirrored = step_up(mirror(right), mirror(left), -rise);
    return (reference_flux){-mirrored.mass, mirrored.right, mirrored.left, -mirrored.along};
}
