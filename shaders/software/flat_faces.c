#include "shaders/software/flat_faces.h"

#include "shaders/camera/camera.h"
#include "shaders/shading/lighting.h"
#include "shaders/software/lightmap.h"

enum {
    MOST_RUNS = 4096, // of one object
    // With fewer, changing programs and splitting draws would cost more than they save.
    LEAST_PIXELS = 2048,
    PIXELS_A_RUN = 128,
    PIXELS_A_TRIANGLE = 8,
};

// Consecutive triangles of a mesh that are either all in one flat face, or all in none.
typedef struct {
    Span triangles;
    bool flat;
    vec3s normal, point; // of the face's plane, in the world
} TriangleRun;

typedef struct FlatFaces {
    TriangleRun *runs;
    int *starts; // of each object's runs, which are none if it has no flat face
    Lightmap *lightmap;
    DrawBatch averted, facing; // the key light
    bool compiled;
    int queued_pixels;
} FlatFaces;

static bool lies_in_face(const Mesh *mesh, int triangle, const Vertex *first) {
    vec3s corners[3];
    for (int k = 0; k < 3; k++) {
        const Vertex *vertex = &mesh->vertices[mesh->indices[3 * triangle + k]];
        vec3s offset = corners[k] = glms_vec3_sub(vertex->position, first->position);
        if (!glms_vec3_eqv(vertex->normal, first->normal) ||
            fabsf(glms_vec3_dot(offset, first->normal)) > 1e-5f * glms_vec3_norm(offset))
            return false;
    }
    // The normal must be on the side that the winding calls the front.
    vec3s front = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                  glms_vec3_sub(corners[2], corners[0]));
    return glms_vec3_dot(front, first->normal) > 0;
}

static TriangleRun run_from(const SceneObject *object, int triangle) {
    const Mesh *mesh = object->mesh;
    const Vertex *first = &mesh->vertices[mesh->indices[3 * triangle]];
    int end = triangle;
    while (end < mesh->triangle_count && lies_in_face(mesh, end, first))
        end++;
    if (end == triangle)
        return (TriangleRun){{triangle, 1}};
    return (TriangleRun){{triangle, end - triangle},
                         true,
                         place_normal(object->transform, first->normal),
                         place_point(object->transform, first->position)};
}

static void find_runs(const FlatFaces *self, const Scene *scene, int id, GArray *runs) {
    const SceneObject *object = &scene->objects[id];
    guint start = runs->len;
    bool any = false;
    for (int next = 0; next < object->mesh->triangle_count && runs->len - start <= MOST_RUNS;) {
        TriangleRun run = run_from(object, next);
        next += run.triangles.count;
        run.flat = run.flat &&
                   (!self->lightmap || lightmap_add(self->lightmap, id, run.triangles, run.normal));
        any |= run.flat;
        TriangleRun *last =
            runs->len > start ? &g_array_index(runs, TriangleRun, runs->len - 1) : NULL;
        if (last && !last->flat && !run.flat)
            last->triangles.count += run.triangles.count;
        else
            g_array_append_val(runs, run);
    }
    if (!any || runs->len - start > MOST_RUNS)
        g_array_set_size(runs, start);
}

static void set_uniforms(const RenderContext *context, GLuint program, bool shaded) {
    context_set_uniforms(context, program, shaded);
    if (context->flat_faces->lightmap)
        lightmap_set_uniforms(context->flat_faces->lightmap, program);
}

static bool load_batch(const FlatFaces *self, RenderContext *context, DrawBatch *batch,
                       GError **error) {
    g_autofree char *shadows =
        batch == &self->facing
            ? g_strconcat(shadow_map_macros(context->scene), " shading/shadow_map.glsl ", NULL)
            : g_strdup("");
    g_autofree char *files = g_strconcat("shading/lights.glsl ", shadows,
                                         self->lightmap ? "BAKED=1 shading/grids/texel.glsl " : "",
                                         "software/flat_face.glsl", NULL);
    batch->owner = context->batch.owner;
    batch->owner.set_uniforms = set_uniforms;
    draw_batch_begin(batch, VARIANT_SHADED, PASS_OPAQUE);
    return draw_batch_load(batch, context->programs, context->camera->glsl,
                           (ProgramSource){.fragment = files}, "gl/surface.frag", error);
}

bool flat_faces_load(RenderContext *context, GError **error) {
    const Scene *scene = context->scene;
    if (!context->software || !context->eye.rigid || !scene->object_count ||
        context->shading->transport < TRANSPORT_SHADOWS)
        return true;
    const MeshLight *light = lighting_bake(context->shading_state);
    FlatFaces *self = arena_array(context->arena, FlatFaces, 1);
    self->starts = arena_array(context->arena, int, scene->object_count + 1);
    self->lightmap = light ? lightmap_new(context, light) : NULL;
    GArray *runs = arena_list(context->arena, sizeof(TriangleRun));
    for (int id = 0; id < scene->object_count; id++) {
        if (!scene->objects[id].moves)
            find_runs(self, scene, id, runs);
        self->starts[id + 1] = (int)runs->len;
    }
    self->runs = (TriangleRun *)(void *)runs->data;
    if (self->lightmap)
        lightmap_upload(self->lightmap);
    if (!runs->len)
        return true;
    context->flat_faces = self;
    return load_batch(self, context, &self->averted, error) &&
           load_batch(self, context, &self->facing, error);
}

// The driver makes a program's machine code when it first draws with it. That belongs in the first
// frame, and not in the one in which a large face happens to come into view.
static void compile(FlatFaces *self, RenderContext *context) {
    glEnable(GL_SCISSOR_TEST);
    scissor_to((PixelRect){0});
    for (int id = 0; id < context->scene->object_count; id++)
        if (self->starts[id + 1] > self->starts[id]) {
            draw_batch_add_triangles(&self->averted, id, 0, 1);
            draw_batch_add_triangles(&self->facing, id, 0, 1);
            draw_batch_add_triangles(&context->batch, id, 0, 1);
        }
    draw_batch_flush(&context->batch);
    draw_batch_flush(&self->averted);
    draw_batch_flush(&self->facing);
    glDisable(GL_SCISSOR_TEST);
    self->compiled = true;
}

bool flat_faces_add(RenderContext *context, int object) {
    FlatFaces *self = context->flat_faces;
    if (!self || context->id_pass)
        return false;
    const TriangleRun *first = self->runs + self->starts[object],
                      *end = self->runs + self->starts[object + 1];
    const Mesh *mesh = context->geometry->pieces[object].mesh;
    int pixels = rect_pixels(context->view.footprints[object].area);
    if (first == end || pixels < LEAST_PIXELS || pixels / PIXELS_A_RUN < end - first ||
        pixels / PIXELS_A_TRIANGLE < mesh->triangle_count)
        return false;
    vec3s eye = context->view.frame.viewpoint.position;
    vec3s towards_light = lighting_key_direction(context->shading_state);
    for (const TriangleRun *run = first; run < end; run++) {
        DrawBatch *batch = &context->batch;
        if (run->flat) {
            bool from_behind = glms_vec3_dot(run->normal, glms_vec3_sub(eye, run->point)) < 0;
            if (from_behind && !mesh->two_sided)
                continue;
            bool averted = (glms_vec3_dot(run->normal, towards_light) < 0) != from_behind;
            batch = averted ? &self->averted : &self->facing;
        }
        draw_batch_add_triangles(batch, object, run->triangles.first, run->triangles.count);
    }
    // Objects come nearest first, so that hidden fragments are not shaded. Each program has its own
    // queue, and they must not run far ahead of each other.
    self->queued_pixels += pixels;
    if (self->queued_pixels > rect_pixels(context->view.area) / 4)
        flat_faces_flush(context);
    return true;
}

void flat_faces_flush(RenderContext *context) {
    FlatFaces *self = context->flat_faces;
    draw_batch_flush(&context->batch);
    if (!self || context->id_pass)
        return;
    draw_batch_flush(&self->averted);
    draw_batch_flush(&self->facing);
    self->queued_pixels = 0;
    if (!self->compiled)
        compile(self, context);
}
