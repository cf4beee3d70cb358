#include "shaders/stereo/output.h"

struct Output {
    DisplayFormat format;
    GLuint programs[2]; // for each side
    GLuint vertex_array, sampler;
    AnaglyphMixer *mixer; // or NULL
};

static void release_sampler(void *output) {
    glDeleteSamplers(1, &((Output *)output)->sampler);
}

Output *output_new(Arena *arena, const Renderer *renderer, DisplayFormat format, GError **error) {
    Output *output = arena_array(arena, Output, 1);
    *output = (Output){format, .vertex_array = vertex_array_new(arena)};
    if (renderer->software && format.mode == STEREO_ANAGLYPH && format.gamma == 0)
        output->mixer =
            anaglyph_mixer_new(arena, format_is_grey(format, 0), format_is_grey(format, 1));
    // Squeezing averages two pixels. Otherwise filtering would only cost time.
    GLint filter = format.squeezed ? GL_LINEAR : GL_NEAREST;
    glGenSamplers(1, &output->sampler);
    arena_keep(arena, output, release_sampler);
    glSamplerParameteri(output->sampler, GL_TEXTURE_MIN_FILTER, filter);
    glSamplerParameteri(output->sampler, GL_TEXTURE_MAG_FILTER, filter);
    glSamplerParameteri(output->sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glSamplerParameteri(output->sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    for (int side = 0; side < format_sides(format); side++) {
        g_autofree char *defines = g_strconcat(format_is_grey(format, side) ? "GREY " : "",
                                               format.mode == STEREO_INTERLEAVED ? "ROWS " : "",
                                               format.gamma > 0 ? "GAMMA " : "", NULL);
        output->programs[side] = programs_get(
            renderer->programs,
            (ProgramSource){g_strchomp(defines), "stereo/output.vert", "stereo/output.frag"},
            error);
        if (!output->programs[side])
            return NULL;
    }
    return output;
}

DisplayFormat output_format(const Output *output) {
    return output->format;
}

// Where a rectangle of the eye's picture lies in the framebuffer: left, bottom, right and top.
static vec4s placed(DisplayFormat format, OutputSide to, Rectangle part) {
    Rectangle place = format_place(format, to.side, to.width, to.height);
    vec2s scale = XY((float)place.width / to.width, (float)place.height / to.height);
    float left = place.x + part.x * scale.x;
    float top = to.height * format_rows(format) - place.y - part.y * scale.y;
    return (vec4s){{left, top - part.height * scale.y, left + part.width * scale.x, top}};
}

static PixelRect pixels_of(vec4s sides) {
    return (PixelRect){lroundf(sides.x), lroundf(sides.y), lroundf(sides.z), lroundf(sides.w)};
}

// `whole` is where all of the texture would lie, with its first row at `y`.
static void begin(const Output *output, OutputSide to, GLuint texture, vec4s whole, Blend blend) {
    DisplayFormat format = output->format;
    GLuint program = output->programs[to.side];
    glBindFramebuffer(GL_FRAMEBUFFER, to.framebuffer);
    pass_begin((Pass){blend, blend});
    if (format.mode == STEREO_ANAGLYPH)
        glColorMask(to.side == 0, to.side == 1, to.side == 1, GL_TRUE);
    glUseProgram(program);
    uniform_int(program, "picture", PICTURE_UNIT);
    uniform_int(program, "parity", (to.height - 1 + to.side) % 2);
    uniform_float(program, "exponent", format.gamma > 0 ? 1 / format.gamma : 1);
    glUniform4fv(glGetUniformLocation(program, "whole"), 1, whole.raw);
    texture_bind(PICTURE_UNIT, texture);
    glBindSampler(PICTURE_UNIT, output->sampler);
    glBindVertexArray(output->vertex_array);
}

static void draw_part(const Output *output, OutputSide to, Rectangle part) {
    PixelRect area =
        rect_common(pixels_of(placed(output->format, to, part)),
                    pixels_of(placed(output->format, to, (Rectangle){0, 0, to.width, to.height})));
    if (rect_empty(area))
        return;
    glUniform4f(glGetUniformLocation(output->programs[to.side], "area"), area.left, area.bottom,
                area.right, area.top);
    glViewport(area.left, area.bottom, area.right - area.left, area.top - area.bottom);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void end(void) {
    glBindSampler(PICTURE_UNIT, 0);
    texture_bind(PICTURE_UNIT, 0);
}

void output_draw_scene(Output *output, OutputSide to, EyePicture picture) {
    const RenderTarget *scene = picture.target;
    if (output->mixer) {
        if (to.side == 1)
            anaglyph_mixer_take_cyan(output->mixer, picture);
        else
            anaglyph_mixer_draw_with_red(output->mixer, picture, to.framebuffer,
                                         to.height - scene->height);
        return;
    }
    DisplayFormat format = output->format;
    Rectangle part = {0, 0, scene->width, scene->height};
    vec4s whole = placed(format, to, part);
    // A copy is far quicker in software. Side 0 then takes its rows or its channel back.
    if (format.gamma == 0 && !format.squeezed && !format_is_grey(format, to.side) &&
        (to.side == 1 || format_is_split(format))) {
        render_target_copy(scene, to.framebuffer, pixels_of(whole));
        return;
    }
    begin(output, to, scene->colour, whole, BLEND_REPLACE);
    uniform_float(output->programs[to.side], "least_alpha", 1);
    draw_part(output, to, part);
    end();
}

void output_draw_overlay(Output *output, OutputSide to, const Overlay *overlay, int x, int y) {
    vec4s whole = placed(output->format, to, (Rectangle){x, y, overlay->width, overlay->height});
    begin(output, to, overlay->texture, (vec4s){{whole.x, whole.w, whole.z, whole.y}},
          (Blend){GL_ONE, GL_ONE_MINUS_SRC_ALPHA});
    uniform_float(output->programs[to.side], "least_alpha", 0);
    for (guint i = 0; i < overlay->parts->len; i++) {
        Rectangle part = g_array_index(overlay->parts, Rectangle, i);
        draw_part(output, to, (Rectangle){x + part.x, y + part.y, part.width, part.height});
    }
    end();
}
