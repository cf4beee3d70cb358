// An object's tree of cuts is descended a level at a time, so that each step is a short loop
// without branches, which would be guessed wrongly half the time.
#include "shaders/software/coarsening.h"

#include "shaders/culling/occlusion_culling.h"
#include "shaders/software/pixel_cells.h"
#include "shaders/software/welding.h"

#include <string.h>

// A position in the planned frame.
typedef struct {
    float x, y, depth; // the first two in pixels
    uint32_t cell;
    int region;
    uint32_t flags;
} ScreenPoint;

enum {
    OUTSIDE = 31, // a flag for each plane of the frustum that it is beyond
    SURE = 32     // its pixel is the driver's, to within PLACE_DOUBT
};

struct Coarsener {
    const Geometry *geometry;
    const View *view;
    const EyeSpace *camera;
    const WeldedMesh *objects;
    // For each position of the object in hand.
    bool *used;
    ScreenPoint *places;
    // For the positions that a level is the first to use.
    uint32_t *fresh;
    vec4s *points;
    int *regions;
    // Of patches.
    uint32_t *level, *next, *kept;
};

Coarsener *coarsener_new(const Geometry *geometry, const Scene *scene, const View *view,
                         const EyeSpace *camera) {
    const WeldedMesh *objects = welded_meshes_new(geometry, scene, camera);
    int positions = 0, triangles = 0;
    for (int id = 0; id < geometry->piece_count; id++)
        if (objects[id].tree) {
            // The loops write one beyond what they keep, or two.
            positions = MAX(positions, objects[id].count + 1);
            triangles = MAX(triangles, geometry->pieces[id].mesh->triangle_count + 2);
        }
    Arena *arena = geometry->arena;
    Coarsener *self = arena_array(arena, Coarsener, 1);
    *self = (Coarsener){geometry,
                        view,
                        camera,
                        objects,
                        arena_array(arena, bool, positions),
                        arena_array(arena, ScreenPoint, positions),
                        arena_array(arena, uint32_t, positions),
                        arena_array(arena, vec4s, positions),
                        arena_array(arena, int, positions),
                        arena_array(arena, uint32_t, triangles),
                        arena_array(arena, uint32_t, triangles),
                        arena_array(arena, uint32_t, triangles)};
    return self;
}

// The work on one object.
typedef struct {
    Coarsener *coarsener;
    const MeshRange *piece;
    const WeldedMesh *welded;
    const CutPatch *patches;
    float sure_depth; // nearer than this, rounding can move a vertex by more than PLACE_DOUBT
    int level_count, kept_count;
    uint32_t *indices;
    int count;
} Run;

static int find_fresh_positions(const Run *run) {
    const Weld *welds = run->welded->welds;
    const uint32_t *level = run->coarsener->level;
    uint32_t *restrict fresh = run->coarsener->fresh;
    bool *restrict used = run->coarsener->used;
    int count = 0;
    for (int i = 0; i < run->level_count; i++)
        for (int k = 0; k < 4; k++) {
            uint32_t position = welds[run->patches[level[i]].corners[k]].position;
            fresh[count] = position;
            count += !used[position];
            used[position] = true;
        }
    return count;
}

static void project_positions(const Run *run, int count) {
    const Coarsener *self = run->coarsener;
    for (int i = 0; i < count; i++) {
        vec3s point = run->welded->points[self->fresh[i]];
        self->points[i] = (vec4s){{point.x, point.y, point.z, 1}};
    }
    self->camera->locate(self->camera->state, run->piece->transform, &run->piece->bounds,
                         self->points, self->regions, count);
    const View *view = self->view;
    vec2s centre = view->centre, focal = view->focal;
    float width = view->frame.width, height = view->frame.height, sure_depth = run->sure_depth;
    float margin = PLACE_DOUBT * sure_depth;
    for (int i = 0; i < count; i++) {
        // Pixels times the depth.
        float depth = -self->points[i].z, x = centre.x * depth + focal.x * self->points[i].x,
              y = centre.y * depth + focal.y * self->points[i].y;
        uint32_t outside = (x < -margin) | (x > width * depth + margin) << 1 | (y < -margin) << 2 |
                           (y > height * depth + margin) << 3 | (depth < 0) << 4;
        float scale = 1 / MAX(depth, sure_depth);
        self->places[self->fresh[i]] =
            (ScreenPoint){x * scale,
                          y * scale,
                          depth,
                          pixel_cell(x * scale, y * scale, width, height),
                          self->regions[i],
                          outside | ((depth > sure_depth) & !outside) * SURE};
    }
}

static inline void find_corners(const Run *run, const CutPatch *patch,
                                const ScreenPoint *corners[4]) {
    for (int k = 0; k < 4; k++)
        corners[k] = &run->coarsener->places[run->welded->welds[patch->corners[k]].position];
}

// Keeps the level's patches that can be drawn whole and may show, and lists the parts of the rest.
static void descend(Run *run) {
    Coarsener *self = run->coarsener;
    uint32_t *restrict next = self->next, *restrict kept = self->kept;
    int next_count = 0, kept_count = run->kept_count;
    bool two_sided = run->piece->mesh->two_sided;
    for (int i = 0; i < run->level_count; i++) {
        const CutPatch *patch = &run->patches[self->level[i]];
        const ScreenPoint *corners[4];
        find_corners(run, patch, corners);
        const ScreenPoint *a = corners[0], *b = corners[1], *c = corners[2], *d = corners[3];
        uint32_t parts = patch->parts, flags = a->flags & b->flags & c->flags & d->flags;
        bool affine = (a->region != BENT_REGION) & (a->region == b->region) &
                      (a->region == c->region) & (a->region == d->region);
        bool bent = (parts != 0) & !affine, uneven = patch->uneven;
        bool covers =
            (cells_span(a->cell, b->cell, c->cell) | (a != d)) &
            (two_sided | may_turn_left(c->x - a->x, c->y - a->y, d->x - b->x, d->y - b->y));
        bool shows = ((flags & OUTSIDE) == 0) & (((flags & SURE) == 0) | covers);
        bool split = bent | (shows & uneven);
        kept[kept_count] = self->level[i];
        kept_count += shows & !split;
        next[next_count] = parts;
        next[next_count + 1] = parts + 1;
        next_count += 2 * split;
        __builtin_prefetch(&run->patches[split ? parts : 0]);
    }
    self->next = self->level;
    self->level = next;
    run->level_count = next_count;
    run->kept_count = kept_count;
}

static bool is_behind_walls(const Run *run, const CutPatch *patch) {
    const ScreenPoint *corners[4];
    find_corners(run, patch, corners);
    vec2s low = XY(INFINITY, INFINITY), high = XY(-INFINITY, -INFINITY);
    float near = INFINITY;
    for (int k = 0; k < 4; k++) {
        low = XY(MIN(low.x, corners[k]->x), MIN(low.y, corners[k]->y));
        high = XY(MAX(high.x, corners[k]->x), MAX(high.y, corners[k]->y));
        near = MIN(near, corners[k]->depth);
    }
    return near > run->sure_depth && walls_hide(run->coarsener->view, low, high, near);
}

static inline void add_triangle(Run *run, uint32_t a, uint32_t b, uint32_t c) {
    if (run->count < run->piece->mesh->triangle_count) {
        uint32_t *indices = &run->indices[3 * (size_t)run->count], first = run->piece->first_vertex;
        indices[0] = first + a;
        indices[1] = first + b;
        indices[2] = first + c;
    }
    run->count++;
}

// Splits a triangle at every position that its neighbours have along its edges.
static void add_stitched(Run *run, uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t corners[] = {a, b, c, a, b};
    for (int k = 0; k < 3; k++) {
        uint32_t middle = cut_tree_middle(run->welded->tree, corners[k], corners[k + 1]);
        Weld weld = run->welded->welds[middle];
        if (middle && (weld.shared || run->coarsener->used[weld.position])) {
            add_stitched(run, corners[k], middle, corners[k + 2]);
            add_stitched(run, middle, corners[k + 1], corners[k + 2]);
            return;
        }
    }
    add_triangle(run, a, b, c);
}

static void add_patch(Run *run, const CutPatch *patch) {
    const uint32_t *corners = patch->corners;
    if (!patch->parts) {
        add_triangle(run, corners[0], corners[1], corners[2]);
        return;
    }
    add_stitched(run, corners[0], corners[1], corners[2]);
    if (corners[3] != corners[0])
        add_stitched(run, corners[0], corners[2], corners[3]);
}

int coarsener_run(Coarsener *coarsener, int object, uint32_t *indices) {
    const WeldedMesh *welded = &coarsener->objects[object];
    if (!welded->tree)
        return -1;
    const MeshRange *piece = &coarsener->geometry->pieces[object];
    const View *view = coarsener->view;
    float range = glms_vec3_norm(piece->bounds.centre) + view->footprints[object].far;
    Run run = {coarsener,
               piece,
               welded,
               (const CutPatch *)welded->tree->patches->data,
               fmaxf(1e-6f * range * view->focal.x / PLACE_DOUBT, view->optics.near),
               welded->roots,
               .indices = indices};
    memset(coarsener->used, true, welded->root_count);
    memset(coarsener->used + welded->root_count, false, welded->count - welded->root_count);
    for (int i = 0; i < welded->root_count; i++)
        coarsener->fresh[i] = i;
    for (int i = 0; i < welded->roots; i++)
        coarsener->level[i] = i;
    for (int fresh = welded->root_count; run.level_count; fresh = find_fresh_positions(&run)) {
        project_positions(&run, fresh);
        descend(&run);
    }
    for (int i = 0; i < run.kept_count; i++) {
        const CutPatch *patch = &run.patches[coarsener->kept[i]];
        if (!view->walls || !is_behind_walls(&run, patch))
            add_patch(&run, patch);
    }
    return run.count <= piece->mesh->triangle_count ? run.count : -1;
}
