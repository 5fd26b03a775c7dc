/* The water that the soil takes. It acts inside each stage, after the rain, so rain that the soil
 * can take never runs off. F is the depth that has soaked in so far. */
#include "base/memory.h"
#include "physics/source/losses.h"
#include "physics/source/soil.h"
#include "scheme/row_function.h"

enum { CONSTANT, GREEN_AMPT, HORTON, CURVE_NUMBER };
enum { FIRST_RATE, FINAL_RATE }; /* of Horton's parameters */

static const double no_rain[TW_TILE_WIDTH];

/* Of the curve-number method, in metres: the retention S is this times 100/CN - 1. */
#define TEN_INCHES 0.254

/* Under ponding, dF - S ln(1 + dF/(F + S)) = K dt. With 2x/(2 + x) for ln(1 + x), that is a
 * quadratic in dF (Li, Stevens and Simons 1976). */
TW_INLINE double green_ampt(double soaked, double k_dt, double storage_suction)
{
    const double b = soaked - 0.5 * k_dt;
    return sqrt(b * b + 2 * k_dt * (storage_suction + soaked)) - b;
}

/* The rate falls with what has soaked in above the final rate, and not with time, so it waits for
 * the water (Akan 1992). x / (1 - exp(-x)) is taken as 1 + x/2 + x^2/12. */
TW_INLINE double horton(double excess, double first_rate, double final_rate, double decay,
                        double dt)
{
    const double x = decay * dt, spare_rate = tw_max(0, first_rate - final_rate - decay * excess);
    return dt * (final_rate + spare_rate / (1 + x * (0.5 + x * (1.0 / 12))));
}

/* Of the rain P past the initial abstraction, S P / (S + P) soaks in. So the room that is left,
 * D = S^2 / (S + P), takes D^2 r / (S^2 + D r) of further rain r. */
TW_INLINE double curve_number(double soaked, double rain, double number, double ratio)
{
    const double retention = TEN_INCHES * (100 / tw_max(number, 1) - 1);
    const double unabstracted = ratio * retention - soaked;
    const double abstracted = tw_clamp(unabstracted, 0, rain), rest = rain - abstracted;
    const double room = retention + tw_min(0, unabstracted);
    return abstracted + room * room * rest / tw_max(retention * retention + room * rest, TW_TINY);
}

/* The continuing rate runs only for the part of the step that is left once the WATER has filled the
 * initial loss. */
TW_INLINE double initial_and_continuing(double soaked, double water, double rate_dt,
                                        double initial_loss)
{
    const double unfilled = tw_max(0, initial_loss - soaked);
    return unfilled + rate_dt * tw_max(0, 1 - unfilled / tw_max(water, TW_TINY));
}

/* F for the cells of a row, less what they have recovered. It may lie in BUFFER. */
TW_INLINE const double *find_soaked(const tw_source_row *row, double *buffer)
{
    const double *intake = tw_soil_intake(row->source) + row->first,
                 *recovered = row->source->others[TW_SOURCE_soil_recovery].fields[TW_RECOVERED];
    const int width = row->width;
    if (!recovered)
        return intake;
    recovered += row->first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        buffer[i] = intake[i] - recovered[i];
    return buffer;
}

/* The most that each cell's soil takes in this step. */
TW_INLINE void find_capacities(const tw_source_row *row, double *capacity)
{
    const tw_source *soil = row->source;
    const int width = row->width;
    _Alignas(64) double buffers[4][TW_TILE_WIDTH];
    const double *a = tw_parameter_row(&soil->values[0].now, row->first, width, buffers[0]);
    const tw_parameter *second = &soil->values[1].now;
    const bool is_constant = soil->law == CONSTANT && !second->field && second->everywhere == 0;
    const double *b = tw_parameter_row(second, row->first, is_constant ? 0 : width, buffers[1]);
    const double *c = tw_parameter_row(&soil->values[2].now, row->first,
                                       soil->law == CONSTANT ? 0 : width, buffers[2]);
    const double *soaked = find_soaked(row, buffers[3]), *h = row->stage->to.h + row->first;
    const double *rain = row->has_rain ? row->rain : no_rain, dt = row->stage->dt;
    if (soil->law == GREEN_AMPT) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = green_ampt(soaked[i], a[i] * dt, b[i] * c[i]);
    } else if (soil->law == HORTON) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = horton(soaked[i], a[i], b[i], c[i], dt);
    } else if (soil->law == CURVE_NUMBER) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = curve_number(soaked[i], rain[i], a[i], b[i]);
    } else if (!is_constant) {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = initial_and_continuing(soaked[i], tw_max(h[i], rain[i]), a[i] * dt, b[i]);
    } else {
#pragma omp simd
        for (int i = 0; i < width; i++)
            capacity[i] = a[i] * dt;
    }
}

TW_INLINE void infiltrate_subgrid(const tw_source_row *row, const double *capacity)
{
    const tw_stage *stage = row->stage;
    const tw_subgrid_row cells = {tw_state_from(&stage->to, row->first),
                                  stage->to.detained + row->first,
                                  stage->subgrid->cover + row->first, row->wet_share};
    const double *rain = row->has_rain ? row->rain : no_rain;
    const int width = row->width;
    double *taken = row->source->fields[TW_TAKEN] + row->first;
    double *locally = row->source->fields[TW_LOCALLY_TAKEN] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const tw_loss loss = tw_lose_subgrid_water(&cells, capacity[i], rain[i], i);
        taken[i] = loss.depth;
        locally[i] = loss.depth / loss.share;
    }
}

TW_INLINE void infiltrate(tw_source_row *row)
{
    _Alignas(64) double capacity[TW_TILE_WIDTH];
    find_capacities(row, capacity);
    if (row->wet_share) {
        infiltrate_subgrid(row, capacity);
        return;
    }
    const tw_state cells = tw_state_from(&row->stage->to, row->first);
    const double share = row->stage->share, earlier = row->stage->is_first ? 0 : 1;
    const int width = row->width;
    double *taken = row->source->fields[TW_TAKEN] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        taken[i] = (earlier > 0 ? taken[i] : 0) + share * tw_lose_water(&cells, capacity[i], i);
}

/* Leaves nothing taken, since a later step may pass over these cells in its first stage. */
TW_INLINE void commit(const tw_commit_row *row)
{
    const tw_source *soil = row->source;
    const int width = row->width;
    double *taken = soil->fields[TW_TAKEN] + row->first,
           *soaked = soil->fields[TW_SOAKED] + row->first;
    double *lost = row->lost;
    double *locally =
        soil->fields[TW_LOCALLY_TAKEN] ? soil->fields[TW_LOCALLY_TAKEN] + row->first : taken;
    if (soil->law == HORTON) {
        _Alignas(64) double buffer[TW_TILE_WIDTH];
        const double *final_rate =
                         tw_parameter_row(&soil->values[FINAL_RATE].now, row->first, width, buffer),
                     dt = row->dt;
        double *excess = soil->fields[TW_EXCESS] + row->first;
#pragma omp simd
        for (int i = 0; i < width; i++)
            excess[i] += tw_max(0, locally[i] - final_rate[i] * dt);
    }
    if (locally != taken) {
        double *locally_soaked = soil->fields[TW_LOCALLY_SOAKED] + row->first;
#pragma omp simd
        for (int i = 0; i < width; i++) {
            locally_soaked[i] += locally[i];
            locally[i] = 0;
        }
    }
#pragma omp simd
    for (int i = 0; i < width; i++) {
        soaked[i] += taken[i];
        lost[i] += taken[i];
        taken[i] = 0;
    }
}

TW_COMPILE_VERSIONS(infiltrate, tw_source_row *)
TW_COMPILE_VERSIONS(commit, const tw_commit_row *)

static thalweg_status review(const tw_source *soil, const tw_terrain *terrain,
                             const thalweg_observer *observer, thalweg_error *error)
{
    const tw_grid *grid = &terrain->grid;
    const tw_parameter *first = &soil->values[FIRST_RATE].now,
                       *final = &soil->values[FINAL_RATE].now;
    if (soil->law == CURVE_NUMBER && !soil->others[TW_SOURCE_rain].kind)
        tw_note(observer, "warning: a curve number takes only from rain, and none is set");
    for (int j = tw_first_row(grid); j < tw_end_row(grid) && soil->law == HORTON; j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            if (tw_terrain_has(terrain, cell) &&
                tw_parameter_at(first, cell) < tw_parameter_at(final, cell))
                return TW_REFUSE(error,
                                 "the first rate is below the final one at %s; write horton:%s",
                                 tw_grid_place(grid, i, j).text, tw_source_law_of(soil)->form);
        }
    }
    return THALWEG_OK;
}

/* NAMES are those by which a variable of a raster is recognised. */
#define PARAMETER(name, names, unit, least, most, ...)                          \
    {                                                                           \
        names, &(const tw_quantity){name, names, "", unit, false, least, most}, \
            TW_FIELD_PARAMETER, __VA_ARGS__                                     \
    }
#define REQUIRED .is_required = true
#define RATE(name, names) \
    PARAMETER(name, names, TW_RATE_UNIT, 0, 1e6, .size = TW_RATE_UNIT_IN_SI, REQUIRED)
#define USUAL_FIELDS                                                           \
    [TW_TAKEN] = {"infiltrating", .is_streamed = true},                        \
    [TW_SOAKED] = {"infiltrated", "m", TW_SAVED_IF_USED, .is_streamed = true}, \
    [TW_LOCALLY_TAKEN] = {"infiltrating_locally", .needs_subgrid = true},      \
    [TW_LOCALLY_SOAKED] = {"infiltrated_locally", "m", TW_SAVED_IF_USED, .needs_subgrid = true}

static const tw_source_law laws[] = {
    [CONSTANT] = {"constant",
                  "RATE[,INITIAL_LOSS]",
                  {RATE("infiltration rate", "infiltration rate"),
                   PARAMETER("initial loss", "initial_loss", "mm", 0, 1e6, .size = 1e-3)},
                  {USUAL_FIELDS}},
    [GREEN_AMPT] = {"green-ampt",
                    "CONDUCTIVITY,SUCTION,DEFICIT",
                    {RATE("conductivity", "conductivity ks ksat"),
                     PARAMETER("suction", "suction psi", "mm", 0, 1e6, .size = 1e-3, REQUIRED),
                     PARAMETER("moisture deficit", "deficit", NULL, 0, 1, REQUIRED)},
                    {USUAL_FIELDS}},
    [HORTON] = {"horton",
                "FIRST_RATE,FINAL_RATE,DECAY",
                {RATE("first rate", "first_rate f0"), RATE("final rate", "final_rate fc"),
                 PARAMETER("decay", "decay k", "h-1", 0, 1e6, .size = 1.0 / 3600, REQUIRED)},
                {USUAL_FIELDS, [TW_EXCESS] = {"infiltrated_in_excess", "m", TW_SAVED_IF_USED,
                                              .is_streamed = true}}},
    [CURVE_NUMBER] = {"curve-number",
                      "NUMBER[,RATIO]",
                      {PARAMETER("curve number", "curve_number cn", NULL, 1, 100, REQUIRED),
                       PARAMETER("abstraction ratio", "ratio", NULL, 0, 1, .fallback = 0.2)},
                      {USUAL_FIELDS}},
};

const tw_source_kind tw_infiltration = {
    {"infiltration", "LAW", NULL, "loss to the soil", 0},
    laws,
    TW_COUNT(laws),
    .is_implied = true,
    .review = review,
    .apply_row = TW_VERSIONS(infiltrate),
    .commit_row = TW_VERSIONS(commit),
};
