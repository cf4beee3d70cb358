#include "shaders/culling/contour.h"

#include "shaders/sorting/ranking.h"

// A triangle that is about this many pixels wide counts as seen from its edge, whatever rounding
// makes of it.
static const float SLIVER = 1e-3f;

static int next_edge(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

// For each vertex, the first one at its place. Vertices are doubled at creases and seams. Sorting
// them along a slanted line brings the doubles together.
static int *weld(const Mesh *mesh) {
    float rounding = 1e-5f * glms_vec3_norm(box_size(mesh->bounds));
    Ranked order[MOST_CONTOUR_EDGES], scratch[MOST_CONTOUR_EDGES];
    int *firsts = g_new(int, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++) {
        vec3s offset = glms_vec3_sub(mesh->vertices[i].position, mesh->bounds.low);
        order[i] = (Ranked){glms_vec3_dot(offset, XYZ(0.31f, 0.53f, 0.71f)), i};
        firsts[i] = i;
    }
    ranking_sort(order, scratch, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++)
        for (int j = i + 1; j < mesh->vertex_count && order[j].key <= order[i].key + rounding;
             j++) {
            int early = MIN(order[i].id, order[j].id), late = MAX(order[i].id, order[j].id);
            if (glms_vec3_distance2(mesh->vertices[early].position,
                                    mesh->vertices[late].position) <= rounding * rounding)
                firsts[late] = MIN(firsts[late], early);
        }
    return firsts;
}

int16_t *contour_find_twins(const Mesh *mesh) {
    if (mesh->two_sided || mesh->triangle_count > MOST_CONTOUR_TRIANGLES ||
        mesh->vertex_count > MOST_CONTOUR_EDGES)
        return NULL;
    g_autofree int *firsts = weld(mesh);
    // For each vertex, a list of the edges that start there and have no twin so far.
    g_autofree int *heads = g_new0(int, mesh->vertex_count);
    int links[MOST_CONTOUR_EDGES];
    int16_t *twins = g_new(int16_t, 3 * mesh->triangle_count + 1);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int from = firsts[mesh->indices[edge]], to = firsts[mesh->indices[next_edge(edge)]];
        int third = firsts[mesh->indices[next_edge(next_edge(edge))]];
        twins[edge] = -1;
        // Triangles without area, as at a pole, would come between their neighbours.
        if (from == to || to == third || third == from)
            continue;
        int *link = &heads[to];
        while (*link && firsts[mesh->indices[next_edge(*link - 1)]] != from)
            link = &links[*link - 1];
        int twin = *link - 1;
        if (twin >= 0) {
            twins[edge] = (int16_t)twin;
            twins[twin] = (int16_t)edge;
            *link = links[twin];
        } else {
            links[edge] = heads[from];
            heads[from] = edge + 1;
        }
    }
    return twins;
}

static vec2s start_of(const Mesh *mesh, const vec4s *places, int edge) {
    vec4s place = places[mesh->indices[edge]];
    return (vec2s){{place.x, place.y}};
}

int contour_trace(const Mesh *mesh, const int16_t *twins, const vec4s *places,
                  ContourSide sides[MOST_CONTOUR_EDGES]) {
    bool front[MOST_CONTOUR_TRIANGLES];
    for (int i = 0; i < mesh->triangle_count; i++) {
        vec2s corner = start_of(mesh, places, 3 * i);
        vec2s b = glms_vec2_sub(start_of(mesh, places, 3 * i + 1), corner),
              c = glms_vec2_sub(start_of(mesh, places, 3 * i + 2), corner);
        front[i] =
            glms_vec2_cross(b, c) > SLIVER * (fabsf(b.x) + fabsf(b.y) + fabsf(c.x) + fabsf(c.y));
    }
    int count = 0;
    int16_t side_of[MOST_CONTOUR_EDGES];
    for (int i = 0; i < mesh->triangle_count; i++)
        for (int edge = 3 * i; front[i] && edge < 3 * i + 3; edge++) {
            if (twins[edge] >= 0 && front[twins[edge] / 3])
                continue;
            // Turns about the edge's end, through front faces, to the next edge that ends them.
            int next = next_edge(edge);
            while (twins[next] >= 0 && front[twins[next] / 3])
                next = next_edge(twins[next]);
            side_of[edge] = (int16_t)count;
            sides[count++] =
                (ContourSide){start_of(mesh, places, edge), start_of(mesh, places, next), next};
        }
    for (int i = 0; i < count; i++)
        sides[i].next = side_of[sides[i].next];
    return count;
}
