/* One face of hdr-stable with the HLL flux, as docs/schemes.md gives it. */
#ifndef TESTS_REFERENCE_FACE_H
#define TESTS_REFERENCE_FACE_H

#include <math.h>

#define REFERENCE_G 9.81
#define REFERENCE_DRY 1e-10

static inline double clamp(double x, double low, double high)
{
    return fmin(fmax(x, low), high);
}

static inline double divisor(double depth)
{
    return fmax(depth, REFERENCE_DRY);
}

/* What a cell brings to a face: u is across it and v along it. */
typedef struct {
    double h, u, v;
    double S, J; /* the shoaling, and the height of a jump along the face */
} reference_side;

typedef struct {
    double mass;
    double left, right; /* the momentum across the face, as each cell sees it */
    double along;
} reference_flux;

/* RISE is the step from left to right, with the tilt. */
reference_flux reference_face(reference_side left, reference_side right, double rise);

/* The flux of momentum into a wall, of water whose velocity towards it is U. */
double reference_wall(double h, double u);

#endif
