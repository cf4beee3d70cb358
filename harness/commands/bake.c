#include "base/io/progress_bar.h"
#include "base/platform/file.h"
#include "base/platform/signals.h"
#include "harness/commands/options.h"
#include "harness/study/precompute.h"
#include "harness/study/registries.h"
#include "harness/study/study.h"
#include "scenarios/particles/particles.h"
#include "scenarios/scenario.h"
#include "shaders/bake_units.h"
#include "shaders/renderer.h"

#include <string.h>

static bool bake_study(const char *name, const char *participants, GError **error) {
    g_autoptr(Study) study = study_open_checked(name, error);
    int slots = study ? study->protocol->participants : 0;
    if (!study ||
        !option_count("--participants", participants, 1, MOST_PARTICIPANTS, &slots, error))
        return false;
    signals_catch_stop();
    Precomputed result;
    if (!precompute_study(study->protocol, slots, &result, error))
        return false;
    printf("participants: %d\nscenes: %d\nbaked: %d\nready_before: %d\n", slots, result.scenes,
           result.baked, result.found);
    return true;
}

// "all", or a list of frames and ranges, such as "0,4-7".
static bool choose_frames(const char *text, int count, bool *chosen, GError **error) {
    g_autofree char *everything = g_strdup_printf("0-%d", count - 1);
    g_auto(GStrv) parts = g_strsplit(strcmp(text, "all") ? text : everything, ",", -1);
    bool good = *parts;
    for (char **part = parts; good && *part; part++) {
        g_auto(GStrv) ends = g_strsplit(*part, "-", 2);
        int first = 0, last = 0;
        good = *ends && option_count("", ends[0], 0, count - 1, &first, NULL) &&
               option_count("", ends[1] ? ends[1] : ends[0], first, count - 1, &last, NULL);
        for (int frame = first; good && frame <= last; frame++)
            chosen[frame] = true;
    }
    return good || fail_input(error, NOWHERE,
                              "--frames cannot be \"%s\". The frames here are %s; write one, a "
                              "range, a list with commas, or all.",
                              text, everything);
}

static GArray *choose_units(const Scene *scene, const char *frames, GError **error) {
    const ParticleSeries *series = scene_particles(scene);
    if (!frames) {
        if (series && series->shown_count < series->step_count)
            command_say("The settings show %d of %d frames; --frames chooses others.",
                        series->shown_count, series->step_count);
        return bake_units_shown(scene);
    }
    if (!series) {
        fail_input(error, NOWHERE, "only particles have frames. Leave --frames out.");
        return NULL;
    }
    g_autofree bool *chosen = g_new0(bool, series->step_count);
    if (!choose_frames(frames, series->step_count, chosen, error))
        return NULL;
    GArray *units = g_array_new(FALSE, FALSE, sizeof(BakeUnit));
    for (int step = 0; step < series->step_count; step++)
        if (chosen[step])
            g_array_append_vals(units, &(BakeUnit){scene, step}, 1);
    return units;
}

static void print_summary(BakeUnit unit, const BakeStore *bake_store, const BakeSummary *summary) {
    if (unit.step == MESH_UNIT)
        printf("objects: %d\n", unit.scene->object_count);
    else
        printf("frame: %d\nparticles: %d\n", unit.step, summary->particles);
    if (summary->empty)
        return;
    printf("state: %s\nbytes: %zu\n",
           bake_store->resumed ? "resumed"
           : bake_store->baked ? "baked"
                               : "ready before",
           summary->size);
    if (unit.step == MESH_UNIT)
        return;
    printf("plain_bytes: %zu\nblack_textures: %d\n", summary->plain_size, summary->black);
    if (summary->codewords)
        printf("codewords: %d\n", summary->codewords);
    if (summary->bases)
        printf("bases: %d\n", summary->bases);
    printf("compression_ratio: %.2f\ndistortion: %.3f\n", summary->ratio, summary->distortion);
}

static bool report(void *bar, double fraction) {
    progress_bar_show(bar, fraction);
    return !signals_stop_requested();
}

// Adds each different file that it keeps in the folder, or else in the cache, to `paths`.
static bool bake_each(const char *folder, const GArray *units, const Settings *settings,
                      GPtrArray *paths, GError **error) {
    for (guint i = 0; i < units->len; i++) {
        BakeUnit unit = g_array_index(units, BakeUnit, i);
        g_autofree char *label = unit.step == MESH_UNIT
                                     ? g_strdup("Baking")
                                     : g_strdup_printf("Baking frame %d", unit.step);
        ProgressBar bar = {label};
        BakeStore bake_store = {folder, true, report, &bar};
        BakeSummary summary;
        bool done = bake_unit(&bake_store, unit, settings, &summary, error);
        if (done && bake_store.baked)
            progress_bar_show(&bar, 1);
        progress_bar_end(&bar);
        if (!done)
            return false;
        printf("%s", i ? "\n" : "");
        print_summary(unit, &bake_store, &summary);
        fflush(stdout);
        g_autofree char *path = store_path(&bake_store, &bake_store.last);
        if (!summary.empty && !g_ptr_array_find_with_equal_func(paths, path, g_str_equal, NULL))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    return true;
}

static bool check_not_a_source(const char *out, const Settings *settings, GError **error) {
    g_auto(GStrv) sources = scene_files(settings, error);
    FileStatus written = file_status(out);
    for (char **source = sources; written.exists && sources && *source; source++) {
        FileStatus read = file_status(*source);
        if (read.exists && written.device == read.device && written.inode == read.inode)
            return fail_input(error, IN_FILE(out),
                              "the scene is read from this file. Choose another with --out.");
    }
    return sources != NULL;
}

// The work goes on beside the file, not in the cache, which on a cluster may be slow or shared.
static bool bake_to(const char *out, const GArray *units, const Settings *settings,
                    GError **error) {
    g_autofree char *folder = out ? g_strconcat(out, ".parts", NULL) : NULL;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    signals_catch_stop();
    if (!bake_each(folder, units, settings, paths, error))
        return false;
    if (!out)
        return true;
    g_ptr_array_add(paths, NULL);
    if (!record_join(out, (const char *const *)paths->pdata, error))
        return false;
    store_discard(folder);
    return true;
}

static Settings *read_settings(Arena *arena, char **assignments, GError **error) {
    g_autoptr(Settings) settings = settings_of_newest_edition(registries_new(arena)->settings);
    settings_put(settings, "shading", "diffuse-interreflection");
    if (!settings_assign_all(settings, assignments, error))
        return NULL;
    if (!shading_is_baked(settings)) {
        fail_input(error, NOWHERE,
                   "shading %s has nothing to bake. Use ambient-occlusion or "
                   "diffuse-interreflection.",
                   settings_text(settings, "shading"));
        return NULL;
    }
    return renderer_check(settings, error) ? g_steal_pointer(&settings) : NULL;
}

static bool bake_scene(char **assignments, const char *frames, const char *out, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Settings) settings = read_settings(arena, assignments, error);
    if (!settings || (out && !(option_destination("--out", out, error) &&
                               check_not_a_source(out, settings, error))))
        return false;
    if (out && *settings_text(settings, "bake.file"))
        return fail_input(
            error, NOWHERE,
            "bake.file reads baked light and --out writes it. Leave one of them out.");
    g_autoptr(Scene) scene = scene_create(settings, error);
    g_autoptr(GArray) units = scene ? choose_units(scene, frames, error) : NULL;
    if (units && !units->len)
        return fail_input(error, NOWHERE,
                          "the scenario %s has no surfaces to bake. Choose another with --set.",
                          settings_text(settings, "scenario"));
    return units && bake_to(out, units, settings, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_auto(GStrv) assignments = NULL;
    g_autofree char *out = NULL, *frames = NULL, *participants = NULL;
    const GOptionEntry options[] = {
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &assignments,
         "Choose the scene and the bake; shading is diffuse-interreflection unless set",
         "KEY=VALUE"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out,
         "Write a file for the setting bake.file (default: into the cache)", "FILE"},
        {"frames", 0, 0, G_OPTION_ARG_FILENAME, &frames,
         "Time steps from 0, such as 3, 0-9,20 or all (default: those shown)", "LIST"},
        {"participants", 0, 0, G_OPTION_ARG_FILENAME, &participants,
         "For how many of a study's participants (default: as planned)", "N"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 1, error);
    if (!arguments)
        return false;
    if (arguments[0] && (assignments || out || frames))
        return fail_input(error, NOWHERE,
                          "a study bakes its own scenes into the cache. Leave out either STUDY, or "
                          "--set, --out and --frames.");
    if (!arguments[0] && participants)
        return fail_input(error, NOWHERE, "--participants needs a STUDY.");
    return arguments[0] ? bake_study(arguments[0], participants, error)
                        : bake_scene(assignments, frames, out, error);
}

const Command bake_command = {
    "bake", "[STUDY]", "Precomputes illumination, for a whole study or for one scene",
    "sightline bake --set scenario=particles --set bake.compression=pca --out block.bake", run};
