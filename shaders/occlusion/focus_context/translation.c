// What flows along a link is a condition for each buffer, named as focus3_1 is for the focus of
// node 3 in buffer 1. The driver's compiler drops whatever no leaf needs.
#include "shaders/occlusion/focus_context/translation.h"

#include "base/text.h"
#include "scenarios/modifiers/colouring.h"

#define EACH_BUFFER(buffer, buffers)                                                               \
    for (int(buffer) = 0; (buffer) < ALL_BUFFERS; (buffer)++)                                      \
        if (has_buffer(buffers, buffer))

#define add g_string_append_printf

static NumberText literal(double number) {
    NumberText result;
    g_ascii_formatd(result.text, sizeof result.text, "%.8e", number);
    return result;
}

static NumberText option(const GraphNode *node, const char *name) {
    return literal(settings_number(node->options, name));
}

static void add_colour(GString *code, const GraphNode *node, const char *name) {
    vec3s colour = {0};
    colour_parse(settings_text(node->options, name), &colour, NULL);
    add(code, "vec3(%s, %s, %s)", literal(colour.x).text, literal(colour.y).text,
        literal(colour.z).text);
}

static const char *truth(bool value) {
    return value ? "true" : "false";
}

char *translate_mask(const GraphNode *node, bool video) {
    GString *code = g_string_new("void main() {\n    picked = vec4(");
    int width = node->operation == FILTER_COLOUR ? 0 : settings_integer(node->options, "width");
    if (node->operation == FILTER_COLOUR) {
        add(code, "in_range(%s, ", video ? "video_at(pixel())" : "colour_at(pixel(), LAYER).rgb");
        add_colour(code, node, "low");
        add(code, ", ");
        add_colour(code, node, "high");
    } else if (node->operation == FILTER_CURVATURE) {
        add(code, "is_curved(%d, %s", width, option(node, "radius").text);
    } else if (video) {
        add(code, "is_video_edge(%d, %s", width, option(node, "contrast").text);
    } else {
        add(code, "is_edge(%d, Cues(%s, %s, %s, %s, %s, %s, %s)", width,
            truth(node_edges_use(node, 0, "colour")), truth(node_edges_use(node, 0, "depth")),
            truth(node_edges_use(node, 0, "normals")), truth(node_edges_use(node, 0, "id")),
            option(node, "contrast").text, option(node, "step").text,
            literal(cos(settings_number(node->options, "angle") * G_PI / 180)).text);
    }
    add(code, "));\n}\n");
    return g_string_free(code, FALSE);
}

static void add_link(GString *code, Link link, int buffer) {
    add(code, "%s%d_%d", link.context ? "context" : "focus", link.node, buffer);
}

// Whether a buffer's fragment reaches the node.
static void add_given(GString *code, const Graph *graph, const GraphNode *node, int buffer) {
    add(code, "(false");
    for (int i = 0; i < node->input_count; i++)
        if (has_buffer(graph->nodes[node->inputs[i].node].buffers, buffer)) {
            add(code, " || ");
            add_link(code, node->inputs[i], buffer);
        }
    add(code, ")");
}

// Whether the node's other link has a fragment, and one that compares so with the buffer's.
static void add_other(GString *code, const Graph *graph, const GraphNode *node, int buffer,
                      const char *comparison) {
    add(code, "(false");
    EACH_BUFFER(other, graph->nodes[node->other.node].buffers) {
        add(code, " || ");
        add_link(code, node->other, other);
        if (*comparison)
            add(code, " && nearness(gtexel%d) %s nearness(gtexel%d)", buffer, comparison, other);
    }
    add(code, ")");
}

static void add_test(GString *code, const Graph *graph, const GraphNode *node, int buffer) {
    if (operation_has_mask(node->operation)) {
        add(code, "in_mask(%d)", node->masks[buffer]);
    } else if (node->operation == FILTER_DEPTH) {
        add(code, "in_depths(gtexel%d, %s, %s)", buffer, option(node, "near").text,
            option(node, "far").text);
    } else if (node->operation == FILTER_FOOTPRINT) {
        add_other(code, graph, node, buffer,
                  CHOICES("", "<", ">")[settings_choice(node->options, "where")]);
    } else if (node->operation == FILTER_LENS) {
        if (node->fixed)
            add(code, "in_lens(frame_size * vec2(%s, %s)", literal(node->at.x).text,
                literal(1 - node->at.y).text);
        else
            add(code, "in_lens(pointer");
        add(code, ", %d.0, %s)", node->radius, truth(node->square));
    } else {
        add(code, "is_selected(gtexel%d, %d)", buffer, node->selection);
    }
}

static void add_filter(GString *code, const Graph *graph, int index) {
    const GraphNode *node = &graph->nodes[index];
    EACH_BUFFER(buffer, node->buffers) {
        add(code, "    bool focus%d_%d = ", index, buffer);
        if (operation_is_source(node->operation)) {
            add(code, "is_present(gtexel%d);\n", buffer);
            continue;
        }
        add_test(code, graph, node, buffer);
        add(code, ";\n    bool context%d_%d = !focus%d_%d && ", index, buffer, index, buffer);
        add_given(code, graph, node, buffer);
        add(code, ";\n    focus%d_%d = focus%d_%d && ", index, buffer, index, buffer);
        add_given(code, graph, node, buffer);
        add(code, ";\n");
    }
}

static void add_style(GString *code, const GraphNode *leaf, int buffer) {
    bool flat = settings_given(leaf->options, "colour"),
         toned = settings_given(leaf->options, "tone");
    add(code, "    colour = own%d;\n", buffer);
    if (flat || toned) {
        if (flat)
            add(code, "    colour = flat_colour(id_colour%d, ", buffer);
        else
            add(code, "    colour = toned(colour, ");
        add_colour(code, leaf, flat ? "colour" : "tone");
        add(code, ");\n");
    }
    if (settings_number(leaf->options, "saturation") != 1)
        add(code, "    colour = saturated(colour, %s);\n", option(leaf, "saturation").text);
    if (settings_number(leaf->options, "brightness") != 0)
        add(code, "    colour = brightened(colour, %s);\n", option(leaf, "brightness").text);
    add(code, "    colour *= %s%s;\n", option(leaf, "opacity").text,
        leaf->lines ? " * line_cover" : "");
}

// `filled` gets a bit for each buffer that has a fragment in each place.
static void add_show(GString *code, const Graph *graph, const GraphNode *leaf, unsigned *filled) {
    const char *place = place_names[leaf->place];
    EACH_BUFFER(buffer, leaf->buffers) {
        int holder = leaf->buffer >= 0 ? leaf->buffer : buffer;
        if (!has_buffer(filled[leaf->place], holder))
            add(code, "    Fragment %s%d = fragment(gtexel%d, %d, kept%d, %s);\n", place, holder,
                holder, holder, holder,
                truth(holder != VIDEO_BUFFER && graph_is_focus(graph, holder)));
        filled[leaf->place] |= 1u << holder;
        add_style(code, leaf, buffer);
        add(code, "    blend_over(%s%d, colour, kept%d && kept%d && ", place, holder, holder,
            buffer);
        add_given(code, graph, leaf, buffer);
        add(code, ");\n");
    }
}

// Sets `limits`: the most fragments that are blended, and the most of those that are context.
static void add_strategy(GString *code, const Graph *graph, const GraphNode *leaf) {
    add(code, "    limits = ");
    if (leaf->other.node >= 0)
        add_other(code, graph, leaf, 0, "");
    else
        add(code, "true");
    add(code, " ? ivec2(%d, %d) : limits;\n",
        leaf->strategy == STRATEGY_FIRST_N ? settings_integer(leaf->options, "n") : ALL_BUFFERS,
        leaf->strategy == STRATEGY_FIRST_HIT ? 1 : ALL_BUFFERS);
}

// Batcher's merge exchange sorts with a fixed list of comparisons, n log^2 n of them.
static void add_sort_and_blend(GString *code, Place place, unsigned filled) {
    const char *name = place_names[place];
    int buffers[ALL_BUFFERS], count = 0;
    EACH_BUFFER(buffer, filled) buffers[count++] = buffer;
    for (int run = 1; run < count; run *= 2)
        for (int gap = run; gap > 0; gap /= 2)
            for (int i = gap % run; i + gap < count; i++)
                if ((i - gap % run) / gap % 2 == 0 && i / (2 * run) == (i + gap) / (2 * run))
                    add(code, "    order(%s%d, %s%d);\n", name, buffers[i], name, buffers[i + gap]);
    for (int i = 0; i < count; i++)
        add(code,
            place == PLACE_SORTED ? "    blend_within(%s%d, limits);\n" : "    blend(%s%d);\n",
            name, buffers[i]);
}

static void add_fetches(GString *code, const Graph *graph) {
    EACH_BUFFER(buffer, graph->used) {
        if (buffer == VIDEO_BUFFER)
            add(code,
                "    GBufferTexel gtexel%d = video_gtexel();\n"
                "    vec4 own%d = video_colour(), id_colour%d = own%d;\n",
                buffer, buffer, buffer, buffer);
        else
            add(code,
                "    GBufferTexel gtexel%d = gtexel_at(pixel(), %d);\n"
                "    vec4 id_colour%d = id_colour_of(gtexel%d);\n"
                "    vec4 own%d = own_colour(%d, id_colour%d);\n",
                buffer, buffer, buffer, buffer, buffer, buffer, buffer);
        add(code, "    bool kept%d = is_present(gtexel%d);\n", buffer, buffer);
    }
}

// A discard acts on every show, and a strategy inside a node on top of any for the whole frame,
// wherever they stand in the text. So the nodes are gone through twice.
char *translate_composition(const Graph *graph) {
    GString *code = g_string_new(NULL);
    add(code,
        "void main() {\n    result = vec4(0);\n    vec4 colour;\n    ivec2 limits = ivec2(%d);\n",
        ALL_BUFFERS);
    add_fetches(code, graph);
    for (int i = 0; i < graph->order_count; i++) {
        const GraphNode *node = &graph->nodes[graph->order[i]];
        if (!operation_is_leaf(node->operation))
            add_filter(code, graph, graph->order[i]);
        else if (node->operation == LEAF_COMPOSE && node->other.node < 0)
            add_strategy(code, graph, node);
        EACH_BUFFER(buffer, node->operation == LEAF_DISCARD ? node->buffers : 0) {
            add(code, "    kept%d = kept%d && !", buffer, buffer);
            add_given(code, graph, node, buffer);
            add(code, ";\n");
        }
    }
    unsigned filled[PLACE_COUNT] = {0};
    for (int i = 0; i < graph->order_count; i++) {
        const GraphNode *node = &graph->nodes[graph->order[i]];
        if (node->operation == LEAF_SHOW)
            add_show(code, graph, node, filled);
        else if (node->operation == LEAF_COMPOSE && node->other.node >= 0)
            add_strategy(code, graph, node);
    }
    for (Place place = PLACE_FRONT; place < PLACE_COUNT; place++)
        add_sort_and_blend(code, place, filled[place]);
    add(code, "}\n");
    return g_string_free(code, FALSE);
}
