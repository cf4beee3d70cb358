// glTF and GLB files: the container, the version, and which extensions can be honoured.
#include "base/io/binary.h"
#include "base/text.h"
#include "scenarios/model/formats/assimp.h"
#include "scenarios/model/formats/gltf/nodes.h"
#include "scenarios/model/formats/readers.h"

enum {
    GLB_HEADER = 12,
    CHUNK_HEADER = 8,
    DEEPEST_JSON = 128
};

static const char *const HONOURED[] = {
    "KHR_mesh_quantization",      "KHR_texture_transform",
    "KHR_draco_mesh_compression", "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission", "KHR_node_visibility",
    "EXT_mesh_gpu_instancing",    NULL};

// These change neither a still model's shape nor its base colour, so a file may require them.
static const char HARMLESS[] = "^KHR_materials_(anisotropy|clearcoat|diffuse_transmission|"
                               "dispersion|emissive_strength|ior|iridescence|sheen|"
                               "specular|unlit|variants|volume)$|^KHR_(lights_punctual|animation_"
                               "pointer|xmp|xmp_json_ld)$|^EXT_lights_image_based$";

static bool check_extensions(Gltf *gltf, GError **error) {
    for (int required = 1; required >= 0; required--) {
        JsonArray *names =
            gltf_array(gltf->root, required ? "extensionsRequired" : "extensionsUsed");
        for (int i = 0; i < gltf_length(names); i++) {
            const char *name = gltf_text_at(names, i);
            if (!name || text_index(name, HONOURED) >= 0)
                continue;
            if (required && !g_regex_match_simple(HARMLESS, name, G_REGEX_RAW, 0))
                return fail_input(error, IN_FILE(gltf->source->path),
                                  "the file requires the extension %.80s, which is not supported. "
                                  "Export it without that.",
                                  name);
            source_omit(gltf->source, "the extension %.80s", name);
        }
    }
    if (gltf_length(gltf_array(gltf->root, "animations")))
        source_omit(gltf->source, "animation");
    if (gltf_length(gltf_array(gltf->root, "cameras")))
        source_omit(gltf->source, "cameras");
    return true;
}

// JSON-GLib recurses without a limit.
static bool check_nesting(const Source *source, const char *text, GError **error) {
    int depth = 0;
    bool quoted = false;
    for (const char *c = text; *c && depth <= DEEPEST_JSON; c++)
        if (*c == '\\' && c[1])
            c++;
        else if (*c == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*c == '{' || *c == '[') - (*c == '}' || *c == ']');
    if (depth > DEEPEST_JSON)
        return source_damaged(source, 0, error, "its JSON passes the limit of %d levels",
                              DEEPEST_JSON);
    return depth <= 0 || source_cut_short(IN_FILE(source->path), "its JSON is not closed", error);
}

static bool read_version_1(Source *source, GBytes *bytes, GError **error) {
    source_omit(source, "the shaders of glTF 1");
    return assimp_read(source, bytes, (double[3]){0}, error);
}

static bool read_json(Source *source, GBytes *json, GBytes *binary, GError **error) {
    g_autofree char *text = source_decode(json, source->path, error);
    if (!text || !check_nesting(source, text, error))
        return false;
    g_autoptr(JsonParser) parser = json_parser_new_immutable();
    g_autoptr(GError) cause = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &cause))
        return source_damaged(source, 0, error, "its JSON is not valid: %.200s", cause->message);
    JsonNode *root = json_parser_get_root(parser);
    g_autoptr(GHashTable) made = g_hash_table_new(NULL, NULL);
    Gltf gltf = {source, root && JSON_NODE_HOLDS_OBJECT(root) ? json_node_get_object(root) : NULL,
                 binary, made};
    JsonObject *asset = gltf_object(gltf.root, "asset");
    const char *version = gltf_text(asset, "version"), *least = gltf_text(asset, "minVersion");
    double number = version ? g_ascii_strtod(version, NULL) : gltf_number(asset, "version", 0);
    if (number >= 1 && number < 2 && !binary) {
        g_autoptr(GBytes) decoded = g_bytes_new_static(text, strlen(text));
        return read_version_1(source, decoded, error);
    }
    if (number < 2 || number >= 3 || (least && g_ascii_strtod(least, NULL) > 2))
        return fail_input(
            error, IN_FILE(source->path),
            "this file is not in version 1 or 2.0 of glTF. Export it again as glTF 2.0.");
    if (!check_extensions(&gltf, error))
        return false;
    gltf_check_types(&gltf, gltf.root);
    gltf_add_scene(&gltf);
    if (gltf.error)
        g_propagate_error(error, gltf.error);
    return !gltf.error;
}

// The contents of a chunk of this type that starts here, or NULL.
static GBytes *chunk_at(GBytes *bytes, size_t offset, const char type[4]) {
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (offset + CHUNK_HEADER > size || memcmp(data + offset + 4, type, 4) != 0)
        return NULL;
    size_t length = binary_bits(data + offset, 4, false), start = offset + CHUNK_HEADER;
    return g_bytes_new_from_bytes(bytes, start, MIN(length, size - start));
}

bool gltf_read(Source *source, GBytes *bytes, GError **error) {
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    source->linear = true;
    bool named_glb = g_str_equal(source->format_name, "GLB");
    if (size < GLB_HEADER && named_glb)
        return source_cut_short(IN_FILE(source->path), "it ends within its header", error);
    if (size < GLB_HEADER || memcmp(data, "glTF", 4) != 0)
        return named_glb ? fail_input(error, IN_FILE(source->path),
                                      "this is not a GLB file. Export it again as glTF 2.0.")
                         : read_json(source, bytes, NULL, error);
    size_t stated = binary_bits(data + 8, 4, false);
    if (size < stated)
        return source_cut_short(
            IN_FILE(source->path),
            arena_format(source->arena, "it has %zu bytes, and should have %zu", size, stated),
            error);
    if (binary_bits(data + 4, 4, false) == 1)
        return read_version_1(source, bytes, error);
    g_autoptr(GBytes) chunk = chunk_at(bytes, GLB_HEADER, "JSON");
    if (!chunk)
        return source_damaged(source, 0, error, "its first chunk is not JSON");
    // Some exporters pad with zeros, some leave the padding out of the length, and some have none.
    size_t length = g_bytes_get_size(chunk), start = GLB_HEADER + CHUNK_HEADER,
           end = start + length;
    GBytes *binary = chunk_at(bytes, end, "BIN");
    binary = arena_keep(source->arena, binary ? binary : chunk_at(bytes, end + -end % 4, "BIN"),
                        (GDestroyNotify)g_bytes_unref);
    while (length > 0 && !data[start + length - 1])
        length--;
    g_autoptr(GBytes) json = g_bytes_new_from_bytes(chunk, 0, length);
    return read_json(source, json, binary, error);
}
