// The nodes of a filter graph.
#pragma once

#include "base/arena.h"
#include "scenarios/scene/geometry.h"
#include "shaders/occlusion/focus_context/operations.h"

enum {
    MOST_BUFFERS = 12,
    VIDEO_BUFFER = MOST_BUFFERS,
    ALL_BUFFERS, // with the video
    MOST_NODES = 96,
    MOST_INPUTS = 16,
    MOST_MASKS = 32,
    MOST_SELECTIONS = 32,
};

typedef struct {
    int node;     // -1 for none
    bool context; // the fragments that the filter did not pick
} Link;

// Fragments are sorted within each of these, and the strategy applies to the middle one.
typedef enum {
    PLACE_FRONT,
    PLACE_SORTED,
    PLACE_BEHIND,
    PLACE_COUNT,
} Place;

extern const char *const place_names[]; // ends with NULL

// Which of a pixel's sorted fragments are blended.
typedef enum {
    STRATEGY_ALL,
    STRATEGY_FIRST_HIT,
    STRATEGY_FIRST_N,
} Strategy;

#define STRATEGY_NAMES "all", "first-hit", "first-n"

typedef struct {
    const char *name; // NULL for a leaf
    int line;         // of the graph's text, from 1; 0 for a node that settings have added
    Operation operation;
    const char *const *words; // after the operation: inputs, a buffer's families, or a strategy
    Settings *options;

    Link inputs[MOST_INPUTS];
    int input_count;
    Link other; // a footprint's `of`, a strategy's `inside`, or the buffer in a leaf's `place`
    unsigned buffers; // a bit for each buffer that has fragments here
    int buffer;       // a source's own; or the one whose depth a leaf takes, or -1
    Place place;
    Strategy strategy;
    bool plain;             // it shows whole buffers, opaque and behind all else
    bool lines;             // all that it is given was picked by an edge filter
    int masks[ALL_BUFFERS]; // the number of its mask for each of its buffers
    int selection;          // its bit in the table of objects, for a family or id filter
    // For a lens.
    int radius;
    bool square, rim, fixed;
    vec2s at; // in shares of the frame from its top left
} GraphNode;

// The nodes while a graph is being read. Errors on the way have no location, and set `line`.
typedef struct {
    Arena *arena;
    const Settings *settings; // the condition's
    GraphNode *nodes;         // with room for MOST_NODES
    int count;
    int line; // of the statement in hand; 0 for the whole text
} NodeList;

// Its index, or -1.
int node_find(const NodeList *list, const char *name);

static inline bool has_buffer(unsigned buffers, int buffer) {
    return buffers >> buffer & 1;
}

// Whether an edge filter looks at this component of a buffer's fragments.
bool node_edges_use(const GraphNode *node, int buffer, const char *component);

// The steps of reading a graph, in order.

// Adds a node for each statement, counting lines on from the list's.
bool statements_read(NodeList *list, const char *text, GError **error);
// Sets every node's `inputs` and `other`, and adds the built-in sources that they name.
bool links_find(NodeList *list, GError **error);
// Refuses those that have no meaning, and sets the node's fields that follow from them. The node
// must be linked, and know its buffers.
bool arguments_settle(const NodeList *list, GraphNode *node, GError **error);
