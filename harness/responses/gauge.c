// The gauge figure as Koenderink, van Doorn and Kappers drew it: a red circle, and a pin as long as
// its radius. In a 3D scene it is a set of guides; a picture has no projection, so there it is
// painted with the form.
#include "trials/tasks/gauge.h"

#include "base/settings/capabilities.h"
#include "harness/responses/motion.h"
#include "harness/run/presentation.h"
#include "scenarios/image/raster.h"
#include "scenarios/scene/guides.h"

enum {
    RIM_SEGMENTS = 48,
    RED = 0xe6141e
};

static const float DEGREES_A_UNIT = 0.3f, USUAL_SIZE = 1 / 16.0f;
static const float RIM_WIDTH = 0.0027f, PIN_WIDTH = 0.0034f; // of the picture's shorter side

static const Gauge *details(const Form *form) {
    return form->question->details;
}

static vec2s attitude(const Form *form) {
    return XY(form->look.entry.state[0], form->look.entry.state[1]);
}

static void set_attitude(Form *form, vec2s attitude) {
    float slant = glms_vec2_norm(attitude);
    for (int i = 0; i < 2; i++)
        form->look.entry.state[i] =
            attitude.raw[i] * (slant > STEEPEST_GAUGE ? STEEPEST_GAUGE / slant : 1);
}

static void open_gauge(Form *form) {
    set_attitude(form, details(form)->start);
}

// The pin's tip follows the hand.
static bool handle_gauge(Form *form, const Input *input) {
    vec3s motion;
    if (!motion_of(form, input, &motion) || motion.z != 0)
        return false;
    set_attitude(form, glms_vec2_muladds(XY(motion.x, motion.y), DEGREES_A_UNIT, attitude(form)));
    form->look.entry.given = true;
    return true;
}

static float shorter_side(const Form *form) {
    const Canvas *canvas = &form->canvas;
    return (float)MIN(canvas->width, form_scene_height(canvas->width, canvas->height));
}

static float pixel_radius(const Form *form) {
    return (details(form)->size > 0 ? details(form)->size : USUAL_SIZE * shorter_side(form)) / 2;
}

// `axes` have the length of the radius.
static void make_figure(const Form *form, vec3s middle, mat3s axes, Guides *guides) {
    vec3s normal = attitude_normal(attitude(form)), red = XYZ(0.9f, 0.08f, 0.12f);
    mat4s disc = placement_along(ORIGIN, normal);
    guides->count = 0;
    vec3s last = ORIGIN;
    for (int i = 0; i <= RIM_SEGMENTS; i++) {
        vec2s round = circle_point((double)i / RIM_SEGMENTS);
        vec3s next = glms_vec3_add(
            middle, glms_mat3_mulv(axes, place_point(disc, XYZ(round.x, 0, round.y))));
        if (i)
            guides_add(guides, (GuideLine){last, next, red, RIM_WIDTH});
        last = next;
    }
    guides_add(guides, (GuideLine){middle, glms_vec3_add(middle, glms_mat3_mulv(axes, normal)), red,
                                   PIN_WIDTH});
}

static void show_in_scene(const Form *form, Presentation *presentation) {
    const Gauge *gauge = details(form);
    if (gauge->raster)
        return;
    float radius =
        pixel_radius(form) / shorter_side(form) * sight_side_at(&gauge->lines, gauge->point);
    make_figure(form, gauge->point, glms_mat3_scale(gauge->axes, radius),
                scene_guides(presentation->trial->scene));
}

static vec2s picture_pixel(const Form *form) {
    const Gauge *gauge = details(form);
    int width = form->canvas.width, height = form_scene_height(width, form->canvas.height);
    return raster_to_place(gauge->raster, raster_place(gauge->raster, width, height),
                           XY(gauge->point.x, gauge->point.y));
}

static Rectangle bounds_on_picture(const Form *form) {
    if (!details(form)->raster)
        return (Rectangle){0};
    vec2s middle = picture_pixel(form);
    int reach = (int)(pixel_radius(form) + PIN_WIDTH * shorter_side(form)) + 4;
    return (Rectangle){(int)middle.x - reach, (int)middle.y - reach, 2 * reach, 2 * reach};
}

static void draw_on_picture(const Form *form, const Canvas *canvas, Area scene) {
    motion_draw_zone(form, canvas, scene);
    if (!canvas->cairo || !details(form)->raster)
        return;
    vec2s middle = picture_pixel(form);
    float radius = pixel_radius(form);
    Guides guides;
    Canvas plain = *canvas;
    plain.theme = (Theme){0}; // which would change the colours
    make_figure(form, XYZ(middle.x, middle.y, 0),
                (mat3s){.col = {XYZ(radius, 0, 0), XYZ(0, -radius, 0)}}, &guides);
    for (int outline = 1; outline >= 0; outline--)
        for (const GuideLine *line = guides.lines; line < guides.lines + guides.count; line++) {
            cairo_move_to(canvas->cairo, line->from.x, line->from.y);
            cairo_line_to(canvas->cairo, line->to.x, line->to.y);
            canvas_stroke(&plain, outline ? COLOUR_BRIGHT : (Colour)RED,
                          shorter_side(form) * (line->width + 2 * outline * GUIDE_OUTLINE));
        }
}

static const Widget widget = {.if_empty = "form.need_change",
                              .open = open_gauge,
                              .handle = handle_gauge,
                              .answer = motion_answer,
                              .captures = motion_captures,
                              .draw_over_scene = draw_on_picture,
                              .bounds_over_scene = bounds_on_picture,
                              .apply = show_in_scene};

static const Measurement measures[] = {
    {"angular_error", "degrees", "The angle between the answer and the truth", true},
    {"slant", "degrees", "Between the pin and the line of sight", true},
    {"tilt", "degrees", "Where the pin points in the picture, anticlockwise from the right"},
    {"true_slant", "degrees", "That of the true normal"},
    {"true_tilt", "degrees", "That of the true normal"},
    {"start_slant", "degrees", "That of the gauge as it appeared"},
    {"start_tilt", "degrees", "That of the gauge as it appeared"},
    {"place_x", NULL, "Where the gauge stood, from 0 at the left to 1"},
    {"place_y", NULL, "Where the gauge stood, from 0 at the top to 1"},
    {"place_number", NULL, "Which of the sampled places it was"},
    {0}};

// A picture does not know its normals, and then the slant is all that there is.
static bool reports(const char *measure, const Settings *settings) {
    bool known =
        *settings_text(settings, "truth") || !settings_capable(settings, "scenario", MAKES_RASTER);
    return known != g_str_equal(measure, "slant");
}

const ResponseType gauge_response = {
    "gauge",
    .typical_seconds = 7,
    .own_truth = true,
    .measures_anyway = true,
    .numbered_in = "gauge.sample",
    .measures = measures,
    .reports = reports,
    .read = motion_read,
    .widget = &widget,
    .store = gauge_store,
    .score = gauge_score,
    .set_up = gauge_set_up,
    .remark = gauge_remark,
    .simulate = gauge_simulate,
};
