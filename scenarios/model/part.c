#include "scenarios/model/part.h"

#include "base/platform/memory.h"
#include "scenarios/model/cutout.h"
#include "scenarios/model/faces.h"
#include "scenarios/modelling/builder.h"

#include <string.h>

// How many triangles cutting holes may give, unless that is less than 8 for each that there was.
enum {
    CUT_BUDGET_OF_PART = 200000,
    CUT_BUDGET_OF_MODEL = 4000000
};

static const float GLASS_OPACITY = 0.3f; // of clear glass, which only its reflections would show
static const float NEARLY_OPAQUE = 0.999f, FAINTEST = 0.01f;

typedef struct {
    GBytes *image;
    bool has_alpha;
    bool has_shades; // of alpha, over more than the edges of its holes
} PartTexture;

// How a mesh is drawn, wherever it stands.
typedef struct {
    GBytes *texture;
    vec3s colour;
    float opacity;
    bool two_sided, uses_alpha;
    int uncut;
} PartLook;

struct PartMaker {
    Source *source;
    GHashTable *looks;    // by mesh
    GHashTable *textures; // by name and use
    GHashTable *masks;    // by texture and threshold
};

static GHashTable *new_table(Arena *arena, GHashFunc hash, GEqualFunc equal) {
    return arena_keep(arena, g_hash_table_new(hash, equal), (GDestroyNotify)g_hash_table_unref);
}

PartMaker *part_maker_new(Source *source) {
    Arena *arena = source->arena;
    PartMaker *maker = arena_array(arena, PartMaker, 1);
    *maker =
        (PartMaker){source, new_table(arena, NULL, NULL), new_table(arena, g_str_hash, g_str_equal),
                    new_table(arena, g_str_hash, g_str_equal)};
    return maker;
}

static Image *read_texture(Source *source, const ModelMaterial *material, GError **error) {
    GBytes *bytes = material->embedded;
    const char *name = bytes ? arena_format(source->arena, "%s (embedded texture %s)", source->path,
                                            material->texture)
                             : source_locate(source, material->texture, "texture", error);
    if (name && !bytes)
        bytes = source_read(source, name, error);
    return bytes ? image_decode_texture(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                        name, error)
                 : NULL;
}

// The renderer keeps one sampler for a picture, so each use of it has a copy.
static const PartTexture *find_texture(PartMaker *maker, const ModelMaterial *material,
                                       bool uses_alpha, GError **error) {
    Arena *arena = maker->source->arena;
    Sampler sampler = material->sampler;
    const char *key =
        arena_format(arena, "%d%d%d%d%d %s", sampler.wrap[0], sampler.wrap[1], sampler.nearest,
                     uses_alpha, !material->embedded, material->texture);
    PartTexture *texture = g_hash_table_lookup(maker->textures, key);
    Image *image = texture ? NULL : read_texture(maker->source, material, error);
    if (!image)
        return texture;
    size_t count = (size_t)image->width * image->height, solid = 0, shaded = 0, seen = 0;
    for (size_t i = 0; i < count; i++) {
        int alpha = image->pixels[4 * i + 3];
        solid += alpha == 255;
        shaded += alpha > 8 && alpha < 247;
        seen += alpha > 8;
    }
    texture = arena_array(arena, PartTexture, 1);
    *texture = (PartTexture){arena_keep(arena, g_bytes_new_take(image, sizeof *image + 4 * count),
                                        (GDestroyNotify)g_bytes_unref),
                             .has_alpha = (solid < count), .has_shades = (shaded > seen / 20)};
    g_hash_table_insert(maker->textures, (gpointer)key, texture);
    return texture;
}

static void cut_holes(PartMaker *maker, ModelMesh *mesh, const PartTexture *texture,
                      float threshold) {
    Source *source = maker->source;
    const char *key = arena_format(source->arena, "%p %a", (const void *)texture, threshold);
    if (!g_hash_table_contains(maker->masks, key))
        g_hash_table_insert(maker->masks, (gpointer)key,
                            arena_keep(source->arena,
                                       alpha_mask_new(g_bytes_get_data(texture->image, NULL),
                                                      mesh->material->sampler, threshold),
                                       (GDestroyNotify)alpha_mask_free));
    int64_t share = MIN(CUT_BUDGET_OF_PART, CUT_BUDGET_OF_MODEL / MAX(source->parts, 1));
    int step = cutout_by_texture(mesh, g_hash_table_lookup(maker->masks, key),
                                 MAX(share, (int64_t)mesh->indices->len / 3 * 8));
    if (step > 1)
        source_omit(source, "detail finer than %d texels at the edges of cut-outs", step);
}

// Cuts what is clear out of the mesh, and settles the opacity of the rest.
static void apply_alpha(PartMaker *maker, ModelMesh *mesh, const PartTexture *texture,
                        PartLook *look) {
    const ModelMaterial *material = mesh->material;
    float least = 1, most = 0;
    for (size_t i = 0; i < mesh->indices->len; i++) {
        least = fminf(least, model_mesh_corner(mesh, i)->colour[3] / 255.0f);
        most = fmaxf(most, model_mesh_corner(mesh, i)->colour[3] / 255.0f);
    }
    bool by_texture = texture && texture->has_alpha, mask = material->alpha_mode == ALPHA_MASK;
    float peak = material->opacity * most;
    if (mask ? peak < material->cutoff : peak == 0) {
        source_omit(maker->source, "parts that are wholly transparent");
        g_array_set_size(mesh->indices, 0);
    } else if (mask) {
        look->opacity = 1;
        if (by_texture && material->cutoff > 0)
            cut_holes(maker, mesh, texture, material->cutoff / peak);
        if (least * material->opacity < material->cutoff)
            cutout_by_vertices(mesh, material->cutoff / material->opacity);
        if (by_texture && least < most)
            source_omit(
                maker->source,
                "the product of vertices' and a texture's alpha in a mask: each cuts by itself");
    } else {
        look->uses_alpha = least < most || (by_texture && texture->has_shades);
        look->opacity = look->uses_alpha ? fminf(material->opacity, NEARLY_OPAQUE) : peak;
        if (by_texture)
            cut_holes(maker, mesh, texture, texture->has_shades ? FAINTEST : 0.5f);
    }
}

static const PartLook *prepare(PartMaker *maker, ModelMesh *mesh, GError **error) {
    const ModelMaterial *material = mesh->material;
    const PartTexture *texture =
        material->texture ? find_texture(maker, material, false, error) : NULL;
    if (material->texture && !texture)
        return NULL;
    if (texture && !mesh->has_uvs) {
        source_omit(maker->source, "the texture of a part that has no texture coordinates");
        texture = NULL;
    }
    PartLook *look = arena_array(maker->source->arena, PartLook, 1);
    *look = (PartLook){.colour = material->colour, .opacity = material->opacity};
    bool painted = texture || mesh->has_colours;
    if (painted && !maker->source->linear)
        look->colour = XYZ(1, 1, 1);
    else if (!painted && glms_vec3_eq(look->colour, 1)) // the default, lost on the background
        look->colour = XYZ(0.75f, 0.77f, 0.8f);
    if (!mesh->has_normals)
        faces_make_normals(mesh);
    guint corners = mesh->indices->len;
    if (material->alpha_mode != ALPHA_IGNORED && corners > 0)
        apply_alpha(maker, mesh, texture, look);
    look->uncut = mesh->indices->len == corners ? 0 : (int)corners / 3;
    if (texture && look->uses_alpha && !(texture = find_texture(maker, material, true, error)))
        return NULL;
    look->texture = texture ? texture->image : NULL;
    look->opacity *= 1 - material->transmission * (1 - GLASS_OPACITY);
    // Few files are wound with care, unless they say so. The back faces of an opaque solid only
    // show where a technique looks into it, and there they are its far wall.
    look->two_sided = !material->one_sided || (look->opacity == 1 && faces_enclose(mesh));
    g_hash_table_insert(maker->looks, mesh, look);
    return look;
}

static bool add_vertex(Builder *builder, const Source *source, const ModelVertex *from,
                       const PartPlace *place, const PartLook *look) {
    vec3s position;
    for (int axis = 0; axis < 3; axis++) {
        double offset = from->position[axis] - place->anchor[axis];
        position.raw[axis] = source->decimal ? source_float(offset) : (float)offset;
    }
    builder_vertex(builder, position, from->normal);
    Vertex *vertex = builder_last_vertex(builder);
    if (look->texture && isfinite(from->texture.x + from->texture.y))
        vertex->texture = from->texture;
    memcpy(vertex->colour, from->colour, look->uses_alpha ? 4 : 3);
    return isfinite(glms_vec3_norm2(vertex->position));
}

// Vertices that no triangle uses are left out. NULL if one is not finite.
static Mesh *build(const Source *source, const ModelMesh *mesh, const PartPlace *place,
                   const PartLook *look) {
    const uint32_t *indices = (const uint32_t *)mesh->indices->data;
    g_autofree uint32_t *numbers = g_new0(uint32_t, mesh->vertices->len);
    for (size_t i = 0; i < mesh->indices->len; i++)
        numbers[indices[i]] = 1;
    Builder builder = builder_start(0);
    builder.placement = place->placement;
    memory_reserve(builder.vertices, mesh->vertices->len);
    memory_reserve(builder.indices, mesh->indices->len);
    bool finite = true;
    for (size_t i = 0; finite && i < mesh->vertices->len; i++)
        if (numbers[i] || source_as_first_release) {
            numbers[i] = builder.vertices->len;
            finite = add_vertex(&builder, source, &g_array_index(mesh->vertices, ModelVertex, i),
                                place, look);
        }
    for (size_t i = 0; finite && i < mesh->indices->len; i += 3)
        builder_triangle(&builder, numbers[indices[i]], numbers[indices[i + 1]],
                         numbers[indices[i + 2]]);
    g_autoptr(Mesh) built = builder_finish(&builder);
    return finite ? g_steal_pointer(&built) : NULL;
}

// Some exporters write zeros for normals.
static void mend_normals(Mesh *mesh) {
    for (int i = 0; i < mesh->triangle_count; i++) {
        Vertex *corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] = &mesh->vertices[mesh->indices[3 * i + c]];
        for (int c = 0; c < 3; c++)
            if (!(glms_vec3_norm2(corners[c]->normal) > 0.5f))
                corners[c]->normal = direction_of(
                    glms_vec3_cross(glms_vec3_sub(corners[1]->position, corners[0]->position),
                                    glms_vec3_sub(corners[2]->position, corners[0]->position)));
    }
}

bool part_add(PartMaker *maker, Scene *scene, ModelMesh *mesh, const PartPlace *place, int *uncut,
              GError **error) {
    const PartLook *look = g_hash_table_lookup(maker->looks, mesh);
    if (!look && !(look = prepare(maker, mesh, error)))
        return false;
    *uncut = look->uncut;
    if (look->uncut &&
        !source_count(maker->source, 0, (int64_t)mesh->indices->len / 3 - look->uncut, error))
        return false;
    g_autoptr(Mesh) built = build(maker->source, mesh, place, look);
    if (!built)
        return fail_input(error, IN_FILE(maker->source->path),
                          "a vertex is infinitely far away, or not a number. Repair the model.");
    if (built->triangle_count == 0)
        return true;
    mend_normals(built);
    built->two_sided = look->two_sided;
    built->uses_alpha = look->uses_alpha;
    built->sampler = mesh->material->sampler;
    if (look->texture)
        mesh_set_texture(built, look->texture);
    SceneObject *object = scene_add(scene, built, NULL, "part");
    object->colour = look->colour;
    object->opacity = look->opacity;
    return true;
}
