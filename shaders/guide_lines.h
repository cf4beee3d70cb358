// Draws a scene's guides over its finished picture.
#pragma once

#include "shaders/context.h"

GLuint guide_lines_program(const RenderContext *context, GError **error);
// As the planned frame sees them, into a target of its size.
void guide_lines_draw(const RenderContext *context, GLuint program, const RenderTarget *target);
