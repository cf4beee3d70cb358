#include "trials/tasks/in_scene.h"

#include "base/text.h"
#include "trials/session/strings.h"

#include <math.h>

const Setting in_scene_strings[] = {
    STRING("gauge.controls",
           "Drag, or use the arrow keys, until the disc lies flat on the surface and the pin "
           "stands straight out of it.",
           "Below the prompt of a gauge."),
    STRING("gauge.feedback", "The pin was off by **{degrees}°**.", "Feedback on a gauge."),
    STRING("adjust.controls", "Drag sideways, turn the wheel or use the arrow keys to adjust it.",
           "Below the prompt of an adjustment."),
    STRING("adjust.feedback", "You were off by **{percent}%** of the whole range.",
           "Feedback on an adjustment."),
    STRING("direction.walk", "Look around, and keep track of where things are.",
           "The prompt before pointing, unless direction.announce is on."),
    STRING("direction.ready", "Point", "The button that ends the walk or the ride."),
    STRING("direction.controls", "Click in that direction, or use the arrow keys.",
           "Below the prompt while pointing."),
    STRING("direction.ahead", "Straight ahead", "Above the dial."),
    STRING("direction.you", "You", "In the middle of the dial."),
    STRING("direction.too_left", "You pointed **{degrees}°** too far to the left.",
           "Feedback on pointing."),
    STRING("direction.too_right", "You pointed **{degrees}°** too far to the right.",
           "Feedback on pointing."),
    STRING("pose.move", "Move", "The button that makes dragging move the object."),
    STRING("pose.turn", "Turn", "The button that makes dragging turn it."),
    STRING("pose.resize", "Resize", "The button that makes dragging resize it."),
    STRING("pose.controls.move", "Drag to move it.", "Below the prompt."),
    STRING("pose.controls.move_in_depth", "Drag to move it; the wheel takes it nearer or farther.",
           "Below the prompt, if it moves in all three directions."),
    STRING("pose.controls.turn", "Drag to turn it.", "Below the prompt."),
    STRING("pose.controls.turn_freely", "Drag to turn it; the wheel rolls it.",
           "Below the prompt, if it turns about all three axes."),
    STRING("pose.controls.resize", "Drag or turn the wheel to resize it.", "Below the prompt."),
    STRING("pose.controls.modes", "Space switches between the buttons.",
           "Added if there is more than one thing to do."),
    STRING("pose.feedback.move", "Its place was off by **{percent}%** of its width.",
           "Feedback on a pose."),
    STRING("pose.feedback.turn", "It was turned **{degrees}°** from the target.",
           "Feedback on a pose."),
    STRING("pose.feedback.resize", "It had **{percent}%** of the right size.",
           "Feedback on a pose."),
    STRING("form.need_change", "Please adjust it before you confirm.",
           "When a gauge, an adjustment or a pose is confirmed untouched"),
    STRING("form.need_direction", "Please point somewhere first.", "When the dial has no arrow"),
    {0}};

SightLines trial_sight_lines(const Trial *trial) {
    return sight_lines(trial->scene, trial->scene->start, trial->scene->view.parallel);
}

SightLines usual_sight_lines(const Scene *scene) {
    Viewpoint start = scene->start;
    if (scene->navigation == NAVIGATION_ORBIT)
        start = viewpoint_orbiting(
            scene->centre, glms_vec3_distance(scene->centre, scene->view.own_start.position),
            start.yaw, start.pitch);
    SightLines lines = sight_lines(scene, start, false);
    lines.slope = tanf(scene->view.own_optics.field_of_view / 2);
    return lines;
}

bool point_shows(const Scene *scene, const SightLines *lines, vec3s point) {
    vec2s place = sight_place(lines, point);
    if (isnan(place.x))
        return false;
    SurfacePoint seen = surface_at(scene, lines, place);
    return isfinite(seen.distance) &&
           glms_vec3_distance(seen.point, point) < 0.01f * sight_side_at(lines, point);
}

bool require_lasting_stimulus(const Trial *trial, GError **error) {
    return trial->exposure == 0 ||
           refuse_value(trial, "trial.exposure", error,
                        "would hide what the participant is working on. Use trial.time_limit");
}

bool refuse_value(const Trial *trial, const char *name, GError **error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return fail_input(error, settings_location(trial->settings, name), "%s \"%s\" %s.", name,
                      settings_text(trial->settings, name), cause);
}

int read_numbers(const char *text, double *numbers, int most) {
    g_auto(GStrv) words = g_strsplit_set(text, ", \t", -1);
    int count = 0;
    for (char **word = words; *word; word++)
        if (**word && (count == most || !text_to_number(*word, &numbers[count]) ||
                       fabs(numbers[count++]) > 1e9))
            return -1;
    return count;
}

char *numbers_text(const double *numbers, int count, double unit) {
    GString *text = g_string_new(NULL);
    for (int i = 0; i < count; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "",
                               number_text(round(numbers[i] / unit) * unit + 0.0).text);
    return g_string_free(text, FALSE);
}
