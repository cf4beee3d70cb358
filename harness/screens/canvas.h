// What screens draw on. One drawing function serves to measure, to find where the pointer can act,
// and to paint, so the three cannot disagree. Lengths are in units that grow with the window, and x
// runs in the direction of reading.
#pragma once

#include "base/io/image.h"
#include "harness/screens/lettering.h"
#include "harness/screens/theme.h"
#include "shaders/gl/overlay.h"

#include <cairo.h>

typedef struct {
    double x, y, width, height;
} Area;

typedef struct {
    int id;                   // the pointer finds only those above 0
    Rectangle whole, visible; // pixels
} Zone;

typedef struct {
    cairo_t *cairo; // NULL to paint nothing
    GArray *zones;  // of Zone; NULL to note none
    Lettering *lettering;
    int width, height; // pixels
    double unit;       // pixels
    bool mirrored;
    int scroll;     // pixels by which everything is moved up
    Rectangle clip; // what lies outside cannot be seen or pointed at
    Theme theme;
} Canvas;

bool rectangle_contains(Rectangle rectangle, double x, double y);
Rectangle rectangle_intersection(Rectangle a, Rectangle b); // without width if there is none
Area area_inset(Area area, double margin);
Area area_around(double x, double y, double radius);

// A copy that only measures.
Canvas canvas_ruler(const Canvas *canvas);
// A copy that is never mirrored, for what belongs to the scene.
Canvas canvas_unmirrored(const Canvas *canvas);
Area canvas_whole(const Canvas *canvas);
Rectangle canvas_pixels(const Canvas *canvas, Area area);
// Whether to paint: there is a picture, and the area is on or near its visible part.
bool canvas_shows(const Canvas *canvas, Area area);
void canvas_zone(const Canvas *canvas, int id, Area area);

void canvas_colour(const Canvas *canvas, Colour colour, double opacity);
// These three work in pixels.
void canvas_paint(const Canvas *canvas, Rectangle box, Colour colour, double opacity);
void canvas_dot(const Canvas *canvas, double x, double y, double radius); // in the current colour
void canvas_stroke(const Canvas *canvas, Colour colour, double width);    // the current path
void canvas_fill(const Canvas *canvas, Area area, double radius, Colour colour);
// With a thin edge on the inside.
void canvas_box(const Canvas *canvas, Area area, double radius, Colour fill, Colour edge);
// The ring around what has the keyboard's focus.
void canvas_focus(const Canvas *canvas, Area area, double radius);

typedef enum {
    ICON_TICK,
    ICON_CROSS,
    ICON_ALERT,
    ICON_DOWN,
    ICON_MINUS,
    ICON_PLUS,
} Icon;

void canvas_icon(const Canvas *canvas, Icon icon, Area area, Colour colour);

// A width of 0 never wraps. NULL is text without height.
PangoLayout *canvas_layout(const Canvas *canvas, const char *text, Type type, double width);
double canvas_text_width(const Canvas *canvas, const char *text, Type type);
double canvas_text_height(const Canvas *canvas, const char *text, Type type, double width);
// From the top of the area, whatever its height. Gives the height of the text.
double canvas_text(const Canvas *canvas, const char *text, Type type, Colour colour, Area area);
// Halfway down the area.
void canvas_label(const Canvas *canvas, const char *text, Type type, Colour colour, Area area);
// The places of the bytes from `start` to `end`: a Rectangle for each line, in the layout's pixels,
// whose y is the baseline.
GArray *layout_spans(PangoLayout *layout, int start, int end);

// An image made ready for Cairo.
typedef struct Picture Picture;

Picture *picture_new(const Image *image);
void picture_free(Picture *picture); // NULL is allowed

// The size at one unit to a pixel, made smaller if need be to fit.
Area picture_fit(const Picture *picture, double width, double height);
void picture_draw(Picture *picture, const Canvas *canvas, Area area);
