#include "trials/tasks/places.h"

#include "base/text.h"
#include "scenarios/composition.h"
#include "scenarios/image/raster.h"
#include "scenarios/scene/data_space.h"
#include "trials/tasks/in_scene.h"

#include <string.h>

bool object_is_called(const SceneObject *object, const char *name) {
    return g_strcmp0(object->name, name) == 0 || g_strcmp0(object->kind, name) == 0;
}

static bool read_pixel(const Raster *raster, const char *text, Location where, NamedPlace *place,
                       GError **error) {
    double pixel[3] = {0};
    if (read_numbers(text, pixel, 3) != 2)
        return fail_input(
            error, where,
            "\"%s\" is no pixel. Write x and y from the top left, such as \"120 45\".", text);
    place->point = XYZ(pixel[0] + 0.5f, pixel[1] + 0.5f, 0);
    return (pixel[0] >= 0 && pixel[1] >= 0 && pixel[0] < raster->width &&
            pixel[1] < raster->height) ||
           fail_input(error, where,
                      "the pixel %s lies outside %s, which has %d by %d. Count from 0.", text,
                      raster->path, raster->width, raster->height);
}

bool place_read(const Scene *scene, const char *text, Location where, NamedPlace *place,
                GError **error) {
    *place = (NamedPlace){.object = -1};
    if (scene_raster(scene))
        return read_pixel(scene_raster(scene), text, where, place, error);
    g_autofree const char **names = g_new0(const char *, scene->object_count + 1);
    for (int i = scene->object_count; i-- > 0;) {
        names[i] = scene->objects[i].name;
        if (object_is_called(&scene->objects[i], text))
            *place = (NamedPlace){scene_object_centre(&scene->objects[i]), i};
    }
    if (place->object >= 0)
        return true;
    double point[3];
    if (read_numbers(text, point, 3) == 3) {
        DataSpace space = scene_lab_space(scene);
        place->point = data_to_world(&space, point);
        return true;
    }
    g_autofree char *remedy = scene->object_count ? text_suggest(text, names) : g_strdup("");
    return fail_input(
        error, where,
        "\"%s\" is neither a point, such as \"1.5 0 -2\", nor an object of the scene. %s", text,
        remedy);
}

// "P: 1 2 3" has its own label, unless that is an object's whole name.
static bool read_mark(Trial *trial, char *text, Location where, Mark *mark, GError **error) {
    char *colon = strchr(text, ':');
    NamedPlace place;
    if (colon && !place_read(trial->scene, text, where, &place, NULL)) {
        *colon = '\0';
        mark->label = arena_copy(trial->arena, g_strstrip(text));
        text = g_strstrip(colon + 1);
    }
    if (!*mark->label || g_utf8_strlen(mark->label, -1) > 3)
        return fail_input(error, where,
                          "the label \"%s\" does not fit a mark. Use 1 to 3 characters.",
                          mark->label);
    if (!place_read(trial->scene, text, where, &place, error))
        return false;
    mark->point = place.point;
    mark->object = place.object;
    return true;
}

bool marks_read(Trial *trial, GError **error) {
    g_auto(GStrv) texts = g_strsplit(settings_text(trial->settings, "marks"), "|", -1);
    Location where = settings_location(trial->settings, "marks");
    Screen *screen = &trial->screen;
    for (char **text = texts; *text; text++) {
        if (!*g_strstrip(*text)) // from an empty cell
            continue;
        if (composition_count(trial->scene))
            return fail_input(error, where,
                              "marks need one stimulus, not panes. Remove one of the two.");
        if (screen->mark_count == MOST_MARKS)
            return fail_input(error, where, "the marks pass the limit of %d. Use fewer.",
                              MOST_MARKS);
        Mark *mark = &screen->marks[screen->mark_count++];
        mark->label = arena_format(trial->arena, "%c", 'A' + (int)(text - texts) % 26);
        if (!read_mark(trial, *text, where, mark, error))
            return false;
    }
    return true;
}
