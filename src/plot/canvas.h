/* Drawing helpers over cairo: text, ticks, axes and legends. cairo's errors are sticky, so they are
 * checked once, when the picture is saved. */
#ifndef TW_PLOT_CANVAS_H
#define TW_PLOT_CANVAS_H

#include "base/text.h"
#include "plot/request.h"

#include <cairo.h>

/* Lengths are in thousandths of the picture's width, from its top left corner. */
enum { TW_CANVAS_WIDTH = 1000, TW_TEXT_SIZE = 12 };

typedef struct {
    double red, green, blue;
} tw_colour;

#define TW_RGB(hex)                                                              \
    {                                                                            \
        ((hex) >> 16) / 255.0, (((hex) >> 8) & 255) / 255.0, ((hex)&255) / 255.0 \
    }

extern const tw_colour tw_ink, tw_water_ink, tw_contrast_ink;

typedef void tw_draw_fn(cairo_t *pen, const void *subject);

/* Draws SUBJECT under a TITLE, which the request may override. PATH is replaced only once the
 * picture is complete. */
thalweg_status tw_canvas_save(const tw_plot_request *request, const char *path, double height,
                              const char *title, tw_draw_fn *draw, const void *subject,
                              thalweg_error *error);

void tw_use_colour(cairo_t *pen, tw_colour colour);

/* ANCHOR is the fraction of the text's width that lies left of X. Y is at half the height of a
 * digit. Returns the width. */
double tw_draw_text(cairo_t *pen, double x, double y, double anchor, const char *text);

/* The same, centred and running upwards. */
void tw_draw_upright(cairo_t *pen, double x, double y, const char *text);

void tw_draw_segment(cairo_t *pen, double x, double y, double dx, double dy);

/* Such as "water depth (m)". UNIT may be empty. */
tw_list tw_caption(const char *name, const char *unit);

/* A unit for a time axis: the largest of s, min, h and d that fits three times into SPAN. */
typedef struct {
    const char *name;
    double seconds;
} tw_clock_unit;

tw_clock_unit tw_clock_unit_for(double span);

#define TW_EMPTY_RANGE ((tw_range){INFINITY, -INFINITY})

/* Widens RANGE to hold the VALUES. Skips those that are not finite. */
void tw_range_add(tw_range *range, const double *values, size_t count);

/* Adds MARGIN, a fraction of its length, at each end. An empty range is given some length. */
tw_range tw_range_padded(tw_range range, double margin);

/* The greatest of 1, 2 and 5 times a power of ten that is at most LENGTH. */
double tw_round_length(double length);

/* Round numbers within a range. */
typedef struct {
    double first, step; /* `first` is a multiplier of `step` */
    int count;
} tw_ticks;

tw_ticks tw_ticks_in(tw_range range, double most);

static inline double tw_tick_at(tw_ticks ticks, int index)
{
    return (ticks.first + index) * ticks.step + 0.0;
}

tw_numeral tw_tick_text(tw_ticks ticks, int index);

typedef struct {
    double left, top, width, height;
    tw_range x, y;
} tw_panel;

static inline double tw_panel_x(const tw_panel *panel, double x)
{
    return panel->left + panel->width * (x - panel->x.least) / (panel->x.most - panel->x.least);
}

static inline double tw_panel_y(const tw_panel *panel, double y)
{
    return panel->top + panel->height * (panel->y.most - y) / (panel->y.most - panel->y.least);
}

/* The frame, with its ticks and captions. Either caption may be NULL. */
void tw_draw_axes(cairo_t *pen, const tw_panel *panel, const char *x_caption,
                  const char *y_caption);

/* Clips to the panel, until cairo_restore(). */
void tw_clip_to(cairo_t *pen, const tw_panel *panel);

/* Adds a polyline to cairo's path, with gaps where Y is NaN. */
void tw_trace(cairo_t *pen, const tw_panel *panel, const double *x, const double *y, size_t count);

/* Draws one entry of a legend, with a dot or with a stroke in the pen's style. Returns the x of the
 * next entry. */
double tw_draw_key(cairo_t *pen, double x, double y, bool is_dot, const char *text);

void tw_draw_dot(cairo_t *pen, double x, double y);

#endif
