/* Reads and places the structures of every kind, from flags and from vector files. */
#include "base/memory.h"
#include "base/path.h"
#include "case/build/crests.h"
#include "case/build/forcing.h"
#include "case/fields/spots.h"
#include "physics/structure/gaps.h"

#include <stdlib.h>
#include <string.h>

/* The reading of one kind, with the lines of all so far that close their gaps. */
typedef struct {
    const tw_structure_kind *kind;
    tw_structure_site site;
    tw_listed_values listed;  /* of the value in hand */
    tw_structure_line *lines; /* each owns its points and its crests */
    int line_count;
    tw_ground_sampler sampler;
} job;

static thalweg_status add_term(const tw_reading *reading, tw_structure *structure,
                               thalweg_error *error)
{
    const tw_structure_kind *kind = structure->kind;
    return tw_budget_add(&reading->setup->model.physics.budget, kind->setting.name,
                         kind->geometry == TW_AT_POINT ? TW_TWO_WAY : TW_TRANSFER, &structure->term,
                         error);
}

static const char *term_name(const tw_reading *reading, const tw_structure *structure)
{
    return reading->setup->model.physics.budget.terms[structure->term].name;
}

static thalweg_status prepare(const tw_reading *reading, tw_structure *structure,
                              thalweg_error *error)
{
    const double gravity = reading->setup->model.method.gravity;
    return structure->kind->prepare ? structure->kind->prepare(structure, gravity, error)
                                    : THALWEG_OK;
}

static void describe(const tw_reading *reading, const tw_structure *structure, const char *feature)
{
    if (structure->kind->describe)
        structure->kind->describe(structure, term_name(reading, structure), feature,
                                  reading->setup->observer);
}

static thalweg_status make_end(tw_reading *reading, tw_point point, double radius, tw_patch *end,
                               thalweg_error *error)
{
    ptrdiff_t cell = 0;
    tw_point pool = point;
    if (reading->setup->pixels)
        TW_TRY(tw_move_to_pool(reading, &pool, error));
    TW_TRY(tw_patch_make(end, &reading->setup->model.terrain, point, radius, pool, error));
    return end->count > 0 ? THALWEG_OK : tw_find_valid_cell(reading, point, &cell, error);
}

/* A point or a pair of them. The radius is in the unit of the map. */
typedef struct {
    tw_point from, to;
    double radius;
} points;

static thalweg_status place_ends(tw_reading *reading, points at, tw_structure *structure,
                                 thalweg_error *error)
{
    tw_patch *ends = structure->ends;
    if (structure->kind->geometry == TW_BETWEEN_POINTS)
        TW_TRY(make_end(reading, at.from, 0, &ends[0], error));
    TW_TRY(make_end(reading, at.to, at.radius, &ends[1], error));
    if (ends[0].count > 0 && ends[0].cells->index == ends[1].cells->index)
        return TW_OFF_GRID(reading, error, "both ends lie in one cell; move them apart");
    return THALWEG_OK;
}

static thalweg_status add_at_points(tw_reading *reading, const tw_features *file,
                                    const tw_feature *feature, points at, thalweg_error *error)
{
    job *work = reading->context;
    tw_structure *structure = NULL;
    TW_TRY(tw_structures_add(work->site.structures, work->kind, &structure, error));
    const thalweg_status placed = place_ends(reading, at, structure, error);
    if (placed != THALWEG_OK) {
        tw_structures_drop(work->site.structures);
        return placed;
    }
    TW_TRY(add_term(reading, structure, error));
    const tw_patch *ends = structure->ends;
    if (work->kind->geometry == TW_AT_POINT)
        tw_note(reading->setup->observer, "%s: %s, over %.6g m2", term_name(reading, structure),
                feature->name, ends[1].area);
    else
        tw_note(reading->setup->observer, "%s: %s, from a bed of %g m to one of %g m",
                term_name(reading, structure), feature->name, tw_patch_bed(&ends[0]),
                tw_patch_bed(&ends[1]));
    work->listed.ground = tw_patch_bed(&ends[work->kind->geometry == TW_AT_POINT]);
    TW_TRY(tw_structure_values_read(reading, &work->listed, file, feature->row, structure, error));
    TW_TRY(prepare(reading, structure, error));
    describe(reading, structure, feature->name);
    return THALWEG_OK;
}

static thalweg_status take_point(tw_reading *reading, const tw_features *file,
                                 const tw_feature *point, void *context, thalweg_error *error)
{
    static const tw_quantity radius = {"radius", .unit = "m", .least = 0, .most = 1e7};
    const job *work = context;
    const int column =
        tw_attribute_column(file, "radius", tw_parameter_count(work->kind->parameters));
    TW_TRY(tw_need_point(point, error));
    points at = {.to = point->shape.points[0]};
    TW_TRY(tw_read_attribute(file, point->row, column, &radius, &at.radius, error));
    at.radius /= tw_georef_metres(&reading->setup->georef);
    return add_at_points(reading, file, point, at, error);
}

static thalweg_status take_pair(tw_reading *reading, const tw_features *file,
                                const tw_feature *line, void *context, thalweg_error *error)
{
    (void)context;
    const tw_shape *shape = &line->shape;
    if (shape->count < 2 || line->is_further_part)
        return TW_REFUSE(error, "%s is not a single line; draw one from the inlet to the outlet",
                         line->name);
    return add_at_points(reading, file, line,
                         (points){shape->points[0], shape->points[shape->count - 1], 0}, error);
}

/* X,Y[,RADIUS]:VALUES or X1,Y1,X2,Y2:VALUES. A channel needs no y. */
static thalweg_status add_listed_points(tw_reading *reading, thalweg_error *error)
{
    job *work = reading->context;
    const char *form = work->kind->setting.value;
    const bool is_pair = work->kind->geometry == TW_BETWEEN_POINTS;
    const int dimensions = reading->setup->model.grid.dimensions;
    char *place = tw_cut(&reading->rest, ':');
    double numbers[4] = {0};
    int count = 0;
    if (!reading->rest)
        return TW_REFUSE(error, "the colon is missing; write %s", form);
    TW_TRY(tw_read_numbers(place, form, is_pair ? 2 * dimensions : dimensions, is_pair ? 4 : 3,
                           numbers, &count, error));
    if (is_pair && count == 3)
        return TW_REFUSE(error, "one number is missing; write %s", form);
    if (!is_pair && numbers[2] < 0)
        return TW_REFUSE(error, "the radius is negative; write %s", form);
    const tw_point first = {{numbers[0], numbers[1]}};
    const points at = is_pair ? (points){first, {{numbers[count / 2], numbers[3]}}, 0}
                              : (points){.to = first, .radius = numbers[2]};
    TW_TRY(tw_listed_values_cut(reading, &work->listed, error));
    return add_at_points(reading, NULL, &(tw_feature){.name = reading->given->text}, at, error);
}

static thalweg_status keep_line(tw_reading *reading, const tw_features *file,
                                const tw_feature *feature, tw_structure *structure,
                                thalweg_error *error)
{
    job *work = reading->context;
    const size_t count = (size_t)feature->shape.count;
    TW_TRY(TW_MAKE_ROOM(work->lines, work->line_count, error));
    tw_structure_line *line = &work->lines[work->line_count++];
    *line = (tw_structure_line){.shape.count = feature->shape.count,
                                .owner = work->site.structures->count - 1};
    TW_TRY(TW_ALLOCATE(line->shape.points, count, error));
    memcpy(line->shape.points, feature->shape.points, count * sizeof *line->shape.points);
    for (int k = 0; k < tw_parameter_count(work->kind->parameters) && !line->crests; k++) {
        if (work->kind->parameters[k].form != TW_CREST_PARAMETER)
            continue;
        TW_TRY(TW_ALLOCATE(line->crests, count, error));
        TW_TRY(
            tw_crests_read(reading, &work->listed, file, feature, k, &work->sampler, line, error));
        structure->values[k].number = line->crests[0];
    }
    return THALWEG_OK;
}

/* For the last structure. A crest that follows the ground is known by its lowest level. */
static void note_lowest_crest(const tw_structures *structures, tw_structure *structure)
{
    double lowest = INFINITY;
    for (int k = structures->face_count - structure->face_count; k < structures->face_count; k++)
        lowest = fmin(lowest, fmax(structures->faces[k].crest, structures->faces[k].ground));
    for (int k = 0; k < tw_parameter_count(structure->kind->parameters); k++)
        if (structure->kind->parameters[k].form == TW_CREST_PARAMETER)
            structure->values[k].number = lowest;
}

static void drop_lines(job *work, int first)
{
    for (; work->line_count > first; work->line_count--) {
        free(work->lines[work->line_count - 1].shape.points);
        free(work->lines[work->line_count - 1].crests);
    }
}

static thalweg_status take_line(tw_reading *reading, const tw_features *file,
                                const tw_feature *feature, void *context, thalweg_error *error)
{
    job *work = context;
    tw_structure *structure = NULL;
    const tw_structure_kind *kind = work->kind;
    TW_TRY(tw_need_line(reading, feature, error));
    if (kind->is_opening)
        TW_TRY(tw_structure_need_one_opening(&work->listed, file, feature, error));
    TW_TRY(tw_structures_add(work->site.structures, work->kind, &structure, error));
    work->listed.ground =
        kind->is_opening ? tw_lowest_ground_along(work->site.terrain, &feature->shape) : NAN;
    TW_TRY(keep_line(reading, file, feature, structure, error));
    TW_TRY(tw_structure_trace(&work->site, &work->lines[work->line_count - 1], error));
    const bool has_faces = structure->face_count > 0;
    if (has_faces && work->lines[work->line_count - 1].ground.find)
        note_lowest_crest(work->site.structures, structure);
    const bool may_join_others = kind->closes_gaps && !kind->is_opening;
    if (has_faces || may_join_others) {
        if (has_faces)
            TW_TRY(tw_structure_find_ends(&work->site, error));
        TW_TRY(
            tw_structure_values_read(reading, &work->listed, file, feature->row, structure, error));
        TW_TRY(prepare(reading, structure, error));
    } else {
        tw_structures_drop(work->site.structures);
        drop_lines(work, work->line_count - 1);
    }
    if (!has_faces)
        return TW_OFF_GRID(
            reading, error,
            "the %s passes between no two valid cells; give two or more points on the grid (%s)%s",
            kind->setting.name, tw_grid_text(&reading->setup->model.grid).text,
            kind->is_opening
                ? ", and if it is shorter than a cell, draw it longer and give its width"
                : "");
    if (kind->fit)
        kind->fit(structure, work->site.structures->faces + work->site.structures->face_count -
                                 structure->face_count);
    TW_TRY(add_term(reading, structure, error));
    describe(reading, structure, feature->name);
    return THALWEG_OK;
}

/* The colon before the values of a line, or NULL. What follows another colon is a layer or, within
 * the values, the column of a series. */
static char *find_values(const tw_reading *reading, const tw_structure_kind *kind)
{
    char *rest = reading->rest + tw_path_length(reading->anchor, reading->rest),
         *colon = strchr(rest, ':');
    bool has_series = false;
    for (int k = 0; k < tw_parameter_count(kind->parameters); k++)
        has_series |= kind->parameters[k].form == TW_SERIES_PARAMETER;
    while (colon && colon[1 + strcspn(colon + 1, has_series ? ":,=" : ":")] == ':')
        colon = strchr(colon + 1, ':');
    return colon && tw_starts_with_value(kind, colon + 1) ? colon : NULL;
}

static thalweg_status add_lines(tw_reading *reading, thalweg_error *error)
{
    job *work = reading->context;
    const tw_parameter_spec *specs = work->kind->parameters;
    char *line = reading->rest, *colon = find_values(reading, work->kind);
    if (colon) {
        *colon = '\0';
        reading->rest = colon + 1;
        TW_TRY(tw_listed_values_cut(reading, &work->listed, error));
    } else if (tw_starts_with_numbers(reading, line)) {
        return TW_REFUSE(error, "the %s is missing; write %s", tw_parameter_name(specs).text,
                         work->kind->setting.value);
    }
    int attributes = 0;
    for (int k = 0; k < tw_parameter_count(specs); k++)
        attributes += specs[k].is_required && !work->listed.texts[k];
    return tw_read_lines(reading, tw_trim(line), attributes, take_line, work, error);
}

static thalweg_status add_structures(tw_reading *reading, thalweg_error *error)
{
    job *work = reading->context;
    const bool is_point = work->kind->geometry == TW_AT_POINT;
    work->listed =
        (tw_listed_values){work->kind, .first_shared = work->site.structures->shared_count};
    if (work->kind->geometry == TW_ALONG_LINE)
        return add_lines(reading, error);
    if (tw_starts_with_numbers(reading, reading->rest))
        return add_listed_points(reading, error);
    return tw_read_features(reading, reading->rest, is_point ? TW_POINT_ROWS : TW_SEGMENT_ROWS, 1,
                            is_point ? take_point : take_pair, work, error);
}

static thalweg_status close_gaps(const tw_setup *setup, const job *work, int first_new,
                                 thalweg_error *error)
{ /* A piece without faces has no term, so the one before it books its gaps, or else the first. */
    tw_structure *all = work->site.structures->all;
    int term = -1;
    for (int k = 0; k < work->line_count && term < 0; k++)
        term = all[work->lines[k].owner].term;
    for (int k = 0; k < work->line_count; k++) {
        tw_structure *piece = &all[work->lines[k].owner];
        term = piece->term = piece->term < 0 ? term : piece->term;
    }
    tw_closed_gaps closed;
    TW_TRY(tw_close_gaps(&work->site, work->lines, first_new, work->line_count, &closed, error));
    if (closed.count > 0)
        tw_note(setup->observer,
                "warning: %s: %d gap%s of less than half a cell between lines would leave a whole "
                "face open, and %s closed; the first is %.3g m wide, at %.10g, %.10g; for a real "
                "opening, add a culvert",
                work->kind->setting.name, closed.count, closed.count == 1 ? "" : "s",
                closed.count == 1 ? "is" : "are",
                closed.first_width * tw_georef_metres(&setup->georef), closed.first.at[TW_X],
                closed.first.at[TW_Y]);
    return THALWEG_OK;
}

static thalweg_status load_kinds(tw_setup *setup, job *work, thalweg_error *error)
{
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        const int first_new = work->line_count;
        work->kind = tw_settings[setting].structure;
        if (!work->kind)
            continue;
        TW_TRY(tw_read_each_into(setup, setting, add_structures, work, error));
        if (!work->kind->closes_gaps)
            drop_lines(work, first_new);
        if (work->line_count > first_new)
            TW_TRY(close_gaps(setup, work, first_new, error));
    }
    return THALWEG_OK;
}

thalweg_status tw_structures_load(tw_setup *setup, thalweg_error *error)
{
    tw_physics *physics = &setup->model.physics;
    job work = {.site = {&physics->structures, &setup->model.terrain, &physics->special_faces},
                .sampler.setup = setup};
    const thalweg_status status = load_kinds(setup, &work, error);
    drop_lines(&work, 0);
    free(work.lines);
    free(work.sampler.beds);
    tw_table_free(&setup->wide_table);
    return status;
}

void tw_structures_review(const tw_setup *setup)
{
    const tw_physics *physics = &setup->model.physics;
    const tw_structures *structures = &physics->structures;
    for (int k = 0, warned = -1; k < structures->face_count; k++) {
        const tw_structure_face *face = &structures->faces[k];
        if (face->open_share == 0 || face->owner == warned)
            continue;
        const int other = tw_structure_in_the_way(structures, &physics->special_faces, face);
        if (other < 0)
            continue;
        warned = face->owner;
        tw_note(setup->observer,
                "warning: %s is blocked by %s at %s; snap it to the line of its wall, and keep "
                "other structures off its faces",
                physics->budget.terms[structures->all[warned].term].name,
                physics->budget.terms[structures->all[other].term].name,
                tw_grid_place(&setup->model.grid, face->face.i, face->face.j).text);
    }
}
