#include "harness/view/chart_background.h"

#include "shaders/camera/bending/turns.h"

struct ChartBackground {
    Scene *scene;
    Compositor *compositor;
    Chart chart; // that the picture is for
    double time;
    Image *picture;
    float roll; // radians by which the picture is turned on the chart
};

ChartBackground *chart_background_new(Renderer *renderer, Scene *scene,
                                      const SettingsRegistry *registry, GError **error) {
    g_autoptr(Settings) plain = settings_new(registry);
    settings_put(plain, "light.falloff", "0");
    ChartBackground background = {scene, compositor_new(renderer, scene, plain, error)};
    return background.compositor ? g_memdup2(&background, sizeof background) : NULL;
}

void chart_background_free(ChartBackground *background) {
    compositor_free(background->compositor);
    image_free(background->picture);
    g_free(background);
}

// A pinhole from far off is all but orthographic. A viewpoint cannot roll, so the picture does.
static void render(ChartBackground *background) {
    const Chart *chart = &background->chart;
    Scene *scene = background->scene;
    vec3s normal = chart_normal(chart);
    float depth =
        glms_vec3_distance(chart->centre, box_centre(scene->bounds)) + box_radius(scene->bounds);
    float height = 2 * depth + 30 * chart->area.height / chart->scale;
    float level = hypotf(normal.x, normal.z);
    vec3s behind = level < 1e-3f ? glms_vec3_negate(chart->up) : normal;
    Viewpoint viewpoint = viewpoint_orbiting(chart->centre, height, atan2f(behind.x, behind.z),
                                             -atan2f(normal.y, level));
    vec3s right = heading_of(viewpoint, false).right;
    float along = glms_vec3_dot(right, chart->right), across = glms_vec3_dot(right, chart->up);
    Frame frame = {
        (int)ceilf(fabsf(along) * chart->area.width + fabsf(across) * chart->area.height),
        (int)ceilf(fabsf(across) * chart->area.width + fabsf(along) * chart->area.height),
        viewpoint, background->time};
    // From the side, a scene that is seen from within is cut open along the rays.
    bool section = scene->navigation != NAVIGATION_ORBIT && normal.y < 0.9f;
    Optics own = scene->optics;
    scene->optics =
        (Optics){2 * atanf(MIN(frame.width, frame.height) / (2 * chart->scale * height)),
                 section ? height : height - depth, height + depth};
    image_free(background->picture);
    background->picture = compositor_picture(background->compositor, &frame);
    background->roll = -atan2f(across, along);
    scene->optics = own;
}

void chart_background_draw(ChartBackground *background, cairo_t *canvas, const Chart *chart,
                           double time) {
    const Chart *last = &background->chart;
    if (!background->picture || (background->scene->animate && time != background->time) ||
        last->scale != chart->scale || !glms_vec3_eqv(last->centre, chart->centre) ||
        !glms_vec3_eqv(last->right, chart->right) || !glms_vec3_eqv(last->up, chart->up)) {
        background->chart = *chart;
        background->time = time;
        render(background);
    }
    vec2s middle = chart_pixel(chart, chart->centre);
    cairo_save(canvas);
    cairo_translate(canvas, middle.x, middle.y);
    cairo_rotate(canvas, background->roll);
    canvas_draw_image(canvas, background->picture, -background->picture->width / 2.0,
                      -background->picture->height / 2.0, 1);
    cairo_restore(canvas);
}
