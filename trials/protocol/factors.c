// Reads the factors, and the lists that say how each is ordered.
#include "trials/protocol/reading.h"

#include "base/text.h"
#include "db/read/results.h"
#include "trials/design/warnings.h"
#include "trials/protocol/variables.h"

#include <string.h>

// Analysis finds columns without regard to case, and takes lists of them joined by , : or +.
static bool check_factor_name(const Protocol *protocol, const Node *node, GError **error) {
    if (!check_name(node->key, "factor", node->where, error))
        return false;
    if (strpbrk(node->key, ",:+="))
        return fail_input(error, node->where,
                          "the factor \"%s\" has , : + or = in its name, which the analysis uses "
                          "to join factors. Use _ instead.",
                          node->key);
    if (results_reserves_column(node->key))
        return fail_input(error, node->where,
                          "the factor \"%s\" is named like a column of the export. Did you mean "
                          "\"%s_level\"?",
                          node->key, node->key);
    for (int i = 0; i < protocol->factor_count; i++)
        if (g_ascii_strcasecmp(protocol->factors[i].name, node->key) == 0)
            return fail_input(
                error, node->where,
                "the factors \"%s\" and \"%s\" differ only in letter case. Rename one.",
                protocol->factors[i].name, node->key);
    return true;
}

static bool check_overlap(const Protocol *protocol, const char *factor, const Settings *overrides,
                          GError **error) {
    const SettingsRegistry *registry = settings_registry(overrides);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        Location own, where;
        // Each factor's instructions are shown, one after another.
        if (g_str_equal(name, "instructions") || !protocol_sets(protocol, overrides, name, &own))
            continue;
        const Factor *other = factor_that_sets(protocol, name, &where);
        if (other)
            return fail_input(error, own,
                              "the factors \"%s\" (line %d) and \"%s\" both set %s. Did you mean "
                              "one factor with more levels? Otherwise set it in only one.",
                              other->name, where.line, factor, name);
    }
    return true;
}

const Factor *factor_that_sets(const Protocol *protocol, const char *setting, Location *where) {
    for (int i = 0; i < protocol->factor_count; i++)
        for (int level = 0; level < protocol->factors[i].level_count; level++)
            if (protocol_sets(protocol, protocol->factors[i].overrides[level], setting, where))
                return &protocol->factors[i];
    return NULL;
}

static bool read_factor(Reading *reading, const Node *node, Factor *factor, GError **error) {
    Protocol *protocol = reading->protocol;
    if (!check_factor_name(protocol, node, error) || !node_expect(node, NODE_MAP, error))
        return false;
    if (node->count < 2)
        return fail_input(error, node->where,
                          "the factor \"%s\" needs at least two levels. Add one, or move its "
                          "settings to `settings`.",
                          node->key);
    if ((gint64)protocol->condition_count * node->count > MOST_CONDITIONS)
        return fail_input(error, node->where,
                          "the factors make more than the limit of %d conditions. Use a trial "
                          "list for settings with many values.",
                          MOST_CONDITIONS);
    const char **levels = arena_array(reading->arena, const char *, node->count);
    const Settings **overrides = arena_array(reading->arena, const Settings *, node->count);
    for (int i = 0; i < node->count; i++) {
        const Node *level = &node->children[i];
        levels[i] = level->key;
        if (!check_name(level->key, "level", level->where, error))
            return false;
        overrides[i] = reading_settings(reading, level, error);
        if (!overrides[i] || !check_overlap(protocol, node->key, overrides[i], error))
            return false;
    }
    *factor = (Factor){node->key, levels, overrides, node->count, .where = node->where};
    protocol->condition_count *= node->count;
    return true;
}

static Factor *find_factor(Protocol *protocol, const char *name, const Settings *values,
                           const char *list, GError **error) {
    g_autofree const char **names = g_new0(const char *, protocol->factor_count + 1);
    for (int i = 0; i < protocol->factor_count; i++)
        names[i] = protocol->factors[i].name;
    int index = text_index(name, names);
    if (index >= 0 && !protocol->factors[index].between)
        return &protocol->factors[index];
    g_autofree char *remedy = text_suggest(name, names);
    if (index < 0)
        fail_input(error, settings_location(values, list),
                   "%s names \"%s\", which is no factor. %s", list, name, remedy);
    else
        fail_input(error, settings_location(values, list),
                   "%s names \"%s\", which is already between subjects. Remove it here.", list,
                   name);
    return NULL;
}

static bool read_roles(Protocol *protocol, const Settings *values, GError **error) {
    for (const char *const *list = CHOICES("between", "outer", "fixed_order"); *list; list++) {
        g_auto(GStrv) names = settings_list(values, *list);
        for (int i = 0; names[i]; i++) {
            Factor *factor = find_factor(protocol, names[i], values, *list, error);
            if (!factor)
                return false;
            if (g_str_equal(*list, "between")) {
                factor->between = true;
                protocol->group_count *= factor->level_count;
            } else if (g_str_equal(*list, "outer")) {
                factor->outer = i + 1;
            } else {
                factor->fixed = true;
            }
        }
    }
    return true;
}

// Whether its levels may differ through placeholders, in the protocol or in a list.
static bool has_placeholder(const Protocol *protocol, const Factor *factor) {
    g_autofree char *variables = g_strconcat(factor->name, "=", NULL);
    bool found = placeholders_use(protocol->text, variables);
    for (int i = 0; i < factor->level_count; i++)
        found |= g_hash_table_contains(protocol->templates, factor->overrides[i]);
    g_autoptr(GList) all = g_hash_table_get_values(protocol->templates);
    for (const GList *each = all; each && !found; each = each->next)
        for (guint i = 0; i < ((GArray *)each->data)->len; i++)
            found |= placeholders_use(g_array_index((GArray *)each->data, Node, i).text, variables);
    return found;
}

static void warn_of_equal_levels(Reading *reading, const Factor *factor) {
    if (has_placeholder(reading->protocol, factor))
        return;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < factor->level_count; i++) {
        g_autoptr(Settings) merged = settings_copy(reading->protocol->main->settings);
        settings_merge(merged, factor->overrides[i]);
        char *changes = settings_changes(merged, NULL, NULL);
        const char *twin = g_hash_table_lookup(seen, changes);
        g_hash_table_insert(seen, changes, (gpointer)factor->levels[i]);
        if (twin)
            protocol_warn(reading->protocol, WARNING_SAME_CONDITIONS, factor->where,
                          "the levels \"%s\" and \"%s\" of %s have the same settings. Give one a "
                          "setting of its own.",
                          twin, factor->levels[i], factor->name);
    }
}

bool read_factors(Reading *reading, const Node *root, const Settings *values, GError **error) {
    Protocol *protocol = reading->protocol;
    const Node *map = node_child(root, "factors");
    if (!node_expect(map, NODE_MAP, error))
        return false;
    protocol->factors = arena_array(reading->arena, Factor, node_count(map));
    protocol->condition_count = protocol->group_count = 1;
    for (int i = 0; i < node_count(map); i++, protocol->factor_count++)
        if (!read_factor(reading, &map->children[i], &protocol->factors[i], error))
            return false;
    int stride = protocol->condition_count;
    for (int i = 0; i < protocol->factor_count; i++) {
        protocol->factors[i].stride = stride /= protocol->factors[i].level_count;
        warn_of_equal_levels(reading, &protocol->factors[i]);
    }
    return read_roles(protocol, values, error);
}
