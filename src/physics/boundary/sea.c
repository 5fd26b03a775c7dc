#include "physics/boundary/sea.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A chain is closed unless one of its stations sees the two ends at an angle with less than this
 * cosine, 80 degrees. Such a station stands on the way between them. */
static const double LEAST_CLOSING_COSINE = 0.17;

static double chain_length(const tw_tide_station *stations, int count)
{
    double length = 0;
    for (int k = 1; k < count; k++)
        length += tw_distance(stations[k - 1].place, stations[k].place);
    return length;
}

/* Swaps into place FIRST the one of the rest that is nearest to FROM, or if SIGN is -1 furthest. */
static void take_next(tw_tide_station *stations, int first, int count, tw_point from, double sign)
{
    int best = first;
    for (int k = first + 1; k < count; k++)
        if (sign * tw_distance(from, stations[k].place) <
            sign * tw_distance(from, stations[best].place))
            best = k;
    const tw_tide_station taken = stations[best];
    stations[best] = stations[first];
    stations[first] = taken;
}

/* Goes from an end to the nearest station each time, and keeps that chain if it is shorter. */
thalweg_status tw_stations_chain(tw_boundary *boundary, thalweg_error *error)
{
    const int count = boundary->station_count;
    tw_tide_station *found = NULL;
    TW_TRY(TW_ALLOCATE(found, (size_t)count, error));
    memcpy(found, boundary->stations, (size_t)count * sizeof *found);
    take_next(found, 0, count, found->place, -1);
    for (int k = 1; k < count; k++)
        take_next(found, k, count, found[k - 1].place, 1);
    if (chain_length(found, count) < 0.999 * chain_length(boundary->stations, count))
        memcpy(boundary->stations, found, (size_t)count * sizeof *found);
    free(found);
    return THALWEG_OK;
}

static tw_point direction(tw_point from, tw_point to)
{
    const tw_point way = tw_point_beyond(to, from, -1);
    return tw_point_beyond((tw_point){{0, 0}}, way, 1 / fmax(tw_distance(from, to), TW_TINY));
}

/* The line through a boundary's stations. */
typedef struct {
    const tw_tide_station *stations;
    int count, segments;
} chain;

static chain chain_of(const tw_boundary *boundary)
{
    const tw_tide_station *all = boundary->stations;
    const int count = boundary->station_count;
    bool is_closed = count > 2;
    for (int k = 1; k < count - 1; k++)
        is_closed &= tw_dot(direction(all[k].place, all->place),
                            direction(all[k].place, all[count - 1].place)) > LEAST_CLOSING_COSINE;
    return (chain){all, count, count - !is_closed};
}

static tw_point place_of(chain line, int station)
{
    return line.stations[(station + line.count) % line.count].place;
}

/* How far a point is along the chain from a station, measured from the line that halves the angle
 * there. The two segments that meet then agree on the points that get that station's own level. */
static double beyond_station(chain line, int station, tw_point point)
{
    const bool is_closed = line.segments == line.count;
    const tw_point place = place_of(line, station);
    tw_point way = {{0, 0}};
    if (is_closed || station > 0)
        way = direction(place_of(line, station - 1), place);
    if (is_closed || station < line.segments)
        way = tw_point_beyond(way, direction(place, place_of(line, station + 1)), 1);
    return tw_dot(tw_point_beyond(point, place, -1), way) / fmax(tw_dot(way, way), TW_TINY) *
           (is_closed || (station > 0 && station < line.segments) ? 2 : 1);
}

/* Takes the nearest of the segments whose two halving lines enclose the face, or else of all. */
static void place_face(tw_boundary_face *face, chain line, tw_point middle)
{
    double least = INFINITY;
    bool has_enclosing = false;
    for (int k = 0; k < line.segments; k++) {
        tw_point ends[] = {place_of(line, k), place_of(line, k + 1)};
        const double after = beyond_station(line, k, middle);
        const double before = -beyond_station(line, k + 1, middle);
        const bool is_open = line.segments < line.count;
        const bool encloses = (after >= 0 || (is_open && k == 0)) &&
                              (before >= 0 || (is_open && k == line.segments - 1));
        double share = 0;
        const double distance =
            tw_distance(middle, tw_segment_nearest(&(tw_shape){ends, 2}, 0, middle, &share));
        if (encloses == has_enclosing ? distance >= least : has_enclosing)
            continue;
        least = distance;
        has_enclosing = encloses;
        face->stations[0] = k;
        face->stations[1] = (k + 1) % line.count;
        face->station_share =
            encloses && after + before > 0 ? tw_clamp(after / (after + before), 0, 1) : share;
    }
}

/* The number of the boundary whose level lies beyond a face, or -1. */
static int sea_of(const tw_boundaries *boundaries, const tw_boundary_face *face)
{
    const bool is_own = face->owner >= 0 && tw_is_sea(&boundaries->all[face->owner].rule);
    return is_own ? face->owner : face->lake.sea;
}

void tw_seas_start(const tw_boundaries *boundaries, const tw_grid *grid)
{
    for (int sea = 0; sea < boundaries->count; sea++) {
        const chain line = chain_of(&boundaries->all[sea]);
        for (int k = 0; k < boundaries->face_count && line.count > 1; k++) {
            tw_boundary_face *face = &boundaries->faces[k];
            if (sea_of(boundaries, face) == sea)
                place_face(face, line, tw_face_middle(face, grid));
        }
    }
}

/* A simple wave that lifts the speed of waves from c0 to c1 has the same u - 2c as a still sea with
 * c = 2 c1 - c0, so that sea sends it in. This is how far that sea stands above the wave. It is
 * found where the absorbing edge is DEEPEST, since a sea with several levels would drive a current
 * for ever. On a beach it would be a jet, so c is at most c1 + c0/2. */
static double height_behind_wave(const tw_boundary *sea, tw_ground deepest)
{
    const double depth = tw_depth_of_level(deepest, sea->rule.height);
    const double c1 = sqrt(depth), c0 = sqrt(tw_depth_of_level(deepest, sea->rest_level));
    const double gain = tw_clamp(c1 - c0, -c1, c0 / 2);
    return gain * (2 * c1 + gain);
}

static double offset_at(const tw_boundary_face *face, const tw_boundary *sea,
                        const tw_weather *weather, double gravity)
{
    double middle[] = {face->i + 0.5, face->j + 0.5};
    middle[tw_side_axis(face->side)] += tw_side_outward(face->side) / 2;
    const double rise = tw_weather_sea_rise(weather, gravity, middle[TW_X], middle[TW_Y]);
    if (sea->station_count == 0)
        return rise;
    const double first = sea->stations[face->stations[0]].level;
    return rise + (first + face->station_share * (sea->stations[face->stations[1]].level - first));
}

void tw_seas_open_step(const tw_boundaries *boundaries, const tw_weather *weather, double time)
{
    bool varies = weather->rest_pressure > 0;
    tw_ground deepest = {INFINITY};
    for (const tw_boundary *sea = boundaries->all; sea < boundaries->all + boundaries->count;
         sea++) {
        varies |= sea->station_count > 0 || sea->rule.kind == TW_ABSORBING;
        if (sea->rule.kind == TW_ABSORBING)
            deepest.bed = fmin(deepest.bed, sea->lowest_bed);
        for (int k = 0; k < sea->station_count; k++)
            sea->stations[k].level = tw_series_at(&sea->stations[k].levels, time);
    }
    for (int k = 0; k < boundaries->face_count && varies; k++) {
        tw_boundary_face *face = &boundaries->faces[k];
        if (sea_of(boundaries, face) < 0)
            continue;
        const tw_boundary *sea = &boundaries->all[sea_of(boundaries, face)];
        face->sea_offset = offset_at(face, sea, weather, boundaries->gravity);
        if (sea->rule.kind == TW_ABSORBING)
            face->sea_offset += height_behind_wave(sea, deepest);
    }
}
