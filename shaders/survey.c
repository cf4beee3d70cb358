#include "shaders/survey.h"

#include "shaders/sorting/hulls.h"

#include <string.h>

enum {
    CHANNELS = 3,
    MOST_COMPARED = 100
};

typedef struct {
    int64_t pixels, x, y, share; // sums; a whole share is 255
} Tally;

struct Survey {
    GLuint paint_buffer, paint_texture, query;
    uint8_t (*paints)[4];
    Tally *tallies;
    int *wanted, wanted_count;   // the objects to measure
    int *painted, painted_count; // those of them that have paint in this round
    int *channels;               // for each of those
    int *taken_by;               // for each channel, the last object that found it taken
    GByteArray *pixels;
};

static Survey *survey_new(int object_count) {
    int count = object_count + 1;
    Survey *survey = g_new(Survey, 1);
    *survey = (Survey){.paints = g_malloc0_n(count, 4),
                       .tallies = g_new(Tally, count),
                       .wanted = g_new(int, count),
                       .painted = g_new(int, count),
                       .channels = g_new(int, count),
                       .taken_by = g_new(int, count),
                       .pixels = g_byte_array_new()};
    glGenQueries(1, &survey->query);
    glGenBuffers(1, &survey->paint_buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, survey->paint_buffer);
    glBufferData(GL_TEXTURE_BUFFER, 4 * (GLsizeiptr)count, survey->paints, GL_DYNAMIC_DRAW);
    glGenTextures(1, &survey->paint_texture);
    glActiveTexture(GL_TEXTURE0 + PAINT_UNIT);
    glBindTexture(GL_TEXTURE_BUFFER, survey->paint_texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, survey->paint_buffer);
    return survey;
}

void survey_free(Survey *survey) {
    glDeleteQueries(1, &survey->query);
    glDeleteTextures(1, &survey->paint_texture);
    glDeleteBuffers(1, &survey->paint_buffer);
    g_byte_array_unref(survey->pixels);
    g_free(survey->paints);
    g_free(survey->tallies);
    g_free(survey->wanted);
    g_free(survey->painted);
    g_free(survey->channels);
    g_free(survey->taken_by);
    g_free(survey);
}

static bool may_hide(const Stage *stage, int id, int painted) {
    const Footprint *own = &stage->view.footprints[id], *other = &stage->view.footprints[painted];
    if (!areas_overlap(own->area, other->area))
        return false;
    // Glass leaves no depth, so in a wrong order anything can be drawn over it.
    if (id == painted || stage->scene->objects[painted].opacity < 1)
        return true;
    Relation relation = hulls_relate(own, other);
    return !relation.separate || !relation.first_behind;
}

static void find_needless(Stage *stage) {
    const Survey *survey = stage->survey;
    for (int i = 0; i < stage->view.visible_count; i++) {
        int id = stage->view.visible[i].id, next = 0;
        // Among thousands, looking would take longer than drawing.
        bool needed = survey->painted_count > MOST_COMPARED;
        while (!needed && next < survey->painted_count)
            needed = may_hide(stage, id, survey->painted[next++]);
        stage->view.footprints[id].needless = !needed;
    }
}

// Draws the frame in the current paints, and reads an area of it into survey->pixels.
static void paint(Stage *stage, Area area) {
    Survey *survey = stage->survey;
    glBindBuffer(GL_TEXTURE_BUFFER, survey->paint_buffer);
    glBufferSubData(GL_TEXTURE_BUFFER, 0, 4 * (GLsizeiptr)stage->scene->object_count,
                    survey->paints);
    glActiveTexture(GL_TEXTURE0 + PAINT_UNIT);
    glBindTexture(GL_TEXTURE_BUFFER, survey->paint_texture);
    find_needless(stage);
    stage->painting = true;
    stage_compose(stage);
    stage->painting = false;
    int width = area.right - area.left, height = area.top - area.bottom;
    g_byte_array_set_size(survey->pixels, 4u * width * height);
    glReadPixels(area.left, area.bottom, width, height, GL_RGBA, GL_UNSIGNED_BYTE,
                 survey->pixels->data);
    memset(survey->paints, 0, 4 * (size_t)stage->scene->object_count);
    survey->painted_count = 0;
}

static void count_pixel(Tally *tally, int x, int y, int share) {
    tally->pixels++;
    tally->x += x;
    tally->y += y;
    tally->share += share;
}

static void tally_by_id(Stage *stage, Area area) {
    Survey *survey = stage->survey;
    for (int i = 0; i < survey->wanted_count; i++) {
        int id = survey->painted[survey->painted_count++] = survey->wanted[i];
        for (int k = 0; k < CHANNELS; k++)
            survey->paints[id][k] = (id + 1) >> 8 * k;
    }
    paint(stage, area);
    const uint8_t *pixel = survey->pixels->data;
    for (int y = area.bottom; y < area.top; y++)
        for (int x = area.left; x < area.right; x++, pixel += 4) {
            int id = (pixel[0] | pixel[1] << 8 | pixel[2] << 16) - 1;
            if (id >= 0 && id < stage->scene->object_count)
                count_pixel(&survey->tallies[id], x, y, 255);
        }
}

// Gives the number of channels used.
static int assign_channels(Survey *survey, const View *view) {
    int used = 0;
    for (int i = 0; i < survey->wanted_count; i++) {
        survey->taken_by[used] = -1;
        Area area = view->footprints[survey->wanted[i]].area;
        for (int j = 0; j < i; j++)
            if (areas_overlap(area, view->footprints[survey->wanted[j]].area))
                survey->taken_by[survey->channels[j]] = i;
        int channel = 0;
        while (survey->taken_by[channel] == i)
            channel++;
        survey->channels[i] = channel;
        used = MAX(used, channel + 1);
    }
    return used;
}

static void tally_channel(Stage *stage, Area area, int id, int channel) {
    Area own = area_common(area, stage->view.footprints[id].area);
    for (int y = own.bottom; y < own.top; y++) {
        const uint8_t *row =
            stage->survey->pixels->data + 4 * (size_t)(y - area.bottom) * (area.right - area.left);
        for (int x = own.left; x < own.right; x++) {
            int share = row[4 * (x - area.left) + channel];
            if (share)
                count_pixel(&stage->survey->tallies[id], x, y, share);
        }
    }
}

static void tally_by_channel(Stage *stage, Area area) {
    Survey *survey = stage->survey;
    int used = assign_channels(survey, &stage->view);
    for (int round = 0; round * CHANNELS < used; round++) {
        for (int i = 0; i < survey->wanted_count; i++)
            if (survey->channels[i] / CHANNELS == round) {
                int id = survey->painted[survey->painted_count++] = survey->wanted[i];
                survey->paints[id][survey->channels[i] % CHANNELS] = 255;
            }
        paint(stage, area);
        for (int i = 0; i < survey->wanted_count; i++)
            if (survey->channels[i] / CHANNELS == round)
                tally_channel(stage, area, survey->wanted[i], survey->channels[i] % CHANNELS);
    }
}

static void measure(Stage *stage, const Frame *frame, Area area, bool architecture) {
    if (!stage->survey)
        stage->survey = survey_new(stage->scene->object_count);
    Survey *survey = stage->survey;
    bool mixes = stage_plan(stage, frame);
    memset(survey->tallies, 0, stage->scene->object_count * sizeof(Tally));
    survey->wanted_count = 0;
    Area reached = {0};
    for (int i = 0; i < stage->view.visible_count; i++) {
        int id = stage->view.visible[i].id;
        const SceneObject *object = &stage->scene->objects[id];
        if ((architecture || object->kind || object->target) &&
            (mixes || !stage->view.footprints[id].walled_off) &&
            areas_overlap(area, stage->view.footprints[id].area)) {
            survey->wanted[survey->wanted_count++] = id;
            reached = area_union(reached, stage->view.footprints[id].area);
        }
    }
    area = area_common(area, reached);
    if (mixes)
        tally_by_channel(stage, area);
    else if (survey->wanted_count)
        tally_by_id(stage, area);
}

static bool shows_alone(Stage *stage, int id) {
    brush_begin(&stage->brush, COAT_BARE, (Pass){.alpha = BLEND_REPLACE});
    glBeginQuery(GL_ANY_SAMPLES_PASSED, stage->survey->query);
    brush_add(&stage->brush, id);
    brush_flush(&stage->brush);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    GLuint passed = 0;
    glGetQueryObjectuiv(stage->survey->query, GL_QUERY_RESULT, &passed);
    return passed;
}

void survey_frame(Stage *stage, const Frame *frame, bool find_hidden, Sighting *sightings) {
    measure(stage, frame, (Area){0, 0, frame->width, frame->height}, find_hidden);
    canvas_bind(&stage->canvas);
    for (int id = 0; id < stage->scene->object_count; id++) {
        Tally tally = stage->survey->tallies[id];
        double pixels = tally.pixels;
        sightings[id] = (Sighting){0};
        if (tally.pixels)
            sightings[id] = (Sighting){
                .in_view = true,
                .pixels = (int)tally.pixels,
                .centre = {{tally.x / pixels + 0.5, frame->height - tally.y / pixels - 0.5}},
                .share = tally.share / (255 * pixels)};
        else if (find_hidden && !area_empty(stage->view.footprints[id].area))
            sightings[id].in_view = shows_alone(stage, id);
    }
}

static float depth_alone(Stage *stage, int id, Area pixel) {
    canvas_bind(&stage->canvas);
    brush_begin(&stage->brush, COAT_BARE, PASS_DEPTH);
    glClear(GL_DEPTH_BUFFER_BIT);
    brush_add(&stage->brush, id);
    brush_flush(&stage->brush);
    float depth = 1;
    glReadPixels(pixel.left, pixel.bottom, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

int survey_pick(Stage *stage, const Frame *frame, vec2s pixel) {
    int x = (int)pixel.x, y = frame->height - 1 - (int)pixel.y, best = -1;
    Area area = {x, y, x + 1, y + 1};
    stage->picking = true;
    measure(stage, frame, area, true);
    stage->picking = false;
    double lowest = INFINITY;
    for (int id = 0; id < stage->scene->object_count; id++) {
        if (!stage->survey->tallies[id].pixels)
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
