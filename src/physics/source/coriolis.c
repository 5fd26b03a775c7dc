/* The Coriolis force at one latitude: dq/dt = f J q, with J (qx, qy) = (qy, -qx) and
 * f = 2 Omega sin(latitude). */
#include "physics/source/source.h"
#include "scheme/row_function.h"

enum { LATITUDE };

/* Omega, in radians a second. */
#define EARTH_ROTATION 7.292115e-5

/* The most that a step may turn the flow, f dt, in radians. */
#define MOST_TURN 0.05

static double frequency(const tw_source *coriolis)
{
    return 2 * EARTH_ROTATION * sin(coriolis->values[LATITUDE].now.everywhere * M_PI / 180);
}

static double longest_step(const tw_source *coriolis, double reach, double gravity)
{
    (void)reach;
    (void)gravity;
    return MOST_TURN / fmax(fabs(frequency(coriolis)), TW_TINY);
}

static void open_step(tw_source *coriolis, const tw_source_step *step)
{
    (void)step;
    coriolis->rotation = frequency(coriolis);
}

/* q' = q* + f dt J ((1 - theta) q + theta q'), where q is the stage's first discharge, and q* has
 * the other forces. A flow in geostrophic balance stays as it is for any theta. A lone stage needs
 * theta = 1/2 to keep the speed, and Runge-Kutta stages need 0 to keep their order. */
TW_INLINE void deflect(tw_source_row *row)
{
    if (row->wet_share) /* the subgrid kernel adds its other forces later, and this one with them */
        return;
    const tw_state old = tw_state_from(&row->stage->from, row->first);
    const tw_state cells = tw_state_from(&row->stage->to, row->first);
    const double turn = row->source->rotation * row->stage->dt;
    const double implicit = row->stage->share == 1 ? turn / 2 : 0;
    const double scale = 1 / (1 + implicit * implicit);
    const int width = row->width;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double left = tw_share_of_force(old.h[i], cells.h[i]);
        const double qx = cells.q[TW_X][i] + (turn - implicit) * left * old.q[TW_Y][i];
        const double qy = cells.q[TW_Y][i] - (turn - implicit) * left * old.q[TW_X][i];
        cells.q[TW_X][i] = scale * (qx + implicit * qy);
        cells.q[TW_Y][i] = scale * (qy - implicit * qx);
    }
}

TW_COMPILE_VERSIONS(deflect, tw_source_row *)

static thalweg_status review(const tw_source *coriolis, const tw_terrain *terrain,
                             const thalweg_observer *observer, thalweg_error *error)
{
    if (terrain->grid.dimensions == 1)
        return TW_REFUSE(error, "a channel has no width for the flow to turn in; leave it out");
    tw_note(observer, "coriolis: f = %.4g rad/s", frequency(coriolis));
    const double degrees = coriolis->values[LATITUDE].now.everywhere;
    if (degrees != 0 && fabs(degrees) < 1e-3)
        tw_note(observer, "warning: coriolis takes a latitude in degrees, and %g looks like f",
                degrees);
    return THALWEG_OK;
}

static const tw_quantity latitude = {"latitude", .unit = "degrees_north", .least = -90, .most = 90};

static const tw_source_law law = {
    .parameters = {
        [LATITUDE] = {"latitude", &latitude, TW_LATITUDE_PARAMETER, .is_required = true}}};

const tw_source_kind tw_coriolis = {
    {"coriolis", "LATITUDE|yes", NULL, "the Earth's rotation; yes takes the latitude from the CRS",
     0},
    &law,
    .law_count = 1,
    .review = review,
    .longest_step = longest_step,
    .open_step = open_step,
    .apply_row = TW_VERSIONS(deflect),
};
