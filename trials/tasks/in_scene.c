#include "trials/tasks/in_scene.h"

#include "base/settings/capabilities.h"
#include "base/text.h"
#include "scenarios/scene/data_space.h"

#include <math.h>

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

float file_unit(const Scene *scene) {
    float reach = fmaxf(box_radius(scene->bounds), 1);
    return glms_vec3_distance(scene_to_file(scene, XYZ(reach, 0, 0)),
                              scene_to_file(scene, ORIGIN)) /
           reach;
}

bool require_sight_lines(const Trial *trial, const char *because, GError **error) {
    if (settings_capable(trial->settings, "camera", BENDS_RAYS))
        return fail_input(error, settings_location(trial->settings, "camera"),
                          "%s. Set camera to pinhole or orthographic.", because);
    return !trial->scene->pane_count ||
           fail_input(error, NOWHERE, "%s. Use no panes, and set grid.views to 0.", because);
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
    g_auto(GStrv) words = g_strsplit_set(text, " \t,;|()[]", -1);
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

const char *remark_with(Trial *trial, const char *name, const char *placeholder, double number) {
    return arena_take(trial->arena, text_fill(settings_text(trial->strings, name), placeholder,
                                              number_text(round(number)).text, NULL));
}
