#include "harness/screens/canvas.h"

#include "harness/screens/markdown.h"

#include <math.h>
#include <pango/pangocairo.h>

bool rectangle_contains(Rectangle rectangle, double x, double y) {
    return x >= rectangle.x && x < rectangle.x + rectangle.width && y >= rectangle.y &&
           y < rectangle.y + rectangle.height;
}

Rectangle rectangle_intersection(Rectangle a, Rectangle b) {
    int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
    int width = MIN(a.x + a.width, b.x + b.width) - x;
    int height = MIN(a.y + a.height, b.y + b.height) - y;
    return width > 0 && height > 0 ? (Rectangle){x, y, width, height} : (Rectangle){0};
}

Area area_inset(Area area, double margin) {
    return (Area){area.x + margin, area.y + margin, area.width - 2 * margin,
                  area.height - 2 * margin};
}

Area area_around(double x, double y, double radius) {
    return area_inset((Area){x, y}, -radius);
}

Canvas canvas_ruler(const Canvas *canvas) {
    Canvas ruler = *canvas;
    ruler.cairo = NULL;
    ruler.zones = NULL;
    return ruler;
}

Canvas canvas_unmirrored(const Canvas *canvas) {
    Canvas copy = *canvas;
    copy.mirrored = false;
    return copy;
}

Area canvas_whole(const Canvas *canvas) {
    return (Area){0, 0, canvas->width / canvas->unit, canvas->height / canvas->unit};
}

static int pixels(const Canvas *canvas, double length) {
    return (int)lround(length * canvas->unit);
}

// At least one pixel, so that thin lines never vanish.
static int extent(const Canvas *canvas, double length) {
    return length > 0 ? MAX(1, pixels(canvas, length)) : 0;
}

Rectangle canvas_pixels(const Canvas *canvas, Area area) {
    int x = pixels(canvas, area.x), width = extent(canvas, area.width);
    return (Rectangle){canvas->mirrored ? canvas->width - x - width : x,
                       pixels(canvas, area.y) - canvas->scroll, width, extent(canvas, area.height)};
}

bool canvas_shows(const Canvas *canvas, Area area) {
    return canvas->cairo && area.width > 0 && area.height > 0 &&
           rectangle_intersection(canvas_pixels(canvas, area_inset(area, -12)), canvas->clip).width;
}

void canvas_zone(const Canvas *canvas, int id, Area area) {
    Rectangle whole = canvas_pixels(canvas, area);
    Zone zone = {id, whole, rectangle_intersection(whole, canvas->clip)};
    if (canvas->zones)
        g_array_append_val(canvas->zones, zone);
}

void canvas_colour(const Canvas *canvas, Colour colour, double opacity) {
    uint32_t own = theme_colour(canvas->theme, colour);
    cairo_set_source_rgba(canvas->cairo, (own >> 16) / 255.0, (own >> 8 & 255) / 255.0,
                          (own & 255) / 255.0, opacity);
}

void canvas_paint(const Canvas *canvas, Rectangle box, Colour colour, double opacity) {
    canvas_colour(canvas, colour, opacity);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_fill(canvas->cairo);
}

void canvas_dot(const Canvas *canvas, double x, double y, double radius) {
    cairo_arc(canvas->cairo, x, y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cairo);
}

void canvas_stroke(const Canvas *canvas, Colour colour, double width) {
    canvas_colour(canvas, colour, 1);
    cairo_set_line_width(canvas->cairo, width);
    cairo_stroke(canvas->cairo);
}

// Adds a rounded rectangle to the path, `inset` pixels inside the given one.
static void trace(cairo_t *cairo, Rectangle box, double radius, double inset) {
    double left = box.x + inset, right = box.x + box.width - inset;
    double top = box.y + inset, bottom = box.y + box.height - inset;
    radius = MIN(radius, MIN(box.width, box.height) / 2.0) - inset;
    if (radius <= 0) {
        cairo_rectangle(cairo, left, top, right - left, bottom - top);
        return;
    }
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, right - radius, top + radius, radius, -G_PI_2, 0);
    cairo_arc(cairo, right - radius, bottom - radius, radius, 0, G_PI_2);
    cairo_arc(cairo, left + radius, bottom - radius, radius, G_PI_2, G_PI);
    cairo_arc(cairo, left + radius, top + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cairo);
}

static void paint_box(const Canvas *canvas, Rectangle box, double radius, Colour fill,
                      Colour edge) {
    trace(canvas->cairo, box, radius, 0);
    canvas_colour(canvas, edge, 1);
    cairo_fill(canvas->cairo);
    if (fill == edge)
        return;
    trace(canvas->cairo, box, radius, extent(canvas, 1.3));
    canvas_colour(canvas, fill, 1);
    cairo_fill(canvas->cairo);
}

void canvas_box(const Canvas *canvas, Area area, double radius, Colour fill, Colour edge) {
    if (canvas_shows(canvas, area))
        paint_box(canvas, canvas_pixels(canvas, area), radius * canvas->unit, fill, edge);
}

void canvas_fill(const Canvas *canvas, Area area, double radius, Colour colour) {
    canvas_box(canvas, area, radius, colour, colour);
}

void canvas_focus(const Canvas *canvas, Area area, double radius) {
    if (!canvas_shows(canvas, area))
        return;
    int line = extent(canvas, 2);
    trace(canvas->cairo, canvas_pixels(canvas, area), radius * canvas->unit, -1.5 * line);
    canvas_stroke(canvas, COLOUR_BRIGHT, line);
}

void canvas_icon(const Canvas *canvas, Icon icon, Area area, Colour colour) {
    // Two strokes each, from (x, y) to (x, y), in a square of side 10.
    static const double strokes[][2][4] = {
        [ICON_TICK] = {{1, 5.5, 4, 8.3}, {4, 8.3, 9, 2}},
        [ICON_CROSS] = {{2, 2, 8, 8}, {8, 2, 2, 8}},
        [ICON_ALERT] = {{5, 0.8, 5, 6}, {5, 9.1, 5, 9.2}},
        [ICON_DOWN] = {{1, 3.5, 5, 7.5}, {5, 7.5, 9, 3.5}},
        [ICON_MINUS] = {{1, 5, 5, 5}, {5, 5, 9, 5}},
        [ICON_PLUS] = {{1, 5, 9, 5}, {5, 1, 5, 9}},
    };
    if (!canvas_shows(canvas, area))
        return;
    Rectangle box = canvas_pixels(canvas, area);
    double scale = box.width / 10.0;
    for (int i = 0; i < 2; i++) {
        const double *stroke = strokes[icon][i];
        cairo_move_to(canvas->cairo, box.x + stroke[0] * scale, box.y + stroke[1] * scale);
        cairo_line_to(canvas->cairo, box.x + stroke[2] * scale, box.y + stroke[3] * scale);
    }
    canvas_stroke(canvas, colour, 1.5 * scale);
}

PangoLayout *canvas_layout(const Canvas *canvas, const char *text, Type type, double width) {
    type.size *= canvas->unit;
    return lettering_layout(canvas->lettering, text ? text : "", type, extent(canvas, width));
}

double canvas_text_width(const Canvas *canvas, const char *text, Type type) {
    int width = 0;
    pango_layout_get_pixel_size(canvas_layout(canvas, text, type, 0), &width, NULL);
    return (width + 1) / canvas->unit; // with room for rounding, which would wrap it
}

double canvas_text_height(const Canvas *canvas, const char *text, Type type, double width) {
    int height = 0;
    if (text)
        pango_layout_get_pixel_size(canvas_layout(canvas, text, type, width), NULL, &height);
    return height / canvas->unit;
}

GArray *layout_spans(PangoLayout *layout, int start, int end) {
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(Rectangle));
    g_autoptr(PangoLayoutIter) lines = pango_layout_get_iter(layout);
    do {
        PangoLayoutLine *line = pango_layout_iter_get_line_readonly(lines);
        int from = MAX(start, line->start_index), to = MIN(end, line->start_index + line->length);
        g_autofree int *ranges = NULL;
        int count = 0;
        if (from < to)
            pango_layout_line_get_x_ranges(line, from, to, &ranges, &count);
        if (count == 0)
            continue;
        Rectangle span = {PANGO_PIXELS(ranges[0]),
                          PANGO_PIXELS(pango_layout_iter_get_baseline(lines)),
                          PANGO_PIXELS(ranges[2 * count - 1] - ranges[0])};
        g_array_append_val(spans, span);
    } while (pango_layout_iter_next_line(lines));
    return spans;
}

static void paint_key_caps(const Canvas *canvas, PangoLayout *layout, Rectangle box, double size) {
    const char *text = pango_layout_get_text(layout), *start = text, *end = text;
    while ((start = g_utf8_strchr(end, -1, KEY_CAP_START)) &&
           (end = g_utf8_strchr(start, -1, KEY_CAP_END))) {
        g_autoptr(GArray) spans =
            layout_spans(layout, (int)(g_utf8_next_char(start) - text), (int)(end - text));
        for (guint i = 0; i < spans->len; i++) {
            Rectangle span = g_array_index(spans, Rectangle, i);
            Rectangle cap = {box.x + span.x + 1, box.y + span.y - pixels(canvas, 0.95 * size),
                             span.width - 2, pixels(canvas, 1.3 * size)};
            paint_box(canvas, cap, 0.25 * size * canvas->unit, COLOUR_SURFACE, COLOUR_EDGE);
        }
    }
}

double canvas_text(const Canvas *canvas, const char *text, Type type, Colour colour, Area area) {
    area.height = canvas_text_height(canvas, text, type, area.width);
    if (!canvas_shows(canvas, area))
        return area.height;
    PangoLayout *layout = canvas_layout(canvas, text, type, area.width);
    Rectangle box = canvas_pixels(canvas, area);
    if (type.kind == TEXT_FORMATTED)
        paint_key_caps(canvas, layout, box, type.size);
    canvas_colour(canvas, colour, 1);
    cairo_move_to(canvas->cairo, box.x, box.y);
    pango_cairo_show_layout(canvas->cairo, layout);
    cairo_new_path(canvas->cairo);
    return area.height;
}

void canvas_label(const Canvas *canvas, const char *text, Type type, Colour colour, Area area) {
    area.y += (area.height - canvas_text_height(canvas, text, type, area.width)) / 2;
    canvas_text(canvas, text, type, colour, area);
}
