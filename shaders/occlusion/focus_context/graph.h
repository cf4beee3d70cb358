// The filter graph. Sources give fragments, each filter splits those that reach it into focus and
// context, and leaves style them. A fragment stays in its buffer throughout, so what flows along a
// link is a condition for each buffer. Needs no OpenGL.
#pragma once

#include "shaders/occlusion/focus_context/node.h"

typedef struct {
    Arena *arena;
    Location where; // of the text
    GraphNode *nodes;
    int node_count;
    int order[MOST_NODES], order_count;      // the nodes that matter, each after its inputs
    int sources[MOST_BUFFERS], buffer_count; // each buffer's node
    unsigned used;                           // the buffers that matter
    unsigned plain; // the buffers that a plain leaf shows, and that hide each other there
    bool has_video; // it names the video, if only as the backdrop
    int mask_count, selection_count;
    int farthest_look; // in pixels, from a fragment to a neighbour that a filter compares it with
} Graph;

// Options that the text leaves out, such as a lens's radius, come from the condition's settings.
Graph *graph_parse(const char *text, Location where, const Settings *settings, GError **error);
void graph_free(Graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Graph, graph_free)

// Puts the place of a line of the text before an error that has none. Gives false.
bool graph_locate(const Graph *graph, int line, GError **error);

// Whether the strategies take a buffer of objects for focus.
bool graph_is_focus(const Graph *graph, int buffer);
