#include "trials/protocol/protocol.h"
#include "base/text.h"

void protocol_free(Protocol *protocol) {
    arena_free(protocol->arena);
}

char *protocol_condition_name(const Protocol *protocol, int condition) {
    GString *name = g_string_new(NULL);
    for (int i = 0; condition >= 0 && i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        g_string_append_printf(name, "%s%s=%s", i ? ", " : "", factor->name,
                               factor->levels[factor_level(factor, condition)]);
    }
    return g_string_free(name, FALSE);
}

char *protocol_variant_name(const Protocol *protocol, const Variant *variant) {
    g_autofree char *condition = protocol_condition_name(protocol, variant->condition);
    return g_strconcat(condition, *condition ? ", " : "", variant->task->name, NULL);
}

const char *trial_list_cell(const TrialList *list, int row, const char *column) {
    const Node *cell = node_child(&list->cells[row], column);
    return cell ? cell->text : "";
}

bool protocol_sets(const Protocol *protocol, const Settings *settings, const char *name,
                   Location *where) {
    const GArray *templates = g_hash_table_lookup(protocol->templates, settings);
    for (guint i = 0; templates && i < templates->len; i++)
        if (g_str_equal(g_array_index(templates, Node, i).key, name)) {
            *where = g_array_index(templates, Node, i).where;
            return true;
        }
    *where = settings_location(settings, name);
    return settings_given(settings, name);
}

const Task *protocol_task(const Protocol *protocol, const char *name, Location where,
                          GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; protocol && i < protocol->tasks->len; i++) {
        const DeclaredTask *declared = protocol->tasks->pdata[i];
        if (g_str_equal(declared->task.name, name))
            return &declared->task;
        g_ptr_array_add(names, (gpointer)declared->task.name);
    }
    if (task_find(name))
        return task_find(name);
    for (const Task *const *task = task_list; *task; task++)
        g_ptr_array_add(names, (gpointer)(*task)->name);
    g_ptr_array_add(names, NULL);
    g_autofree char *remedy = text_suggest(name, (const char *const *)names->pdata);
    fail_input(error, where, "tasks cannot be \"%s\". %s", name, remedy);
    return NULL;
}
