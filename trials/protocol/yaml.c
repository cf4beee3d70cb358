// YAML to nodes. It works from libyaml's events, so that the limits apply before a tree is built.
#include "trials/protocol/node.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    Node node;
    int values; // how many it stands for
    size_t bytes;
} Anchor;

typedef struct {
    Arena *arena;
    const char *path;
    yaml_parser_t parser;
    yaml_event_t event;
    GHashTable *anchors;
    int values;
    size_t bytes;
} YamlReader;

static Location here(const YamlReader *reader) {
    return (Location){reader->path, (int)reader->event.start_mark.line + 1};
}

// Text copied from a web page or a chat brings faults that cannot be seen.
static bool lines_have(const yaml_parser_t *parser, const char *text) {
    g_autofree char *all =
        g_strndup((const char *)parser->input.string.start,
                  (gsize)(parser->input.string.end - parser->input.string.start));
    g_auto(GStrv) lines = g_strsplit(all, "\n", (int)parser->problem_mark.line + 2);
    for (size_t i = 0; lines[i] && i <= parser->problem_mark.line; i++)
        if (i + 1 >= parser->problem_mark.line && strstr(lines[i], text))
            return true;
    return false;
}

static const char *syntax_remedy(const yaml_parser_t *parser, const char *problem) {
    if (lines_have(parser, "```"))
        return "Remove the ``` lines around the text";
    if (lines_have(parser, "\u00a0"))
        return "There is a no-break space here or just above; type a plain space instead";
    if (strstr(problem, "tab") || strstr(problem, "cannot start any token"))
        return "Indent with spaces, not tabs, and put text that starts with a symbol in quotes";
    if (strstr(problem, "mapping values"))
        return "Check the indentation, and put text that contains \": \" in quotes";
    if (strstr(problem, "escape") || strstr(problem, "hexdecimal"))
        return "Use single quotes around text with backslashes";
    return "Check the indentation, brackets and quotes here and just above";
}

static bool advance(YamlReader *reader, GError **error) {
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    const yaml_parser_t *parser = &reader->parser;
    const char *problem = parser->problem ? parser->problem : "cannot be read";
    Location where = {reader->path, (int)parser->problem_mark.line + 1};
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset; i++)
            where.line += parser->input.string.start[i] == '\n';
        return fail_input(error, where, "%s. Delete the invisible character.", problem);
    }
    if (parser->context && parser->context_mark.line != parser->problem_mark.line)
        return fail_input(error, where, "not valid YAML: %s %s that starts on line %d. %s.",
                          problem, parser->context, (int)parser->context_mark.line + 1,
                          syntax_remedy(parser, problem));
    return fail_input(error, where, "not valid YAML: %s. %s.", problem,
                      syntax_remedy(parser, problem));
}

static bool count_values(YamlReader *reader, int values, size_t bytes, GError **error) {
    reader->values += values;
    reader->bytes += bytes;
    if (reader->values <= DOCUMENT_MOST_VALUES &&
        reader->bytes <= 4 * (size_t)DOCUMENT_LARGEST_BYTES)
        return true;
    return fail_input(error, here(reader),
                      "with its aliases written out, the file passes the limit of %d values or "
                      "%d MiB. Use fewer aliases.",
                      DOCUMENT_MOST_VALUES, 4 * (DOCUMENT_LARGEST_BYTES >> 20));
}

static bool read_node(YamlReader *reader, int depth, Node *node, GError **error);

static bool read_list(YamlReader *reader, int depth, GArray *children, GError **error) {
    while (advance(reader, error)) {
        Node child;
        if (reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        if (!read_node(reader, depth + 1, &child, error))
            return false;
        g_array_append_val(children, child);
    }
    return false;
}

// "<<: *base" takes over the keys that the map does not have itself.
static bool merge_keys(const Node *source, GHashTable *lines, GArray *children, GError **error) {
    int count = source->kind == NODE_LIST ? source->count : 1;
    for (int i = 0; i < count; i++) {
        const Node *map = source->kind == NODE_LIST ? &source->children[i] : source;
        if (!node_expect(map, NODE_MAP, error))
            return false;
        for (int j = 0; j < map->count; j++)
            if (g_hash_table_add(lines, (gpointer)map->children[j].key))
                g_array_append_val(children, map->children[j]);
    }
    return true;
}

static bool read_map(YamlReader *reader, int depth, GArray *children, GError **error) {
    g_autoptr(GHashTable) lines = g_hash_table_new(g_str_hash, g_str_equal);
    Node merged = {NODE_MAP};
    while (advance(reader, error)) {
        Node key, child;
        if (reader->event.type == YAML_MAPPING_END_EVENT)
            return merge_keys(&merged, lines, children, error);
        if (!read_node(reader, depth + 1, &key, error) || !node_expect(&key, NODE_TEXT, error))
            return false;
        int earlier = GPOINTER_TO_INT(g_hash_table_lookup(lines, key.text));
        if (earlier)
            return fail_input(error, key.where,
                              "duplicate key \"%s\", first given on line %d. Did you mean another "
                              "name? Otherwise remove one of the two.",
                              key.text, earlier);
        g_hash_table_insert(lines, (gpointer)key.text, GINT_TO_POINTER(key.where.line));
        if (!advance(reader, error) || !read_node(reader, depth + 1, &child, error))
            return false;
        child.key = key.text;
        child.where.line = key.where.line;
        if (strcmp(key.text, "<<") == 0)
            merged = child;
        else
            g_array_append_val(children, child);
    }
    return false;
}

static bool read_alias(YamlReader *reader, Node *node, GError **error) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    const Anchor *anchor = g_hash_table_lookup(reader->anchors, name);
    if (!anchor)
        return fail_input(
            error, here(reader),
            "*%s refers to no finished &%s above it. If it is text, put it in quotes.", name, name);
    *node = anchor->node;
    node->where.line = here(reader).line;
    return count_values(reader, anchor->values, anchor->bytes, error);
}

static bool read_scalar(YamlReader *reader, Node *node, GError **error) {
    const char *text = (const char *)reader->event.data.scalar.value;
    size_t length = reader->event.data.scalar.length;
    if (!g_utf8_validate_len(text, length, NULL))
        return fail_input(error, here(reader),
                          "this text has an escape that is no character. "
                          "Use single quotes around text with backslashes.");
    node->text = arena_copy(reader->arena, text);
    if (reader->event.data.scalar.style == YAML_LITERAL_SCALAR_STYLE)
        node->where.block_line = node->where.line + 1;
    return count_values(reader, 0, length, error);
}

static bool read_node(YamlReader *reader, int depth, Node *node, GError **error) {
    const yaml_event_t *event = &reader->event;
    *node = (Node){NODE_TEXT, here(reader), .text = ""};
    if (depth > DOCUMENT_DEEPEST)
        return fail_input(error, node->where, "nesting passes the limit of %d levels. Flatten it.",
                          DOCUMENT_DEEPEST);
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader, node, error);

    // Scalars, sequences and mappings all begin with their anchor.
    const char *name = arena_copy(reader->arena, (const char *)event->data.scalar.anchor);
    Anchor before = {.values = reader->values, .bytes = reader->bytes};
    if (!count_values(reader, 1, 0, error))
        return false;
    if (event->type == YAML_SCALAR_EVENT) {
        if (!read_scalar(reader, node, error))
            return false;
    } else {
        GArray *children = arena_list(reader->arena, sizeof(Node));
        node->kind = event->type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
        if (!(node->kind == NODE_MAP ? read_map : read_list)(reader, depth, children, error))
            return false;
        node->children = (const Node *)children->data;
        node->count = (int)children->len;
    }
    if (name) {
        Anchor *anchor = arena_array(reader->arena, Anchor, 1);
        *anchor = (Anchor){*node, reader->values - before.values, reader->bytes - before.bytes};
        g_hash_table_insert(reader->anchors, (gpointer)name, anchor);
    }
    return true;
}

static bool read_document(YamlReader *reader, Node *root, GError **error) {
    for (int i = 0; i < 2; i++) // the starts of the stream and of the document
        if (!advance(reader, error))
            return false;
    if (reader->event.type != YAML_DOCUMENT_START_EVENT)
        return fail_input(error, ((Location){reader->path, 1}),
                          "the file is empty. `sightline new` writes one to start from.");
    if (!advance(reader, error) || !read_node(reader, 0, root, error))
        return false;
    for (int i = 0; i < 2; i++) // and their ends
        if (!advance(reader, error))
            return false;
    return reader->event.type == YAML_STREAM_END_EVENT ||
           fail_input(error, here(reader), "a second document starts here. Remove the \"---\".");
}

const Node *node_from_yaml(Arena *arena, const char *text, const char *path, GError **error) {
    g_autoptr(GHashTable) anchors = g_hash_table_new(g_str_hash, g_str_equal);
    YamlReader reader = {.arena = arena, .path = g_intern_string(path), .anchors = anchors};
    yaml_parser_initialize(&reader.parser);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, strlen(text));
    Node *root = arena_array(arena, Node, 1);
    bool read = read_document(&reader, root, error);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return read ? root : NULL;
}
