/* A field in colours over shaded relief, with a colour bar and a scale. */
#include "base/memory.h"
#include "maps/maps.h"
#include "plot/pictures.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FIELD, BED, DEPTH };
enum {
    LEFT = 90,
    TOP = 44,
    RIGHT = 105,
    BOTTOM = 50,
    TALLEST = 860,
    LEAST_BAR = 140,
    BAR_WIDTH = 15
};

/* A few deep pits or fast films must not take up the colours. */
static const double SHARE_IN_RANGE = 0.995;

enum { STOPS = 5 };

typedef struct {
    tw_colour stops[STOPS];
    enum { FROM_ZERO, ABOUT_ZERO, FREE } origin;
} ramp;

/* Lightness changes steadily, so that each reads in grey and without red-green vision.  */
static const ramp ramps[] = {
    [TW_DEPTH_COLOURS] = {{TW_RGB(0xb5ecf2), TW_RGB(0x5bb8e3), TW_RGB(0x2a7cc7), TW_RGB(0x1c449b),
                           TW_RGB(0x12164f)},
                          FROM_ZERO},
    [TW_SPEED_COLOURS] = {{TW_RGB(0xfdf0a6), TW_RGB(0xf7a940), TW_RGB(0xdd5238), TW_RGB(0x96205f),
                           TW_RGB(0x38104f)},
                          FROM_ZERO},
    [TW_TIME_COLOURS] = {{TW_RGB(0x4a0d3f), TW_RGB(0xb02a45), TW_RGB(0xe8762d), TW_RGB(0xecc249),
                          TW_RGB(0xe5f5b4)},
                         FROM_ZERO},
    [TW_SIGNED_COLOURS] = {{TW_RGB(0x173f8f), TW_RGB(0x62a6d8), TW_RGB(0xfdfbe8), TW_RGB(0xee9150),
                            TW_RGB(0x96191f)},
                           ABOUT_ZERO},
    [TW_PLAIN_COLOURS] = {{TW_RGB(0x2a1a6e), TW_RGB(0x24609e), TW_RGB(0x1fa191), TW_RGB(0x8ccd55),
                           TW_RGB(0xf8ee6c)},
                          FREE},
};

static const ramp *ramp_of(const tw_scene *scene)
{
    for (int k = 0; k < TW_MAPS; k++)
        if (tw_is_among(scene->field, tw_maps[k]->label.name))
            return &ramps[tw_maps[k]->colours];
    return &ramps[tw_is_among(scene->field, tw_quantities[TW_DEPTH].names) ? TW_DEPTH_COLOURS
                                                                           : TW_PLAIN_COLOURS];
}

static tw_colour mix(tw_colour a, tw_colour b, double share)
{
    return (tw_colour){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                       a.blue + share * (b.blue - a.blue)};
}

static tw_colour colour_at(const ramp *colours, double share)
{
    const double place = fmax(0, fmin(1, share)) * (STOPS - 1);
    const int stop = (int)fmin(place, STOPS - 2);
    return mix(colours->stops[stop], colours->stops[stop + 1], place - stop);
}

static tw_panel panel_of(const tw_scene *scene)
{
    const tw_grid *grid = &scene->view->georef->grid;
    tw_range spans[2];
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *along = &grid->axis[axis];
        spans[axis].least = along->first - along->map_step / 2;
        spans[axis].most = spans[axis].least + along->cells * along->map_step;
    }
    const double room = TW_CANVAS_WIDTH - LEFT - RIGHT;
    const double aspect =
        (spans[TW_Y].most - spans[TW_Y].least) / (spans[TW_X].most - spans[TW_X].least);
    const double width = fmin(room, TALLEST / aspect), height = width * aspect;
    return (tw_panel){LEFT + (room - width) / 2,
                      TOP + fmax(0, LEAST_BAR - height) / 2,
                      width,
                      height,
                      spans[TW_X],
                      spans[TW_Y]};
}

static double greatest(const tw_scene *scene, int which)
{
    tw_range range = TW_EMPTY_RANGE;
    tw_range_add(&range, scene->values[which], tw_map_view_size(scene->view));
    return range.most;
}

static thalweg_status start(tw_scene *scene, thalweg_error *error)
{
    const tw_map_reader *layers = scene->layers;
    const char *const *given = scene->request->given;
    /* A run that was killed has no maxima. */
    bool has_maxima = tw_map_reader_has(layers, "max_depth");
    if (has_maxima || tw_map_reader_has(layers, "depth"))
        TW_TRY(tw_map_view_read(scene->view, has_maxima ? "max_depth" : "depth",
                                layers->records - 1, scene->values[DEPTH], NULL, error));
    const double deepest = greatest(scene, DEPTH);
    has_maxima &= isfinite(deepest);
    scene->threshold = given[TW_PLOT_THRESHOLD] ? scene->request->threshold
                       : deepest > 0            ? fmin(0.01, deepest / 100)
                                                : 0;
    if (!scene->field)
        scene->field = has_maxima && !given[TW_PLOT_TIME] && !given[TW_PLOT_FRAMES] ? "max_depth"
                       : tw_map_reader_has(layers, "depth") && (deepest > 0 || layers->records > 1)
                           ? "depth"
                           : "bed";
    if (tw_map_reader_has(layers, "bed"))
        TW_TRY(tw_map_view_read(scene->view, "bed", 0, scene->values[BED], NULL, error));
    scene->whole_range = TW_EMPTY_RANGE;
    scene->height = TOP + fmax(panel_of(scene).height, LEAST_BAR) + BOTTOM;
    scene->image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, scene->view->count[TW_X],
                                              scene->view->count[TW_Y]);
    return cairo_surface_status(scene->image) == CAIRO_STATUS_SUCCESS ? THALWEG_OK
                                                                      : TW_OUT_OF_MEMORY(error);
}

static int compare_numbers(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static thalweg_status read_record(tw_scene *scene, size_t record, thalweg_error *error)
{
    const tw_map_reader *layers = scene->layers;
    double *values = scene->values[FIELD], *depths = scene->values[DEPTH];
    TW_TRY(tw_map_view_read(scene->view, scene->field, record, values, &scene->label, error));
    const char *water =
        scene->label.has_times || !tw_map_reader_has(layers, "max_depth") ? "depth" : "max_depth";
    const bool is_masked = tw_map_reader_has(layers, water) &&
                           !tw_is_among(scene->field, "bed z manning infiltrated dam_height");
    if (is_masked)
        TW_TRY(tw_map_view_read(scene->view, water, record, depths, NULL, error));
    tw_clock_unit unit = {NULL, 1};
    if (strcmp(scene->label.unit.text, "s") == 0 && !scene->label.has_times) {
        unit = tw_clock_unit_for(greatest(scene, FIELD));
        memcpy(scene->label.unit.text, unit.name, strlen(unit.name) + 1);
    }
    double *sorted = depths; /* each depth is used before it is replaced */
    size_t count = 0;
    for (size_t k = 0; k < tw_map_view_size(scene->view); k++) {
        values[k] = is_masked && !(depths[k] > scene->threshold) ? NAN : values[k] / unit.seconds;
        if (isfinite(values[k]))
            sorted[count++] = values[k];
    }
    if (count == 0)
        return THALWEG_OK;
    qsort(sorted, count, sizeof *sorted, compare_numbers);
    const size_t high = (size_t)ceil(SHARE_IN_RANGE * (double)(count - 1));
    tw_range_add(&scene->range, (double[]){sorted[count - 1 - high], sorted[high]}, 2);
    tw_range_add(&scene->whole_range, (double[]){sorted[0], sorted[count - 1]}, 2);
    return THALWEG_OK;
}

static tw_range colour_range(const tw_scene *scene)
{
    tw_range range = scene->range;
    if (ramp_of(scene)->origin == FROM_ZERO)
        range.least = 0;
    if (ramp_of(scene)->origin == ABOUT_ZERO)
        range.least = -(range.most = fmax(range.most, -range.least));
    return tw_shown_range(scene->request, range, 0);
}

/* The rise of the bed per metre along an axis, from those neighbours that have one. */
static double slope_at(const tw_scene *scene, int i, int j, int axis)
{
    const tw_map_view *view = scene->view;
    const double *here = scene->values[BED] + (ptrdiff_t)j * view->count[TW_X] + i;
    const ptrdiff_t step = axis == TW_X ? 1 : view->count[TW_X];
    const int place = axis == TW_X ? i : j;
    const int back = place > 0 && !isnan(here[-step]),
              on = place + 1 < view->count[axis] && !isnan(here[step]);
    const double run = (back + on) * view->step * view->georef->grid.axis[axis].spacing;
    return run > 0 ? (here[on * step] - here[-back * step]) / run : 0;
}

/* Makes the mean slope a third, so that a plain shows its relief as a mountain does. */
static double exaggeration(const tw_scene *scene)
{
    tw_statistics slopes = TW_EMPTY_STATISTICS;
    for (int j = 0; j < scene->view->count[TW_Y]; j++)
        for (int i = 0; i < scene->view->count[TW_X]; i++)
            tw_statistics_add(&slopes,
                              hypot(slope_at(scene, i, j, TW_X), slope_at(scene, i, j, TW_Y)));
    return slopes.sum > 0 ? (double)slopes.count / (3 * slopes.sum) : 1;
}

/* From 0 to 1, under a sun in the north-west that is 45 degrees high. */
static double light_at(const tw_scene *scene, int i, int j, double factor)
{
    const double east = factor * slope_at(scene, i, j, TW_X),
                 north = factor * slope_at(scene, i, j, TW_Y);
    return fmax(0, (east / 2 - north / 2 + M_SQRT1_2) / sqrt(1 + east * east + north * north));
}

static uint32_t pixel_of(tw_colour colour)
{
    return 0xff000000U | (uint32_t)lround(255 * colour.red) << 16 |
           (uint32_t)lround(255 * colour.green) << 8 | (uint32_t)lround(255 * colour.blue);
}

static void fill_image(const tw_scene *scene)
{
    static const tw_colour shadow = TW_RGB(0x4f4b46), sunlit = TW_RGB(0xfffdf6);
    const int nx = scene->view->count[TW_X], ny = scene->view->count[TW_Y];
    const ramp *colours = ramp_of(scene);
    const tw_range range = colour_range(scene);
    const double factor = exaggeration(scene),
                 relief = tw_is_among(scene->field, "bed z") ? 0.4 : 0;
    cairo_surface_flush(scene->image);
    for (int j = 0; j < ny; j++) {
        unsigned char *row = cairo_image_surface_get_data(scene->image) +
                             (ptrdiff_t)(ny - 1 - j) * cairo_image_surface_get_stride(scene->image);
        for (int i = 0; i < nx; i++) {
            const ptrdiff_t cell = (ptrdiff_t)j * nx + i;
            const double share =
                (scene->values[FIELD][cell] - range.least) / (range.most - range.least);
            const tw_colour ground = mix(shadow, sunlit, light_at(scene, i, j, factor));
            const uint32_t pixel = !isnan(share)
                                       ? pixel_of(mix(colour_at(colours, share), ground, relief))
                                   : isnan(scene->values[BED][cell]) ? 0
                                                                     : pixel_of(ground);
            memcpy(row + i * sizeof pixel, &pixel, sizeof pixel);
        }
    }
    cairo_surface_mark_dirty(scene->image);
}

static void draw_image(cairo_t *pen, const tw_scene *scene, const tw_panel *panel)
{
    const tw_map_view *view = scene->view;
    const double size = panel->width / view->count[TW_X];
    fill_image(scene);
    tw_clip_to(pen, panel);
    cairo_translate(pen, panel->left, panel->top);
    cairo_scale(pen, size, panel->height / view->count[TW_Y]);
    cairo_set_source_surface(pen, scene->image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(pen),
                             size > 3 ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_paint(pen);
    cairo_restore(pen);
}

/* A point at an end says that values lie beyond it. */
static void draw_colour_bar(cairo_t *pen, const tw_scene *scene, const tw_panel *map)
{
    const double point = 9, height = fmax(map->height, LEAST_BAR) - 2 * point;
    const tw_panel bar = {map->left + map->width + 16, TOP + point, BAR_WIDTH, height, {0, 1},
                          colour_range(scene)};
    const double right = bar.left + BAR_WIDTH, bottom = bar.top + height,
                 middle = bar.left + BAR_WIDTH / 2.0;
    cairo_pattern_t *gradient = cairo_pattern_create_linear(0, bottom, 0, bar.top);
    for (int k = 0; k < STOPS; k++) {
        const tw_colour stop = ramp_of(scene)->stops[k];
        cairo_pattern_add_color_stop_rgb(gradient, k / (STOPS - 1.0), stop.red, stop.green,
                                         stop.blue);
    }
    cairo_move_to(pen, bar.left, bar.top);
    cairo_line_to(pen, middle, bar.top - (scene->whole_range.most > bar.y.most ? point : 0));
    cairo_line_to(pen, right, bar.top);
    cairo_line_to(pen, right, bottom);
    cairo_line_to(pen, middle, bottom + (scene->whole_range.least < bar.y.least ? point : 0));
    cairo_line_to(pen, bar.left, bottom);
    cairo_close_path(pen);
    cairo_set_source(pen, gradient);
    cairo_pattern_destroy(gradient);
    cairo_fill_preserve(pen);
    tw_use_colour(pen, tw_ink);
    cairo_stroke(pen);
    const tw_ticks ticks = tw_ticks_in(bar.y, height / 28);
    double widest = 0;
    for (int k = 0; k < ticks.count; k++) {
        const double y = tw_panel_y(&bar, tw_tick_at(ticks, k));
        tw_draw_segment(pen, right, y, 4, 0);
        widest = fmax(widest, tw_draw_text(pen, right + 7, y, 0, tw_tick_text(ticks, k).text));
    }
    tw_draw_upright(pen, right + widest + 19, bar.top + height / 2,
                    tw_caption(scene->field, scene->label.unit.text).text);
}

/* Under the map's right end, where it hides nothing. */
static void draw_scale(cairo_t *pen, const tw_scene *scene, const tw_panel *map)
{
    const double metres =
        (map->x.most - map->x.least) * tw_georef_metres(scene->view->georef) / map->width;
    const double length = tw_round_length(160 * metres), right = TW_CANVAS_WIDTH - RIGHT;
    const double left = right - length / metres, y = map->top + map->height + 33;
    char label[32] = "";
    tw_append(label, sizeof label, length < 1000 ? "%g m" : "%g km",
              length < 1000 ? length : length / 1000);
    cairo_set_line_width(pen, 4);
    tw_draw_segment(pen, left, y, right - left, 0);
    tw_draw_text(pen, left - 7, y, 1, label);
}

static void draw(cairo_t *pen, const void *subject)
{
    const tw_scene *scene = subject;
    const tw_georef *map = scene->view->georef;
    const char *unit = *map->unit.text ? map->unit.text : "m";
    const tw_panel panel = panel_of(scene);
    draw_image(pen, scene, &panel);
    tw_draw_axes(pen, &panel, tw_caption("x", unit).text, tw_caption("y", unit).text);
    draw_colour_bar(pen, scene, &panel);
    draw_scale(pen, scene, &panel);
}

const tw_scene_kind tw_map_scene = {start, read_record, draw};
