#include "harness/doctor/specimens.h"

#include "harness/doctor/conditions.h"
#include "harness/doctor/references.h"
#include "harness/study/temporary_folder.h"
#include "scenarios/scenario.h"
#include "scenarios/scene/guides.h"
#include "shaders/gl/health.h"

SpecimenSet *specimens_new(Renderer *renderer, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(SpecimenSet) specimens = arena_array(arena, SpecimenSet, 1);
    // With no editions in the registry, later defaults leave the references valid.
    *specimens = (SpecimenSet){arena, renderer,
                               arena_keep(arena, registry_new(), (GDestroyNotify)registry_free)};
    scenarios_declare(specimens->registry);
    renderer_declare(specimens->registry);
    specimens->conditions =
        arena_keep(arena, conditions_list(specimens->registry), (GDestroyNotify)g_strfreev);
    specimens->folder = temporary_folder(arena, error);
    return specimens->folder && conditions_write_files(specimens->folder, error)
               ? g_steal_pointer(&specimens)
               : NULL;
}

void specimens_free(SpecimenSet *specimens) {
    arena_free(specimens->arena);
}

Settings *specimen_settings(const SpecimenSet *specimens, const char *condition, GError **error) {
    g_autofree char *text = condition_assignments(condition, specimens->folder);
    g_auto(GStrv) words = NULL;
    g_autoptr(Settings) settings = settings_new(specimens->registry);
    g_shell_parse_argv(text, NULL, &words, NULL);
    return settings_assign_all(settings, words, error) ? g_steal_pointer(&settings) : NULL;
}

Image *specimen_draw(const SpecimenSet *specimens, const char *condition, GError **error) {
    gl_check(NULL); // an error of the condition before is not this one's
    g_autoptr(Settings) settings = specimen_settings(specimens, condition, error);
    g_autoptr(Scene) scene = settings ? scene_create(settings, error) : NULL;
    if (!scene)
        return NULL;
    scene_add_guides(scene);
    g_autoptr(Compositor) compositor = compositor_new(specimens->renderer, scene, settings, error);
    if (!compositor)
        return NULL;
    Frame frame = {REFERENCE_WIDTH, REFERENCE_HEIGHT, scene->start,
                   .pointer = XY(REFERENCE_WIDTH / 2.0f, REFERENCE_HEIGHT / 2.0f)};
    if (!settings_is(settings, "stereo", "off"))
        compositor_render(compositor, &frame); // a picture is one eye's, and this joins both
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(compositor, &frame, true, visibilities);
    return gl_check(error) ? g_steal_pointer(&picture) : NULL;
}

bool specimen_check(const SpecimenSet *specimens, const char *condition, GError **error) {
    g_autoptr(Image) picture = specimen_draw(specimens, condition, error);
    return picture && reference_compare(condition, picture, error);
}
