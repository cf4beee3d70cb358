#include "trials/tasks/stimuli.h"

#include "scenarios/image/raster.h"
#include "scenarios/scenario.h"
#include "trials/protocol/declaration.h"
#include "trials/response/navigator.h"

// Two panes are told apart as left and right. More are numbered, if one is to be picked.
static bool is_numbered(const DeclaredPanes *panes, const ResponseType *response) {
    return response->picks_pane && panes->count > 2;
}

static bool is_captioned(const DeclaredPanes *panes, const ResponseType *response) {
    bool labelled = false;
    for (int i = 0; i < panes->count; i++)
        labelled |= panes->places[i].label != NULL;
    return !panes->sequence && (labelled || is_numbered(panes, response));
}

static Scene *compose(const DeclaredPanes *panes, const Task *task, const Settings *settings,
                      GError **error) {
    const Settings *own[MOST_PANES];
    for (int i = 0; i < panes->count; i++)
        own[i] = panes->places[i].settings;
    return composition_new(settings, own, panes->count,
                           is_captioned(panes, task->declared->response), error);
}

const char *stimuli_pane_label(const Trial *trial, int place) {
    static const char *const names[][2] = {
        {"pane.left", "pane.right"}, {"pane.top", "pane.bottom"}, {"pane.first", "pane.second"}};
    const DeclaredPanes *panes = &trial->declaration->panes;
    if (panes->places[place].label)
        return panes->places[place].label;
    int layout = panes->sequence ? 2 : settings_is(trial->settings, "panes.layout", "column");
    if (panes->count == 2)
        return settings_text(trial->strings, names[layout][place]);
    int number = 1;
    for (int i = 0; i < place; i++)
        number += panes->sequence || panes->places[i].selectable;
    return arena_format(trial->arena, "%d", number);
}

static void add_captions(Trial *trial) {
    const DeclaredPanes *panes = &trial->declaration->panes;
    Caption *captions = arena_array(trial->arena, Caption, panes->count);
    trial->screen.captions = captions;
    for (int i = 0; i < panes->count; i++) {
        const Pane *pane = &trial->scene->panes[i];
        if (panes->places[i].label ||
            (panes->places[i].selectable && is_numbered(panes, trial->task->declared->response)))
            captions[trial->screen.caption_count++] = (Caption){
                stimuli_pane_label(trial, i), XY(pane->low.x, pane->low.y - CAPTION_SHARE),
                XY(pane->high.x, pane->low.y)};
    }
}

bool stimuli_compose(Trial *trial, GError **error) {
    const DeclaredPanes *panes = &trial->declaration->panes;
    if (!panes->count)
        return true;
    trial->scene = arena_keep(trial->arena, compose(panes, trial->task, trial->settings, error),
                              (GDestroyNotify)scene_free);
    if (!trial->scene)
        return false;
    for (int i = 0; i < panes->count; i++) {
        const Pane *pane = &trial->scene->panes[i];
        if (!trial->screen.text)
            trial->screen.text =
                navigator_controls(trial->arena, pane->scene, pane->settings, trial->strings);
    }
    trial_note(trial, "panes",
               "The panes' names by place: from the top left, or in order of appearance",
               arena_take(trial->arena, pane_names(panes)));
    trial->screen.minimum_time = trial->scene->panes[panes->count - 1].onset;
    if (trial->exposure > 0 && trial->exposure <= trial->screen.minimum_time)
        return fail_input(error, settings_location(trial->settings, "trial.exposure"),
                          "the exposure ends before the last pane begins. Remove it, and use "
                          "panes.duration.");
    if (is_captioned(panes, trial->task->declared->response))
        add_captions(trial);
    return true;
}

bool stimuli_are_timed(const Scene *scene) {
    return composition_is_sequence(scene) || composition_has_clip(scene);
}

double stimuli_length(const Scene *scene) {
    if (composition_is_sequence(scene))
        return scene->panes[scene->pane_count - 1].onset;
    if (scene_raster(scene))
        return scene_raster(scene)->loops ? 0 : scene_raster(scene)->duration;
    double longest = 0;
    for (int i = 0; i < composition_count(scene); i++)
        longest = MAX(longest, stimuli_length(scene->panes[i].scene));
    return longest;
}

static bool has_panes(const Task *task) {
    return task && task->declared && node_child(task->declared->map, "panes");
}

DeclaredPanes stimuli_list(Arena *arena, const Task *task, const Settings *settings) {
    const Declaration *declaration =
        has_panes(task) ? read_declaration(arena, task->declared, settings, NULL, NULL) : NULL;
    return declaration ? declaration->panes : (DeclaredPanes){{{.settings = settings}}, 1};
}

char **stimuli_files(const Task *task, const Settings *settings, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    DeclaredPanes panes = stimuli_list(arena, task, settings);
    for (int i = 0; i < panes.count; i++) {
        g_auto(GStrv) paths = scene_files(panes.places[i].settings, error);
        if (!paths)
            return NULL;
        g_strv_builder_addv(all, (const char **)paths);
    }
    if (*settings_text(settings, "gauge.mask"))
        g_strv_builder_add(all, settings_text(settings, "gauge.mask"));
    return g_strv_builder_end(all);
}

Scene *stimuli_rasters(const Task *task, const Settings *settings, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, task, settings);
    const Settings *raster = NULL;
    for (int i = 0; i < panes.count; i++)
        if (settings_capable(panes.places[i].settings, "scenario", MAKES_RASTER))
            raster = panes.places[i].settings;
    if (!raster || !panes.places[0].name)
        return raster ? scene_create(raster, error) : NULL;
    // All places have one size, so a picture can stand in for a scene, which may be slow to make.
    for (int i = 0; i < panes.count; i++)
        if (!settings_capable(panes.places[i].settings, "scenario", MAKES_RASTER))
            panes.places[i].settings = raster;
    return compose(&panes, task, settings, error);
}
