#include "plot/canvas.h"

#include "base/memory.h"
#include "format/disk/draft.h"
#include "format/disk/output_lock.h"

#include <cairo-svg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TITLE_SIZE = 17, TICK_LENGTH = 4 };

const tw_colour tw_ink = TW_RGB(0x22262b), tw_water_ink = TW_RGB(0x1767b0),
                tw_contrast_ink = TW_RGB(0xd1491f);

void tw_use_colour(cairo_t *pen, tw_colour colour)
{
    cairo_set_source_rgb(pen, colour.red, colour.green, colour.blue);
}

static cairo_status_t paint(cairo_surface_t *surface, double scale, const char *title,
                            tw_draw_fn *draw, const void *subject)
{
    cairo_t *pen = cairo_create(surface);
    cairo_scale(pen, scale, scale);
    cairo_set_source_rgb(pen, 1, 1, 1);
    cairo_paint(pen);
    cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
    cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_font_options_t *font = cairo_font_options_create();
    cairo_font_options_set_antialias(font, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_metrics(font, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(pen, font);
    cairo_font_options_destroy(font);
    cairo_set_font_size(pen, TITLE_SIZE);
    tw_draw_text(pen, TW_CANVAS_WIDTH / 2.0, 22, 0.5, title);
    cairo_set_font_size(pen, TW_TEXT_SIZE);
    draw(pen, subject);
    const cairo_status_t status = cairo_status(pen);
    cairo_destroy(pen);
    return status;
}

static thalweg_status save(const tw_plot_request *request, const char *path, double height,
                           const char *title, tw_draw_fn *draw, const void *subject,
                           thalweg_error *error)
{
    char *draft = NULL;
    TW_TRY(tw_draft_name(path, &draft, error));
    const double scale = (double)request->width / TW_CANVAS_WIDTH;
    const int rows = 2 * (int)ceil(height * scale / 2); /* video encoders need an even number */
    cairo_surface_t *surface =
        request->is_svg ? cairo_svg_surface_create(draft, request->width, rows)
                        : cairo_image_surface_create(CAIRO_FORMAT_RGB24, request->width, rows);
    if (request->is_svg)
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    cairo_status_t code =
        paint(surface, scale, request->given[TW_PLOT_TITLE] ? request->given[TW_PLOT_TITLE] : title,
              draw, subject);
    if (code == CAIRO_STATUS_SUCCESS && !request->is_svg)
        code = cairo_surface_write_to_png(surface, draft);
    cairo_surface_finish(surface);
    code = code == CAIRO_STATUS_SUCCESS ? cairo_surface_status(surface) : code;
    cairo_surface_destroy(surface);
    thalweg_status status = THALWEG_OK;
    if (code != CAIRO_STATUS_SUCCESS)
        status = TW_FAIL(
            error,
            "%s: cannot be drawn (%s); check the free space, the width, and that names are UTF-8",
            path, cairo_status_to_string(code));
    status = tw_draft_settle(draft, path, status, error);
    free(draft);
    return status;
}

thalweg_status tw_canvas_save(const tw_plot_request *request, const char *path, double height,
                              const char *title, tw_draw_fn *draw, const void *subject,
                              thalweg_error *error)
{
    tw_output_lock lock = {0};
    TW_TRY(tw_output_lock_take(&lock, path, error));
    const thalweg_status status = save(request, path, height, title, draw, subject, error);
    tw_output_lock_release(&lock);
    return status;
}

double tw_draw_text(cairo_t *pen, double x, double y, double anchor, const char *text)
{
    cairo_text_extents_t whole, digit;
    cairo_text_extents(pen, text, &whole);
    cairo_text_extents(pen, "0", &digit);
    cairo_save(pen);
    tw_use_colour(pen, tw_ink);
    cairo_move_to(pen, x - anchor * whole.x_advance, y + digit.height / 2);
    cairo_show_text(pen, text);
    cairo_new_path(pen);
    cairo_restore(pen);
    return whole.x_advance;
}

void tw_draw_upright(cairo_t *pen, double x, double y, const char *text)
{
    cairo_save(pen);
    cairo_translate(pen, x, y);
    cairo_rotate(pen, -M_PI / 2);
    tw_draw_text(pen, 0, 0, 0.5, text);
    cairo_restore(pen);
}

void tw_draw_segment(cairo_t *pen, double x, double y, double dx, double dy)
{
    cairo_move_to(pen, x, y);
    cairo_rel_line_to(pen, dx, dy);
    cairo_stroke(pen);
}

tw_list tw_caption(const char *name, const char *unit)
{
    static const char *const spellings[][2] = {
        {"m s-1", "m/s"}, {"m2 s-1", "m²/s"}, {"m3 s-1", "m³/s"}, {"m3", "m³"}, {"1", ""}};
    for (size_t k = 0; k < TW_COUNT(spellings); k++)
        unit = strcmp(unit, spellings[k][0]) == 0 ? spellings[k][1] : unit;
    tw_list caption = {""};
    tw_append(caption.text, sizeof caption.text, *unit ? "%s (%s)" : "%s%s", name, unit);
    return caption;
}

tw_clock_unit tw_clock_unit_for(double span)
{
    static const tw_clock_unit units[] = {{"d", 86400}, {"h", 3600}, {"min", 60}};
    for (size_t k = 0; k < TW_COUNT(units); k++)
        if (span >= 3 * units[k].seconds)
            return units[k];
    return (tw_clock_unit){"s", 1};
}

void tw_range_add(tw_range *range, const double *values, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (isfinite(values[k]))
            *range = (tw_range){fmin(range->least, values[k]), fmax(range->most, values[k])};
}

/* A range that is only round-off counts as a single value, so that noise does not fill a
 * picture. */
tw_range tw_range_padded(tw_range range, double margin)
{
    if (range.least > range.most)
        return (tw_range){0, 1};
    const double size = fmax(fabs(range.least), fabs(range.most)),
                 length = range.most - range.least;
    const double pad = length > 1e-6 * size ? margin * length : size > 0 ? 0.01 * size : 1;
    return (tw_range){range.least >= 0 ? fmax(0, range.least - pad) : range.least - pad,
                      range.most + pad};
}

double tw_round_length(double length)
{
    const double power = pow(10, floor(log10(length)));
    return power * (length >= 5 * power ? 5 : length >= 2 * power ? 2 : 1);
}

tw_ticks tw_ticks_in(tw_range range, double most)
{
    const double slack = 1e-9,
                 step = tw_round_length(2.5 * (range.most - range.least) / fmax(most, 2.5));
    const double first = ceil(range.least / step - slack);
    return (tw_ticks){first, step, (int)(floor(range.most / step + slack) - first) + 1};
}

tw_numeral tw_tick_text(tw_ticks ticks, int index)
{
    tw_numeral label = {""};
    const int decimals = (int)fmax(0, ceil(-log10(ticks.step) - 1e-9));
    if (decimals > 5 || ticks.step > 1e8)
        tw_append(label.text, sizeof label.text, "%.7g", tw_tick_at(ticks, index));
    else
        tw_append(label.text, sizeof label.text, "%.*f", decimals, tw_tick_at(ticks, index));
    return label;
}

void tw_draw_axes(cairo_t *pen, const tw_panel *panel, const char *x_caption, const char *y_caption)
{
    const double bottom = panel->top + panel->height;
    tw_use_colour(pen, tw_ink);
    cairo_set_line_width(pen, 0.8);
    cairo_rectangle(pen, panel->left, panel->top, panel->width, panel->height);
    cairo_stroke(pen);
    const tw_ticks along = tw_ticks_in(panel->x, panel->width / 70),
                   up = tw_ticks_in(panel->y, panel->height / 30);
    for (int k = 0; k < along.count; k++) {
        const double x = tw_panel_x(panel, tw_tick_at(along, k));
        tw_draw_segment(pen, x, bottom, 0, TICK_LENGTH);
        tw_draw_text(pen, x, bottom + 14, 0.5, tw_tick_text(along, k).text);
    }
    double widest = 0;
    for (int k = 0; k < up.count; k++) {
        const double y = tw_panel_y(panel, tw_tick_at(up, k));
        tw_draw_segment(pen, panel->left, y, -TICK_LENGTH, 0);
        widest = fmax(widest, tw_draw_text(pen, panel->left - 7, y, 1, tw_tick_text(up, k).text));
    }
    if (x_caption)
        tw_draw_text(pen, panel->left + panel->width / 2, bottom + 33, 0.5, x_caption);
    if (y_caption)
        tw_draw_upright(pen, panel->left - widest - 20, panel->top + panel->height / 2, y_caption);
}

void tw_clip_to(cairo_t *pen, const tw_panel *panel)
{
    cairo_save(pen);
    cairo_rectangle(pen, panel->left, panel->top, panel->width, panel->height);
    cairo_clip(pen);
}

void tw_trace(cairo_t *pen, const tw_panel *panel, const double *x, const double *y, size_t count)
{
    const double far = 1e5; /* cairo's fixed-point coordinates have only 24 integer bits */
    cairo_new_sub_path(pen);
    for (size_t k = 0; k < count; k++) {
        if (isnan(y[k]))
            cairo_new_sub_path(pen);
        else
            cairo_line_to(pen, tw_panel_x(panel, x[k]),
                          fmax(-far, fmin(far, tw_panel_y(panel, y[k]))));
    }
}

void tw_draw_dot(cairo_t *pen, double x, double y)
{
    cairo_new_sub_path(pen);
    cairo_arc(pen, x, y, 2.2, 0, 2 * M_PI);
    cairo_fill(pen);
}

double tw_draw_key(cairo_t *pen, double x, double y, bool is_dot, const char *text)
{
    if (is_dot)
        tw_draw_dot(pen, x + 16, y);
    else
        tw_draw_segment(pen, x, y, 24, 0);
    return x + 52 + tw_draw_text(pen, x + 30, y, 0, text);
}
