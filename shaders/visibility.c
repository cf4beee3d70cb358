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
    GLuint paint_buffer, paint_texture, query;
    uint8_t (*paints)[4];
    PixelSums *tallies;
    int *wanted, wanted_count;   // the objects to measure
    int *painted, painted_count; // those of them that have paint in this round
    int *channels;               // for each of those
    int *taken_by;               // for each channel, the last object that found it taken
    GByteArray *pixels;
};

static VisibilityPass *visibility_new(int object_count) {
    int count = object_count + 1;
    VisibilityPass *visibility_pass = g_new(VisibilityPass, 1);
    *visibility_pass = (VisibilityPass){.paints = g_malloc0_n(count, 4),
                                        .tallies = g_new(PixelSums, count),
                                        .wanted = g_new(int, count),
                                        .painted = g_new(int, count),
                                        .channels = g_new(int, count),
                                        .taken_by = g_new(int, count),
                                        .pixels = g_byte_array_new()};
    glGenQueries(1, &visibility_pass->query);
    glGenBuffers(1, &visibility_pass->paint_buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, visibility_pass->paint_buffer);
    glBufferData(GL_TEXTURE_BUFFER, 4 * (GLsizeiptr)count, visibility_pass->paints,
                 GL_DYNAMIC_DRAW);
    glGenTextures(1, &visibility_pass->paint_texture);
    glActiveTexture(GL_TEXTURE0 + PAINT_UNIT);
    glBindTexture(GL_TEXTURE_BUFFER, visibility_pass->paint_texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, visibility_pass->paint_buffer);
    return visibility_pass;
}

void visibility_free(VisibilityPass *visibility_pass) {
    glDeleteQueries(1, &visibility_pass->query);
    glDeleteTextures(1, &visibility_pass->paint_texture);
    glDeleteBuffers(1, &visibility_pass->paint_buffer);
    g_byte_array_unref(visibility_pass->pixels);
    g_free(visibility_pass->paints);
    g_free(visibility_pass->tallies);
    g_free(visibility_pass->wanted);
    g_free(visibility_pass->painted);
    g_free(visibility_pass->channels);
    g_free(visibility_pass->taken_by);
    g_free(visibility_pass);
}

static bool may_hide(const SceneRenderer *stage, int id, int painted) {
    const Footprint *own = &stage->view.footprints[id], *other = &stage->view.footprints[painted];
    if (!rects_overlap(own->area, other->area))
        return false;
    // Glass leaves no depth, so in a wrong order anything can be drawn over it.
    if (id == painted || stage->scene->objects[painted].opacity < 1)
        return true;
    Relation relation = hulls_relate(own, other);
    return !relation.separate || !relation.first_behind;
}

static void find_needless(SceneRenderer *stage) {
    const VisibilityPass *visibility_pass = stage->visibility_pass;
    for (int i = 0; i < stage->view.visible_count; i++) {
        int id = stage->view.visible[i].id, next = 0;
        // Among thousands, looking would take longer than drawing.
        bool needed = visibility_pass->painted_count > MOST_COMPARED;
        while (!needed && next < visibility_pass->painted_count)
            needed = may_hide(stage, id, visibility_pass->painted[next++]);
        stage->view.footprints[id].needless = !needed;
    }
}

// Draws the frame in the current paints, and reads an area of it into visibility pass->pixels.
static void paint(SceneRenderer *stage, PixelRect area) {
    VisibilityPass *visibility_pass = stage->visibility_pass;
    glBindBuffer(GL_TEXTURE_BUFFER, visibility_pass->paint_buffer);
    glBufferSubData(GL_TEXTURE_BUFFER, 0, 4 * (GLsizeiptr)stage->scene->object_count,
                    visibility_pass->paints);
    glActiveTexture(GL_TEXTURE0 + PAINT_UNIT);
    glBindTexture(GL_TEXTURE_BUFFER, visibility_pass->paint_texture);
    find_needless(stage);
    stage->painting = true;
    scene_renderer_compose(stage);
    stage->painting = false;
    int width = area.right - area.left, height = area.top - area.bottom;
    g_byte_array_set_size(visibility_pass->pixels, 4u * width * height);
    glReadPixels(area.left, area.bottom, width, height, GL_RGBA, GL_UNSIGNED_BYTE,
                 visibility_pass->pixels->data);
    memset(visibility_pass->paints, 0, 4 * (size_t)stage->scene->object_count);
    visibility_pass->painted_count = 0;
}

static void count_pixel(PixelSums *tally, int x, int y, int share) {
    tally->pixels++;
    tally->x += x;
    tally->y += y;
    tally->share += share;
}

static void tally_by_id(SceneRenderer *stage, PixelRect area) {
    VisibilityPass *visibility_pass = stage->visibility_pass;
    for (int i = 0; i < visibility_pass->wanted_count; i++) {
        int id = visibility_pass->painted[visibility_pass->painted_count++] =
            visibility_pass->wanted[i];
        for (int k = 0; k < CHANNELS; k++)
            visibility_pass->paints[id][k] = (id + 1) >> 8 * k;
    }
    paint(stage, area);
    const uint8_t *pixel = visibility_pass->pixels->data;
    for (int y = area.bottom; y < area.top; y++)
        for (int x = area.left; x < area.right; x++, pixel += 4) {
            int id = (pixel[0] | pixel[1] << 8 | pixel[2] << 16) - 1;
            if (id >= 0 && id < stage->scene->object_count)
                count_pixel(&visibility_pass->tallies[id], x, y, 255);
        }
}

// Gives the number of channels used.
static int assign_channels(VisibilityPass *visibility_pass, const View *view) {
    int used = 0;
    for (int i = 0; i < visibility_pass->wanted_count; i++) {
        visibility_pass->taken_by[used] = -1;
        PixelRect area = view->footprints[visibility_pass->wanted[i]].area;
        for (int j = 0; j < i; j++)
            if (rects_overlap(area, view->footprints[visibility_pass->wanted[j]].area))
                visibility_pass->taken_by[visibility_pass->channels[j]] = i;
        int channel = 0;
        while (visibility_pass->taken_by[channel] == i)
            channel++;
        visibility_pass->channels[i] = channel;
        used = MAX(used, channel + 1);
    }
    return used;
}

static void tally_channel(SceneRenderer *stage, PixelRect area, int id, int channel) {
    PixelRect own = rect_common(area, stage->view.footprints[id].area);
    for (int y = own.bottom; y < own.top; y++) {
        const uint8_t *row = stage->visibility_pass->pixels->data +
                             4 * (size_t)(y - area.bottom) * (area.right - area.left);
        for (int x = own.left; x < own.right; x++) {
            int share = row[4 * (x - area.left) + channel];
            if (share)
                count_pixel(&stage->visibility_pass->tallies[id], x, y, share);
        }
    }
}

static void tally_by_channel(SceneRenderer *stage, PixelRect area) {
    VisibilityPass *visibility_pass = stage->visibility_pass;
    int used = assign_channels(visibility_pass, &stage->view);
    for (int round = 0; round * CHANNELS < used; round++) {
        for (int i = 0; i < visibility_pass->wanted_count; i++)
            if (visibility_pass->channels[i] / CHANNELS == round) {
                int id = visibility_pass->painted[visibility_pass->painted_count++] =
                    visibility_pass->wanted[i];
                visibility_pass->paints[id][visibility_pass->channels[i] % CHANNELS] = 255;
            }
        paint(stage, area);
        for (int i = 0; i < visibility_pass->wanted_count; i++)
            if (visibility_pass->channels[i] / CHANNELS == round)
                tally_channel(stage, area, visibility_pass->wanted[i],
                              visibility_pass->channels[i] % CHANNELS);
    }
}

static void measure(SceneRenderer *stage, const Frame *frame, PixelRect area, bool architecture) {
    if (!stage->visibility_pass)
        stage->visibility_pass = visibility_new(stage->scene->object_count);
    VisibilityPass *visibility_pass = stage->visibility_pass;
    bool mixes = scene_renderer_plan(stage, frame);
    memset(visibility_pass->tallies, 0, stage->scene->object_count * sizeof(PixelSums));
    visibility_pass->wanted_count = 0;
    PixelRect reached = {0};
    for (int i = 0; i < stage->view.visible_count; i++) {
        int id = stage->view.visible[i].id;
        const SceneObject *object = &stage->scene->objects[id];
        if ((architecture || object->kind || object->target) &&
            (mixes || !stage->view.footprints[id].occluded) &&
            rects_overlap(area, stage->view.footprints[id].area)) {
            visibility_pass->wanted[visibility_pass->wanted_count++] = id;
            reached = rect_union(reached, stage->view.footprints[id].area);
        }
    }
    area = rect_common(area, reached);
    if (mixes)
        tally_by_channel(stage, area);
    else if (visibility_pass->wanted_count)
        tally_by_id(stage, area);
}

static bool shows_alone(SceneRenderer *stage, int id) {
    draw_batch_begin(&stage->batch, VARIANT_BARE, (Pass){.alpha = BLEND_REPLACE});
    glBeginQuery(GL_ANY_SAMPLES_PASSED, stage->visibility_pass->query);
    draw_batch_add(&stage->batch, id);
    draw_batch_flush(&stage->batch);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    GLuint passed = 0;
    glGetQueryObjectuiv(stage->visibility_pass->query, GL_QUERY_RESULT, &passed);
    return passed;
}

void visibility_frame(SceneRenderer *stage, const Frame *frame, bool find_hidden,
                      ObjectVisibility *visibilities) {
    measure(stage, frame, (PixelRect){0, 0, frame->width, frame->height}, find_hidden);
    render_target_bind(&stage->render_target);
    for (int id = 0; id < stage->scene->object_count; id++) {
        PixelSums tally = stage->visibility_pass->tallies[id];
        double pixels = tally.pixels;
        visibilities[id] = (ObjectVisibility){0};
        if (tally.pixels)
            visibilities[id] = (ObjectVisibility){
                .in_view = true,
                .pixels = (int)tally.pixels,
                .centre = {{tally.x / pixels + 0.5, frame->height - tally.y / pixels - 0.5}},
                .share = tally.share / (255 * pixels)};
        else if (find_hidden && !rect_empty(stage->view.footprints[id].area))
            visibilities[id].in_view = shows_alone(stage, id);
    }
}

static float depth_alone(SceneRenderer *stage, int id, PixelRect pixel) {
    render_target_bind(&stage->render_target);
    draw_batch_begin(&stage->batch, VARIANT_BARE, PASS_DEPTH);
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_batch_add(&stage->batch, id);
    draw_batch_flush(&stage->batch);
    float depth = 1;
    glReadPixels(pixel.left, pixel.bottom, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

int visibility_pick(SceneRenderer *stage, const Frame *frame, vec2s pixel) {
    int x = (int)pixel.x, y = frame->height - 1 - (int)pixel.y, best = -1;
    PixelRect area = {x, y, x + 1, y + 1};
    stage->picking = true;
    measure(stage, frame, area, true);
    stage->picking = false;
    double lowest = INFINITY;
    for (int id = 0; id < stage->scene->object_count; id++) {
        if (!stage->visibility_pass->tallies[id].pixels)
            continue;
        // Depths are at most 1, so any target ranks before any other object.
        double rank = depth_alone(stage, id, area) + (stage->scene->objects[id].target ? 0.0 : 2.0);
        if (rank < lowest) {
            lowest = rank;
            best = id;
        }
    }
    return best;
}
