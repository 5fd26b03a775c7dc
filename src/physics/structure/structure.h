/* A structure passes water through the faces along a line, or moves it between cells. Each kind is
 * a constant in a file of its own, which holds its parameters and its hydraulics. Shared code does
 * the rest for all kinds: the faces, the budget, the ranks and the checkpoints. */
#ifndef TW_PHYSICS_STRUCTURE_STRUCTURE_H
#define TW_PHYSICS_STRUCTURE_STRUCTURE_H

#include "base/parameter_spec.h"
#include "base/series.h"
#include "flux/flux.h"
#include "physics/budget.h"
#include "physics/structure/patch.h"

/* Each is a setting. They act in this order, and of two on one face the later kind keeps it. */
#define TW_STRUCTURE_KINDS(KIND) \
    KIND(inflow)                 \
    KIND(pump)                   \
    KIND(culvert)                \
    KIND(weir)                   \
    KIND(gate)

typedef enum {
    TW_AT_POINT, /* or over a disc round it */
    TW_BETWEEN_POINTS,
    TW_ALONG_LINE
} tw_geometry;

typedef struct {
    double number;    /* of a series: its mean over the step in hand */
    tw_series series; /* empty for the other forms */
} tw_structure_value;

enum { TW_MOST_STATE_NUMBERS = 2 };

typedef struct {
    const struct tw_structure_kind *kind;
    tw_structure_value *values; /* one for each parameter */
    /* A positive flow runs from the first to the second. A point has only the second. For a line
     * they are the cells to the left and right of its lowest face. */
    tw_patch ends[2];
    double state[TW_MOST_STATE_NUMBERS]; /* starts at zero */
    int term;                            /* in the budget */
    /* Of a line: its faces, of which subgrid terrain has one for each terrace; the faces of the
     * grid that it crosses; and those of them where its crest is in the ground. */
    int face_count, crossed_count, buried_count;
    double length;     /* of a line as it is drawn, in metres */
    bool starts_round; /* see tw_structures_arrange() */
} tw_structure;

typedef struct {
    tw_face face;
    tw_point normal;   /* to the right of the line, which a staircase of faces follows */
    int owner;         /* the number of its structure */
    double ground;     /* the higher of the two beds, or the terrace's */
    double share;      /* of the whole face's width */
    double crest;      /* minus infinity where it is in the ground, and 0 if the kind has none */
    double width;      /* the length of line that it stands for, in metres */
    double open_share; /* of that width, for a kind that is an opening; see fit() */
    bool is_idle;      /* since another structure has the face */
    double passed;     /* along the axis, in the last stage, in m2/s */
} tw_structure_face;

/* The water on one side of a face. u is along the axis, and v along the face. */
typedef struct {
    double level, h, u, v;
} tw_face_water;

typedef struct {
    const tw_structure *structure;
    const tw_structure_face *face;
    tw_face_water left, right; /* below and above the face, along its axis */
    double gravity;
} tw_passage;

typedef struct tw_structure_kind {
    thalweg_setting_info setting; /* whose name is also that of its terms in the budget */
    tw_geometry geometry;
    /* A flag lists the first `listed` in this order, and a table without a header has all in it. */
    tw_parameter_spec parameters[TW_MOST_PARAMETERS];
    int listed;
    int state_size;
    const char *control; /* the series that thalweg_model_set() sets, or NULL */
    bool suits_gas;
    bool closes_gaps; /* between its lines, and to those of earlier kinds; see gaps.h */
    /* A feature is one opening in a wall. So it has one part and one set of values, and a warning
     * says if another structure blocks it. */
    bool is_opening;

    /* All of these functions may be NULL. */

    /* Once it is read and placed: works out defaults, and refuses values that do not agree. */
    thalweg_status (*prepare)(tw_structure *structure, double gravity, thalweg_error *error);

    /* Then, for a line: sets the open share of each of its FACES, which is otherwise 0. */
    void (*fit)(tw_structure *structure, tw_structure_face *faces);

    /* For the log. TERM is its name in the budget, and FEATURE its name in the input. */
    void (*describe)(const tw_structure *structure, const char *term, const char *feature,
                     const thalweg_observer *observer);

    /* For a line: may replace the FLUX that the scheme has found at one face. Many threads call it
     * at once. Without it the line only measures. */
    void (*face_flux)(const tw_passage *passage, tw_face_flux *flux);

    /* For points: the volume to move in so many SECONDS, if the water is there. */
    double (*exchange)(const tw_structure *structure, double seconds, double gravity);
    bool ignores_levels; /* exchange() does not look at its ends, so ranks need not share them */

    /* At the start, and once each step stands: may change the state, by the levels at its ends. */
    void (*end_step)(tw_structure *structure, double time);
} tw_structure_kind;

#define TW_DECLARE_STRUCTURE(name) extern const tw_structure_kind tw_##name;
TW_STRUCTURE_KINDS(TW_DECLARE_STRUCTURE)

/* A line that only measures. The setting `sections` places it. */
extern const tw_structure_kind tw_section;

#endif
