#include "harness/doctor/exact.h"

#include "harness/run/viewing.h"
#include "scenarios/scenario.h"
#include "shaders/gl/health.h"
#include "shaders/stereo/output.h"

#include <stdlib.h>

enum {
    WIDTH = 64,
    HEIGHT = 48,
    PIXELS = WIDTH * HEIGHT
};

typedef struct {
    Renderer *renderer;
    const Settings *settings;
    const Scene *scene;
    Compositor *compositor;
} LoadedSpecimen;

static int object_along_ray(const Scene *scene, const Frame *frame, float x, float y) {
    float step = 2 * tanf(scene->optics.field_of_view / 2) / HEIGHT, nearest = INFINITY;
    vec3s ray = XYZ((x - WIDTH / 2.0f) * step, (HEIGHT / 2.0f - y) * step, -1);
    ray = glms_vec3_rotate(ray, frame->viewpoint.pitch, X_AXIS);
    ray = glms_vec3_normalize(glms_vec3_rotate(ray, frame->viewpoint.yaw, Y_AXIS));
    int found = -1;
    for (int id = 0; id < scene->object_count; id++) {
        float distance = scene_object_hit(&scene->objects[id], frame->viewpoint.position, ray);
        found = distance < nearest ? id : found;
        nearest = fminf(nearest, distance);
    }
    return found;
}

// How many pixels an object must cover, and how many it may.
typedef struct {
    int least, most;
} Coverage;

// OpenGL may move a vertex to the nearest 16th of a pixel, so a pixel whose centre is that near an
// edge may go to either side.
static void cover_pixel(const Scene *scene, const Frame *frame, int x, int y, Coverage *coverages) {
    const float play = 1.0f / 16;
    int found[4], kinds = 0;
    for (int corner = 0; corner < 4; corner++) {
        found[kinds] = object_along_ray(scene, frame, x + 0.5f + (corner & 1 ? play : -play),
                                        y + 0.5f + (corner & 2 ? play : -play));
        int first = 0;
        while (found[first] != found[kinds])
            first++;
        kinds += first == kinds;
    }
    for (int i = 0; i < kinds; i++)
        if (found[i] >= 0) {
            coverages[found[i]].least += kinds == 1;
            coverages[found[i]].most++;
        }
}

static bool compare_with_rays(const LoadedSpecimen *loaded, GError **error) {
    const Scene *scene = loaded->scene;
    Frame frame = {WIDTH, HEIGHT, scene->start};
    g_autofree ObjectVisibility *drawn = g_new0(ObjectVisibility, scene->object_count);
    g_autofree Coverage *coverages = g_new0(Coverage, scene->object_count);
    compositor_visibility(loaded->compositor, &frame, true, drawn);
    for (int i = 0; i < PIXELS; i++)
        cover_pixel(scene, &frame, i % WIDTH, i / WIDTH, coverages);
    int covered = 0, wrong = 0;
    for (int id = 0; id < scene->object_count; id++) {
        int pixels = drawn[id].pixels;
        covered += coverages[id].least;
        wrong += abs(pixels - CLAMP(pixels, coverages[id].least, coverages[id].most));
    }
    g_debug("rays: %d of %d", wrong, covered);
    return wrong <= covered / 20 ||
           fail_system(error, "objects cover %d pixels by rays, and the driver differs by %d.",
                       covered, wrong);
}

static Image *combined_picture(Compositor *compositor, DisplayFormat format, Frame frame) {
    Image *sides[2] = {0};
    for (int side = 0; side < format_sides(format); side++) {
        frame.eye = format_eye(format, side);
        sides[side] = compositor_picture(compositor, &frame);
    }
    return viewing_combine(format, sides);
}

static bool compare_with_window(const LoadedSpecimen *loaded, GError **error) {
    DisplayFormat format = format_read(loaded->settings);
    Frame frame = {WIDTH / format_columns(format), HEIGHT / format_rows(format),
                   loaded->scene->start};
    g_autoptr(Image) expected = combined_picture(loaded->compositor, format, frame);
    g_autoptr(Arena) arena = arena_new();
    Renderer *renderer = loaded->renderer;
    if (!format_is_plain(format))
        renderer->output = output_new(arena, renderer, format, error);
    if (!format_is_plain(format) && !renderer->output)
        return false;
    compositor_draw(loaded->compositor, &frame, frame.height);
    renderer->output = NULL;
    g_autoptr(Image) found = back_buffer_read(WIDTH, HEIGHT);
    int wrong = 0;
    for (int i = 0; i < 4 * PIXELS; i++)
        wrong += i % 4 < 3 && abs(found->pixels[i] - expected->pixels[i]) > 2;
    return wrong <= 3 * PIXELS / 50 ||
           fail_system(error,
                       "%d%% of a scene differs between the window and a picture. Turn off any "
                       "forced anti-aliasing or colour correction in the driver.",
                       100 * wrong / (3 * PIXELS));
}

static bool check_scene(const SpecimenSet *specimens, const char *viewing,
                        bool (*compare)(const LoadedSpecimen *loaded, GError **error),
                        GError **error) {
    gl_check(NULL);
    g_autofree char *condition = g_strconcat("abstract.objects=200 ", viewing, NULL);
    g_autoptr(Settings) settings = specimen_settings(specimens, condition, error);
    g_autoptr(Scene) scene = settings ? scene_create(settings, error) : NULL;
    g_autoptr(Compositor) compositor =
        scene ? compositor_new(specimens->renderer, scene, settings, error) : NULL;
    return compositor &&
           compare(&(LoadedSpecimen){specimens->renderer, settings, scene, compositor}, error) &&
           gl_check(error);
}

bool exact_check_rays(const SpecimenSet *specimens, GError **error) {
    return check_scene(specimens, "", compare_with_rays, error);
}

bool exact_check_window(const SpecimenSet *specimens, GError **error) {
    for (const char *const *viewing =
             CHOICES("stereo=off", "display.gamma=1.8", "stereo=anaglyph", "stereo=side-by-side",
                     "stereo=top-and-bottom", "stereo=interleaved");
         *viewing; viewing++)
        if (!check_scene(specimens, *viewing, compare_with_window, error)) {
            g_prefix_error(error, "with %s, ", *viewing);
            return false;
        }
    return true;
}

// The upper half is an opaque ramp, and the lower half black of rising opacity over white.
bool exact_check_levels(G_GNUC_UNUSED const SpecimenSet *specimens, GError **error) {
    gl_check(NULL);
    g_autoptr(Overlay) overlay = overlay_new(error);
    if (!overlay)
        return false;
    uint32_t paint[PIXELS];
    for (uint32_t i = 0; i < PIXELS; i++)
        paint[i] = i < PIXELS / 2 ? 0xff000000U | (i % 256) * 0x010101U : (255 - i % 256) << 24;
    overlay_clear(glms_vec3_one());
    overlay_update(overlay, (const uint8_t *)paint, WIDTH, HEIGHT,
                   &(Rectangle){0, 0, WIDTH, HEIGHT}, 1);
    overlay_draw(overlay);
    g_autoptr(Image) found = back_buffer_read(WIDTH, HEIGHT);
    for (int i = 0; i < 4 * PIXELS; i++) {
        bool blended = i / 4 >= PIXELS / 2;
        if (i % 4 < 3 && abs(found->pixels[i] - i / 4 % 256) > blended)
            return fail_system(error, "the %s level %d came out as %d.",
                               blended ? "blended" : "grey", i / 4 % 256, found->pixels[i]);
    }
    return gl_check(error);
}
