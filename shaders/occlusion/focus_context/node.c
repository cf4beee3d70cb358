#include "shaders/occlusion/focus_context/node.h"

#include <string.h>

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
