// The text of a filter graph, read into nodes that are not yet linked.
#include "shaders/occlusion/focus_context/node.h"

#include "base/settings/display.h"
#include "base/text.h"
#include "scenarios/modifiers/markup.h"

#include <string.h>

enum {
    MOST_WORDS = 64
};

const char *const place_names[] = {"front", "sorted", "behind", NULL};

int node_find(const NodeList *list, const char *name) {
    for (int i = 0; i < list->count; i++)
        if (g_strcmp0(list->nodes[i].name, name) == 0)
            return i;
    return -1;
}

bool node_edges_use(const GraphNode *node, int buffer, const char *component) {
    const char *from = settings_text(node->options, "from");
    return strstr(*from ? from : buffer == VIDEO_BUFFER ? "colour" : "depth,normals,id", component);
}

typedef struct {
    NodeList *list;
    const char *next;
} StatementReader;

// Options whose defaults are settings, so that they can be factors.
static const struct {
    Operation operation;
    const char *option, *setting;
} inherited[] = {
    {FILTER_EDGES, "width", "focus.edge_width"}, {FILTER_CURVATURE, "width", "focus.edge_width"},
    {LEAF_SHOW, "width", "focus.edge_width"},    {FILTER_LENS, "radius", "focus.lens_radius"},
    {FILTER_LENS, "shape", "focus.lens_shape"},  {FILTER_LENS, "rim", "focus.lens_rim"},
    {LEAF_COMPOSE, "n", "focus.layers"},
};

static const char *after_spaces(const char *text) {
    return text + strspn(text, " \t\r");
}

// A word ends at a space, unless that is in quotes or follows a comma. "=" is a word of its own.
static const char *read_word(StatementReader *reader, GError **error) {
    g_autoptr(GString) word = g_string_new(NULL);
    bool quoted = false;
    const char *c = reader->next;
    while (*c && *c != '\n' && (quoted || !strchr(" \t\r;=", *c))) {
        if (*c == '"')
            quoted = !quoted;
        else
            g_string_append_c(word, *c);
        c = *c == ',' && !quoted ? after_spaces(c + 1) : c + 1;
    }
    if (c == reader->next)
        g_string_append_c(word, *c++);
    reader->next = after_spaces(c);
    if (!quoted)
        return arena_copy(reader->list->arena, word->str);
    fail_input(error, NOWHERE, "a quote is not closed. Close it on the same line.");
    return NULL;
}

// Up to a semicolon or the end of the line. "#" starts a comment, but not in a value.
static bool read_words(StatementReader *reader, GPtrArray *words, GError **error) {
    reader->next = after_spaces(reader->next);
    for (bool value = false; *reader->next && !strchr(";\n", *reader->next);) {
        if (*reader->next == '#' && !value) {
            reader->next += strcspn(reader->next, "\n");
            break;
        }
        const char *word = read_word(reader, error);
        if (!word)
            return false;
        if (words->len == MOST_WORDS)
            return fail_input(error, NOWHERE,
                              "there are more than %d words. Give each node a line.", MOST_WORDS);
        g_ptr_array_add(words, (gpointer)word);
        value = strcmp(word, "=") == 0;
    }
    return true;
}

static bool check_name(const NodeList *list, const GraphNode *node, GError **error) {
    const char *operation = operation_names[node->operation];
    if (operation_is_leaf(node->operation))
        return !node->name || fail_input(error, NOWHERE,
                                         "nothing follows %s, so it has no name. "
                                         "Remove \"%s =\".",
                                         operation, node->name);
    if (!node->name)
        return fail_input(error, NOWHERE, "this node has no name. Write NAME = %s ...", operation);
    if (!markup_is_word(node->name) || text_index(node->name, place_names) >= 0)
        return fail_input(error, NOWHERE,
                          "\"%s\" cannot name a node. Use letters, digits, - and _, and not front, "
                          "sorted or behind.",
                          node->name);
    return node_find(list, node->name) < 0 ||
           fail_input(error, NOWHERE, "there is a node \"%s\" already. Rename one.", node->name);
}

static bool set_option(GraphNode *node, const char *name, const char *value, GError **error) {
    const SettingsRegistry *registry = settings_registry(node->options);
    if (registry_find(registry, name))
        return settings_given(node->options, name)
                   ? fail_input(error, NOWHERE, "%s is given twice. Remove one.", name)
                   : settings_set(node->options, name, value, NOWHERE, error);
    g_autofree const char **names = g_new0(const char *, registry_count(registry) + 1);
    for (int i = 0; i < registry_count(registry); i++)
        names[i] = registry_setting(registry, i)->name;
    g_autofree char *remedy = *names ? text_suggest(name, names) : g_strdup("Remove it.");
    return fail_input(error, NOWHERE, "%s has no option \"%s\". %s",
                      operation_names[node->operation], name, remedy);
}

static Settings *new_options(Arena *arena, Operation operation) {
    SettingsRegistry *registry = arena_keep(arena, registry_new(), (GDestroyNotify)registry_free);
    registry_add(registry, operation_names[operation], operation_options[operation]);
    return arena_keep(arena, settings_new(registry), (GDestroyNotify)settings_free);
}

static bool read_arguments(const NodeList *list, GraphNode *node, const char *const *words,
                           GError **error) {
    const char **plain = arena_array(list->arena, const char *, MOST_WORDS);
    node->words = plain;
    node->options = new_options(list->arena, node->operation);
    while (*words) {
        bool option = g_strcmp0(words[1], "=") == 0;
        if (strcmp(*words, "=") == 0 || (option && !words[2]))
            return fail_input(error, NOWHERE, "\"=\" lacks a side. Write OPTION=VALUE.");
        if (option && !set_option(node, words[0], words[2], error))
            return false;
        if (!option)
            *plain++ = *words;
        words += option ? 3 : 1;
    }
    if (!display_convert(node->options, list->settings, error))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(inherited); i++) {
        const char *name = inherited[i].setting;
        if (inherited[i].operation != node->operation ||
            settings_given(node->options, inherited[i].option))
            continue;
        NumberText number = number_text(settings_number(list->settings, name));
        bool whole =
            registry_find(settings_registry(list->settings), name)->type == SETTING_INTEGER;
        if (!settings_set(node->options, inherited[i].option,
                          whole ? number.text : settings_text(list->settings, name), NOWHERE,
                          error))
            return false;
    }
    return true;
}

static bool add_node(NodeList *list, GraphNode node, GError **error) {
    if (list->count == MOST_NODES)
        return fail_input(error, NOWHERE, "the graph has more than %d nodes. Simplify it.",
                          MOST_NODES);
    node.other.node = node.buffer = -1;
    list->nodes[list->count++] = node;
    return true;
}

// An outline is the edges between objects, shown in one colour.
static bool add_outline(NodeList *list, const GraphNode *leaf, GError **error) {
    GraphNode edges = {arena_format(list->arena, "outline %d", list->count), leaf->line,
                       FILTER_EDGES, leaf->words, new_options(list->arena, FILTER_EDGES)};
    settings_put(edges.options, "from", "id");
    settings_put(edges.options, "width", settings_text(leaf->options, "width"));
    const char **words = arena_array(list->arena, const char *, 1);
    words[0] = edges.name;
    GraphNode line = {NULL, leaf->line, LEAF_SHOW, words, new_options(list->arena, LEAF_SHOW)};
    settings_put(line.options, "colour", settings_text(leaf->options, "outline"));
    settings_put(line.options, "place", settings_text(leaf->options, "place"));
    return add_node(list, edges, error) && add_node(list, line, error);
}

static bool read_statement(StatementReader *reader, GError **error) {
    g_autoptr(GPtrArray) statement = g_ptr_array_new();
    if (!read_words(reader, statement, error))
        return false;
    if (!statement->len)
        return true;
    g_ptr_array_add(statement, NULL);
    const char *const *words = (const char *const *)statement->pdata;
    GraphNode node = {.line = reader->list->line};
    if (g_strcmp0(words[1], "=") == 0) {
        node.name = words[0];
        words += 2;
    }
    int operation = *words ? text_index(*words, operation_names) : -1;
    if (operation < 0) {
        g_autofree char *remedy = text_suggest(*words ? *words : "", operation_names);
        return fail_input(error, NOWHERE, "\"%s\" is no filter or leaf. %s", *words ? *words : "",
                          remedy);
    }
    node.operation = (Operation)operation;
    return check_name(reader->list, &node, error) &&
           read_arguments(reader->list, &node, words + 1, error) &&
           add_node(reader->list, node, error) &&
           (node.operation != LEAF_SHOW || !settings_given(node.options, "outline") ||
            add_outline(reader->list, &node, error));
}

bool statements_read(NodeList *list, const char *text, GError **error) {
    StatementReader reader = {list, text};
    while (read_statement(&reader, error)) {
        if (!*reader.next)
            return true;
        list->line += *reader.next++ == '\n';
    }
    return false;
}
