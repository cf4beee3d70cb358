#include "shaders/occlusion/focus_context/regions.h"

vec2s lens_centre(const GraphNode *lens, const Frame *frame) {
    vec2s place =
        lens->fixed ? XY(lens->at.x * frame->width, lens->at.y * frame->height) : frame->pointer;
    return XY(place.x, frame->height - place.y);
}

PixelRect lens_area(const GraphNode *lens, const Frame *frame) {
    vec2s centre = glms_vec2_clamp(lens_centre(lens, frame), -1e6f, 1e6f);
    return rect_grown((PixelRect){centre.x, centre.y, centre.x, centre.y}, lens->radius + 2);
}

static PixelRect side_of(const Regions *regions, Link link, int buffer) {
    return regions->sides[link.node][link.context][buffer];
}

static void go_forwards(Regions *regions, const GraphNode *node, int index, const Frame *frame) {
    PixelRect picked = {0, 0, frame->width, frame->height};
    if (node->operation == FILTER_LENS) {
        picked = lens_area(node, frame);
    } else if (node->other.node >= 0) {
        picked = (PixelRect){0};
        for (int buffer = 0; buffer < ALL_BUFFERS; buffer++)
            picked = rect_union(picked, side_of(regions, node->other, buffer));
    }
    for (int buffer = 0; buffer < ALL_BUFFERS; buffer++) {
        bool own = operation_is_source(node->operation) && node->buffer == buffer;
        PixelRect given = own ? regions->buffers[buffer] : (PixelRect){0};
        for (int i = 0; i < node->input_count; i++)
            given = rect_union(given, side_of(regions, node->inputs[i], buffer));
        regions->sides[index][0][buffer] = rect_common(given, picked);
        regions->sides[index][1][buffer] = given;
        regions->needed[index][buffer] = (PixelRect){0};
    }
}

static void ask(Regions *regions, Link link, int buffer, PixelRect area) {
    PixelRect *needed = &regions->needed[link.node][buffer];
    *needed = rect_union(*needed, rect_common(area, side_of(regions, link, buffer)));
}

static void go_back(Regions *regions, const GraphNode *node, int index, PixelRect frame) {
    PixelRect all = node->operation == LEAF_COMPOSE ? frame : (PixelRect){0};
    for (int buffer = 0; buffer < ALL_BUFFERS; buffer++) {
        PixelRect needed = operation_is_leaf(node->operation) ? regions->sides[index][0][buffer]
                                                              : regions->needed[index][buffer];
        for (int i = 0; i < node->input_count && !node->plain; i++)
            ask(regions, node->inputs[i], buffer, needed);
        all = rect_union(all, needed);
    }
    for (int buffer = 0; node->other.node >= 0 && buffer < ALL_BUFFERS; buffer++)
        ask(regions, node->other, buffer, all);
    if (node->operation == LEAF_SHOW)
        regions->shown = rect_union(regions->shown, all);
}

void regions_find(Regions *regions, const Graph *graph, const Frame *frame) {
    regions->shown = (PixelRect){0};
    for (int i = 0; i < graph->order_count; i++)
        go_forwards(regions, &graph->nodes[graph->order[i]], graph->order[i], frame);
    for (int i = graph->order_count - 1; i >= 0; i--)
        go_back(regions, &graph->nodes[graph->order[i]], graph->order[i],
                (PixelRect){0, 0, frame->width, frame->height});
}
