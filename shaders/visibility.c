#include "shaders/visibility.h"

#include "shaders/sorting/hulls.h"

#include <string.h>

enum {
    CHANNELS = 3,
    MOST_COMPARED = 100
};

typedef struct {
    int64_t pixels, x, y, share; // sums; a whole share is 255
} PixelSums;

struct VisibilityPass {
    Arena *arena;
    SceneRenderer *renderer; // that is being measured
    RenderContext *context;  // its context
    GLuint colour_buffer, colour_texture, query;
    uint8_t (*id_colours)[4];
    PixelSums *tallies;
    int *wanted, wanted_count;     // the objects to measure
    int *coloured, coloured_count; // those of them that have a colour in this round
    int *channels;                 // for each of those
    int *taken_by;                 // for each channel, the last object that found it taken
    GByteArray *pixels;
};

VisibilityPass *visibility_new(int count) {
    Arena *arena = arena_new();
    VisibilityPass *self = arena_array(arena, VisibilityPass, 1);
    *self = (VisibilityPass){arena,
                             .id_colours = arena_keep(arena, g_malloc0_n(count + 1, 4), g_free),
                             .tallies = arena_array(arena, PixelSums, count),
                             .wanted = arena_array(arena, int, count),
                             .coloured = arena_array(arena, int, count),
                             .channels = arena_array(arena, int, count),
                             .taken_by = arena_array(arena, int, count),
                             .pixels = g_byte_array_new()};
    glGenQueries(1, &self->query);
    self->colour_texture = buffer_texture_new(arena, &self->colour_buffer, GL_RGBA8,
                                              4 * (size_t)(count + 1), GL_DYNAMIC_DRAW);
    return self;
}

void visibility_free(VisibilityPass *self) {
    glDeleteQueries(1, &self->query);
    g_byte_array_unref(self->pixels);
    arena_free(self->arena);
}

static bool may_hide(const RenderContext *context, int id, int coloured) {
    const Footprint *own = &context->view.footprints[id],
                    *other = &context->view.footprints[coloured];
    if (!rects_overlap(own->area, other->area))
        return false;
    // Glass leaves no depth, so in a wrong order anything can be drawn over it.
    if (id == coloured || context->scene->objects[coloured].opacity < 1)
        return true;
    Relation relation = hulls_relate(own, other);
    return !relation.separate || !relation.first_behind;
}

static void find_needless(VisibilityPass *self) {
    RenderContext *context = self->context;
    for (int i = 0; i < context->view.visible_count; i++) {
        int id = context->view.visible[i].id, next = 0;
        // Among thousands, looking would take longer than drawing.
        bool needed = self->coloured_count > MOST_COMPARED;
        while (!needed && next < self->coloured_count)
            needed = may_hide(self->context, id, self->coloured[next++]);
        context->view.footprints[id].needless = !needed;
    }
}

// Draws the frame in the current ID colours, and reads an area of it into self->pixels.
static void draw_ids(VisibilityPass *self, PixelRect area) {
    RenderContext *context = self->context;
    glBindBuffer(GL_TEXTURE_BUFFER, self->colour_buffer);
    glBufferSubData(GL_TEXTURE_BUFFER, 0, 4 * (GLsizeiptr)context->scene->object_count,
                    self->id_colours);
    texture_bind_as(GL_TEXTURE_BUFFER, ID_COLOUR_UNIT, self->colour_texture);
    find_needless(self);
    context->id_pass = true;
    scene_renderer_compose(self->renderer);
    context->id_pass = false;
    int width = area.right - area.left, height = area.top - area.bottom;
    g_byte_array_set_size(self->pixels, 4u * width * height);
    glReadPixels(area.left, area.bottom, width, height, GL_RGBA, GL_UNSIGNED_BYTE,
                 self->pixels->data);
    memset(self->id_colours, 0, 4 * (size_t)context->scene->object_count);
    self->coloured_count = 0;
}

static void count_pixel(PixelSums *tally, int x, int y, int share) {
    tally->pixels++;
    tally->x += x;
    tally->y += y;
    tally->share += share;
}

static void tally_by_id(VisibilityPass *self, PixelRect area) {
    RenderContext *context = self->context;
    for (int i = 0; i < self->wanted_count; i++) {
        int id = self->coloured[self->coloured_count++] = self->wanted[i];
        for (int k = 0; k < CHANNELS; k++)
            self->id_colours[id][k] = (id + 1) >> 8 * k;
    }
    draw_ids(self, area);
    const uint8_t *pixel = self->pixels->data;
    for (int y = area.bottom; y < area.top; y++)
        for (int x = area.left; x < area.right; x++, pixel += 4) {
            int id = (pixel[0] | pixel[1] << 8 | pixel[2] << 16) - 1;
            if (id >= 0 && id < context->scene->object_count)
                count_pixel(&self->tallies[id], x, y, 255);
        }
}

// Gives the number of channels used.
static int assign_channels(VisibilityPass *self, const View *view) {
    int used = 0;
    for (int i = 0; i < self->wanted_count; i++) {
        self->taken_by[used] = -1;
        PixelRect area = view->footprints[self->wanted[i]].area;
        for (int j = 0; j < i; j++)
            if (rects_overlap(area, view->footprints[self->wanted[j]].area))
                self->taken_by[self->channels[j]] = i;
        int channel = 0;
        while (self->taken_by[channel] == i)
            channel++;
        self->channels[i] = channel;
        used = MAX(used, channel + 1);
    }
    return used;
}

static void tally_channel(VisibilityPass *self, PixelRect area, int id, int channel) {
    PixelRect own = rect_common(area, self->context->view.footprints[id].area);
    for (int y = own.bottom; y < own.top; y++) {
        const uint8_t *row =
            self->pixels->data + 4 * (size_t)(y - area.bottom) * (area.right - area.left);
        for (int x = own.left; x < own.right; x++) {
            int share = row[4 * (x - area.left) + channel];
            if (share)
                count_pixel(&self->tallies[id], x, y, share);
        }
    }
}

static void tally_by_channel(VisibilityPass *self, PixelRect area) {
    int used = assign_channels(self, &self->context->view);
    for (int round = 0; round * CHANNELS < used; round++) {
        for (int i = 0; i < self->wanted_count; i++)
            if (self->channels[i] / CHANNELS == round) {
                int id = self->coloured[self->coloured_count++] = self->wanted[i];
                self->id_colours[id][self->channels[i] % CHANNELS] = 255;
            }
        draw_ids(self, area);
        for (int i = 0; i < self->wanted_count; i++)
            if (self->channels[i] / CHANNELS == round)
                tally_channel(self, area, self->wanted[i], self->channels[i] % CHANNELS);
    }
}

static void measure(VisibilityPass *self, SceneRenderer *renderer, const Frame *frame,
                    PixelRect area, bool architecture) {
    RenderContext *context = scene_renderer_context(renderer);
    self->renderer = renderer;
    self->context = context;
    bool mixes = scene_renderer_plan(renderer, frame);
    memset(self->tallies, 0, context->scene->object_count * sizeof(PixelSums));
    self->wanted_count = 0;
    PixelRect reached = {0};
    for (int i = 0; i < context->view.visible_count; i++) {
        int id = context->view.visible[i].id;
        const SceneObject *object = &context->scene->objects[id];
        if ((architecture || object->kind || object->target) &&
            (mixes || !context->view.footprints[id].occluded) &&
            rects_overlap(area, context->view.footprints[id].area)) {
            self->wanted[self->wanted_count++] = id;
            reached = rect_union(reached, context->view.footprints[id].area);
        }
    }
    area = rect_common(area, reached);
    if (mixes)
        tally_by_channel(self, area);
    else if (self->wanted_count)
        tally_by_id(self, area);
}

static bool shows_alone(VisibilityPass *self, int id) {
    RenderContext *context = self->context;
    draw_batch_begin(&context->batch, VARIANT_BARE, (Pass){.alpha = BLEND_REPLACE});
    glBeginQuery(GL_ANY_SAMPLES_PASSED, self->query);
    draw_batch_add(&context->batch, id);
    draw_batch_flush(&context->batch);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    GLuint passed = 0;
    glGetQueryObjectuiv(self->query, GL_QUERY_RESULT, &passed);
    return passed;
}

void visibility_frame(VisibilityPass *self, SceneRenderer *renderer, const Frame *frame,
                      bool find_hidden, ObjectVisibility *visibilities) {
    RenderContext *context = scene_renderer_context(renderer);
    measure(self, renderer, frame, (PixelRect){0, 0, frame->width, frame->height}, find_hidden);
    render_target_bind(&context->render_target);
    for (int id = 0; id < context->scene->object_count; id++) {
        PixelSums tally = self->tallies[id];
        double pixels = tally.pixels;
        visibilities[id] = (ObjectVisibility){0};
        if (tally.pixels)
            visibilities[id] = (ObjectVisibility){
                .in_view = true,
                .pixels = (int)tally.pixels,
                .centre = {{tally.x / pixels + 0.5, frame->height - tally.y / pixels - 0.5}},
                .share = tally.share / (255 * pixels)};
        else if (find_hidden && !rect_empty(context->view.footprints[id].area))
            visibilities[id].in_view = shows_alone(self, id);
    }
}

static float depth_alone(RenderContext *context, int id, PixelRect pixel) {
    render_target_bind(&context->render_target);
    draw_batch_begin(&context->batch, VARIANT_BARE, PASS_DEPTH);
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_batch_add(&context->batch, id);
    draw_batch_flush(&context->batch);
    float depth = 1;
    glReadPixels(pixel.left, pixel.bottom, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

int visibility_pick(VisibilityPass *self, SceneRenderer *renderer, const Frame *frame,
                    vec2s pixel) {
    RenderContext *context = scene_renderer_context(renderer);
    int x = (int)pixel.x, y = frame->height - 1 - (int)pixel.y, best = -1;
    PixelRect area = {x, y, x + 1, y + 1};
    context->picking = true;
    measure(self, renderer, frame, area, true);
    context->picking = false;
    double lowest = INFINITY;
    for (int id = 0; id < context->scene->object_count; id++) {
        if (!self->tallies[id].pixels)
            continue;
        // Depths are at most 1, so any target ranks before any other object.
        double rank =
            depth_alone(context, id, area) + (context->scene->objects[id].target ? 0.0 : 2.0);
        if (rank < lowest) {
            lowest = rank;
            best = id;
        }
    }
    return best;
}
