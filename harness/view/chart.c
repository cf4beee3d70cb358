#include "harness/view/chart.h"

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
