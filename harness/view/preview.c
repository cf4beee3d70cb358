#include "harness/view/preview.h"

#include "base/text.h"
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "scenarios/scenario.h"
#include "shaders/renderer.h"
#include "trials/design/counterbalance.h"
#include "trials/protocol/shape.h"

// Sets `wanted[f]` to one more than the level that factor f must have.
static bool choose_level(const Protocol *protocol, const char *choice, int *wanted,
                         GError **error) {
    g_auto(GStrv) sides = g_strsplit(choice, "=", 2);
    if (!protocol || g_strv_length(sides) != 2)
        return fail_input(error, NOWHERE,
                          "--condition needs a STUDY, and is written FACTOR=LEVEL.");
    g_autofree const char **names = g_new0(const char *, protocol->factor_count + 1);
    for (int i = 0; i < protocol->factor_count; i++)
        names[i] = protocol->factors[i].name;
    int factor = text_index(sides[0], names);
    const char *const *levels = factor < 0 ? NULL : protocol->factors[factor].levels;
    if (levels && text_index(sides[1], levels) >= 0) {
        wanted[factor] = text_index(sides[1], levels) + 1;
        return true;
    }
    g_autofree char *remedy =
        levels ? text_suggest(sides[1], levels) : text_suggest(sides[0], names);
    return fail_input(error, IN_FILE(protocol->path), "there is no %s \"%s\". %s",
                      levels ? "level" : "factor", sides[levels ? 1 : 0], remedy);
}

static bool has_levels(const Protocol *protocol, int condition, const int *wanted) {
    for (int i = 0; i < protocol->factor_count; i++)
        if (wanted[i] && (condition == NO_VALUE ||
                          factor_level(&protocol->factors[i], condition) != wanted[i] - 1))
            return false;
    return true;
}

static Preview overridden(Arena *arena, Preview preview, Settings *settings,
                          const Settings *overrides) {
    preview.settings = arena_settings(arena, settings);
    settings_merge(settings, overrides);
    g_auto(GStrv) tasks = settings_list(overrides, "tasks");
    if (settings_given(overrides, "tasks"))
        preview.task = *tasks ? task_find(tasks[0]) : NULL;
    return preview;
}

static void add_section(Arena *arena, const Study *study, const Section *section, const int *wanted,
                        const Settings *overrides, GArray *list) {
    const Protocol *protocol = study->protocol;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < section->variant_count; i++) {
        Variant variant = section->variants[i];
        const char *name = arena_take(arena, protocol_variant_name(study->protocol, &variant));
        if (!has_levels(protocol, variant.condition, wanted) ||
            !g_hash_table_add(seen, (gpointer)name))
            continue;
        Preview preview = {name, variant.task};
        if (section == protocol->main && variant.round == 0)
            preview.condition =
                arena_take(arena, protocol_condition_name(protocol, variant.condition));
        Settings *settings = settings_copy(variant.settings);
        variant.condition = NO_VALUE;
        settings_put(settings, "seed",
                     number_text(counterbalance_seed(protocol, section, &variant, 0, 1)).text);
        preview = overridden(arena, preview, settings, overrides);
        g_array_append_val(list, preview);
    }
}

bool previews_list(Arena *arena, const Study *study, char **levels, char **assignments,
                   Previews *previews, GError **error) {
    const Registries *registries = study ? study->registries : registries_new(arena);
    const Protocol *protocol = study ? study->protocol : NULL;
    Settings *overrides = arena_settings(arena, settings_new(registries->settings));
    int *wanted = arena_array(arena, int, protocol ? protocol->factor_count : 0);
    if (!settings_assign_all(overrides, assignments, error))
        return false;
    for (; levels && *levels; levels++)
        if (!choose_level(protocol, *levels, wanted, error))
            return false;
    GArray *list = arena_list(arena, sizeof(Preview));
    for (guint i = 0; protocol && i < protocol->sections->len; i++)
        add_section(arena, study, protocol->sections->pdata[i], wanted, overrides, list);
    if (!protocol) {
        const char *name = settings_text(overrides, "scenario");
        Preview preview = overridden(arena, (Preview){name, .condition = name},
                                     settings_of_newest_edition(registries->settings), overrides);
        g_array_append_val(list, preview);
    }
    *previews = (Previews){(const Preview *)list->data, (int)list->len,
                           protocol ? protocol->strings
                                    : arena_settings(arena, settings_new(registries->strings))};
    return true;
}

Trial *preview_trial(const Preview *preview, const Settings *strings, GError **error) {
    if (!renderer_check(preview->settings, error))
        return NULL;
    Trial *trial = trial_new(preview->task, response_list, preview->settings, strings, error);
    if (trial && !preview->task)
        trial->screen.title = preview->name;
    return trial;
}
