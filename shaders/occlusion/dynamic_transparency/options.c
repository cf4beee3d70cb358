#include "shaders/occlusion/dynamic_transparency/options.h"

const Setting transparency_settings[] = {
    {"transparency.blending", SETTING_CHOICE, .initial = "guaranteed",
     .choices = CHOICES("guaranteed", "paper"),
     .help = "With guaranteed, a target keeps transparency.share behind any number of layers; with "
             "paper, it fades with each one."},
    {"transparency.share", SETTING_NUMBER, NULL, 0.05, 0.9, "0.55", .live = true,
     .help = "The least part of its pixels' colour that a target keeps."},
    {"transparency.opacity", SETTING_NUMBER, NULL, 0, 1, "0.45", .live = true,
     .help = "The opacity that each occluder keeps over a target."},
    {"transparency.mask", SETTING_CHOICE, .initial = "outline",
     .choices = CHOICES("outline", "circle", "ellipse"),
     .help = "The shape that opens around a target."},
    {"transparency.border", SETTING_INTEGER, "pixels", 0, 200, "12",
     .help = "The width over which occluders return to full opacity around that shape."},
    {"transparency.border_opacity", SETTING_NUMBER, NULL, 0, 1, "0.15", .live = true,
     .help = "The opacity at which the border starts."},
    {"transparency.granularity", SETTING_CHOICE, .initial = "pixel",
     .choices = CHOICES("pixel", "surface", "object", "region"),
     .help = "What turns translucent: pixels, triangles, whole objects or whole regions."},
    {"transparency.mode", SETTING_CHOICE, .initial = "passive",
     .choices = CHOICES("passive", "active"),
     .help = "Whether targets are revealed everywhere, or only in a searchlight under the mouse."},
    {"transparency.searchlight", SETTING_INTEGER, "pixels", 1, 4000, "160", .live = true,
     .help = "The searchlight's radius."},
    {"transparency.layers", SETTING_INTEGER, "objects", 0, 250, "0",
     .help = "A target stays hidden where more objects than this lie in front of it; 0 for no "
             "limit."},
    {0},
};

TransparencyOptions transparency_options(const Settings *settings) {
    Granularity granularity = (Granularity)settings_choice(settings, "transparency.granularity");
    bool active = settings_is(settings, "transparency.mode", "active");
    return (TransparencyOptions){
        .guaranteed = settings_is(settings, "transparency.blending", "guaranteed"),
        .share = settings_number(settings, "transparency.share"),
        .opacity = settings_number(settings, "transparency.opacity"),
        .border_opacity = settings_number(settings, "transparency.border_opacity"),
        .mask = (MaskShape)settings_choice(settings, "transparency.mask"),
        .border = granularity == GRANULARITY_PIXEL
                      ? settings_integer(settings, "transparency.border")
                      : 0,
        .granularity = granularity,
        .searchlight = active ? settings_integer(settings, "transparency.searchlight") : 0,
        .layers = settings_integer(settings, "transparency.layers"),
    };
}

bool transparency_check(const Settings *settings, GError **error) {
    TransparencyOptions options = transparency_options(settings);
    if (options.granularity != GRANULARITY_PIXEL && options.mask != MASK_OUTLINE)
        return fail_input(error, settings_location(settings, "transparency.mask"),
                          "transparency.mask is %s, but at %s granularity no mask is drawn. Use "
                          "pixel granularity, or leave the mask as outline.",
                          settings_text(settings, "transparency.mask"),
                          settings_text(settings, "transparency.granularity"));
    if (!options.guaranteed && options.opacity >= 1)
        return fail_input(error, settings_location(settings, "transparency.opacity"),
                          "with the paper's blending, a transparency.opacity of 1 reveals nothing. "
                          "Lower it, or set occlusion to none.");
    return true;
}

static bool has_targets(const Scene *scene) {
    bool shown = !scene->pane_count;
    for (const Pane *pane = scene->panes; pane && pane < scene->panes + scene->pane_count; pane++) {
        if (pane->scene && !has_targets(pane->scene))
            return false;
        shown |= !pane->scene;
    }
    for (int id = 0; id < scene->object_count; id++)
        if (scene->objects[id].target)
            return true;
    return !shown;
}

static bool is_all_glass(const Scene *scene) {
    for (int id = 0; id < scene->object_count; id++)
        if (scene->objects[id].opacity >= 1)
            return false;
    return scene->object_count > 0;
}

bool transparency_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    TransparencyOptions options = transparency_options(settings);
    if (!options.guaranteed && options.granularity == GRANULARITY_PIXEL && is_all_glass(scene))
        return fail_input(error, settings_location(settings, "transparency.blending"),
                          "the paper's blending would change nothing, because every object is "
                          "translucent already. Use guaranteed blending, or object granularity.");
    if (has_targets(scene))
        return true;
    const char *scenario = settings_text(settings, "scenario");
    g_autofree char *setting = g_strconcat(scenario, ".targets", NULL);
    bool named = registry_find(settings_registry(settings), setting);
    return fail_input(error, settings_location(settings, "occlusion"),
                      "dynamic-transparency would change nothing, because this scene of scenario "
                      "%s has no targets. Set %s%socclusion to none.",
                      scenario, named ? setting : "", named ? ", or set " : "");
}
