#include "harness/study/study.h"

#include "base/command.h"
#include "base/text.h"
#include "db/read/results.h"
#include "harness/screens/check.h"
#include "harness/study/named_files.h"
#include "harness/study/registries.h"
#include "scenarios/scenario.h"
#include "shaders/renderer.h"
#include "trials/design/attainable.h"
#include "trials/design/design.h"
#include "trials/tasks/stimuli.h"

#include <string.h>

// A file, or a folder with a study.yaml, takes precedence over a bundled study.
const char *own_study_path(Arena *arena, const char *name) {
    if (g_file_test(name, G_FILE_TEST_EXISTS) && !g_file_test(name, G_FILE_TEST_IS_DIR))
        return arena_copy(arena, name);
    const char *inside = arena_take(arena, g_build_filename(name, "study.yaml", NULL));
    return g_file_test(inside, G_FILE_TEST_EXISTS) ? inside : NULL;
}

// NAME@N is in studies/earlier/N/, a copy of studies/ as it was released before the Nth rewrite.
static const char *bundled_study_path(Arena *arena, const char *name) {
    if (strpbrk(name, "./"))
        return NULL;
    const char *folder = arena_take(arena, bundled_studies_folder()), *at = strchr(name, '@');
    const char *path =
        at ? arena_format(arena, "%s/earlier/%s/%.*s.yaml", folder, at + 1, (int)(at - name), name)
           : arena_format(arena, "%s/%s.yaml", folder, name);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? path : NULL;
}

// A template is a bundled study with a folder of its own.
static const char *template_path(Arena *arena, const char *name) {
    const char *folder = arena_take(arena, bundled_studies_folder());
    return strpbrk(name, "./") || !*name
               ? NULL
               : own_study_path(arena, arena_format(arena, "%s/templates/%s", folder, name));
}

// Each version of the bundled studies has its own questionnaires.
static void use_questionnaires_beside(Study *study, const char *path) {
    Registries *registries = arena_array(study->arena, Registries, 1);
    *registries = *study->registries;
    registries->questionnaires = arena_format(study->arena, "%s/questionnaires",
                                              arena_take(study->arena, g_path_get_dirname(path)));
    study->registries = registries;
}

static const char *locate(Study *study, const char *name, GError **error) {
    const char *path = own_study_path(study->arena, name);
    if (path)
        return path;
    path = bundled_study_path(study->arena, name);
    if (path) {
        study->bundled = true;
        use_questionnaires_beside(study, path);
        return path;
    }
    path = template_path(study->arena, name);
    study->bundled = path != NULL;
    if (path)
        return path;
    g_auto(GStrv) names = bundled_study_names();
    const char *closest = text_closest(name, (const char *const *)names);
    const char *remedy =
        arena_format(study->arena, "%s`sightline new --list` shows the bundled ones.",
                     closest ? arena_format(study->arena, "Did you mean \"%s\"? ", closest) : "");
    fail_input(error, IN_FILE(name), "there is no such protocol file or bundled study. %s",
               strpbrk(name, "./") ? "Check the path." : remedy);
    return NULL;
}

Study *study_open(const char *name, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Study) study = arena_array(arena, Study, 1);
    *study = (Study){arena, registries_new(arena), .shaders = own_shader_uses_new(arena)};
    const char *path = locate(study, name, error);
    if (path && own_shaders_declare(study->registries->settings, path, error))
        study->protocol = arena_keep(arena, protocol_read(path, study->registries, error),
                                     (GDestroyNotify)protocol_free);
    return study->protocol ? g_steal_pointer(&study) : NULL;
}

void study_close(Study *study) {
    arena_free(study->arena);
}

static bool has_file(const StudyRecord *study, const FileRecord *file) {
    for (int i = 0; i < study->file_count; i++)
        if (g_str_equal(study->files[i].sha256, file->sha256))
            return true;
    return false;
}

// 0 for another design, 1 for the same design, and 2 if the wording is the same too.
static int likeness(const char *name, const StudyRecord *stored) {
    g_autoptr(Study) study = study_open(name, NULL);
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    const StudyRecord *record = study ? design_record(study->protocol, none, none, NULL) : NULL;
    // The hashes of scene files follow the other facts, and take a full check to find.
    if (!record || !g_str_has_prefix(stored->design, record->design))
        return 0;
    bool same = g_str_equal(stored->protocol, record->protocol);
    for (int i = 0; i < record->file_count; i++)
        same = same && has_file(stored, &record->files[i]);
    return same ? 2 : 1;
}

char *study_version_for(const char *name, const char *database) {
    g_autoptr(Arena) arena = arena_new();
    if (!bundled_study_path(arena, name) || own_study_path(arena, name))
        return g_strdup(name);
    database = database ? database : arena_format(arena, "%s.db", name);
    // Whatever is wrong with the file is reported by the command that goes on to use it.
    g_autoptr(Store) store = store_open(database, STORE_READ, NULL);
    g_autoptr(StudyRecord) stored = store ? results_study(store, NULL) : NULL;
    if (!stored)
        return g_strdup(name);
    const char *best = name;
    int most = likeness(name, stored);
    const char *folder = arena_take(arena, bundled_studies_folder());
    for (int version = 1;
         g_file_test(arena_format(arena, "%s/earlier/%d", folder, version), G_FILE_TEST_IS_DIR);
         version++) {
        const char *earlier = arena_format(arena, "%s@%d", name, version);
        int like = likeness(earlier, stored);
        if (like > most) {
            best = earlier;
            most = like;
        }
    }
    if (best != name)
        command_say("%s began with an earlier version of %s, and goes on with that: %s.", database,
                    name, best);
    return g_strdup(best);
}

// Whether its truth and variables can change the scene, or fail to suit it.
static bool key_needs_scene(const Task *task) {
    return task->declared &&
           (task->declared->response->set_up || node_child(task->declared->map, "panes"));
}

// One variant for each different task and set of settings.
static GPtrArray *distinct_variants(const Study *study) {
    const char *const ignored[] = {"truth", "trial.variables", "instructions", NULL};
    GPtrArray *distinct = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < study->protocol->sections->len; i++) {
        const Section *section = study->protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            g_autofree char *changes = settings_changes(
                variant->settings, key_needs_scene(variant->task) ? ignored + 2 : ignored, NULL);
            if (g_hash_table_add(
                    seen, g_strconcat(variant->task->name, "\n", changes,
                                      variant->staircase ? variant->staircase->name : "", NULL)))
                g_ptr_array_add(distinct, (gpointer)variant);
        }
    }
    return distinct;
}

static void add_paths(Arena *arena, GPtrArray *paths, char **more) {
    for (char **path = arena_keep(arena, more, (GDestroyNotify)g_strfreev); *path; path++)
        g_ptr_array_add(paths, *path);
}

static bool check_settings(Study *study, const Variant *variant, const Settings *settings,
                           GError **error) {
    if (!renderer_check(settings, error))
        return false;
    g_autoptr(Trial) trial = trial_new(variant->task, study->protocol->responses, settings,
                                       study->protocol->strings, error);
    if (!trial || !compositor_check(trial->settings, trial->scene, error))
        return false;
    own_shader_uses_add(&study->shaders, trial->settings, trial->scene);
    // That check follows the staircase itself, so once for the variant is enough.
    return settings != variant->settings || !trial->shown.count ||
           attainable_check(study->protocol, variant, error);
}

// A run must not stop at a value that a long streak of answers leads to.
static bool check_staircase(Study *study, const Variant *variant, GError **error) {
    const Staircase *staircase = variant->staircase;
    g_autoptr(Settings) settings = settings_copy(variant->settings);
    for (int side = -1; side <= 1; side += 2) {
        double value = staircase_reach(staircase, side);
        staircase_apply(staircase, value, settings);
        if (!check_settings(study, variant, settings, error)) {
            g_prefix_error(error,
                           "the staircase \"%s\" can reach %s, so give it a %s: ", staircase->name,
                           number_text(value).text, side < 0 ? "higher minimum" : "lower maximum");
            return false;
        }
    }
    return true;
}

static bool check_variant(Study *study, const Variant *variant, GPtrArray *files, GError **error) {
    if (!check_settings(study, variant, variant->settings, error) ||
        (variant->staircase && !check_staircase(study, variant, error)))
        return false;
    char **paths = stimuli_files(variant->task, variant->settings, error);
    if (paths)
        add_paths(study->arena, files, paths);
    return paths != NULL;
}

static void add_fault(Study *study, const Variant *variant, const GError *cause, GString *faults) {
    const char *name = arena_take(study->arena, protocol_variant_name(study->protocol, variant));
    if (variant->list)
        name = arena_format(study->arena, "%s, row %d", name, variant->row + 1);
    if (settings_given(variant->settings, "seed"))
        name = arena_format(study->arena, "%s, seed %s", name,
                            settings_text(variant->settings, "seed"));
    bool located = faults->len || g_str_has_prefix(cause->message, study->protocol->path);
    g_string_append_printf(faults, "%s%s%s (In %s.)", located ? "" : study->protocol->path,
                           faults->len ? "\n"
                           : located   ? ""
                                       : ": ",
                           cause->message, name);
}

// The faults of a list's rows are named together, so that they can be mended in one go.
static bool check_variants(Study *study, GPtrArray *files, GError **error) {
    const guint most_faults = 20;
    g_autoptr(GString) faults = g_string_new(NULL);
    g_autoptr(GHashTable) causes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    // A run finds a substitute for a scene that does not suit, unless the protocol names its seed.
    g_autoptr(GPtrArray) variants = distinct_variants(study);
    for (guint i = 0, failed = 0; i < variants->len && failed < most_faults; i++) {
        const Variant *variant = variants->pdata[i];
        g_autoptr(GError) cause = NULL;
        if (check_variant(study, variant, files, &cause))
            continue;
        failed += variant->list ? 1 : most_faults;
        if (g_hash_table_add(causes, g_strdup(cause->message)))
            add_fault(study, variant, cause, faults);
    }
    return !faults->len || fail_input(error, NOWHERE, "%s", faults->str);
}

static bool check_wordings(Study *study, GPtrArray *pictures, GError **error) {
    const Protocol *protocol = study->protocol;
    for (guint i = 0; i < protocol->wordings->len; i++) {
        Wording wording = g_array_index(protocol->wordings, Wording, i);
        if (wording.folder
                ? !form_check_page(protocol->strings, wording.text, wording.folder, wording.where,
                                   error)
                : !form_check_text(protocol->strings, wording.text, wording.where, error))
            return false;
        if (wording.folder)
            add_paths(study->arena, pictures, form_page_pictures(wording.text, wording.folder));
    }
    return true;
}

static Study *open_checked(const char *name, bool warn, GError **error) {
    g_autoptr(Study) study = study_open(name, error);
    if (!study)
        return NULL;
    GPtrArray *scene_files = arena_pointers(study->arena), *others = arena_pointers(study->arena);
    if (!check_wordings(study, others, error) || !check_variants(study, scene_files, error))
        return NULL;
    g_ptr_array_extend(scene_files, study->shaders.paths, NULL, NULL);
    GPtrArray *folders = arena_pointers(study->arena);
    named_files_add(study->protocol, scene_files, others, folders);
    study->watch = file_watch_new(study->arena, others, scene_files, study->protocol->folder);
    for (guint i = 0; i < folders->len; i++)
        file_watch_add_folder(study->watch, folders->pdata[i]);
    study->record = design_record(study->protocol, scene_files, others, error);
    for (guint i = 0; warn && i < study->protocol->warnings->len; i++)
        command_say("warning: %s", (const char *)study->protocol->warnings->pdata[i]);
    bool recorded = study->record && own_shader_uses_record(&study->shaders, study->record,
                                                            study->protocol->folder, error);
    return recorded ? g_steal_pointer(&study) : NULL;
}

Study *study_open_checked(const char *name, GError **error) {
    return open_checked(name, true, error);
}

Study *study_open_quietly(const char *name, GError **error) {
    return open_checked(name, false, error);
}
