#include "shaders/gl/geometry.h"

#include "shaders/shading/linear_light.h"

enum {
    MOST_ELEMENTS = 40 * 1000 * 1000 // vertices or triangles; keeps each buffer under 2 GiB
};

// The inputs of surface.vert.
typedef struct WorldVertex {
    vec3s position, normal;
    float colour[4]; // linear light, and opacity
    vec2s texture;
    int32_t object;
} WorldVertex;

static void place(Geometry *geometry, const Scene *scene, int id) {
    const SceneObject *object = &scene->objects[id];
    MeshRange *piece = &geometry->pieces[id];
    piece->transform = object->transform;
    piece->colour = glms_vec4(object->colour, object->opacity);
    piece->bounds = bounds_of_box(object->mesh->bounds, object->transform, piece->info->radius);
    mat3s turn = glms_mat3_transpose(glms_mat3_inv(glms_mat4_pick3(object->transform)));
    float tint[3];
    for (int k = 0; k < 3; k++)
        tint[k] = linear_light(object->colour.raw[k]);
    for (int i = 0; i < piece->mesh->vertex_count; i++) {
        const Vertex *from = &piece->mesh->vertices[i];
        WorldVertex *to = &geometry->vertices[piece->first_vertex + i];
        to->position = glms_mat4_mulv3(object->transform, from->position, 1);
        to->normal = glms_vec3_normalize(glms_mat3_mulv(turn, from->normal));
        for (int k = 0; k < 3; k++)
            to->colour[k] = tint[k] * geometry->linear[from->colour[k]];
        to->colour[3] = object->opacity;
        if (piece->mesh->uses_alpha && object->opacity < 1)
            to->colour[3] *= from->colour[3] / 255.0f;
        to->texture = from->texture;
        to->object = id;
    }
}

static void set_sampler(const Mesh *mesh) {
    static const GLint wraps[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[mesh->sampler.wrap[0]]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[mesh->sampler.wrap[1]]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                    mesh->sampler.nearest ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, mesh->uses_alpha ? GL_ALPHA : GL_ONE);
}

static bool load_texture(Geometry *geometry, MeshRange *piece, const char *name, GError **error) {
    Image *image = piece->mesh->texture;
    piece->texture = GPOINTER_TO_UINT(g_hash_table_lookup(geometry->textures, image));
    if (!image || piece->texture)
        return true;
    piece->texture = texture_of_image(geometry->arena, image, name, error);
    if (!piece->texture)
        return false;
    set_sampler(piece->mesh);
    g_hash_table_insert(geometry->textures, image, GUINT_TO_POINTER(piece->texture));
    return true;
}

static void upload_indices(Geometry *geometry) {
    size_t count = 3 * (size_t)geometry->triangle_count;
    g_autofree uint32_t *indices = g_new(uint32_t, count);
    for (int id = 0; id < geometry->piece_count; id++) {
        const MeshRange *piece = &geometry->pieces[id];
        for (int i = 0; i < 3 * piece->mesh->triangle_count; i++)
            indices[3 * piece->first_triangle + i] = piece->mesh->indices[i] + piece->first_vertex;
    }
    geometry->index_buffer = buffer_new(geometry->arena, GL_ELEMENT_ARRAY_BUFFER);
    geometry->spare_count = MIN(geometry->spare_count, geometry->triangle_count);
    size_t room = count + 3 * (size_t)geometry->spare_count;
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, room * sizeof *indices, NULL, GL_STATIC_DRAW);
    glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, count * sizeof *indices, indices);
}

void geometry_store_spare(const Geometry *geometry, int first, int count, const uint32_t *indices) {
    size_t size = 3 * sizeof *indices;
    glBindBuffer(GL_COPY_WRITE_BUFFER, geometry->index_buffer);
    glBufferSubData(GL_COPY_WRITE_BUFFER, size * (geometry->triangle_count + first), size * count,
                    indices);
}

static void upload_vertices(Geometry *geometry, const Scene *scene) {
    geometry->vertices = g_new(WorldVertex, geometry->vertex_count);
    for (int id = 0; id < geometry->piece_count; id++)
        place(geometry, scene, id);
    geometry->vertex_buffer = buffer_new(geometry->arena, GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, geometry->vertex_count * sizeof(WorldVertex), geometry->vertices,
                 scene->animate ? GL_DYNAMIC_DRAW : GL_STATIC_DRAW);
    if (!scene->animate)
        g_clear_pointer(&geometry->vertices, g_free);
    arena_keep(geometry->arena, geometry->vertices, g_free);

    const GLsizei stride = sizeof(WorldVertex);
    glVertexAttribPointer(0, 3, GL_FLOAT, false, stride, (void *)offsetof(WorldVertex, position));
    glVertexAttribPointer(1, 3, GL_FLOAT, false, stride, (void *)offsetof(WorldVertex, normal));
    glVertexAttribPointer(2, 4, GL_FLOAT, false, stride, (void *)offsetof(WorldVertex, colour));
    glVertexAttribPointer(3, 2, GL_FLOAT, false, stride, (void *)offsetof(WorldVertex, texture));
    glVertexAttribIPointer(4, 1, GL_INT, stride, (void *)offsetof(WorldVertex, object));
    for (GLuint location = 0; location < FIRST_FREE_ATTRIBUTE; location++)
        glEnableVertexAttribArray(location);
}

bool geometry_load(Geometry *geometry, Arena *arena, const Scene *scene, Subdivider *subdivide,
                   void *state, GError **error) {
    geometry->arena = arena;
    geometry->pieces = arena_array(arena, MeshRange, scene->object_count);
    geometry->textures =
        arena_keep(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    g_autoptr(GHashTable) infos = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < 256; i++)
        geometry->linear[i] = linear_light(i / 255.0f);
    for (int id = 0; id < scene->object_count; id++) {
        const SceneObject *object = &scene->objects[id];
        MeshRange *piece = &geometry->pieces[geometry->piece_count++];
        piece->mesh =
            arena_keep(arena, subdivide ? subdivide(state, object) : mesh_ref(object->mesh),
                       (GDestroyNotify)mesh_unref);
        if (piece->mesh->vertex_count > MOST_ELEMENTS - geometry->vertex_count ||
            piece->mesh->triangle_count > MOST_ELEMENTS - geometry->triangle_count)
            return fail_input(error, NOWHERE,
                              "the scene has more than %d million triangles or vertices. Use "
                              "fewer or simpler objects.",
                              MOST_ELEMENTS / 1000000);
        piece->first_vertex = geometry->vertex_count;
        piece->first_triangle = geometry->triangle_count;
        if (!g_hash_table_contains(infos, object->mesh))
            g_hash_table_insert(
                infos, object->mesh,
                arena_keep(arena, mesh_info_new(object->mesh), (GDestroyNotify)mesh_info_free));
        piece->info = g_hash_table_lookup(infos, object->mesh);
        geometry->vertex_count += piece->mesh->vertex_count;
        geometry->triangle_count += piece->mesh->triangle_count;
        if (!load_texture(geometry, piece, object->name, error))
            return false;
    }
    geometry->vertex_array = vertex_array_new(arena);
    upload_indices(geometry);
    upload_vertices(geometry, scene);
    return glGetError() != GL_OUT_OF_MEMORY ||
           fail_system(error,
                       "the graphics card has no room for %d triangles. Use a smaller scene.",
                       geometry->triangle_count);
}

static bool has_changed(const MeshRange *piece, const SceneObject *object) {
    return !glms_vec4_eqv(piece->colour, glms_vec4(object->colour, object->opacity)) ||
           !transforms_equal(&piece->transform, &object->transform);
}

void geometry_update(Geometry *geometry, const Scene *scene) {
    if (!geometry->vertices)
        return;
    glBindBuffer(GL_ARRAY_BUFFER, geometry->vertex_buffer);
    for (int id = 0; id < geometry->piece_count; id++) {
        int first = geometry->pieces[id].first_vertex, count = 0;
        for (;
             id < geometry->piece_count && has_changed(&geometry->pieces[id], &scene->objects[id]);
             id++) {
            place(geometry, scene, id);
            count += geometry->pieces[id].mesh->vertex_count;
        }
        if (count)
            glBufferSubData(GL_ARRAY_BUFFER, first * sizeof(WorldVertex),
                            count * sizeof(WorldVertex), geometry->vertices + first);
    }
}
