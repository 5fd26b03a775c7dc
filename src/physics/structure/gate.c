/* A vertical sluice gate. Water passes under its lip, which the opening lifts off the sill, and
 * over its top as over a weir. A gate that is open to its top is out of the water altogether. */
#include "physics/structure/thin_wall.h"

enum { SILL, TOP, OPENING, OPEN_ABOVE, CLOSE_BELOW, WIDTH };
enum { IS_OPEN }; /* its state */

/* A face that is open by this share does not narrow the flow. Faces follow a line that is askew
 * only to about a cell. */
#define FULL_WIDTH 0.9

/* In metres: the ground may lie this far over the sill without a warning. */
#define SILL_TOLERANCE 0.05

/* At one face. The height of the underflow is that of its jet, or infinite below the lip. */
typedef struct {
    tw_opening under, over;
} leaf;

/* Cc = 1 / (1 + 0.64 sqrt(1 - (a/h)^2)), for an opening a under a depth h. That is the 0.61 of a
 * sharp edge in deep water, and 1 as the water falls to the lip. */
static double contraction(double opening, double depth)
{
    return 1 / (1 + 0.64 * sqrt(1 - (opening / depth) * (opening / depth)));
}

/* The depth y just behind the gate, over a jet d deep, by Henry's balance of momentum with the tail
 * water: y^2 - 2 k y + 2 k H1 - H2^2 = 0, where k = 2 d (1 - d/H2). As the jump leaves the gate the
 * root ceases to be real, and its mirror image takes y down to d without a step. */
static double depth_behind(double jet, double upstream, double downstream)
{
    const double k = 2 * jet * (1 - jet / downstream);
    const double square = k * (k - 2 * upstream) + downstream * downstream;
    return tw_clamp(k + copysign(sqrt(fabs(square)), square), jet, downstream);
}

/* Under the lip, q = d sqrt(2g (H1 - y)). */
static double one_way(const void *opening, double head, double tail_level, double g)
{
    const leaf *gate = opening;
    const double sill = gate->under.sill, jet = gate->under.height;
    const bool may_drown = jet > 0 && tail_level - sill > jet && head > tail_level;
    const double behind =
        may_drown ? sill + depth_behind(jet, head - sill, tail_level - sill) : tail_level;
    return tw_weir_or_orifice(&gate->under, head, behind, g) +
           tw_weir_or_orifice(&gate->over, head, tail_level, g);
}

static bool follows_levels(const tw_structure *gate)
{
    return !isnan(gate->values[OPEN_ABOVE].number);
}

static void face_flux(const tw_passage *passage, tw_face_flux *flux)
{
    const tw_structure *gate = passage->structure;
    const tw_structure_value *values = gate->values;
    const double ground = passage->face->ground, top = passage->face->crest;
    const bool is_shut = follows_levels(gate) && gate->state[IS_OPEN] == 0;
    const double lip = values[SILL].number + (is_shut ? 0 : values[OPENING].number);
    const double sill = fmax(values[SILL].number, ground), opening = fmax(0, lip - sill);
    const double depth = fmax(passage->left.level, passage->right.level) - sill;
    const double share = passage->face->open_share, width = tw_wall_width(passage->face);
    const bool is_withdrawn = lip >= values[TOP].number - TW_DRY_DEPTH;
    const bool is_clear = is_withdrawn || (opening > 0 && depth <= opening);
    if (top <= ground || (is_clear && sill == ground && share >= FULL_WIDTH))
        return;
    const double jet = opening > 0 && !is_clear ? opening * contraction(opening, depth) : 0;
    const leaf openings = {{sill, share * width, is_clear ? INFINITY : jet, false, 1},
                           {top, (is_clear ? fmax(0, 1 - share) : 1) * width, INFINITY, false, 1}};
    const tw_pools pools = tw_wall_pools(passage, sill);
    const double flow = tw_opening_flow((tw_flow_law){one_way, &openings}, pools.left, pools.right,
                                        passage->gravity);
    *flux = tw_wall_flux(passage, tw_wall_limit(passage, flow));
}

static void end_step(tw_structure *gate, double time)
{
    (void)time;
    const double level = tw_patch_level(&gate->ends[0]);
    if (level > gate->values[OPEN_ABOVE].number)
        gate->state[IS_OPEN] = 1;
    else if (level < gate->values[CLOSE_BELOW].number)
        gate->state[IS_OPEN] = 0;
}

static thalweg_status prepare(tw_structure *gate, double gravity, thalweg_error *error)
{
    (void)gravity;
    tw_structure_value *values = gate->values;
    const double sill = values[SILL].number, top = values[TOP].number;
    const double above = values[OPEN_ABOVE].number, below = values[CLOSE_BELOW].number;
    if (top <= sill)
        return TW_REFUSE(error,
                         "its top (%g m) is not above its sill (%g m); give both as levels on the "
                         "terrain's datum",
                         top, sill);
    if (!isnan(above) != !isnan(below))
        return TW_REFUSE(error, "it has only one of open_above and close_below; give both");
    if (below > above)
        return TW_REFUSE(error, "close_below (%g m) is above open_above (%g m); swap them", below,
                         above);

    if (values[OPENING].series.count > 0)
        return THALWEG_OK;
    return follows_levels(gate)
               ? tw_series_add(&values[OPENING].series, 0, top - sill, error)
               : TW_REFUSE(error, "nothing opens it; give an opening, or else open_above and "
                                  "close_below");
}

/* The width of those faces that stand out of the ground, and whose sills are at most at LEVEL. */
static double width_up_to(const tw_structure *gate, const tw_structure_face *faces, double level)
{
    double width = 0;
    for (const tw_structure_face *face = faces; face < faces + gate->face_count; face++)
        if (face->crest > face->ground && fmax(face->ground, gate->values[SILL].number) <= level)
            width += face->width;
    return width;
}

/* A given width fills the faces from the lowest up, so a line may reach far into the banks. So
 * does the length of the line among terraces, since a face may be far wider than the channel. */
static void fit(tw_structure *gate, tw_structure_face *faces)
{
    const double standing = width_up_to(gate, faces, INFINITY);
    const bool takes_length =
        isnan(gate->values[WIDTH].number) && gate->face_count > gate->crossed_count;
    const double given = takes_length ? fmin(gate->length, standing) : gate->values[WIDTH].number;
    double span = 0, width = 0;
    for (int k = 0; k < gate->face_count; k++)
        span += faces[k].width;
    for (tw_structure_face *face = faces; face < faces + gate->face_count; face++) {
        const double sill = fmax(face->ground, gate->values[SILL].number);
        if (face->crest < face->ground)
            continue;
        if (isnan(given)) {
            face->open_share = fmin(1, gate->length / span);
        } else if (given >= standing) {
            face->open_share = given / standing;
        } else {
            const double lower = width_up_to(gate, faces, nextafter(sill, -INFINITY));
            face->open_share =
                tw_clamp((given - lower) / (width_up_to(gate, faces, sill) - lower), 0, 1);
        }
        width += face->open_share * face->width;
    }
    gate->values[WIDTH].number = width;
}

static void warn_of_controls(const tw_structure *gate, const char *term, const char *feature,
                             const thalweg_observer *observer)
{
    const tw_structure_value *values = gate->values;
    const tw_series *openings = &values[OPENING].series;
    const double height = values[TOP].number - values[SILL].number,
                 bed = tw_patch_bed(&gate->ends[0]);
    double most = 0;
    for (int row = 0; row < openings->count; row++)
        most = fmax(most, openings->rows[row].value);
    if (most > 2 * height)
        tw_note(observer,
                "warning: %s: %s is %g m high, but opens by up to %g m; an opening is a height "
                "over the sill, and not a level or a percentage",
                term, feature, height, most);
    if (values[CLOSE_BELOW].number <= bed)
        tw_note(observer,
                "warning: %s: %s can never close, since close_below is in the ground (%g m); it is "
                "a level on the terrain's datum, and not a depth",
                term, feature, bed);
}

static void describe(const tw_structure *gate, const char *term, const char *feature,
                     const thalweg_observer *observer)
{
    const tw_structure_value *values = gate->values;
    const double ground = fmax(tw_patch_bed(&gate->ends[0]), tw_patch_bed(&gate->ends[1]));
    tw_note(observer, "%s: %s, %.4g m wide on %d faces, from a sill of %g m to a top of %g m", term,
            feature, values[WIDTH].number, gate->crossed_count, values[SILL].number,
            values[TOP].number);
    if (follows_levels(gate))
        tw_note(observer, "%s: opens above %g m and closes below %g m, where the bed is at %g m",
                term, values[OPEN_ABOVE].number, values[CLOSE_BELOW].number,
                tw_patch_bed(&gate->ends[0]));
    warn_of_controls(gate, term, feature, observer);
    if (values[TOP].number <= ground)
        tw_note(observer,
                "warning: %s: the top of %s is in the ground (%g m), so it holds nothing back; its "
                "sill and top are levels on the terrain's datum, and not heights above the ground, "
                "unless they are written like ground+1.2",
                term, feature, ground);
    else if (ground - values[SILL].number > SILL_TOLERANCE)
        tw_note(
            observer,
            "warning: %s: the sill of %s lies %.3g m under the lowest ground, which blocks that "
            "much of its opening; correct the sill, or dig the channel with `raise`",
            term, feature, ground - values[SILL].number);
}

static const tw_quantity opening = {"opening", "opening", "", "m", false, 0, 1e3},
                         width = {"width", .unit = "m", .least = 1e-3, .most = 1e5};

const tw_structure_kind tw_gate = {
    {"gate", "LINE:SILL,TOP,OPENING", NULL,
     "a sluice gate; or SILL,TOP,open_above=LEVEL,close_below=LEVEL; repeatable", 0},
    TW_ALONG_LINE,
    {[SILL] = {"sill", &tw_quantities[TW_LEVEL], .is_required = true},
     [TOP] = {"top", &tw_quantities[TW_LEVEL], TW_CREST_PARAMETER, .is_required = true},
     [OPENING] = {"opening", &opening, .form = TW_SERIES_PARAMETER},
     [OPEN_ABOVE] = {"open_above", &tw_quantities[TW_LEVEL], .fallback = NAN},
     [CLOSE_BELOW] = {"close_below close_belo", &tw_quantities[TW_LEVEL], .fallback = NAN},
     [WIDTH] = {"width", &width, .fallback = NAN}},
    .listed = 6,
    .state_size = 1,
    .control = "opening",
    .closes_gaps = true,
    .is_opening = true,
    .prepare = prepare,
    .fit = fit,
    .describe = describe,
    .face_flux = face_flux,
    .end_step = end_step,
};
