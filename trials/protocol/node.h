// A YAML document or a CSV table as a tree in which every value is text and knows its line.
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum {
    DOCUMENT_LARGEST_BYTES = 4 << 20,
    DOCUMENT_DEEPEST = 32,
    DOCUMENT_MOST_VALUES = 500000, // with every alias written out
};

typedef enum {
    NODE_TEXT,
    NODE_LIST,
    NODE_MAP,
} NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    Location where;  // of its key, if it has one
    const char *key; // within a map
    const char *text;
    const Node *children;
    int count;
};

const Node *node_from_yaml(Arena *arena, const char *text, const char *path, GError **error);

// Numbers are rewritten with a decimal point.
typedef enum {
    CELL_TEXT,
    CELL_WORD, // as text, but NA is no value
    CELL_NUMBER,
    CELL_TEXT_OR_NUMBER,
} CellKind;

// A list with a map for each row, without its empty cells. Keys are in lower case. `named` may be
// NULL, or gets the keys.
const Node *node_from_table(Arena *arena, const char *path,
                            CellKind (*kind)(const char *key, const void *data), const void *data,
                            const char ***named, GError **error);

// These two take NULL for a map or list that is absent.
const Node *node_child(const Node *map, const char *key);
int node_count(const Node *node);

// A key with nothing after it passes as an empty list or map.
bool node_expect(const Node *node, NodeKind kind, GError **error);

// A list of texts, or one text split at `separator`. Ends with NULL.
const char *const *node_words(Arena *arena, const Node *node, const char *separator,
                              GError **error);
