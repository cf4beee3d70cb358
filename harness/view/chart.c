#include "harness/view/chart.h"

#include "shaders/camera/bending/turns.h"

static const float MARGIN = 0.09f; // of the chart, on each side

void chart_face(Chart *chart, vec3s normal, vec3s ahead) {
    if (normal.y < -0.01f)
        normal = glms_vec3_negate(normal);
    chart->right = direction_of(
        glms_vec3_cross(normal.y < 0.1f && fabsf(ahead.y) < 0.9f ? Y_AXIS : ahead, normal));
    if (glms_vec3_norm2(chart->right) == 0)
        chart->right = direction_of(glms_vec3_ortho(normal));
    chart->up = glms_vec3_cross(normal, chart->right);
}

vec3s chart_normal(const Chart *chart) {
    return glms_vec3_cross(chart->right, chart->up);
}

void chart_fit(Chart *chart, const vec3s *points, int count) {
    vec2s low = {0}, high = {0};
    for (int i = 1; i < count; i++) {
        vec3s offset = glms_vec3_sub(points[i], points[0]);
        vec2s place = {{glms_vec3_dot(offset, chart->right), glms_vec3_dot(offset, chart->up)}};
        low = glms_vec2_minv(low, place);
        high = glms_vec2_maxv(high, place);
    }
    vec2s middle = glms_vec2_lerp(low, high, 0.5f), size = glms_vec2_sub(high, low);
    chart->centre = glms_vec3_muladds(chart->up, middle.y,
                                      glms_vec3_muladds(chart->right, middle.x, points[0]));
    chart->scale = (1 - 2 * MARGIN) /
                   fmaxf(fmaxf(size.x / chart->area.width, size.y / chart->area.height), 1e-9f);
}

static vec2s middle_of(Rectangle area) {
    return (vec2s){{area.x + area.width / 2.0f, area.y + area.height / 2.0f}};
}

vec2s chart_pixel(const Chart *chart, vec3s point) {
    vec3s offset = glms_vec3_sub(point, chart->centre);
    vec2s place = {{glms_vec3_dot(offset, chart->right), -glms_vec3_dot(offset, chart->up)}};
    return glms_vec2_muladds(place, chart->scale, middle_of(chart->area));
}

vec3s chart_point(const Chart *chart, vec2s pixel) {
    vec2s place = glms_vec2_divs(glms_vec2_sub(pixel, middle_of(chart->area)), chart->scale);
    return glms_vec3_muladds(chart->up, -place.y,
                             glms_vec3_muladds(chart->right, place.x, chart->centre));
}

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
    drawing_add_image(canvas, background->picture, -background->picture->width / 2.0,
                      -background->picture->height / 2.0, 1);
    cairo_restore(canvas);
}
