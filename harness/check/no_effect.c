// Settings that do nothing. Those of scenes, tasks and techniques are found by setting a trial up
// and noting which values it reads, so a new part needs no entry here.
#include "harness/check/sample.h"

#include "base/settings/capabilities.h"
#include "base/settings/reads.h"
#include "base/text.h"
#include "trials/session/training.h"
#include "trials/tasks/stimuli.h"

#include <string.h>

enum {
    MOST_TRIALS_TRACED = 48,
    MOST_VARIANTS_READ = 20000
};

// Which settings are read depends on the choices, and on which other values are given at all.
static char *choices_of(const Variant *variant, const Settings *settings) {
    g_autoptr(Arena) arena = arena_new();
    GString *text = g_string_new(variant->task->name);
    DeclaredPanes panes = stimuli_list(arena, variant->task, settings);
    for (int i = 0; i < panes.count; i++) {
        const GPtrArray *changed = changed_settings(arena, panes.places[i].settings);
        for (guint j = 0; j < changed->len; j++) {
            const Setting *setting = changed->pdata[j];
            bool chooses = setting->type == SETTING_CHOICE || setting->type == SETTING_LIST;
            g_string_append_printf(text, "\n%d %s=%s", i, setting->name,
                                   chooses ? settings_text(panes.places[i].settings, setting->name)
                                           : "");
        }
    }
    return g_string_free(text, FALSE);
}

// NULL if that is not known.
static GHashTable *settings_read_by(Review *review, const Variant *variant,
                                    const Settings *settings) {
    g_autofree char *key = choices_of(variant, settings);
    if (g_hash_table_contains(review->reads, key) ||
        g_hash_table_size(review->reads) >= MOST_TRIALS_TRACED)
        return g_hash_table_lookup(review->reads, key);
    GHashTable *read =
        arena_keep(review->arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    settings_note_reads(read);
    g_autoptr(TrialSample) sample = trial_sample(review, variant, settings, 0, SAMPLE_LOADED);
    settings_note_reads(NULL);
    g_hash_table_insert(review->reads, (gpointer)arena_copy(review->arena, key),
                        sample ? read : NULL);
    return sample ? read : NULL;
}

// Those that the session and the window read, or that are read before they are known to matter.
static const char *reason_by_rule(const Variant *variant, const Settings *settings,
                                  const char *name) {
    const DeclaredTask *declared = variant->task->declared;
    if (g_str_equal(name, "shading") && settings_capable(settings, "scenario", MAKES_RASTER))
        return "a picture or a clip is not lit";
    if (g_str_has_prefix(name, "stereo.") && settings_is(settings, "stereo", "off"))
        return "stereo is off";
    if (text_index(name, CHOICES("training.scenes", "training.feedback")) >= 0 &&
        !training_wanted(settings))
        return "there is no practice";
    if (g_str_equal(name, "view.rock_period") && !settings_changed(settings, "view.rock"))
        return "view.rock is 0";
    if (g_str_has_prefix(name, "panes.") && !(declared && node_child(declared->map, "panes")))
        return "the task has no panes";
    if (g_str_equal(name, "trial.side") && !task_has_sides(variant->task, settings))
        return "the task has no sides";
    if (g_str_equal(registry_section_of(settings_registry(settings), name), "Responses") &&
        !(declared && g_str_has_prefix(name, declared->response->name)))
        return "the task has another response";
    return NULL;
}

// A section such as "occlusion: focus-context" or "Scenario city" names the setting that chooses
// it.
static const char *reason_unread(Review *review, const Variant *variant, const Settings *settings,
                                 const char *section) {
    g_autofree char *chooser = g_ascii_strdown(section, (gssize)strcspn(section, ": "));
    if (g_str_equal(chooser, "tasks"))
        return arena_format(review->arena, "%s does not use it here", variant->task->name);
    if (strstr(section, "shader"))
        return "neither shading nor effects names its shader";
    if (settings_capable(settings, "scenario", MAKES_RASTER))
        return arena_format(review->arena, "scenario is %s", settings_text(settings, "scenario"));
    if (strchr(section, ' ') && registry_find(settings_registry(settings), chooser) &&
        !g_str_has_suffix(section, settings_text(settings, chooser)))
        return arena_format(review->arena, "%s is %s", chooser, settings_text(settings, chooser));
    return "the other settings leave it unused";
}

const char *reason_for_no_effect(Review *review, const Variant *variant, const Settings *settings,
                                 const char *name) {
    const char *section = registry_section_of(settings_registry(settings), name);
    const DeclaredTask *declared = variant->task->declared;
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, settings);
    const char *reason = reason_by_rule(variant, settings, name);
    for (int i = 0; reason && i < panes.count; i++)
        reason = reason_by_rule(variant, panes.places[i].settings, name);
    if (reason || g_str_equal(name, "seed") ||
        text_index(section, CHOICES("Edition", "Trials", "Training", "Responses", "Display",
                                    "Pages", "Panes", "Stereo")) >= 0)
        return reason;
    // The participant's adjustment may bring other settings into play.
    if (declared && node_child(declared->map, "setting") && !strchr(section, ' '))
        return NULL;
    GHashTable *read = settings_read_by(review, variant, settings);
    return !read || g_hash_table_contains(read, registry_find(settings_registry(settings), name))
               ? NULL
               : reason_unread(review, variant, panes.places[0].settings, section);
}

// A value as the protocol gives it in one place, or a column of a list.
typedef struct {
    const char *name, *reason; // NULL once some trial uses it
    Location where;
    const Variant *variant;
} Assignment;

static void note_assignments(Review *review, const Variant *variant, const Settings *pane,
                             GHashTable *known, GPtrArray *assignments) {
    g_autoptr(Arena) arena = arena_new();
    const GPtrArray *changed = changed_settings(arena, pane);
    for (guint i = 0; i < changed->len; i++) {
        const Setting *setting = changed->pdata[i];
        Location where = settings_location(pane, setting->name);
        if (!where.file)
            continue;
        bool listed = !g_str_equal(where.file, review->protocol->path);
        // Several levels may stand on one line. A path may be a placeholder's, and differ by the
        // row.
        const char *key = arena_format(
            arena, "%s:%d %s=%s", where.file, listed ? 0 : where.line, setting->name,
            listed || setting->type == SETTING_PATH ? "" : settings_text(pane, setting->name));
        Assignment *assignment = g_hash_table_lookup(known, key);
        if (assignment && !assignment->reason)
            continue;
        const char *reason =
            reason_for_no_effect(review, variant, variant->settings, setting->name);
        if (!assignment) {
            assignment = arena_array(review->arena, Assignment, 1);
            *assignment = (Assignment){setting->name, reason, where, variant};
            g_hash_table_insert(known, (gpointer)arena_copy(review->arena, key), assignment);
            g_ptr_array_add(assignments, assignment);
        }
        assignment->reason = reason ? assignment->reason : NULL;
    }
}

// A setting that is shared with conditions in which it does work is no fault.
void review_settings(Review *review) {
    const Protocol *protocol = review->protocol;
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) assignments = g_ptr_array_new();
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        Random random = {0};
        for (int j = 0; j < section->variant_count; j++) {
            if (random_below(&random, section->variant_count) >= MOST_VARIANTS_READ)
                continue;
            const Variant *variant = &section->variants[j];
            g_autoptr(Arena) arena = arena_new();
            DeclaredPanes panes = stimuli_list(arena, variant->task, variant->settings);
            for (int k = 0; k < panes.count; k++)
                note_assignments(review, variant, panes.places[k].settings, known, assignments);
        }
    }
    for (guint i = 0; i < assignments->len; i++) {
        const Assignment *assignment = assignments->pdata[i];
        if (assignment->reason)
            protocol_warn(
                protocol, WARNING_NO_EFFECT, assignment->where,
                "%s has no effect in %s, as %s. Remove it, or choose what it belongs to.",
                assignment->name,
                arena_take(review->arena, protocol_variant_name(protocol, assignment->variant)),
                assignment->reason);
    }
}
