#include "tests/shaders/reference.h"

#include "shaders/occlusion/dynamic_transparency/options.h"
#include "shaders/sorting/ranking.h"
#include "tests/shaders/rig.h"

typedef struct {
    const Scene *scene;
    const Frame *frame;
    TransparencyOptions options;
    GPtrArray *pictures; // of each object alone
    ReferenceRays rays;
} Reference;

typedef struct {
    const SceneObject *object;
    vec3s colour;
    float outside; // pixels from the object; 0 on it
    bool open;     // it is a target that may be revealed here
} Layer;

static Image *picture_alone(const Scene *scene, int id, const Frame *frame, const char *camera) {
    g_autoptr(Scene) alone = scene_new();
    alone->bounds = scene->bounds;
    alone->optics = scene->optics;
    alone->navigation = scene->navigation;
    alone->background = XYZ(1, 0, 1);
    SceneObject *copy = scene_add(alone, scene->objects[id].mesh, NULL, "alone");
    copy->transform = scene->objects[id].transform;
    copy->colour = scene->objects[id].colour;
    g_autoptr(Compositor) compositor = rig_compositor(alone, camera);
    return compositor_picture(compositor, frame);
}

static bool covers(const Image *picture, int x, int y) {
    const uint8_t *pixel = rig_pixel(picture, x, y);
    return pixel[0] != 255 || pixel[1] != 0 || pixel[2] != 255;
}

static float distance_to(const Image *picture, int x, int y, int reach) {
    float nearest = INFINITY;
    for (int row = MAX(y - reach, 0); row <= MIN(y + reach, picture->height - 1); row++)
        for (int column = MAX(x - reach, 0); column <= MIN(x + reach, picture->width - 1); column++)
            if (covers(picture, column, row))
                nearest = MIN(nearest, hypotf(column - x, row - y) - 0.5f);
    return MAX(nearest, 0);
}

// Fills the layers from the front. Gives their number, or -1 on a doubtful edge.
static int find_layers(const Reference *reference, int x, int y, Layer *layers) {
    const Scene *scene = reference->scene;
    vec3s eye = reference->frame->viewpoint.position;
    vec3s ray = rig_ray(scene, reference->frame, x, y);
    vec3s forward = viewpoint_forward(reference->frame->viewpoint);
    Layer found[REFERENCE_MOST_OBJECTS];
    Ranked order[REFERENCE_MOST_OBJECTS], scratch[REFERENCE_MOST_OBJECTS];
    float depths[REFERENCE_MOST_OBJECTS] = {0};
    if (reference->rays.find_depths)
        reference->rays.find_depths(reference->rays.data, x, y, depths);
    int count = 0;
    for (int id = 0; id < scene->object_count; id++) {
        const SceneObject *object = &scene->objects[id];
        const Image *picture = reference->pictures->pdata[id];
        const uint8_t *pixel = rig_pixel(picture, x, y);
        float outside = distance_to(picture, x, y, object->target ? reference->options.border : 0);
        if (outside == INFINITY)
            continue;
        float depth = reference->rays.find_depths ? depths[id]
                      : outside
                          ? glms_vec3_dot(glms_vec3_sub(scene_object_centre(object), eye), forward)
                          : scene_object_hit(object, eye, ray) * glms_vec3_dot(ray, forward);
        if (depth == INFINITY)
            return -1;
        found[id] = (Layer){object, XYZ(pixel[0], pixel[1], pixel[2]), outside};
        order[count++] = (Ranked){depth, id};
    }
    ranking_sort(order, scratch, count);
    bool blocked = false;
    for (int i = 0, in_front = 0; i < count; i++) {
        Layer *layer = &layers[i];
        *layer = found[order[i].id];
        layer->open = layer->object->target && !blocked &&
                      (!reference->options.layers || in_front <= reference->options.layers);
        in_front += !layer->outside;
        blocked |= !layer->outside && layer->object->impenetrable_beyond == 0;
    }
    return count;
}

static float ramp(const TransparencyOptions *options, float outside) {
    return glm_smoothstep(0, MAX(options->border, 1e-3f), outside);
}

static vec3s blend(const Reference *reference, const Layer *layers, int count, float light) {
    const TransparencyOptions *options = &reference->options;
    vec3s colour = glms_vec3_scale(reference->scene->background, 255);
    float opacity = 1;
    for (int i = count - 1; i >= 0; i--) {
        const Layer *layer = &layers[i];
        bool fixed = layer->object->opacity < 1 || layer->object->impenetrable_beyond == 0;
        if (!layer->outside)
            colour =
                glms_vec3_lerp(colour, layer->colour, fixed ? layer->object->opacity : opacity);
        float mask = layer->outside
                         ? glm_lerp(options->border_opacity, 1, ramp(options, layer->outside))
                         : options->opacity;
        mask = glm_lerp(1, mask, layer->open * light);
        opacity = options->guaranteed ? MIN(opacity, mask) : opacity * mask;
    }
    float weight = options->guaranteed * options->share * light;
    for (int i = 0; i < count; i++)
        if (layers[i].open && !layers[i].outside) {
            colour = glms_vec3_lerp(colour, layers[i].colour, weight);
            weight *= 1 - weight;
        }
    return colour;
}

Image *reference_picture(const Scene *scene, const char *assignments, const Frame *frame) {
    return reference_picture_along(scene, assignments, frame, (ReferenceRays){""});
}

Image *reference_picture_along(const Scene *scene, const char *assignments, const Frame *frame,
                               ReferenceRays rays) {
    g_assert_cmpint(scene->object_count, <=, REFERENCE_MOST_OBJECTS);
    g_autoptr(Settings) settings = rig_settings(assignments);
    g_autoptr(GPtrArray) pictures = g_ptr_array_new_with_free_func((GDestroyNotify)image_free);
    for (int id = 0; id < scene->object_count; id++)
        g_ptr_array_add(pictures, picture_alone(scene, id, frame, rays.camera));
    Reference reference = {scene, frame, transparency_options(settings), pictures, rays};
    Image *image = image_new(frame->width, frame->height);
    for (int i = 0; i < frame->width * frame->height; i++) {
        int x = i % frame->width, y = i / frame->width, radius = reference.options.searchlight;
        Layer layers[REFERENCE_MOST_OBJECTS];
        int count = find_layers(&reference, x, y, layers);
        float beyond = glms_vec2_distance(frame->pointer, XY(x + 0.5f, y + 0.5f)) - radius;
        vec3s colour =
            blend(&reference, layers, count, radius ? 1 - ramp(&reference.options, beyond) : 1);
        for (int k = 0; k < 3; k++)
            image->pixels[4 * i + k] = (uint8_t)lroundf(colour.raw[k]);
        image->pixels[4 * i + 3] = count < 0 ? 0 : 255;
    }
    return image;
}
