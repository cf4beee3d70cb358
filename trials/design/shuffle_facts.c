#include "trials/design/shuffle_facts.h"

#include "base/text.h"
#include "trials/protocol/node.h"

static void add_place(GString *facts, const char *place, const Node *map) {
    const Node *shuffle = node_child(map, "shuffle");
    if (!shuffle || shuffle->kind != NODE_TEXT)
        return;
    g_autofree char *value = g_ascii_strdown(shuffle->text, -1);
    if (text_index(value, (const char *const[]){"false", "no", "off", "0", NULL}) >= 0)
        g_string_append_printf(facts, "%s: shuffle=false\n", place);
}

char *shuffle_facts(const char *protocol_text) {
    static const char *const places[] = {"before", "after_trial", "after_block", "after"};
    g_autoptr(Arena) arena = arena_new();
    GString *facts = g_string_new(NULL);
    const Node *root = protocol_text ? node_from_yaml(arena, protocol_text, "", NULL) : NULL;
    add_place(facts, "trials main", root);
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        const Node *parts = node_child(root, places[i]);
        for (int j = 0; j < node_count(parts); j++)
            add_place(facts, arena_format(arena, "%s %d", places[i], j + 1), &parts->children[j]);
    }
    return g_string_free(facts, FALSE);
}
