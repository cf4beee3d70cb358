// Puts the nodes in order, and shares out the buffers, masks and selections among them.
#include "shaders/occlusion/focus_context/graph.h"

#include "base/text.h"

#include <string.h>

enum {
    LONGEST_TEXT = 1 << 16
};

void graph_free(Graph *graph) {
    arena_free(graph->arena);
}

bool graph_locate(const Graph *graph, int line, GError **error) {
    Location where = graph->where;
    if (line && where.file && where.block_line)
        where.line = where.block_line + line - 1;
    else if (line)
        g_prefix_error(error, "line %d of focus.graph: ", line);
    return error_locate(error, where);
}

bool graph_is_focus(const Graph *graph, int buffer) {
    const GraphNode *node = &graph->nodes[graph->sources[buffer]];
    return settings_is(node->options, "role", "auto") ? text_index("focus", node->words) >= 0
                                                      : settings_is(node->options, "role", "focus");
}

static bool number_sources(Graph *graph, NodeList *list, GError **error) {
    for (int i = 0; i < list->count; i++) {
        GraphNode *node = &list->nodes[i];
        list->line = node->line;
        if (!operation_is_source(node->operation))
            continue;
        if (node->operation == SOURCE_VIDEO) {
            graph->has_video = true;
            node->buffer = VIDEO_BUFFER;
        } else if (graph->buffer_count < MOST_BUFFERS) {
            node->buffer = graph->buffer_count++;
            graph->sources[node->buffer] = i;
        } else {
            return fail_input(error, NOWHERE,
                              "there are more than %d buffers. Let families share one.",
                              MOST_BUFFERS);
        }
        node->buffers = 1u << node->buffer;
    }
    return true;
}

// A lens that names no input acts on every buffer of objects.
static void feed_lenses(const Graph *graph, NodeList *list) {
    for (GraphNode *node = list->nodes; node < list->nodes + list->count; node++)
        if (node->operation == FILTER_LENS && !node->input_count)
            for (int buffer = 0; buffer < graph->buffer_count; buffer++)
                node->inputs[node->input_count++] = (Link){graph->sources[buffer]};
}

typedef struct {
    int path[MOST_NODES], length;
    bool done[MOST_NODES];
    int sorted[MOST_NODES], count;
} GraphWalk;

static bool refuse_cycle(NodeList *list, const GraphWalk *walk, int start, GError **error) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (int i = start; i < walk->length; i++)
        g_string_append_printf(names, "%s needs ", list->nodes[walk->path[i]].name);
    const GraphNode *node = &list->nodes[walk->path[start]];
    list->line = node->line;
    return fail_input(error, NOWHERE,
                      "the graph has a cycle: %s%s. Give one of them another input.", names->str,
                      node->name);
}

// Depth first, so that each node is listed after all that it needs, and learns its buffers.
static bool visit(NodeList *list, GraphWalk *walk, int index, GError **error) {
    if (index < 0 || walk->done[index])
        return true;
    for (int i = 0; i < walk->length; i++)
        if (walk->path[i] == index)
            return refuse_cycle(list, walk, i, error);
    GraphNode *node = &list->nodes[index];
    walk->path[walk->length++] = index;
    for (int i = 0; i < node->input_count; i++) {
        if (!visit(list, walk, node->inputs[i].node, error))
            return false;
        node->buffers |= list->nodes[node->inputs[i].node].buffers;
    }
    if (!visit(list, walk, node->other.node, error))
        return false;
    walk->length--;
    walk->done[index] = true;
    walk->sorted[walk->count++] = index;
    return true;
}

// Those that no leaf needs are checked too.
static bool check_nodes(NodeList *list, GError **error) {
    GraphWalk walk = {0};
    for (int i = 0; i < list->count; i++)
        if (!visit(list, &walk, i, error))
            return false;
    for (int i = 0; i < list->count; i++) {
        list->line = list->nodes[i].line;
        if (!arguments_settle(list, &list->nodes[i], error))
            return false;
    }
    return true;
}

// Showing the video as it is, behind everything, only asks for the backdrop.
static bool is_backdrop(const Graph *graph, const GraphNode *node) {
    g_autofree char *styles = settings_changes(node->options, CHOICES("width", "place"), NULL);
    return node->operation == LEAF_SHOW && node->place == PLACE_BEHIND && node->input_count == 1 &&
           graph->nodes[node->inputs[0].node].operation == SOURCE_VIDEO && !*styles;
}

static bool allot(Graph *graph, GraphNode *node, GError **error) {
    graph->used |= node->buffers;
    node->lines = node->input_count > 0;
    for (int i = 0; i < node->input_count; i++) {
        const GraphNode *input = &graph->nodes[node->inputs[i].node];
        node->lines =
            node->lines &&
            (input->lines || (input->operation == FILTER_EDGES && !node->inputs[i].context));
    }
    for (int buffer = 0; buffer < ALL_BUFFERS && operation_has_mask(node->operation); buffer++)
        if (has_buffer(node->buffers, buffer))
            node->masks[buffer] = graph->mask_count++;
    if (node->operation == FILTER_EDGES || node->operation == FILTER_CURVATURE)
        graph->farthest_look = MAX(graph->farthest_look, settings_integer(node->options, "width"));
    if (node->operation == FILTER_FAMILY || node->operation == FILTER_ID)
        node->selection = graph->selection_count++;
    return (graph->mask_count <= MOST_MASKS && graph->selection_count <= MOST_SELECTIONS) ||
           fail_input(error, NOWHERE,
                      "a graph may have %d filters by family or id, and %d by colour, edges or "
                      "curvature, counting each buffer that they work on. Simplify it.",
                      MOST_SELECTIONS, MOST_MASKS);
}

// Leaves keep the order of the text, in which later ones are drawn over earlier ones.
static bool put_in_order(Graph *graph, NodeList *list, GError **error) {
    GraphWalk walk = {0};
    bool shows = false;
    for (int i = 0; i < list->count; i++) {
        shows = shows || list->nodes[i].operation == LEAF_SHOW;
        if (operation_is_leaf(list->nodes[i].operation) && !is_backdrop(graph, &list->nodes[i]))
            visit(list, &walk, i, NULL);
    }
    for (int i = 0; i < walk.count; i++) {
        GraphNode *node = &list->nodes[walk.sorted[i]];
        graph->order[graph->order_count++] = walk.sorted[i];
        list->line = node->line;
        if (!allot(graph, node, error))
            return false;
    }
    list->line = 0;
    return shows || fail_input(error, NOWHERE,
                               "the graph shows nothing. Add a line such as \"show focus\".");
}

// A discard can open a hole in a buffer, and a strategy counts fragments that do not show.
static void find_plain(Graph *graph) {
    for (int i = 0; i < graph->order_count; i++) {
        GraphNode *node = &graph->nodes[graph->order[i]];
        if (node->operation == LEAF_DISCARD || node->operation == LEAF_COMPOSE) {
            graph->plain = 0;
            return;
        }
        node->plain = node->operation == LEAF_SHOW && node->place == PLACE_BEHIND &&
                      node->buffer < 0 && settings_number(node->options, "opacity") == 1;
        for (int k = 0; k < node->input_count; k++)
            node->plain = node->plain && !node->inputs[k].context &&
                          graph->nodes[node->inputs[k].node].operation == SOURCE_BUFFER;
        graph->plain |= node->plain ? node->buffers : 0;
    }
}

static bool build(Graph *graph, NodeList *list, const char *text, GError **error) {
    if (!statements_read(list, text, error) || !links_find(list, error) ||
        !number_sources(graph, list, error))
        return false;
    graph->node_count = list->count;
    feed_lenses(graph, list);
    if (!check_nodes(list, error) || !put_in_order(graph, list, error))
        return false;
    find_plain(graph);
    return true;
}

Graph *graph_parse(const char *text, Location where, const Settings *settings, GError **error) {
    if (strlen(text) > LONGEST_TEXT || !g_utf8_validate(text, -1, NULL)) {
        fail_input(error, where, "focus.graph must be UTF-8 text of at most %d bytes. Shorten it.",
                   LONGEST_TEXT);
        return NULL;
    }
    Arena *arena = arena_new();
    g_autoptr(Graph) graph = arena_array(arena, Graph, 1);
    *graph = (Graph){arena, where, arena_array(arena, GraphNode, MOST_NODES)};
    NodeList list = {arena, settings, graph->nodes, .line = 1};
    if (build(graph, &list, text, error))
        return g_steal_pointer(&graph);
    graph_locate(graph, list.line, error);
    return NULL;
}
