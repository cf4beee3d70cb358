#include "trials/design/warnings.h"

#include "base/text.h"

#include <string.h>

static const struct {
    const char *name, *meaning;
} kinds[WARNING_KINDS] = {
    [WARNING_INCOMPLETE_SQUARE] = {"incomplete-square",
                                   "The participants do not fill whole squares."},
    [WARNING_UNEVEN_ROWS] = {"uneven-rows", "A list's rows do not divide among the conditions."},
    [WARNING_REPEATED_SCENE] = {"repeated-scene", "A participant may see a scene twice."},
    [WARNING_PRACTISED_ROWS] = {"practised-rows", "Practice shows what is measured later."},
    [WARNING_UNUSED_TASK] = {"unused-task", "A declared task is never given."},
    [WARNING_MISSED_VALUE] = {"missed-value", "Scenes miss a value that the protocol asks for."},
    [WARNING_NO_EFFECT] = {"no-effect", "A setting has no effect."},
    [WARNING_SAME_CONDITIONS] = {"same-conditions", "Two conditions look the same."},
    [WARNING_SAME_PANES] = {"same-panes", "Two panes of a trial look the same."},
    [WARNING_SAME_LEVELS] = {"same-levels", "Two levels of a staircase look the same."},
    [WARNING_GUESSABLE] = {"guessable", "Someone who never looks can score well above chance."},
    [WARNING_UNBALANCED_ANSWERS] = {"unbalanced-answers", "The right answers are not balanced."},
    [WARNING_BRIGHTNESS] = {"brightness", "Conditions differ much in brightness."},
    [WARNING_SHORT_PRACTICE] = {"short-practice", "Practice is shorter than one trial."},
    [WARNING_FEW_TRIALS] = {"few-trials", "A cell of the design has few trials."},
    [WARNING_FEW_SCENES] = {"few-scenes", "A cell of the design has few scenes."},
    [WARNING_HALF_TRANSLATED] = {"half-translated", "Some texts are translated and others not."},
    [WARNING_PICTURE_SIZE] = {"picture-size", "A picture does not fit a common display."},
    [WARNING_FRAME_RATES] = {"frame-rates", "Conditions run at different frame rates."},
};

const char *warning_name(WarningKind kind) {
    return kinds[kind].name;
}

const char *warning_meaning(WarningKind kind) {
    return kinds[kind].meaning;
}

// A reason alone, or a map with `about` and `reason`.
static bool read_acceptance(Protocol *protocol, WarningKind kind, const Node *node,
                            GError **error) {
    const Node *reason = node, *about = NULL;
    if (node->kind == NODE_MAP) {
        if (!shape_check_keys(&acceptance_shape, node, error))
            return false;
        reason = node_child(node, "reason");
        about = node_child(node, "about");
    }
    if ((reason && !node_expect(reason, NODE_TEXT, error)) ||
        (about && !node_expect(about, NODE_TEXT, error)))
        return false;
    const char *text =
        reason ? arena_take(protocol->arena, g_strstrip(g_strdup(reason->text))) : "";
    if (!*text || text_index(text, CHOICES("true", "false", "yes", "no")) >= 0)
        return fail_input(error, node->where,
                          "accepting %s takes a reason, which the report prints. Say why it does "
                          "no harm in this study.",
                          kinds[kind].name);
    Acceptance acceptance = {kind, about ? about->text : "", text, node->where,
                             arena_pointers(protocol->arena)};
    g_array_append_val(protocol->acceptances, acceptance);
    return true;
}

bool acceptances_read(Protocol *protocol, const Node *map, GError **error) {
    protocol->acceptances = arena_list(protocol->arena, sizeof(Acceptance));
    if (map && !node_expect(map, NODE_MAP, error))
        return false;
    const char *names[WARNING_KINDS + 1] = {0};
    for (int i = 0; i < WARNING_KINDS; i++)
        names[i] = kinds[i].name;
    for (int i = 0; i < node_count(map); i++) {
        const Node *node = &map->children[i];
        int kind = text_index(node->key, names);
        if (kind < 0)
            return fail_input(error, node->where, "there is no warning \"%s\". %s", node->key,
                              arena_take(protocol->arena, text_suggest(node->key, names)));
        bool several = node->kind == NODE_LIST && node->count;
        for (int j = 0; j < (several ? node->count : 1); j++)
            if (!read_acceptance(protocol, (WarningKind)kind, several ? &node->children[j] : node,
                                 error))
                return false;
    }
    return true;
}

void protocol_warn(const Protocol *protocol, WarningKind kind, Location where, const char *format,
                   ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    GPtrArray *list = protocol->warnings;
    for (guint i = protocol->acceptances->len; i-- > 0;) {
        const Acceptance *acceptance = &g_array_index(protocol->acceptances, Acceptance, i);
        if (acceptance->kind == kind && strstr(text, acceptance->about))
            list = acceptance->warnings;
    }
    g_autofree char *line =
        g_strdup_printf("%s:%d: %s [%s]", where.file ? where.file : protocol->path,
                        MAX(where.line, 1), text, kinds[kind].name);
    if (!g_ptr_array_find_with_equal_func(list, line, g_str_equal, NULL))
        g_ptr_array_add(list, (char *)arena_copy(protocol->arena, line));
}

Location protocol_key_location(const Protocol *protocol, const char *const *keys) {
    for (; *keys; keys++)
        if (node_child(protocol->root, *keys))
            return node_child(protocol->root, *keys)->where;
    return (Location){protocol->path, 1};
}
