#include "scenarios/composition.h"

#include "scenarios/image/raster.h"
#include "scenarios/scenario.h"

enum {
    NOISE_COLUMNS = 256,
    NOISE_ROWS = 144
};

static const char ATTACHMENT[] = "composition";

typedef struct {
    int count;
    bool sequence;
} Composition;

int composition_count(const Scene *scene) {
    const Composition *composition = scene_attachment(scene, ATTACHMENT);
    return composition ? composition->count : 0;
}

bool composition_is_sequence(const Scene *scene) {
    const Composition *composition = scene_attachment(scene, ATTACHMENT);
    return composition && composition->sequence;
}

int composition_place_at(const Scene *scene, vec2s share) {
    for (int i = 0; i < composition_count(scene); i++) {
        const Pane *pane = &scene->panes[i];
        if (share.x >= pane->low.x && share.x < pane->high.x && share.y >= pane->low.y &&
            share.y < pane->high.y)
            return i;
    }
    return -1;
}

bool composition_has_clip(const Scene *scene) {
    bool found = scene_raster(scene) && scene_raster(scene)->duration > 0;
    for (int i = 0; i < composition_count(scene); i++)
        found |= composition_has_clip(scene->panes[i].scene);
    return found;
}

const Pane *composition_lead(const Scene *scene) {
    for (int i = 0; i < composition_count(scene); i++)
        if (!scene_raster(scene->panes[i].scene))
            return &scene->panes[i];
    return NULL;
}

// It fills the frame, until it is arranged.
static Pane *add_pane(Scene *scene, Scene *content, const Settings *settings) {
    if (!content)
        return NULL;
    scene_add_pane(scene, (Pane){content, XY(0, 0), XY(1, 1), content->start,
                                 .settings = settings_copy(settings)});
    return &scene->panes[scene->pane_count - 1];
}

// All have one size, and a shorter last row is centred.
static void arrange_in_space(Scene *scene, const Settings *settings, bool captioned) {
    int count = scene->pane_count;
    int rows = settings_is(settings, "panes.layout", "column")              ? count
               : settings_is(settings, "panes.layout", "row") || count <= 3 ? 1
                                                                            : 2;
    int columns = (count + rows - 1) / rows;
    for (int i = 0; i < count; i++) {
        int row = i / columns, in_row = MIN(columns, count - row * columns);
        float column = i % columns + (columns - in_row) / 2.0f;
        scene->panes[i].low = XY(column / columns, (float)row / rows + captioned * CAPTION_SHARE);
        scene->panes[i].high = XY((column + 1) / columns, (row + 1.0f) / rows);
    }
}

static Scene *blank(vec3s background) {
    Scene *scene = raster_scene_of(image_new(1, 1));
    scene->background = background;
    return scene;
}

static Scene *noise(Random *random) {
    Image *image = image_new(NOISE_COLUMNS, NOISE_ROWS);
    for (uint8_t *pixel = image->pixels; pixel < image->pixels + 4 * NOISE_COLUMNS * NOISE_ROWS;
         pixel += 4) {
        pixel[0] = pixel[1] = pixel[2] = (uint8_t)random_below(random, 256);
        pixel[3] = 255;
    }
    return raster_scene_of(image);
}

static Scene *mask(const Settings *settings, vec3s background, Random *random, GError **error) {
    const char *path = settings_text(settings, "panes.mask_file");
    if (!*path)
        return settings_is(settings, "panes.mask", "noise") ? noise(random) : blank(background);
    g_autoptr(Settings) own = settings_copy(settings);
    settings_put(own, "scenario", "image");
    settings_put(own, "image.file", path);
    Scene *scene = scenario_chosen(own)->create(own, error);
    if (scene)
        scene->background = background;
    return scene;
}

static double duration_of(const Pane *pane) {
    double given = settings_number(pane->settings, "panes.duration");
    const Raster *raster = scene_raster(pane->scene);
    return given > 0 ? given : raster && raster->duration > 0 ? raster->duration : 1;
}

// The last pane is masked like the others, or it would linger in the eye for longer.
static bool arrange_in_time(Scene *scene, const Settings *settings, GError **error) {
    Random random = scenario_random(settings, "mask");
    double time = 0;
    for (int i = 0, count = scene->pane_count; i < count; i++) {
        const Settings *own = scene->panes[i].settings;
        scene->panes[i].onset = time;
        scene->panes[i].offset = time += duration_of(&scene->panes[i]);
        if (settings_number(own, "panes.gap") == 0)
            continue;
        Pane *gap = add_pane(scene, mask(own, scene->background, &random, error), own);
        if (!gap)
            return false;
        gap->onset = time;
        gap->offset = time += settings_number(own, "panes.gap");
    }
    add_pane(scene, blank(scene->background), settings)->onset = time;
    return true;
}

static bool check_settings(const Settings *settings, bool sequence, GError **error) {
    const char *name = scenario_first_changed(
        settings, CHOICES("panes.duration", "panes.gap", "panes.mask", "panes.mask_file"));
    if (name && !sequence)
        return fail_input(error, settings_location(settings, name),
                          "%s has no effect on panes side by side. Remove it, or set "
                          "panes.layout to sequence.",
                          name);
    return settings_number(settings, "panes.gap") > 0 ||
           !scenario_first_changed(settings, CHOICES("panes.mask", "panes.mask_file")) ||
           fail_input(error, settings_location(settings, "panes.gap"),
                      "the mask would never show. Set panes.gap to how long it should.");
}

Scene *composition_new(const Settings *settings, const Settings *const *panes, int count,
                       bool captioned, GError **error) {
    Composition composition = {count, settings_is(settings, "panes.layout", "sequence")};
    g_autoptr(Scene) scene = scene_new();
    scene_attach(scene, ATTACHMENT, g_memdup2(&composition, sizeof composition), g_free);
    for (int i = 0; i < count; i++)
        if (!check_settings(panes[i], composition.sequence, error) ||
            !add_pane(scene, scene_create(panes[i], error), panes[i]))
            return NULL;
    const Pane *lead = composition_lead(scene);
    const Scene *first = lead ? lead->scene : scene->panes[0].scene;
    scene->bounds = first->bounds;
    scene->optics = first->optics;
    scene->start = first->start;
    scene->centre = first->centre;
    if (first->navigation == NAVIGATION_WALK) // which decides whose the arrow keys are
        scene->navigation = NAVIGATION_WALK;
    // Not that of whichever pane comes first, or the surround would give the order away.
    scene->background = first->background;
    for (int i = 0; i < count; i++)
        if (!glms_vec3_eqv(scene->panes[i].scene->background, first->background))
            scene->background = glms_vec3_broadcast(128 / 255.0f);
    if (!composition.sequence)
        arrange_in_space(scene, settings, captioned);
    else if (!arrange_in_time(scene, settings, error))
        return NULL;
    return g_steal_pointer(&scene);
}
