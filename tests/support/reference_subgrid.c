#include "support/reference_subgrid.h"

#include "support/models.h"

typedef struct {
    double head[2], jump; /* the flat levels over the sill, and their difference */
    double mass, normal, along, force[2], waves[2], inertia, depth;
} face;

typedef struct {
    ptrdiff_t index;
    double pool, depth, level, wet_share, ease, u[2], slowing, released, tilt[2], allowed;
    face faces[2]; /* to the west and the south */
} cell;

typedef struct {
    const tw_model *model;
    cell *cells; /* the last stands for all that lies beyond a wall */
    double dt, g, power;
} step;

static cell *cell_at(const step *job, int i, int j)
{
    const int nx = job->model->grid.axis[TW_X].cells, ny = job->model->grid.axis[TW_Y].cells;
    i = tw_model_is_periodic(job->model, TW_X) ? (i + nx) % nx : i;
    j = tw_model_is_periodic(job->model, TW_Y) ? (j + ny) % ny : j;
    return &job->cells[i < 0 || i == nx || j < 0 || j == ny ? nx * ny : j * nx + i];
}

static cell *beside(const step *job, int i, int j, int axis, int way)
{
    return cell_at(job, i + way * (axis == TW_X), j + way * (axis == TW_Y));
}

static double speed_of(const cell *c)
{
    return hypot(c->u[TW_X], c->u[TW_Y]);
}

static void fill_pool(const step *job, cell *c, double pool)
{
    const tw_table_block *table = tw_block_of(&job->model->terrain.subgrid, c->index);
    const int lane = tw_lane_of(c->index);
    double shares = 0, moments = 0, conveyance = 0;
    c->pool = pool;
    c->depth = INFINITY;
    for (int m = 0; m < TW_CELL_TERRACES; m++) {
        shares += table->share[m][lane];
        moments += (double)table->share[m][lane] * tw_terrace_height(table->height, m, lane);
        if ((pool + moments) / shares < c->depth) {
            c->depth = (pool + moments) / shares;
            c->wet_share = shares;
        }
    }
    for (int m = 0; m < TW_CELL_TERRACES; m++) {
        const double h = fmax(0, c->depth - tw_terrace_height(table->height, m, lane));
        conveyance +=
            tw_cell_conveyance(&job->model->terrain.subgrid, c->index, m, h) * pow(h, job->power);
    }
    c->level = job->model->terrain.bed[c->index] + c->depth;
    c->ease = fmax(conveyance / fmax(pool, TW_DRY_DEPTH), 1e-12);
}

static void load_cell(const step *job, cell *c, const tw_state *from)
{
    const tw_table_block *table = tw_block_of(&job->model->terrain.subgrid, c->index);
    const int lane = tw_lane_of(c->index);
    fill_pool(job, c, tw_pool_at(from, c->index));
    const bool is_wet = c->pool > TW_DRY_DEPTH;
    for (int axis = TW_X; axis <= TW_Y && is_wet; axis++)
        c->u[axis] = from->q[axis][c->index] / from->h[c->index];
    c->slowing = is_wet ? fmax(1, job->dt * from->exchange_rate[c->index]) : 1;
    double sheet = 1e-9;
    for (int m = 1; m < TW_CELL_TERRACES; m++)
        sheet += table->sheet[m][lane] * fmin(1, table->height[m - 1][lane] / (c->depth + 1e-12));
    const double running = from->detained[c->index] - table->depression[lane];
    const double most = running > 0 ? job->dt * pow(running / sheet, job->power) : 0;
    c->released = running > 0 ? running * most / (running + most) : 0;
}

static double minmod(double a, double b)
{
    return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
}

static void find_tilt(const step *job, int i, int j, int axis)
{
    cell *c = cell_at(job, i, j);
    const face *sides[] = {&c->faces[axis], &beside(job, i, j, axis, 1)->faces[axis]};
    double tilt =
        -job->model->grid.axis[axis].spacing * c->u[axis] * speed_of(c) / (c->ease * c->ease);
    bool is_joined = false;
    for (int k = 0; k < 2; k++) {
        if (fmax(sides[k]->head[0], sides[k]->head[1]) > 0) {
            tilt = minmod(tilt, sides[k]->jump);
            is_joined = true;
        }
    }
    c->tilt[axis] = is_joined ? tw_clamp(tilt, -c->depth, c->depth) : 0;
}

typedef struct {
    double level, area, width, thrust, part, passing, nearness;
} side;

static side side_of(const step *job, const cell *c, const cell *right, int axis)
{
    const tw_subgrid *subgrid = &job->model->terrain.subgrid;
    const tw_face_tables *table = &tw_block_of(subgrid, right->index)->faces[axis];
    const int lane = tw_lane_of(right->index);
    const double s = c->tilt[axis];
    side water = {.level = right->faces[axis].head[c == right] + (c == right ? -s : s) / 2 +
                           fabs(s) / (2 * subgrid->pixels[axis])};
    water.level = c->pool > TW_DRY_DEPTH ? water.level : fmin(water.level, 0);
    double conveyance = 0;
    for (int m = 0; m < TW_FACE_TERRACES; m++) {
        const double h = fmax(0, water.level - tw_terrace_height(table->height, m, lane)),
                     w = table->share[m][lane];
        water.area += w * h;
        water.width += h > 0 ? w : 0;
        water.thrust += job->g / 2 * w * h * h;
        if (w > 0)
            conveyance +=
                w * pow(h, job->power) /
                tw_roughness_at(tw_face_terrace_of(subgrid, right->index, 0, axis, m).roughness, h);
    }
    const double most = 1 + fmin(4 * pow(speed_of(c), 2) / (job->g * c->depth + 1e-30), 0.05);
    water.part = water.area > 0 ? fmin(most, conveyance / (water.area * c->ease)) : 1;
    water.passing = water.part * c->u[axis];
    return water;
}

static double felt_part(side own, side other)
{
    return own.part + (1 - own.part) * fmax(0, 1 - 2 * own.area / (other.area + 1e-30));
}

static void solve_face(const step *job, const cell *left, cell *right, int axis)
{
    face *out = &right->faces[axis];
    side l = side_of(job, left, right, axis), r = side_of(job, right, right, axis);
    if (l.area + r.area == 0)
        return;
    l.passing = l.area > 0 ? l.passing : r.passing;
    r.passing = r.area > 0 ? r.passing : l.passing;
    const double width = fmax(l.width, r.width);
    const double cl = sqrt(job->g * l.area / width), cr = sqrt(job->g * r.area / width),
                 c = fmax(cl, cr);
    const double lo = fmin(0, fmin(l.passing - cl, r.passing - cr)),
                 hi = fmax(0, fmax(l.passing + cl, r.passing + cr));
    l.nearness = 1 - tw_clamp(-l.level * width / (3 * r.area + 1e-20), 0, 1);
    r.nearness = 1 - tw_clamp(-r.level * width / (3 * l.area + 1e-20), 0, 1);
    const double f = 1 / fmax(1, fmax(l.nearness * left->slowing, r.nearness * right->slowing));
    const double ql = l.area * l.passing, qr = r.area * r.passing, jump = r.area - l.area;
    const double ul = left->u[axis], ur = right->u[axis], vl = left->u[1 - axis],
                 vr = right->u[1 - axis];
    const double nu = tw_clamp(
        fmax(fmax(fabs(l.passing), fabs(r.passing)) / c, 4 * fabs(jump) / (l.area + r.area)), 0.1,
        1);
    const double viscous = f * (ul + ur) / 2 * jump + nu * (l.area + r.area) / 2 * (ur - ul);
    out->mass = (hi * ql - lo * qr + hi * lo * f * jump) / (hi - lo);
    out->normal = (hi * ql * ul - lo * qr * ur + hi * lo * viscous) / (hi - lo);
    out->along = out->mass * (out->mass > 0 ? vl : vr) + (1 - nu) * fabs(out->mass) * (vr - vl) / 4;
    const double yl = tw_clamp(out->head[0] / (left->depth + TW_DRY_DEPTH), 0, 1),
                 yr = tw_clamp(out->head[1] / (right->depth + TW_DRY_DEPTH), 0, 1);
    out->force[0] = felt_part(l, r) * lo * (r.thrust - l.thrust) / (hi - lo) +
                    job->g * yl * yl * l.area * fmax(0, -r.level);
    out->force[1] = -felt_part(r, l) * hi * (r.thrust - l.thrust) / (hi - lo) -
                    job->g * yr * yr * r.area * fmax(0, -l.level);
    out->waves[0] = c * fmax(l.width, l.nearness * r.width);
    out->waves[1] = c * fmax(r.width, r.nearness * l.width);
    out->inertia = fmax(l.area, r.area) * fmax(hi, -lo) / f;
    out->depth = fmax(l.area, r.area) / width;
}

static void bound_outflow(const step *job, int i, int j)
{
    cell *c = cell_at(job, i, j);
    double outflow = 0;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        outflow +=
            job->dt / job->model->grid.axis[axis].spacing *
            (fmax(0, beside(job, i, j, axis, 1)->faces[axis].mass) - fmin(0, c->faces[axis].mass));
    c->allowed = outflow > c->pool + c->released ? (c->pool + c->released) / outflow : 1;
}

/* What the four faces do to a cell in the step. */
typedef struct {
    double gain, fallen, impulse[2], turned, head, exchange, inertia[2];
} sums;

static void add_face(const step *job, int i, int j, int axis, int way, sums *sum)
{
    const cell *c = cell_at(job, i, j), *other = beside(job, i, j, axis, way);
    const face *through = &(way > 0 ? other : c)->faces[axis];
    const int own = way < 0;
    const double r = job->dt / job->model->grid.axis[axis].spacing;
    const double allowed = through->mass == 0 ? 1 : (way * through->mass > 0 ? c : other)->allowed;
    const double gain = -way * r * allowed * through->mass, inflow = fmax(0, gain);
    sum->gain += gain;
    sum->fallen +=
        inflow * tw_clamp(-through->head[own] / (through->depth + c->depth + 1e-20), 0, 1);
    sum->impulse[axis] += r * (through->force[own] - way * allowed * through->normal);
    sum->impulse[1 - axis] -= way * r * allowed * through->along;
    const double onward =
        (other->u[TW_X] * c->u[TW_X] + other->u[TW_Y] * c->u[TW_Y]) / (speed_of(c) + 1e-12);
    const double speed = speed_of(other);
    sum->turned += inflow * fmax(0, fmin(fmin(speed - onward, 0.3 * speed), onward));
    if (inflow > 0)
        sum->head =
            fmax(sum->head, other->level - c->level +
                                speed * (sqrt(other->depth / job->g) + speed / (2 * job->g)));
    sum->exchange += r / job->dt * through->waves[own];
    sum->inertia[axis] = fmax(sum->inertia[axis], r * through->inertia);
}

static reference_pool update(const step *job, int i, int j, const tw_state *from)
{
    const cell *c = cell_at(job, i, j);
    sums sum = {0};
    for (int k = 0; k < 4; k++)
        add_face(job, i, j, k / 2, k % 2 ? 1 : -1, &sum);
    reference_pool next = {from->h[c->index] + sum.gain,
                           .detained = from->detained[c->index] + sum.fallen - c->released};
    const tw_storage storage = tw_terrain_storage(&job->model->terrain, c->index);
    const double most =
        tw_volume_of_level(&storage, c->level + fmax(sum.head, c->depth / 10 + 0.01));
    next.detained = fmax(next.detained, next.h - most);
    cell after = *c;
    fill_pool(job, &after, fmax(0, next.h - next.detained));
    if (after.pool <= TW_DRY_DEPTH)
        return next;
    const double wanted = 1.1 * sum.exchange / (2 * fmin(c->wet_share, after.wet_share)),
                 last = from->exchange_rate[c->index];
    next.exchange_rate =
        last > 0 ? tw_clamp(last + (wanted - last) / 50, wanted / 3, 3 * wanted) : wanted;
    const double inertia = fmax(after.pool, 1.1 * (sum.inertia[TW_X] + sum.inertia[TW_Y]));
    const double guided = tw_clamp(3 - 3 * c->wet_share, 0, 1) * sum.turned / (speed_of(c) + 1e-12);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double pull =
            -job->g * c->pool * c->tilt[axis] * job->dt / job->model->grid.axis[axis].spacing;
        after.u[axis] +=
            (sum.impulse[axis] + pull + c->u[axis] * (guided - (after.pool - c->pool))) / inertia;
    }
    const double depression =
        tw_block_of(&job->model->terrain.subgrid, c->index)->depression[tw_lane_of(c->index)];
    const double moving =
        after.pool + fmin(after.depth / 0.25, 1) * fmax(0, next.detained - depression);
    const double drag =
        4 * job->g * job->dt * moving / inertia * speed_of(&after) / (after.ease * after.ease);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        next.u[axis] = 2 * after.u[axis] / (1 + sqrt(1 + drag));
    return next;
}

static bool is_open(const step *job, const cell *c, int axis)
{
    return c->index > 0 && tw_block_of(&job->model->terrain.subgrid, c->index)
                                   ->faces[axis]
                                   .share[0][tw_lane_of(c->index)] > 0;
}

static void find_heads(const step *job, const cell *left, cell *right, int axis)
{
    const tw_terrain *terrain = &job->model->terrain;
    const double sill =
        tw_face_terrace_of(&terrain->subgrid, right->index, terrain->bed[right->index], axis, 0)
            .bed;
    right->faces[axis] =
        (face){{left->level - sill, right->level - sill}, .jump = right->level - left->level};
}

#define FOR_EACH_VALID_CELL(i, j)     \
    FOR_EACH_CELL (model->grid, i, j) \
        if (tw_terrain_has(&model->terrain, tw_cell(&model->grid, i, j)))

reference_pool *reference_subgrid_step(const tw_model *model, const tw_state *from, double dt)
{
    const size_t count = tw_window_cells(tw_grid_window(&model->grid));
    const step job = {model, calloc(count + 1, sizeof(cell)), dt, model->method.gravity,
                      tw_depth_power(model->method.friction)};
    reference_pool *next = calloc(count, sizeof *next);
    if (!job.cells || !next)
        abort();
    FOR_EACH_VALID_CELL (i, j) {
        cell_at(&job, i, j)->index = tw_cell(&model->grid, i, j);
        load_cell(&job, cell_at(&job, i, j), from);
    }
    FOR_EACH_VALID_CELL (i, j)
        for (int axis = TW_X; axis <= TW_Y; axis++)
            if (is_open(&job, cell_at(&job, i, j), axis))
                find_heads(&job, beside(&job, i, j, axis, -1), cell_at(&job, i, j), axis);
    FOR_EACH_VALID_CELL (i, j)
        for (int axis = TW_X; axis <= TW_Y; axis++)
            find_tilt(&job, i, j, axis);
    FOR_EACH_VALID_CELL (i, j)
        for (int axis = TW_X; axis <= TW_Y; axis++)
            if (is_open(&job, cell_at(&job, i, j), axis))
                solve_face(&job, beside(&job, i, j, axis, -1), cell_at(&job, i, j), axis);
    FOR_EACH_VALID_CELL (i, j)
        bound_outflow(&job, i, j);
    FOR_EACH_VALID_CELL (i, j)
        next[j * model->grid.axis[TW_X].cells + i] = update(&job, i, j, from);
    free(job.cells);
    return next;
}
