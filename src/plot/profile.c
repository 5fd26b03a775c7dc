/* A channel from the side: its bed, surface and energy line, or else one field. */
#include "plot/pictures.h"

enum { LINE, BED, HEAD };
enum { LEFT = 90, TOP = 62, RIGHT = 30, BOTTOM = 50, HEIGHT = 480 };

static thalweg_status start(tw_scene *scene, thalweg_error *error)
{
    (void)error;
    const tw_map_reader *layers = scene->layers;
    if (!scene->field && !(tw_map_reader_has(layers, "level") && tw_map_reader_has(layers, "bed")))
        scene->field = layers->clock.name.text;
    scene->height = HEIGHT;
    return THALWEG_OK;
}

static thalweg_status read_record(tw_scene *scene, size_t record, thalweg_error *error)
{
    const tw_map_reader *layers = scene->layers;
    const char *const names[] = {
        [LINE] = scene->field ? scene->field : "level", [BED] = "bed", [HEAD] = "head"};
    const int last = scene->field ? LINE : tw_map_reader_has(layers, "head") ? HEAD : BED;
    for (int k = LINE; k <= last; k++) {
        TW_TRY(tw_map_reader_read(layers, names[k], record, scene->values[k],
                                  k == LINE ? &scene->label : NULL, error));
        tw_range_add(&scene->range, scene->values[k], tw_map_reader_size(layers));
    }
    return THALWEG_OK;
}

/* Fills the area between the bed and TOPS, or below the bed if TOPS is NULL. */
static void fill_band(cairo_t *pen, const tw_panel *panel, const double *x, const double *bed,
                      const double *tops, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && !isnan(bed[end]) && !(tops && isnan(tops[end])))
            end++;
        tw_trace(pen, panel, x + first, bed + first, end - first);
        for (size_t k = end; k-- > first;)
            cairo_line_to(pen, tw_panel_x(panel, x[k]),
                          tw_panel_y(panel, tops ? fmin(tops[k], panel->y.most) : panel->y.least));
        cairo_fill(pen);
    }
}

static void draw_line(cairo_t *pen, const tw_panel *panel, const double *x, const double *y,
                      size_t count)
{
    tw_clip_to(pen, panel);
    tw_trace(pen, panel, x, y, count);
    cairo_stroke(pen);
    cairo_restore(pen);
}

static void draw_channel(cairo_t *pen, const tw_scene *scene, const tw_panel *panel,
                         const double *x)
{
    static const tw_colour water = TW_RGB(0xc9e4f6), soil = TW_RGB(0xd9cdb8),
                           bed = TW_RGB(0x6b5638);
    const size_t count = tw_map_reader_size(scene->layers);
    const double legend = TOP - 13;
    tw_clip_to(pen, panel);
    tw_use_colour(pen, water);
    fill_band(pen, panel, x, scene->values[BED], scene->values[LINE], count);
    tw_use_colour(pen, soil);
    fill_band(pen, panel, x, scene->values[BED], NULL, count);
    cairo_restore(pen);
    tw_use_colour(pen, bed);
    draw_line(pen, panel, x, scene->values[BED], count);
    double next = tw_draw_key(pen, LEFT, legend, false, "bed");
    tw_use_colour(pen, tw_water_ink);
    draw_line(pen, panel, x, scene->values[LINE], count);
    next = tw_draw_key(pen, next, legend, false, "surface");
    if (!tw_map_reader_has(scene->layers, "head"))
        return;
    tw_use_colour(pen, tw_contrast_ink);
    cairo_set_dash(pen, (double[]){6, 3}, 2, 0);
    draw_line(pen, panel, x, scene->values[HEAD], count);
    tw_draw_key(pen, next, legend, false, "energy line");
    cairo_set_dash(pen, NULL, 0, 0);
}

static void draw(cairo_t *pen, const void *subject)
{
    const tw_scene *scene = subject;
    const tw_map_reader *layers = scene->layers;
    const tw_georef *georef = &layers->clock.georef;
    const size_t count = tw_map_reader_size(layers);
    double *x = layers->spare[0];
    for (size_t k = 0; k < count; k++)
        x[k] = tw_centre(&georef->grid.axis[TW_X], (int)k * layers->step);
    tw_panel panel = {LEFT,
                      TOP,
                      TW_CANVAS_WIDTH - LEFT - RIGHT,
                      HEIGHT - TOP - BOTTOM,
                      tw_range_padded((tw_range){x[0], x[count - 1]}, 0),
                      tw_shown_range(scene->request, scene->range, 0.06)};
    cairo_set_line_width(pen, 1.6);
    tw_use_colour(pen, tw_water_ink);
    if (scene->field) {
        draw_line(pen, &panel, x, scene->values[LINE], count);
    } else {
        if (!scene->request->given[TW_PLOT_RANGE]) /* some ground shows under the lowest bed */
            panel.y.least = scene->range.least - 0.06 * (panel.y.most - panel.y.least);
        draw_channel(pen, scene, &panel, x);
    }
    tw_draw_axes(
        pen, &panel, tw_caption("x", *georef->unit.text ? georef->unit.text : "m").text,
        tw_caption(scene->field ? scene->field : "elevation", scene->label.unit.text).text);
}

const tw_scene_kind tw_profile_scene = {start, read_record, draw};
