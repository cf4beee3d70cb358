#include "scenarios/model/part.h"

#include "scenarios/modelling/builder.h"

#include <assimp/material.h>
#include <string.h>

typedef struct {
    vec3s colour;
    float opacity;
    GBytes *texture;
    unsigned channel; // of texture coordinates
} Material;

static vec3s to_srgb(const Source *source, struct aiColor4D colour) {
    vec3s result = XYZ(colour.r, colour.g, colour.b);
    for (int i = 0; i < 3; i++) {
        float value = fminf(fmaxf(result.raw[i], 0), 1);
        if (source->format->linear && value < 1)
            value = value < 0.0031308f ? 12.92f * value : 1.055f * powf(value, 1 / 2.4f) - 0.055f;
        result.raw[i] = value;
    }
    return result;
}

static float read_opacity(const struct aiMaterial *material) {
    // In glTF, alpha only counts where the material asks for blending.
    struct aiString mode;
    if (aiGetMaterialString(material, "$mat.gltf.alphaMode", 0, 0, &mode) == aiReturn_SUCCESS &&
        strcmp(mode.data, "BLEND") != 0)
        return 1;
    float opacity = 1;
    aiGetMaterialFloatArray(material, AI_MATKEY_OPACITY, &opacity, NULL);
    // Exporters disagree on which end is clear, and nobody models an invisible part.
    return opacity > 0 && opacity < 1 ? opacity : 1;
}

static bool read_material(Source *source, const struct aiMesh *mesh, Material *result,
                          GError **error) {
    const struct aiMaterial *material = source->scene->mMaterials[mesh->mMaterialIndex];
    *result = (Material){.opacity = read_opacity(material)};
    struct aiString name;
    if (aiGetMaterialTexture(material, aiTextureType_DIFFUSE, 0, &name, NULL, &result->channel,
                             NULL, NULL, NULL, NULL) == aiReturn_SUCCESS) {
        result->texture = source_texture(source, name.data, error);
        if (!result->texture)
            return false;
    }
    if (result->channel >= AI_MAX_NUMBER_OF_TEXTURECOORDS || !mesh->mTextureCoords[result->channel])
        result->channel = 0;
    if (!mesh->mTextureCoords[result->channel])
        result->texture = NULL;

    struct aiColor4D colour = {1, 1, 1, 1};
    aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &colour);
    result->colour = to_srgb(source, colour);
    bool painted = result->texture || mesh->mColors[0];
    if (painted && !source->format->linear) // only glTF multiplies the two
        result->colour = XYZ(1, 1, 1);
    else if (!painted && glms_vec3_eq(result->colour, 1)) // the default, lost on the background
        result->colour = XYZ(0.75f, 0.77f, 0.8f);
    return true;
}

static vec3s vector(struct aiVector3D value) {
    return XYZ(value.x, value.y, value.z);
}

static bool add_vertices(Builder *builder, const Source *source, const struct aiMesh *mesh,
                         const Material *material) {
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        builder_vertex(builder, vector(mesh->mVertices[i]),
                       mesh->mNormals ? vector(mesh->mNormals[i]) : ORIGIN);
        Vertex *vertex = builder_last_vertex(builder);
        if (!isfinite(glms_vec3_norm2(vertex->position)))
            return false;
        if (material->texture) {
            struct aiVector3D place = mesh->mTextureCoords[material->channel][i];
            vertex->texture = isfinite(place.x + place.y) ? XY(place.x, place.y) : XY(0, 0);
        }
        vec3s colour = mesh->mColors[0] ? to_srgb(source, mesh->mColors[0][i]) : XYZ(1, 1, 1);
        for (int channel = 0; channel < 3; channel++)
            vertex->colour[channel] = (uint8_t)lroundf(colour.raw[channel] * 255);
    }
    return true;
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

bool part_add(Scene *scene, Source *source, const struct aiMesh *mesh, mat4s placement,
              GError **error) {
    Material material;
    if (!read_material(source, mesh, &material, error))
        return false;
    Builder builder = builder_start(0);
    builder.placement = placement;
    bool finite = add_vertices(&builder, source, mesh, &material);
    for (unsigned i = 0; finite && i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        if (face->mNumIndices == 3)
            builder_triangle(&builder, face->mIndices[0], face->mIndices[1], face->mIndices[2]);
    }
    g_autoptr(Mesh) built = builder_finish(&builder);
    if (!finite)
        return fail_input(error, IN_FILE(source->path),
                          "a vertex is infinitely far away, or not a number. Repair the model.");
    if (built->triangle_count == 0)
        return true;
    built->two_sided = true; // few files are closed and wound with care throughout
    mend_normals(built);
    if (material.texture)
        mesh_set_texture(built, material.texture);
    SceneObject *object = scene_add(scene, built, NULL, "part");
    object->colour = material.colour;
    object->opacity = material.opacity;
    return true;
}
