/* Eddy viscosity: dq/dt = div(nu h grad U). It is given, or is Smagorinsky's (1963):
 *
 *     nu = C^2 dx dy sqrt(2 u_x^2 + 2 v_y^2 + (u_y + v_x)^2)
 *
 * A face passes stress only through the water that joins its two cells. So walls, dry banks and
 * structures pass none, and a film is no stiffer than deep water. */
#include "physics/source/source.h"
#include "scheme/row_function.h"

enum { GIVEN, SMAGORINSKY };

/* Any step leaves the viscosity this share of what would be stable without waves. */
#define LEAST_SPARE_SHARE 0.2

/* A row's cells, and one more at each end. */
enum { SPAN = TW_TILE_WIDTH + 2 };

typedef struct {
    _Alignas(64) double u[2][SPAN];
} velocity_row;

/* Element i is the west or the south face of that cell. */
typedef struct {
    _Alignas(64) double depth[SPAN];
    double gradient[2][SPAN]; /* of each velocity across the face; 0 if it has no depth */
} face_row;

typedef struct {
    _Alignas(64) double along[2][SPAN];
} stress_row;

/* COUNT cells from FIRST on. */
typedef struct {
    const tw_stage *stage;
    ptrdiff_t first;
    int count;
} stretch;

static double inverse_squares(const tw_grid *grid)
{
    const double dx = grid->axis[TW_X].spacing, dy = grid->axis[TW_Y].spacing;
    return 1 / (dx * dx) + (grid->dimensions == 2 ? 1 / (dy * dy) : 0);
}

/* Smagorinsky's is small beside the waves' rate, so the step need not allow for it. */
static double diffusion_rate(const tw_source *viscosity, const tw_grid *grid)
{
    return viscosity->law == GIVEN ? 2 * viscosity->values->greatest * inverse_squares(grid) : 0;
}

/* The most that is stable in what the waves leave of a step. */
static double most_viscosity(const tw_stage *stage)
{
    const tw_grid *grid = stage->grid;
    double courant = 0;
    for (int axis = 0; axis < grid->dimensions; axis++)
        courant += stage->usual_dt * stage->fastest / grid->axis[axis].spacing;
    return fmax(1 - courant, LEAST_SPARE_SHARE) / (2 * stage->usual_dt * inverse_squares(grid));
}

TW_INLINE void find_velocities(velocity_row *restrict out, stretch cells)
{
    const tw_state from = tw_state_from(&cells.stage->from, cells.first);
#pragma omp simd
    for (int i = 0; i < cells.count; i++) {
        const double per_h = 1 / tw_max(from.h[i], TW_DRY_DEPTH);
        out->u[TW_X][i] = from.q[TW_X][i] * per_h;
        out->u[TW_Y][i] = from.q[TW_Y][i] * per_h;
    }
}

static void close_structures(face_row *faces, stretch cells, int axis)
{
    const tw_special_faces *special = cells.stage->special_faces;
    const tw_grid *grid = cells.stage->grid;
    const tw_face first = {axis, tw_cell_column(grid, cells.first + 1) - 1,
                           tw_cell_row(grid, cells.first + 1)};
    const tw_special_range range = tw_special_faces_in_row(special, first, cells.count);
    for (const tw_special_face *each = special->all + range.first; each < special->all + range.end;
         each++) {
        const int i = each->face.i - first.i;
        if (each->kind == TW_STRUCTURE_FACE)
            faces->depth[i] = faces->gradient[TW_X][i] = faces->gradient[TW_Y][i] = 0;
    }
}

/* The faces between the CELLS, which have the velocities OWN, and those BEFORE them along the axis.
 * The first cell has none along x. */
TW_INLINE void measure_faces(face_row *restrict out, stretch cells, int axis,
                             const velocity_row *before, const velocity_row *own)
{
    const tw_stage *stage = cells.stage;
    const int shift = axis == TW_X;
    const ptrdiff_t back = shift ? 1 : tw_grid_stride(stage->grid);
    const double *h = stage->from.h + cells.first, *z = stage->bed + cells.first;
    const double per_spacing = 1 / stage->grid->axis[axis].spacing;
#pragma omp simd
    for (int i = shift; i < cells.count; i++) {
        const double step = z[i] - z[i - back];
        const double depth = tw_min(h[i - back] - tw_max(step, 0), h[i] + tw_min(step, 0));
        const double weight = depth > TW_DRY_DEPTH ? per_spacing : 0;
        out->depth[i] = tw_max(depth, 0);
        out->gradient[TW_X][i] = weight * (own->u[TW_X][i] - before->u[TW_X][i - shift]);
        out->gradient[TW_Y][i] = weight * (own->u[TW_Y][i] - before->u[TW_Y][i - shift]);
    }
    if (stage->special_faces->count > 0)
        close_structures(out, cells, axis);
}

/* The faces of one axis, and the two rows of the other axis's faces that end on them. */
typedef struct {
    const face_row *faces, *crossing[2];
    int axis;
    stretch cells;
} face_line;

TW_INLINE void find_eddies(double *restrict viscosity, face_line line, double constant)
{
    const tw_axis *axes = line.cells.stage->grid->axis;
    const int axis = line.axis, next = axis == TW_X ? -1 : 1;
    const double length =
        line.cells.stage->grid->dimensions == 2 ? axes[TW_Y].spacing : axes[TW_X].spacing;
    const double scale = constant * constant * axes[TW_X].spacing * length;
    const double *normal = line.faces->gradient[axis], *along = line.faces->gradient[1 - axis];
    const double *a = line.crossing[0]->gradient[1 - axis],
                 *b = line.crossing[1]->gradient[1 - axis];
    const double *c = line.crossing[0]->gradient[axis], *d = line.crossing[1]->gradient[axis];
    const int end = line.cells.count - axis;
#pragma omp simd
    for (int i = 1; i < end; i++) {
        const double stretching = ((a[i] + b[i]) + (a[i + next] + b[i + next])) / 4;
        const double shear = along[i] + ((c[i] + d[i]) + (c[i + next] + d[i + next])) / 4;
        viscosity[i] =
            scale * sqrt(2 * (normal[i] * normal[i] + stretching * stretching) + shear * shear);
    }
}

TW_INLINE void find_given(double *restrict viscosity, face_line line, const tw_parameter *given)
{
    const ptrdiff_t back = line.axis == TW_X ? 1 : tw_grid_stride(line.cells.stage->grid);
    double buffers[2][SPAN];
    const ptrdiff_t first = line.cells.first + 1;
    const int count = line.cells.count - 1;
    const double *own = tw_parameter_row(given, first, count, buffers[0]);
    const double *before = tw_parameter_row(given, first - back, count, buffers[1]);
#pragma omp simd
    for (int i = 0; i < count; i++)
        viscosity[i + 1] = (own[i] + before[i]) / 2;
}

/* Over the spacing of the axis. */
TW_INLINE void find_stresses(stress_row *restrict out, face_line line, const tw_source *source,
                             double most)
{
    _Alignas(64) double viscosity[SPAN];
    if (source->law == SMAGORINSKY)
        find_eddies(viscosity, line, source->values->now.everywhere);
    else
        find_given(viscosity, line, &source->values->now);
    const double per_spacing = 1 / line.cells.stage->grid->axis[line.axis].spacing;
    const int end = line.cells.count - line.axis;
#pragma omp simd
    for (int i = 1; i < end; i++) {
        const double weight = per_spacing * tw_min(viscosity[i], most) * line.faces->depth[i];
        out->along[TW_X][i] = weight * line.faces->gradient[TW_X][i];
        out->along[TW_Y][i] = weight * line.faces->gradient[TW_Y][i];
    }
}

TW_INLINE void add_stresses(const tw_source_row *row, const stress_row *x, const stress_row y[2])
{
    const double *old_h = row->stage->from.h + row->first, dt = row->stage->dt;
    const tw_state cells = tw_state_from(&row->stage->to, row->first);
    const int width = row->width;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double time = dt * tw_share_of_force(old_h[i], cells.h[i]);
        cells.q[TW_X][i] += time * ((x->along[TW_X][i + 2] - x->along[TW_X][i + 1]) +
                                    (y[1].along[TW_X][i + 1] - y[0].along[TW_X][i + 1]));
        cells.q[TW_Y][i] += time * ((x->along[TW_Y][i + 2] - x->along[TW_Y][i + 1]) +
                                    (y[1].along[TW_Y][i + 1] - y[0].along[TW_Y][i + 1]));
    }
}

TW_INLINE void diffuse(tw_source_row *row)
{
    enum { SOUTH, OWN, NORTH, ROWS };
    const tw_stage *stage = row->stage;
    const double most = most_viscosity(stage);
    stretch rows[ROWS];
    velocity_row velocities[ROWS];
    face_row x[ROWS], y[2];
    stress_row on_x, on_y[2];
    for (int k = 0; k < ROWS; k++) {
        rows[k] = (stretch){stage, row->first - 1 + (k - OWN) * tw_grid_stride(stage->grid),
                            row->width + 2};
        find_velocities(&velocities[k], rows[k]);
        if (k == OWN || row->source->law == SMAGORINSKY)
            measure_faces(&x[k], rows[k], TW_X, &velocities[k], &velocities[k]);
    }
    for (int k = 0; k < 2; k++) {
        measure_faces(&y[k], rows[k + 1], TW_Y, &velocities[k], &velocities[k + 1]);
        find_stresses(&on_y[k], (face_line){&y[k], {&x[k], &x[k + 1]}, TW_Y, rows[k + 1]},
                      row->source, most);
    }
    find_stresses(&on_x, (face_line){&x[OWN], {&y[0], &y[1]}, TW_X, rows[OWN]}, row->source, most);
    add_stresses(row, &on_x, on_y);
}

TW_COMPILE_VERSIONS(diffuse, tw_source_row *)

static thalweg_status review(const tw_source *viscosity, const tw_terrain *terrain,
                             const thalweg_observer *observer, thalweg_error *error)
{
    (void)viscosity;
    (void)observer;
    if (tw_terrain_is_subgrid(terrain))
        return TW_REFUSE(error, "subgrid cells are too coarse to hold eddies; leave out the "
                                "viscosity, or else subgrid");
    if (terrain->grid.axis[TW_X].widths)
        return TW_REFUSE(error, "it needs cells of one size; leave it out, or set cell-size");
    return THALWEG_OK;
}

static const tw_quantity eddy_viscosity = {
    "viscosity", "viscosity eddy_viscosity nu", "", "m2 s-1", .least = 0, .most = 1e6};
static const tw_quantity coefficient = {"Smagorinsky coefficient", .least = 0, .most = 2};

static const tw_source_law laws[] = {
    [GIVEN] = {"constant",
               "FIELD",
               {{"viscosity", &eddy_viscosity, TW_FIELD_PARAMETER, .is_required = true,
                 .has_halo = true}}},
    [SMAGORINSKY] = {"smagorinsky", "C", {{"coefficient", &coefficient, .fallback = 0.2}}}};

const tw_source_kind tw_viscosity = {
    {"viscosity", "FIELD|smagorinsky[:C]", NULL,
     "eddy viscosity (m2/s), or Smagorinsky's with C 0.2", 0},
    laws,
    .law_count = 2,
    .review = review,
    .diffusion_rate = diffusion_rate,
    .apply_row = TW_VERSIONS(diffuse),
};
