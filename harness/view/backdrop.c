#include "harness/view/backdrop.h"

#include "shaders/camera/bending/turns.h"

struct Backdrop {
    Scene *scene;
    Stage *stage;
    Chart chart; // that the picture is for
    double time;
    Image *picture;
    float roll; // radians by which the picture is turned on the chart
};

Backdrop *backdrop_new(Renderer *renderer, Scene *scene, const Catalog *catalog, GError **error) {
    g_autoptr(Settings) plain = settings_new(catalog);
    settings_put(plain, "light.falloff", "0");
    Backdrop backdrop = {scene, stage_new(renderer, scene, plain, error)};
    return backdrop.stage ? g_memdup2(&backdrop, sizeof backdrop) : NULL;
}

void backdrop_free(Backdrop *backdrop) {
    stage_free(backdrop->stage);
    image_free(backdrop->picture);
    g_free(backdrop);
}

// A pinhole from far off is all but orthographic. A viewpoint cannot roll, so the picture does.
static void render(Backdrop *backdrop) {
    const Chart *chart = &backdrop->chart;
    Scene *scene = backdrop->scene;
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
        viewpoint, backdrop->time};
    // From the side, a scene that is seen from within is cut open along the rays.
    bool section = scene->navigation != NAVIGATION_ORBIT && normal.y < 0.9f;
    Optics own = scene->optics;
    scene->optics =
        (Optics){2 * atanf(MIN(frame.width, frame.height) / (2 * chart->scale * height)),
                 section ? height : height - depth, height + depth};
    image_free(backdrop->picture);
    backdrop->picture = stage_picture(backdrop->stage, &frame);
    backdrop->roll = -atan2f(across, along);
    scene->optics = own;
}

void backdrop_draw(Backdrop *backdrop, cairo_t *canvas, const Chart *chart, double time) {
    const Chart *last = &backdrop->chart;
    if (!backdrop->picture || (backdrop->scene->animate && time != backdrop->time) ||
        last->scale != chart->scale || !glms_vec3_eqv(last->centre, chart->centre) ||
        !glms_vec3_eqv(last->right, chart->right) || !glms_vec3_eqv(last->up, chart->up)) {
        backdrop->chart = *chart;
        backdrop->time = time;
        render(backdrop);
    }
    vec2s middle = chart_pixel(chart, chart->centre);
    cairo_save(canvas);
    cairo_translate(canvas, middle.x, middle.y);
    cairo_rotate(canvas, backdrop->roll);
    canvas_draw_image(canvas, backdrop->picture, -backdrop->picture->width / 2.0,
                      -backdrop->picture->height / 2.0, 1);
    cairo_restore(canvas);
}
