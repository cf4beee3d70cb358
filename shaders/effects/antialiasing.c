#include "shaders/effects/antialiasing.h"

#include "shaders/software/morphological.h"

enum {
    SOURCE_UNIT = FIRST_OCCLUSION_UNIT // which is done with its units by then
};

const Setting antialiasing_settings[] = {
    {"antialiasing", SETTING_CHOICE, .initial = "off", .choices = CHOICES("off", "fast", "4", "16"),
     .help = "Smooths edges: fast in one pass over the picture, and 4 or 16 by drawing each frame "
             "that many times, which is truer and that much slower."},
    {0},
};

struct Antialiasing {
    Quads *quads;
    bool morphological;
    int samples;
    GLuint programs[2];         // from the picture to `scratch`, and back
    RenderTarget scratch;       // the edges, or the sum in linear light
    Morphological *in_software; // takes the place of both for `fast`, or NULL
};

Antialiasing *antialiasing_new(RenderContext *context, const Settings *settings, GError **error) {
    Antialiasing *self = arena_array(context->arena, Antialiasing, 1);
    bool fast = settings_is(settings, "antialiasing", "fast");
    *self = (Antialiasing){context->quads, fast, MAX(settings_integer(settings, "antialiasing"), 1),
                           .scratch = {.format = fast ? GL_RGBA8 : GL_RGBA32F, .sharp = true}};
    render_target_keep(context->arena, &self->scratch);
    if (fast && context->software) {
        self->in_software = morphological_new(context->arena);
        return self;
    }
    for (int back = 0; back < 2 && (fast || self->samples > 1); back++) {
        const char *files = !fast  ? "gl/srgb.glsl effects/accumulate.frag"
                            : back ? "effects/edges.glsl effects/blend_edges.frag"
                                   : "effects/edges.glsl effects/find_edges.frag";
        self->programs[back] =
            programs_get(context->programs,
                         (ProgramSource){back ? "RESOLVE" : NULL, "gl/quad.vert", files}, error);
        if (!self->programs[back])
            return NULL;
    }
    return self;
}

int antialiasing_samples(const Antialiasing *self) {
    return self->samples;
}

// A rotated grid: no two samples share a row or a column, so an edge that is nearly level or
// upright, where stairs show most, gets as many shades as there are samples.
vec2s antialiasing_jitter(const Antialiasing *self, int sample) {
    int side = (int)lround(sqrt(self->samples)), column = sample % side, row = sample / side;
    return (vec2s){{(column * side + row + 0.5f) / self->samples - 0.5f,
                    (row * side + side - column - 0.5f) / self->samples - 0.5f}};
}

static void draw(Antialiasing *self, const RenderTarget *from, const RenderTarget *to, Pass pass,
                 const DrawnArea *area) {
    GLuint program = self->programs[from == &self->scratch];
    render_target_bind(to);
    glDisable(GL_CULL_FACE);
    quads_begin(self->quads, to, program, pass);
    texture_bind(SOURCE_UNIT, from->colour);
    uniform_int(program, "source", SOURCE_UNIT);
    uniform_vec2(program, "texel", (vec2s){{1.0f / to->width, 1.0f / to->height}});
    uniform_float(program, "weight", 1.0f / self->samples);
    drawn_area_draw(area, self->quads, to);
}

// The stencil keeps the second pass, which searches along edges, to the few pixels that have one.
static void smooth(Antialiasing *self, const RenderTarget *picture, const DrawnArea *area) {
    const Pass replace = {BLEND_REPLACE, BLEND_REPLACE};
    render_target_bind(&self->scratch);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D,
                           picture->depth, 0);
    pass_begin(PASS_OPAQUE);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    draw(self, picture, &self->scratch, replace, area);
    glStencilFunc(GL_EQUAL, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    draw(self, &self->scratch, picture, replace, area);
    glDisable(GL_STENCIL_TEST);
}

void antialiasing_add(Antialiasing *self, const RenderTarget *picture, int sample,
                      const DrawnArea *area) {
    if (self->programs[0] &&
        render_target_resize(&self->scratch, picture->width, picture->height)) {
        texture_bind(SOURCE_UNIT, self->scratch.colour); // no edge lies beyond the picture
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    }
    if (self->in_software) {
        PixelRect whole = {0, 0, picture->width, picture->height};
        morphological_smooth(self->in_software, picture, area ? area->bands : &whole,
                             area ? DRAWN_BANDS : 1);
    } else if (self->morphological) {
        smooth(self, picture, area);
    } else if (self->samples > 1) {
        Blend sum = {GL_ONE, sample ? GL_ONE : GL_ZERO};
        draw(self, picture, &self->scratch, (Pass){sum, sum}, NULL);
        if (sample == self->samples - 1)
            draw(self, &self->scratch, picture, (Pass){BLEND_REPLACE, BLEND_REPLACE}, NULL);
    }
    render_target_bind(picture);
}
