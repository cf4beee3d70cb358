#include "shaders/software/flat_faces.h"

#include "shaders/camera/camera.h"
#include "shaders/shading/lighting.h"
#include "shaders/software/lightmap.h"
#include "shaders/software/shadow_cover.h"

enum {
    MOST_RUNS = 4096, // of one object
    // With fewer, changing programs and splitting draws would cost more than they save.
    LEAST_PIXELS = 2048,
    PIXELS_A_RUN = 128,
    PIXELS_A_TRIANGLE = 8,
};

// Consecutive triangles of a mesh that are either in no flat face, or in one and alike in cover.
typedef struct {
    Span triangles;
    bool flat;
    vec3s normal, point; // of the face's plane, in the world
    ShadowCover cover;   // of the side that faces the key light
} TriangleRun;

typedef struct FlatFaces {
    TriangleRun *runs;
    int *starts; // of each object's runs, which are none if it has no flat face
    Lightmap *lightmap;
    vec3s first_light;              // the way to the key for which the runs' covers hold
    DrawBatch batches[COVER_COUNT]; // a face that is turned from the key counts as fully covered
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

static ShadowCover cover_of(const FlatFaces *self, const ShadowTexels *texels,
                            const SceneObject *object, int triangle, vec3s normal) {
    bool averted = glms_vec3_dot(normal, self->first_light) < 0;
    if (averted && !object->mesh->two_sided)
        return COVER_PARTIAL;
    vec3s corners[3];
    object_corners(object, triangle, corners);
    ShadowCover cover =
        shadow_cover_of(texels, corners, averted ? glms_vec3_negate(normal) : normal);
    return cover == COVER_NONE && !texels->complete ? COVER_PARTIAL : cover;
}

// Splits it where its cover changes.
static void add_face(const FlatFaces *self, const ShadowTexels *texels, const SceneObject *object,
                     TriangleRun face, GArray *runs) {
    for (int i = 0; i < face.triangles.count; i++) {
        TriangleRun run = face;
        run.triangles = (Span){face.triangles.first + i, 1};
        run.cover = cover_of(self, texels, object, run.triangles.first, face.normal);
        if (i && g_array_index(runs, TriangleRun, runs->len - 1).cover == run.cover)
            g_array_index(runs, TriangleRun, runs->len - 1).triangles.count++;
        else
            g_array_append_val(runs, run);
    }
}

static void find_runs(const FlatFaces *self, const ShadowTexels *texels, const Scene *scene, int id,
                      GArray *runs) {
    const SceneObject *object = &scene->objects[id];
    guint start = runs->len;
    bool any = false;
    for (int next = 0; next < object->mesh->triangle_count && runs->len - start <= MOST_RUNS;) {
        TriangleRun run = run_from(object, next);
        next += run.triangles.count;
        run.flat = run.flat &&
                   (!self->lightmap || lightmap_add(self->lightmap, id, run.triangles, run.normal));
        any |= run.flat;
        if (run.flat)
            add_face(self, texels, object, run, runs);
        else if (runs->len > start && !g_array_index(runs, TriangleRun, runs->len - 1).flat)
            g_array_index(runs, TriangleRun, runs->len - 1).triangles.count += run.triangles.count;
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

static bool load_batch(FlatFaces *self, RenderContext *context, ShadowCover cover, GError **error) {
    g_autoptr(GString) files = g_string_new("shading/lights.glsl ");
    if (cover != COVER_FULL)
        g_string_append(files, "KEYED=1 ");
    if (cover == COVER_PARTIAL)
        g_string_append_printf(files, "%s shading/shadow_map.glsl ",
                               shadow_map_macros(context->scene));
    if (self->lightmap)
        g_string_append(files, "BAKED=1 shading/grids/texel.glsl ");
    g_string_append(files, "software/flat_face.glsl");
    DrawBatch *batch = &self->batches[cover];
    batch->owner = context->batch.owner;
    batch->owner.set_uniforms = set_uniforms;
    draw_batch_begin(batch, VARIANT_SHADED, PASS_OPAQUE);
    return draw_batch_load(batch, context->programs, context->camera->glsl,
                           (ProgramSource){.fragment = files->str}, "gl/surface.frag", error);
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
    self->first_light = lighting_key_direction(context->shading_state);
    ShadowTexels texels =
        shadow_map_read_still(lighting_shadow_map(context->shading_state), context);
    GArray *runs = arena_list(context->arena, sizeof(TriangleRun));
    for (int id = 0; id < scene->object_count; id++) {
        if (!scene->objects[id].moves)
            find_runs(self, &texels, scene, id, runs);
        self->starts[id + 1] = (int)runs->len;
    }
    g_free(texels.depths);
    self->runs = (TriangleRun *)(void *)runs->data;
    if (self->lightmap)
        lightmap_upload(self->lightmap);
    if (!runs->len)
        return true;
    context->flat_faces = self;
    for (ShadowCover cover = 0; cover < COVER_COUNT; cover++)
        if (!load_batch(self, context, cover, error))
            return false;
    return true;
}

// The driver makes a program's machine code when it first draws with it. That belongs in the first
// frame, and not in the one in which a large face happens to come into view.
static void compile(const FlatFaces *self, const Scene *scene, DrawBatch *batch) {
    glEnable(GL_SCISSOR_TEST);
    scissor_to((PixelRect){0});
    for (int id = 0; id < scene->object_count; id++)
        if (self->starts[id + 1] > self->starts[id])
            draw_batch_add_triangles(batch, id, 0, 1);
    draw_batch_flush(batch);
    glDisable(GL_SCISSOR_TEST);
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
    bool light_moved = !glms_vec3_eqv(towards_light, self->first_light);
    for (const TriangleRun *run = first; run < end; run++) {
        DrawBatch *batch = &context->batch;
        if (run->flat) {
            bool from_behind = glms_vec3_dot(run->normal, glms_vec3_sub(eye, run->point)) < 0;
            if (from_behind && !mesh->two_sided)
                continue;
            bool averted = (glms_vec3_dot(run->normal, towards_light) < 0) != from_behind;
            batch = &self->batches[averted ? COVER_FULL : light_moved ? COVER_PARTIAL : run->cover];
        }
        draw_batch_add_triangles(batch, object, run->triangles.first, run->triangles.count);
    }
    // Objects come nearest first, so that hidden fragments are not shaded. Each program has its own
    // queue, and they must not run far ahead of each other.
    self->queued_pixels += pixels;
    if (self->queued_pixels > rect_pixels(context->view.area) / 2)
        flat_faces_flush(context);
    return true;
}

void flat_faces_flush(RenderContext *context) {
    FlatFaces *self = context->flat_faces;
    draw_batch_flush(&context->batch);
    if (!self || context->id_pass)
        return;
    for (ShadowCover cover = 0; cover < COVER_COUNT; cover++) {
        draw_batch_flush(&self->batches[cover]);
        if (!self->compiled)
            compile(self, context->scene, &self->batches[cover]);
    }
    if (!self->compiled)
        compile(self, context->scene, &context->batch);
    self->compiled = true;
    self->queued_pixels = 0;
}
