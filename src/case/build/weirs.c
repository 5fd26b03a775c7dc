/* The syntax of weirs. */
#include "base/memory.h"
#include "base/path.h"
#include "case/build/forcing.h"
#include "physics/structure/weir_gaps.h"

#include <stdlib.h>
#include <string.h>

#define CREST_NAMES "crest crest_level crest_leve"

/* C in q = C H^(3/2), in m^(1/2)/s. */
static const tw_quantity coefficient_quantity = {
    .setting = "coefficient", .least = 0.01, .most = 5};

/* Each owns its points and its crests. */
typedef struct {
    tw_weir *all;
    int count;
} weir_lines;

typedef struct {
    double crest;       /* NaN if the file gives it */
    double coefficient; /* C */
    weir_lines *built;
    bool has_doubted_unit;
} weir_values;

static double ideal_coefficient(const tw_reading *reading)
{
    return pow(2.0 / 3, 1.5) * sqrt(reading->setup->model.method.gravity);
}

/* A vertical CRS gives the unit and the sign of a line's heights. */
static thalweg_status find_z_factor(const tw_features *file, double *factor, thalweg_error *error)
{
    const tw_table *table = &file->table;
    *factor = file->height_unit;
    if (*factor == 0 || tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_UNIT))
        TW_TRY(tw_height_factor(file, factor, error));
    *factor *= file->counts_down ? -1 : 1;
    return THALWEG_OK;
}

/* Crests that state no unit are in metres, though the CRS of their file or of the terrain has feet.
 */
static thalweg_status doubt_unit(const tw_reading *reading, const tw_features *file, int column,
                                 thalweg_error *error)
{
    const tw_table *table = &file->table;
    const double vertical = file->height_unit > 0
                                ? file->height_unit
                                : tw_crs_vertical_unit(&reading->setup->usual_crs);
    tw_list unit = {""};
    if (column >= 0)
        TW_TRY(tw_column_unit(table, column, "m", &unit, error));
    if (vertical > 0 && vertical != 1 && !*unit.text && (column >= 0 || file->height_unit == 0) &&
        !tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_UNIT))
        tw_note(reading->setup->observer,
                "warning: %s: its crests have no unit, and are taken to be in m, but the heights "
                "of %s CRS are in "
                "units of %.4g m; --assume %s:unit=ft, or unit=m",
                table->path, file->height_unit > 0 ? "its" : "the terrain's", vertical,
                table->path);
    return THALWEG_OK;
}

/* From the setting, else from an attribute, else from the line's own heights. */
static thalweg_status find_crests(const tw_reading *reading, const tw_features *file,
                                  const tw_feature *line, weir_values *values, double *crests,
                                  thalweg_error *error)
{
    const double given = values->crest;
    const int column =
        isnan(given)
            ? tw_attribute_column(file, line->z ? CREST_NAMES : CREST_NAMES " z level elevation", 0)
            : -1;
    if (isnan(given) && file && !values->has_doubted_unit)
        TW_TRY(doubt_unit(reading, file, column, error));
    values->has_doubted_unit = true;
    for (int k = 0; k < line->shape.count; k++) {
        crests[k] = given;
        TW_TRY(tw_read_attribute(file, line->row + (line->has_row_per_point ? k : 0), column,
                                 &tw_quantities[TW_LEVEL], &crests[k], error));
        double metres = 1;
        if (isnan(crests[k]) && line->z) {
            TW_TRY(find_z_factor(file, &metres, error));
            crests[k] = line->z[k] * metres;
        }
        if (!(fabs(crests[k]) <= tw_quantities[TW_LEVEL].most))
            return TW_REFUSE(
                error, "there is no column crest, or it has a gap; add it, or write FILE:CREST");
    }
    return THALWEG_OK;
}

static thalweg_status build(tw_reading *reading, tw_weir *weir, const char *name,
                            double coefficient, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_physics *physics = &model->physics;
    const int first = physics->weirs.count;
    weir->coefficient = coefficient / ideal_coefficient(reading);
    weir->term = physics->budget.count;
    TW_TRY(tw_weirs_add(&physics->weirs, weir, &model->terrain, &physics->special_faces, error));
    if (physics->weirs.count == first) {
        weir->term = -1;
        return TW_OFF_GRID(
            reading, error,
            "the weir passes between no two valid cells; give two or more points on the grid (%s)",
            tw_grid_text(&model->grid).text);
    }
    TW_TRY(tw_budget_add(&physics->budget, "weir", TW_TRANSFER, &weir->term, error));
    int buried = 0;
    for (int k = first; k < physics->weirs.count; k++)
        buried += isinf(physics->weirs.faces[k].crest) != 0;
    tw_note(reading->setup->observer,
            "%s: %s, from a crest of %g m, with C = %.4g, on %d faces; on %d its crest is in the "
            "ground",
            physics->budget.terms[weir->term].name, name, weir->crests[0], coefficient,
            physics->weirs.count - first, buried);
    if (2 * buried > physics->weirs.count - first)
        tw_note(reading->setup->observer,
                "warning: %s: the crest of %s is in the ground on %d of its %d faces, where it "
                "holds nothing back; "
                "a crest is a level on the terrain's datum, and not a height above the ground",
                physics->budget.terms[weir->term].name, name, buried, physics->weirs.count - first);
    return THALWEG_OK;
}

static thalweg_status keep_line(weir_lines *lines, const tw_shape *line, double **crests,
                                thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(lines->all, lines->count, error));
    tw_weir *kept = &lines->all[lines->count++];
    *kept = (tw_weir){.line.count = line->count};
    TW_TRY(TW_ALLOCATE(*crests, (size_t)line->count, error));
    kept->crests = *crests;
    TW_TRY(TW_ALLOCATE(kept->line.points, (size_t)line->count, error));
    memcpy(kept->line.points, line->points, (size_t)line->count * sizeof *line->points);
    return THALWEG_OK;
}

static thalweg_status add_weir(tw_reading *reading, const tw_features *file, const tw_feature *line,
                               void *context, thalweg_error *error)
{
    weir_values *given = context;
    double coefficient =
               isnan(given->coefficient) ? ideal_coefficient(reading) : given->coefficient,
           *crests = NULL;
    TW_TRY(tw_need_line(reading, line, error));
    if (isnan(given->coefficient) && tw_attribute_column(file, TW_COEFFICIENT_NAMES, 1) < 0 &&
        tw_attribute_column(file, "cd c", 1) >= 0)
        return TW_REFUSE(error, "a weir's Cd or C has several definitions; give C of q = C H^1.5, "
                                "in SI units, as the attribute coefficient");
    if (isnan(given->coefficient))
        TW_TRY(tw_read_attribute(file, line->row,
                                 tw_attribute_column(file, TW_COEFFICIENT_NAMES, 1),
                                 &coefficient_quantity, &coefficient, error));
    TW_TRY(keep_line(given->built, &line->shape, &crests, error));
    TW_TRY(find_crests(reading, file, line, given, crests, error));
    return build(reading, &given->built->all[given->built->count - 1], line->name, coefficient,
                 error);
}

/* What follows the last colon is the crest if it starts as a number, and else a layer. */
static thalweg_status add_weirs(tw_reading *reading, thalweg_error *error)
{
    weir_values given = {NAN, NAN, reading->context, false};
    char *line = reading->rest,
         *values = strrchr(line + tw_path_length(reading->anchor, line), ':');
    if (values && tw_number_scan(values + 1, &given.crest)) {
        *values++ = '\0';
        TW_TRY(tw_read_amount(reading, tw_cut(&values, ','), &tw_quantities[TW_LEVEL], &given.crest,
                              error));
        if (values)
            TW_TRY(tw_read_amount(reading, tw_trim(values), &coefficient_quantity,
                                  &given.coefficient, error));
    } else if (tw_starts_with_numbers(reading, line)) {
        return TW_REFUSE(error, "the crest is missing; write %s",
                         tw_settings[TW_SET_WEIR].info->value);
    }
    return tw_read_lines(reading, tw_trim(line), isnan(given.crest), add_weir, &given, error);
}

static thalweg_status load(tw_setup *setup, weir_lines *lines, thalweg_error *error)
{
    tw_model *model = &setup->model;
    tw_closed_gaps closed;
    TW_TRY(tw_read_each_into(setup, TW_SET_WEIR, add_weirs, lines, error));
    /* A piece too short to pass a face still joins others, and the weir before it books its gaps.
     */
    for (int k = 0; k < lines->count; k++)
        if (lines->all[k].term < 0)
            lines->all[k].term =
                k > 0 ? lines->all[k - 1].term : model->physics.weirs.faces[0].term;
    TW_TRY(tw_weirs_close_gaps(&model->physics.weirs, lines->all, lines->count, &model->terrain,
                               &model->physics.special_faces, &closed, error));
    if (closed.count > 0)
        tw_note(setup->observer,
                "warning: weir: %d gap%s of less than half a cell between lines would leave a "
                "whole face open, and %s closed; "
                "the first is %.3g m wide, at %.10g, %.10g; for a real opening, add a culvert",
                closed.count, closed.count == 1 ? "" : "s", closed.count == 1 ? "is" : "are",
                closed.first_width * tw_georef_metres(&setup->georef), closed.first.at[TW_X],
                closed.first.at[TW_Y]);
    return THALWEG_OK;
}

thalweg_status tw_weirs_load(tw_setup *setup, thalweg_error *error)
{
    weir_lines lines = {0};
    const thalweg_status status = load(setup, &lines, error);
    for (int k = 0; k < lines.count; k++) {
        free(lines.all[k].line.points);
        free((void *)lines.all[k].crests);
    }
    free(lines.all);
    return status;
}
