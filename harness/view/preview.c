#include "harness/view/preview.h"

#include "base/text.h"
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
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

// What the command line asks for.
typedef struct {
    int *levels;  // see choose_level
    GArray *rows; // the first and last of each range; NULL for each task's first row
    const Settings *overrides;
    const Task *task; // if the overrides name one
} PreviewChoice;

static bool choose_rows(const Protocol *protocol, const char *text, GArray *ranges,
                        GError **error) {
    int most = 0;
    for (guint i = 0; protocol && i < protocol->lists->len; i++)
        most = MAX(most, ((TrialList *)protocol->lists->pdata[i])->count);
    if (!most)
        return fail_input(error, NOWHERE, "--row needs a STUDY with a trial list.");
    g_auto(GStrv) parts = g_strsplit(*text ? text : ",", ",", -1);
    for (char **part = parts; *part; part++) {
        g_auto(GStrv) ends = g_strsplit(*part, "-", 2);
        gint64 range[] = {1, most};
        if (!g_str_equal(*part, "all") &&
            (!*ends ||
             !g_ascii_string_to_signed(g_strstrip(ends[0]), 10, 1, most, &range[0], NULL) ||
             !g_ascii_string_to_signed(g_strstrip(ends[ends[1] != NULL]), 10, range[0], most,
                                       &range[1], NULL)))
            return fail_input(
                error, NOWHERE,
                "--row cannot be \"%s\". Name rows from 1 to %d, such as 1, 1-%d or all.", *part,
                most, most);
        g_array_append_vals(ranges, range, 2);
    }
    return true;
}

static bool has_row(const GArray *ranges, const Variant *variant) {
    for (guint i = 0; variant->list && i < ranges->len; i += 2)
        if (variant->row + 1 >= g_array_index(ranges, gint64, i) &&
            variant->row + 1 <= g_array_index(ranges, gint64, i + 1))
            return true;
    return false;
}

static Preview overridden(Arena *arena, Preview preview, Settings *settings,
                          const PreviewChoice *choice) {
    preview.settings = arena_settings(arena, settings);
    settings_merge(settings, choice->overrides);
    if (settings_given(choice->overrides, "tasks"))
        preview.task = choice->task;
    return preview;
}

static void add_section(Arena *arena, const Protocol *protocol, const Section *section,
                        const PreviewChoice *choice, GArray *list) {
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool own = false; // a declared task brings settings, so its own trials are the ones to show
    for (int i = 0; i < section->variant_count; i++)
        own |= choice->task && choice->task->declared && section->variants[i].task == choice->task;
    for (int i = 0; i < section->variant_count; i++) {
        Variant variant = section->variants[i];
        if (variant.practice || !has_levels(protocol, variant.condition, choice->levels) ||
            (choice->rows && !has_row(choice->rows, &variant)) ||
            (own && variant.task != choice->task))
            continue;
        g_autofree char *name = protocol_variant_name(protocol, &variant);
        char *full =
            choice->rows ? g_strdup_printf("row %d: %s", variant.row + 1, name) : g_strdup(name);
        if (!g_hash_table_add(seen, full))
            continue;
        Preview preview = {arena_copy(arena, full), variant.task,
                           .row = choice->rows ? variant.row : 0};
        if (choice->rows || (section == protocol->main && (variant.round == 0 || own)))
            preview.condition =
                choice->rows
                    ? preview.name
                    : arena_take(arena, protocol_condition_name(protocol, variant.condition));
        Settings *settings = settings_copy(variant.settings);
        variant.condition = NO_VALUE;
        settings_put(settings, "seed",
                     number_text(counterbalance_seed(protocol, section, &variant, 0, 1)).text);
        preview = overridden(arena, preview, settings, choice);
        g_array_append_val(list, preview);
    }
}

static int compare_rows(gconstpointer a, gconstpointer b) {
    return ((const Preview *)a)->row - ((const Preview *)b)->row;
}

bool previews_list(Arena *arena, const Study *study, char **levels, const char *rows,
                   char **assignments, Previews *previews, GError **error) {
    const Registries *registries = study ? study->registries : registries_new(arena);
    const Protocol *protocol = study ? study->protocol : NULL;
    Settings *overrides = arena_settings(arena, settings_new(registries->settings));
    int *wanted = arena_array(arena, int, protocol ? protocol->factor_count : 0);
    if (!settings_assign_all(overrides, assignments, error))
        return false;
    for (; levels && *levels; levels++)
        if (!choose_level(protocol, *levels, wanted, error))
            return false;
    PreviewChoice choice = {wanted, rows ? arena_list(arena, sizeof(gint64)) : NULL, overrides};
    g_auto(GStrv) tasks = settings_list(overrides, "tasks");
    if ((rows && !choose_rows(protocol, rows, choice.rows, error)) ||
        (settings_given(overrides, "tasks") && *tasks &&
         !(choice.task = protocol_task(protocol, *tasks, NOWHERE, error))))
        return false;
    GArray *list = arena_list(arena, sizeof(Preview));
    // Rows are those of the first section that has them, which is the design if that has a list.
    for (guint i = 0; protocol && i < protocol->sections->len && !(rows && list->len); i++)
        add_section(arena, protocol, protocol->sections->pdata[i], &choice, list);
    if (rows && !list->len)
        return fail_input(error, NOWHERE,
                          "no trial of these conditions has that row. Check --row.");
    g_array_sort(list, compare_rows);
    if (!protocol) {
        const char *name = settings_text(overrides, "scenario");
        Preview preview = overridden(arena, (Preview){name, .condition = name},
                                     settings_of_newest_edition(registries->settings), &choice);
        g_array_append_val(list, preview);
    }
    *previews = (Previews){(const Preview *)list->data, (int)list->len,
                           protocol ? protocol->strings
                                    : arena_settings(arena, settings_new(registries->strings)),
                           protocol ? protocol->path : NULL};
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
