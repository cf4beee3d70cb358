// The dial on which the participant points, with themselves in the middle and ahead at the top.
#include "trials/tasks/direction.h"

#include "harness/responses/motion.h"
#include "harness/run/presentation.h"

#include <math.h>

static const double HEADING = 56, KEY_DEGREES = 5, BODY = 26; // units, but for the degrees

static void draw_arrow(const Canvas *canvas, double x, double y, double length, double degrees) {
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    cairo_scale(cairo, canvas->unit, canvas->unit);
    cairo_translate(cairo, x, y);
    cairo_rotate(cairo, degrees * G_PI / 180);
    cairo_move_to(cairo, 0, 0);
    cairo_line_to(cairo, 0, 20 - length);
    canvas_stroke(canvas, COLOUR_ALERT, 6);
    cairo_move_to(cairo, 0, -length);
    cairo_line_to(cairo, 13, 30 - length);
    cairo_line_to(cairo, -13, 30 - length);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

// Without ticks, to which answers would be drawn.
static void draw_dial(const Form *form, const Canvas *canvas, Area scene) {
    double radius = fmin(300, fmin(scene.width / 2 - 24, scene.height / 2 - HEADING));
    double x = scene.width / 2, y = scene.height / 2 + HEADING / 3;
    canvas_zone(canvas, ZONE_FIELD, scene);
    canvas_zone(canvas, ZONE_TRACK, area_around(x, y, radius));
    if (!canvas->cairo)
        return;
    canvas_box(canvas, area_around(x, y, radius), radius, COLOUR_SURFACE, COLOUR_FAINT);
    const Pointing *pointing = form->question->details;
    canvas_label(
        canvas,
        form_word(form, pointing->from_start ? "direction.ahead_at_start" : "direction.ahead"),
        (Type){18, true, ALIGN_MIDDLE}, COLOUR_ACCENT,
        (Area){x - radius, y - radius - 44, 2 * radius, 32});
    canvas_fill(canvas, (Area){x - 1.5, y - radius - 8, 3, 16}, 0, COLOUR_ACCENT);
    if (form->look.entry.given)
        draw_arrow(canvas, x, y, radius - 3, form->look.entry.state[form->screen->part]);
    // A head from above, with its nose.
    canvas_fill(canvas, area_around(x, y - BODY, 7), 7, COLOUR_ACCENT);
    canvas_fill(canvas, area_around(x, y, BODY), BODY, COLOUR_ACCENT);
    canvas_label(canvas, form_word(form, "direction.you"), (Type){15, true, ALIGN_MIDDLE},
                 COLOUR_WELL, area_around(x, y, BODY));
}

static bool handle_dial(Form *form, const Input *input) {
    Entry *entry = &form->look.entry;
    Key key = input->kind == INPUT_KEY_DOWN ? input->key : KEY_OTHER;
    double angle = entry->state[form->screen->part];
    if (input_drags(form, input, ZONE_FIELD)) {
        Rectangle dial = form_zone(form, ZONE_TRACK);
        angle = 180 / G_PI *
                atan2(input->x - dial.x - dial.width / 2.0, dial.y + dial.height / 2.0 - input->y);
    } else if (key == KEY_UP || key == KEY_DOWN) {
        angle = key == KEY_UP ? 0 : 180;
    } else if (key == KEY_LEFT || key == KEY_RIGHT) {
        angle += (key == KEY_LEFT ? -1 : 1) * (input->shift ? 1 : KEY_DEGREES);
    } else if (input->kind == INPUT_WHEEL) {
        angle -= input->y * KEY_DEGREES;
    } else {
        return false;
    }
    entry->state[form->screen->part] = (float)remainder(angle, 360);
    entry->given = true;
    return true;
}

// The last frame is the view that the participant has in mind.
static void find_standpoint(Presentation *presentation, const Trace *trace, Reply *reply) {
    (void)presentation;
    direction_stand(
        reply, frame_viewpoint(&g_array_index(trace->frames, FrameRecord, trace->frames->len - 1)));
}

static const Widget widget = {.if_empty = "form.need_direction",
                              .handle = handle_dial,
                              .answer = motion_answer,
                              .captures = motion_captures,
                              .draw_without_scene = draw_dial,
                              .resolve = find_standpoint};

static const Measurement measures[] = {
    {"angular_error", "degrees", "The angle between the answer and the truth", true},
    {"signed_error", "degrees", "pointed - true_direction, from -180 to 180"},
    {"pointed", "degrees", "The answer, clockwise from straight ahead"},
    {"true_direction", "degrees", "That of the landmark, clockwise from straight ahead"},
    {"landmark_distance", "scene units", "On the level, from where the participant stood"},
    {"landmark_hidden", NULL, "1 if something stood between the participant and the landmark"},
    {0}};

const ResponseType direction_response = {
    "direction",
    .typical_seconds = 45,
    .own_truth = true,
    .measures = measures,
    .read = motion_read,
    .widget = &widget,
    .store = direction_store,
    .score = direction_score,
    .seconds = direction_seconds,
    .set_up = direction_set_up,
    .remark = direction_remark,
    .simulate = direction_simulate,
};
