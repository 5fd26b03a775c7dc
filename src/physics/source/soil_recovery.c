/* A soil that is dry regains its capacity. What it holds falls as exp(-k t), by 98% in the drying
 * time, as in SWMM's form of Horton's law. A whole dry spell is taken at once when the cell is next
 * wet, so dry cells cost nothing. */
#include "physics/source/soil.h"
#include "scheme/row_function.h"

enum { DRYING_TIME };

/* In metres. Runoff leaves a film that never quite goes, and that keeps no soil wet. */
#define WET_DEPTH 1e-3

/* The share of its water that a soil keeps after the drying time. */
#define LEFT_WHEN_DRY 0.02

static void open_step(tw_source *recovery, const tw_source_step *step)
{
    recovery->constant = step->time;
}

static void end_dry_spells(const tw_source_row *row, const double *spells)
{
    const tw_source *recovery = row->source;
    const double *intake = tw_soil_intake(&recovery->others[TW_SOURCE_infiltration]);
    for (int i = 0; i < row->width; i++) {
        const ptrdiff_t cell = row->first + i;
        double *recovered = &recovery->fields[TW_RECOVERED][cell];
        if (spells[i] > 0)
            *recovered +=
                (intake[cell] - *recovered) *
                (1 - pow(LEFT_WHEN_DRY,
                         spells[i] / tw_parameter_at(&recovery->values[DRYING_TIME].now, cell)));
    }
}

TW_INLINE void recover(tw_source_row *row)
{
    const tw_stage *stage = row->stage;
    const double now = row->source->constant, end = now + (stage->whole ? stage->whole : stage)->dt;
    const double *h = stage->to.h + row->first, *rain = row->has_rain ? row->rain : h;
    const double least_rain = row->has_rain ? 0 : INFINITY;
    const int width = row->width;
    double *wet_until = row->source->fields[TW_WET_UNTIL] + row->first, longest = 0;
    _Alignas(64) double spells[TW_TILE_WIDTH];
#pragma omp simd reduction(max : longest)
    for (int i = 0; i < width; i++) {
        const bool is_wet = (h[i] > WET_DEPTH) | (rain[i] > least_rain);
        const double until = wet_until[i];
        spells[i] = is_wet ? now - until : 0;
        wet_until[i] = is_wet ? end : until;
        longest = tw_max(longest, spells[i]);
    }
    if (longest > 0)
        end_dry_spells(row, spells);
}

TW_COMPILE_VERSIONS(recover, tw_source_row *)

static thalweg_status review(const tw_source *recovery, const tw_terrain *terrain,
                             const thalweg_observer *observer, thalweg_error *error)
{
    (void)terrain;
    (void)observer;
    return recovery->others[TW_SOURCE_infiltration].kind
               ? THALWEG_OK
               : TW_REFUSE(error, "no soil takes any water; set infiltration, or give the table of "
                                  "land use its losses");
}

/* The least catches a number of hours or days that lacks its unit. */
static const tw_quantity drying_time = {
    "drying time", "soil_recovery drying_time", "", "s", false, 600, 1e10};

static const tw_source_law law = {
    .parameters = {[DRYING_TIME] = {"soil_recovery", &drying_time, TW_FIELD_PARAMETER,
                                    .is_required = true}},
    .fields = {[TW_RECOVERED] = {"soil_recovered", "m", .saving = TW_SAVED_IF_USED},
               [TW_WET_UNTIL] = {"soil_wet_until", "s", .saving = TW_SAVED_IF_USED}}};

const tw_source_kind tw_soil_recovery = {
    {"soil-recovery", "DURATION", "never",
     "the dry time in which a soil regains 98% of its capacity", 0},
    &law,
    .law_count = 1,
    .review = review,
    .open_step = open_step,
    .apply_row = TW_VERSIONS(recover),
};
