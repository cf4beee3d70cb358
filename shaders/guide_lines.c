#include "shaders/guide_lines.h"

#include "scenarios/scene/guides.h"

GLuint guide_lines_program(const RenderContext *context, GError **error) {
    return programs_get(context->programs, (ProgramSource){NULL, "gl/quad.vert", "guide_line.frag"},
                        error);
}

static void add_line(Quads *quads, vec4s ends, vec3s colour, float radius, const Frame *frame) {
    float reach = radius + 1, width = (float)frame->width, height = (float)frame->height;
    PixelRect area = {(int)glm_clamp(fminf(ends.x, ends.z) - reach, 0, width),
                      (int)glm_clamp(fminf(ends.y, ends.w) - reach, 0, height),
                      (int)glm_clamp(fmaxf(ends.x, ends.z) + reach + 1, 0, width),
                      (int)glm_clamp(fmaxf(ends.y, ends.w) + reach + 1, 0, height)};
    quads_add(quads, area, ends, glms_vec4(colour, radius));
}

static bool project(const RenderContext *context, vec3s point, vec2s *pixel) {
    point = eye_point(&context->eye, point);
    if (point.z >= 0)
        return false;
    *pixel = view_pixel(&context->view, point);
    return true;
}

void guide_lines_draw(const RenderContext *context, GLuint program, const RenderTarget *target) {
    const Frame *frame = &context->view.frame;
    const Guides *guides = scene_guides(context->scene);
    float side = (float)MIN(frame->width, frame->height);
    render_target_bind(target);
    quads_begin(context->quads, target, program, (Pass){.colour = BLEND_OVER});
    // A white outline goes under all of them, so that they show on any surface.
    for (int outline = 1; outline >= 0; outline--)
        for (const GuideLine *line = guides->lines; line < guides->lines + guides->count; line++) {
            vec2s from, to;
            if (!project(context, line->from, &from) || !project(context, line->to, &to))
                continue;
            add_line(context->quads, (vec4s){{from.x, from.y, to.x, to.y}},
                     outline ? XYZ(1, 1, 1) : line->colour,
                     side * (line->width / 2 + outline * GUIDE_OUTLINE), frame);
        }
    quads_flush(context->quads);
}
