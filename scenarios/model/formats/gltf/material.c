#include "scenarios/model/formats/gltf/material.h"

// OpenGL's numbers.
enum {
    FILTER_NEAREST = 9728,
    CLAMP_TO_EDGE = 33071,
    MIRRORED_REPEAT = 33648
};

static TextureWrap wrap_of(JsonObject *sampler, const char *name) {
    double mode = gltf_number(sampler, name, 0);
    return mode == CLAMP_TO_EDGE ? WRAP_CLAMP : mode == MIRRORED_REPEAT ? WRAP_MIRROR : WRAP_REPEAT;
}

static void read_image(Gltf *gltf, JsonObject *texture, ModelMaterial *material) {
    JsonObject *image = gltf_follow(gltf, texture, "source", "images");
    if (!image) {
        source_omit(gltf->source, "a texture that has no PNG or JPEG picture");
        return;
    }
    const char *uri = gltf_text(image, "uri");
    material->embedded = g_hash_table_lookup(gltf->made, image);
    if (!material->embedded)
        material->embedded = uri ? gltf_data_uri(gltf, uri)
                                 : gltf_view(gltf, gltf_item(gltf, "bufferViews",
                                                             gltf_number(image, "bufferView", -1)));
    g_hash_table_insert(gltf->made, image, material->embedded);
    material->texture = material->embedded ? arena_format(gltf->source->arena, "*%g",
                                                          gltf_number(texture, "source", 0))
                                           : arena_copy(gltf->source->arena, uri);
}

static void read_texture(Gltf *gltf, JsonObject *use, GltfMaterial *to) {
    JsonObject *texture = gltf_item(gltf, "textures", gltf_number(use, "index", -1));
    JsonObject *sampler = gltf_follow(gltf, texture, "sampler", "samplers");
    JsonObject *transform = gltf_extension(use, "KHR_texture_transform");
    read_image(gltf, texture, to->material);
    to->material->sampler = (Sampler){{wrap_of(sampler, "wrapS"), wrap_of(sampler, "wrapT")},
                                      gltf_number(sampler, "magFilter", 0) == FILTER_NEAREST};
    to->coordinates =
        arena_format(gltf->source->arena, "TEXCOORD_%g",
                     gltf_number(transform, "texCoord", gltf_number(use, "texCoord", 0)));
    double turns = gltf_number(transform, "rotation", 0) / (2 * G_PI);
    vec2s turn = circle_point(isfinite(turns) ? fmod(turns, 1) : 0);
    for (int axis = 0; axis < 2; axis++) {
        double scale = gltf_number_at(gltf_array(transform, "scale"), axis, 1);
        to->transform[0][axis] = scale * (axis ? turn.y : turn.x);
        to->transform[1][axis] = scale * (axis ? turn.x : -turn.y);
        to->transform[axis][2] = gltf_number_at(gltf_array(transform, "offset"), axis, 0);
    }
}

static double share_of(double number) {
    return fmin(fmax(number, 0), 1);
}

// Metal lets no light through. Where a texture says what is metal, none is assumed.
static float read_transmission(Gltf *gltf, JsonObject *material, JsonObject *pbr) {
    JsonObject *glass = gltf_extension(material, "KHR_materials_transmission");
    double metal =
        gltf_has(pbr, "metallicRoughnessTexture") ? 0 : gltf_number(pbr, "metallicFactor", 1);
    double share = share_of(gltf_number(glass, "transmissionFactor", 0)) * (1 - share_of(metal));
    if (share > 0)
        source_omit(gltf->source, "refraction and blur in glass, which is drawn translucent");
    if (share > 0 && gltf_has(glass, "transmissionTexture"))
        source_omit(gltf->source, "transmission maps");
    return (float)share;
}

static void note_omissions(Gltf *gltf, JsonObject *material, JsonObject *pbr) {
    JsonArray *emission = gltf_array(material, "emissiveFactor");
    if (gltf_number_at(emission, 0, 0) + gltf_number_at(emission, 1, 0) +
            gltf_number_at(emission, 2, 0) >
        0)
        source_omit(gltf->source, "emission");
    if (gltf_has(material, "normalTexture"))
        source_omit(gltf->source, "normal maps");
    if (gltf_has(material, "occlusionTexture"))
        source_omit(gltf->source, "occlusion maps");
    if (gltf_has(pbr, "metallicRoughnessTexture") || gltf_number(pbr, "metallicFactor", 0) > 0 ||
        gltf_number(pbr, "roughnessFactor", 1) < 1)
        source_omit(gltf->source, "metalness and gloss");
}

const GltfMaterial *gltf_material(Gltf *gltf, JsonObject *json) {
    GltfMaterial *made = json ? g_hash_table_lookup(gltf->made, json) : NULL;
    if (made)
        return made;
    made = arena_array(gltf->source->arena, GltfMaterial, 1);
    ModelMaterial *material = made->material =
        source_add_material(gltf->source, gltf_text(json, "name"), 1);
    JsonObject *pbr = gltf_object(json, "pbrMetallicRoughness");
    JsonObject *older = gltf_extension(json, "KHR_materials_pbrSpecularGlossiness");
    JsonArray *colour =
        older ? gltf_array(older, "diffuseFactor") : gltf_array(pbr, "baseColorFactor");
    JsonObject *texture =
        older ? gltf_object(older, "diffuseTexture") : gltf_object(pbr, "baseColorTexture");
    for (int k = 0; k < 3; k++)
        material->colour.raw[k] = model_srgb((float)gltf_number_at(colour, k, 1));
    const char *mode = gltf_text(json, "alphaMode");
    material->alpha_mode = !g_strcmp0(mode, "MASK")    ? ALPHA_MASK
                           : !g_strcmp0(mode, "BLEND") ? ALPHA_BLEND
                                                       : ALPHA_IGNORED;
    if (material->alpha_mode != ALPHA_IGNORED)
        material->opacity = (float)share_of(gltf_number_at(colour, 3, 1));
    material->cutoff = (float)gltf_number(json, "alphaCutoff", 0.5);
    material->one_sided = !gltf_flag(json, "doubleSided", false);
    material->transmission = read_transmission(gltf, json, pbr);
    if (texture)
        read_texture(gltf, texture, made);
    note_omissions(gltf, json, pbr);
    if (json)
        g_hash_table_insert(gltf->made, json, made);
    return made;
}
