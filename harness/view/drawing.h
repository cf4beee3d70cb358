// Cairo drawing for the experimenter's tools: contact sheets and the replay's timeline.
#pragma once

#include "base/io/image.h"

#include <cairo.h>

// Opaque, and cleared to a grey from 0 to 1. Free it with cairo_destroy.
cairo_t *drawing_new(int width, int height, double grey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)

void drawing_add_image(cairo_t *canvas, const Image *image, double x, double y, double scale);
// Plain text in the current colour, centred in a box, wrapped and cut to fit it.
void drawing_add_text(cairo_t *canvas, const char *text, cairo_rectangle_t box, double size);
Image *drawing_to_image(cairo_t *canvas);
