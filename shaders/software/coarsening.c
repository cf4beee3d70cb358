#include "shaders/software/coarsening.h"

#include "shaders/software/pixel_cells.h"

// Vertices are doubled at creases and seams. A joint stands for all of a mesh's at one place.
typedef struct {
    uint32_t joint : 31;
    bool shared : 1; // another object has an added vertex there, and may be drawn with all its cuts
} Weld;

typedef struct {
    uint32_t placed; // the run that last used it, and worked out the rest
    int region;
    uint32_t sides; // a bit for each plane of the frustum that it is outside of
    uint32_t cell;
    bool sure; // its pixel and cell are the driver's, to within PLACE_DOUBT
    vec2s pixel;
} Joint;

struct Coarsener {
    const Geometry *geometry;
    const View *view;
    const EyeSpace *camera;
    Weld **welds; // for each object that has a tree, for each vertex
    Joint *joints;
    int joint_count;
    uint32_t *kept; // patches
    uint32_t run;
};

// Numbers different points in the order in which they are first met.
typedef struct {
    vec3s *points;
    uint32_t *slots; // one more than a point's number, or 0
    uint32_t count, mask;
} PointSet;

static PointSet point_set_new(size_t most) {
    uint32_t size = 2u << g_bit_storage(most);
    return (PointSet){g_new(vec3s, most), g_new0(uint32_t, size), 0, size - 1};
}

static void point_set_clear(PointSet *set) {
    g_free(set->points);
    g_free(set->slots);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PointSet, point_set_clear)

static uint32_t point_set_add(PointSet *set, vec3s point) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++) {
        float coordinate = point.raw[k] + 0.0f; // which is never -0
        uint32_t bits = 0;
        memcpy(&bits, &coordinate, sizeof bits);
        hash = ((hash >> 32) ^ hash ^ bits) * 0x9e3779b97f4a7c15;
    }
    uint32_t slot = (uint32_t)(hash >> 36) & set->mask;
    while (set->slots[slot] && !glms_vec3_eqv(set->points[set->slots[slot] - 1], point))
        slot = (slot + 1) & set->mask;
    if (!set->slots[slot]) {
        set->points[set->count++] = point;
        set->slots[slot] = set->count;
    }
    return set->slots[slot] - 1;
}

static void weld(Coarsener *self, int id) {
    const Mesh *mesh = self->geometry->pieces[id].mesh;
    g_auto(PointSet) set = point_set_new(mesh->vertex_count);
    self->welds[id] = arena_array(self->geometry->arena, Weld, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++)
        self->welds[id][i].joint = point_set_add(&set, mesh->vertices[i].position);
    self->joint_count = MAX(self->joint_count, (int)set.count);
}

// Tiles that meet edge to edge would crack if only one of them left out a cut.
static void find_shared(Coarsener *self, const Scene *scene) {
    size_t added = 0;
    for (int id = 0; id < scene->object_count; id++)
        added +=
            self->geometry->pieces[id].mesh->vertex_count - scene->objects[id].mesh->vertex_count;
    g_auto(PointSet) set = point_set_new(added);
    g_autofree uint32_t *numbers = g_new0(uint32_t, added + 1);
    g_autofree int *owners = g_new0(int, added + 1); // one more than the object; -1 for several
    uint32_t *number = numbers;
    for (int id = 0; id < scene->object_count; id++) {
        const MeshRange *piece = &self->geometry->pieces[id];
        for (int i = scene->objects[id].mesh->vertex_count; i < piece->mesh->vertex_count; i++) {
            *number = point_set_add(
                &set, glms_mat4_mulv3(piece->transform, piece->mesh->vertices[i].position, 1));
            int *owner = &owners[*number++];
            *owner = !*owner || *owner == id + 1 ? id + 1 : -1;
        }
    }
    number = numbers;
    for (int id = 0; id < scene->object_count; id++)
        for (int i = scene->objects[id].mesh->vertex_count;
             i < self->geometry->pieces[id].mesh->vertex_count; i++, number++)
            if (self->welds[id])
                self->welds[id][i].shared = owners[*number] < 0;
}

Coarsener *coarsener_new(const Geometry *geometry, const Scene *scene, const View *view,
                         const EyeSpace *camera) {
    Coarsener *self = arena_array(geometry->arena, Coarsener, 1);
    *self = (Coarsener){geometry, view, camera,
                        arena_array(geometry->arena, Weld *, geometry->piece_count)};
    guint patches = 0;
    for (int id = 0; camera->cut_tree && id < geometry->piece_count; id++) {
        const CutTree *tree = camera->cut_tree(camera->state, id);
        if (tree) {
            weld(self, id);
            patches = MAX(patches, tree->patches->len);
        }
    }
    if (patches)
        find_shared(self, scene);
    self->joints = arena_array(geometry->arena, Joint, self->joint_count);
    self->kept = arena_array(geometry->arena, uint32_t, patches);
    return self;
}

// The work on one object.
typedef struct {
    const Coarsener *coarsener;
    const MeshRange *piece;
    const CutTree *tree;
    const Weld *welds;
    float sure_depth; // nearer than this, rounding can move a vertex by more than PLACE_DOUBT
    uint32_t *indices;
    int count;
} Run;

static void place_joint(const Run *run, uint32_t vertex, Joint *joint) {
    const View *view = run->coarsener->view;
    const EyeSpace *camera = run->coarsener->camera;
    vec3s point =
        glms_mat4_mulv3(run->piece->transform, run->piece->mesh->vertices[vertex].position, 1);
    joint->placed = run->coarsener->run;
    joint->region = camera->locate(camera->state, &point);
    // Pixels times the depth. Half a pixel lies between the frustum and the nearest centres.
    float depth = -point.z, width = view->frame.width, height = view->frame.height;
    float x = view->centre.x * depth + view->focal.x * point.x,
          y = view->centre.y * depth + view->focal.y * point.y;
    float margin = PLACE_DOUBT * run->sure_depth;
    joint->sides = (x < -margin) | (x > width * depth + margin) << 1 | (y < -margin) << 2 |
                   (y > height * depth + margin) << 3 | (depth < 0) << 4;
    joint->sure = depth > run->sure_depth && !joint->sides;
    if (joint->sure) {
        joint->pixel = XY(x / depth, y / depth);
        joint->cell = pixel_cell(joint->pixel.x, joint->pixel.y, width, height);
    }
}

static inline Joint *joint_of(const Run *run, uint32_t vertex) {
    return &run->coarsener->joints[run->welds[vertex].joint];
}

// Of a patch that is flat in straightened eye space.
static bool may_show(const Run *run, const Joint *const corners[4]) {
    const Joint *a = corners[0], *b = corners[1], *c = corners[2], *d = corners[3];
    if (a->sides & b->sides & c->sides & d->sides)
        return false;
    if (!(a->sure & b->sure & c->sure & d->sure))
        return true;
    return (cells_span(a->cell, b->cell, c->cell) || a != d) &&
           (run->piece->mesh->two_sided ||
            may_turn_left(c->pixel.x - a->pixel.x, c->pixel.y - a->pixel.y, d->pixel.x - b->pixel.x,
                          d->pixel.y - b->pixel.y));
}

// Lists the largest patches that the camera leaves flat, and marks the joints that they have.
static int choose_patches(const Run *run) {
    const CutPatch *patches = (const CutPatch *)run->tree->patches->data;
    uint32_t number = run->coarsener->run;
    int count = 0;
    for (uint32_t at = 0; at < run->tree->patches->len;) {
        const CutPatch *patch = &patches[at];
        const Joint *corners[4];
        bool flat = true;
        for (int k = 0; k < 4; k++) {
            Joint *joint = joint_of(run, patch->corners[k]);
            if (joint->placed != number)
                place_joint(run, patch->corners[k], joint);
            corners[k] = joint;
            flat &= (joint->region == corners[0]->region) & (joint->region != BENT_REGION);
        }
        bool whole = patch->end == at + 1;
        if ((flat || whole) && !may_show(run, corners)) {
            at = patch->end;
        } else if (whole || (flat && !patch->uneven)) {
            run->coarsener->kept[count++] = at;
            at = patch->end;
        } else {
            at++;
        }
    }
    return count;
}

// Splits a triangle at every joint that its neighbours have along its edges.
static void add_stitched(Run *run, uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t corners[] = {a, b, c, a, b};
    for (int k = 0; k < 3; k++) {
        uint32_t middle = cut_tree_middle(run->tree, corners[k], corners[k + 1]);
        if (middle &&
            (run->welds[middle].shared || joint_of(run, middle)->placed == run->coarsener->run)) {
            add_stitched(run, corners[k], middle, corners[k + 2]);
            add_stitched(run, middle, corners[k + 1], corners[k + 2]);
            return;
        }
    }
    for (int k = 0; k < 3 && run->count < run->piece->mesh->triangle_count; k++)
        run->indices[3 * (size_t)run->count + k] = corners[k] + run->piece->first_vertex;
    run->count++;
}

int coarsener_run(Coarsener *coarsener, int object, uint32_t *indices) {
    if (!coarsener->welds[object])
        return -1;
    if (++coarsener->run == 0) {
        memset(coarsener->joints, 0, coarsener->joint_count * sizeof *coarsener->joints);
        coarsener->run++;
    }
    const MeshRange *piece = &coarsener->geometry->pieces[object];
    const View *view = coarsener->view;
    float range = glms_vec3_norm(piece->bounds.centre) + view->footprints[object].far;
    Run run = {coarsener,
               piece,
               coarsener->camera->cut_tree(coarsener->camera->state, object),
               coarsener->welds[object],
               fmaxf(1e-6f * range * view->focal.x / PLACE_DOUBT, view->optics.near),
               indices};
    for (int i = 0, count = choose_patches(&run); i < count; i++) {
        const uint32_t *corners =
            g_array_index(run.tree->patches, CutPatch, coarsener->kept[i]).corners;
        add_stitched(&run, corners[0], corners[1], corners[2]);
        if (corners[3] != corners[0])
            add_stitched(&run, corners[0], corners[2], corners[3]);
    }
    return run.count <= piece->mesh->triangle_count ? run.count : -1;
}
