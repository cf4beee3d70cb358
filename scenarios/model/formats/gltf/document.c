#include "scenarios/model/formats/gltf/document.h"

#include "base/io/binary.h"
#include "base/settings/settings.h"
#include "base/text.h"

static JsonNode *member(JsonObject *object, const char *name) {
    return object ? json_object_get_member(object, name) : NULL;
}

static JsonNode *element(JsonArray *array, int index) {
    return index >= 0 && index < gltf_length(array) ? json_array_get_element(array, index) : NULL;
}

static bool holds(JsonNode *node, GType type) {
    return node && json_node_get_value_type(node) == type;
}

static JsonObject *as_object(JsonNode *node) {
    return node && JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
}

static const char *as_text(JsonNode *node) {
    return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
}

static double as_number(JsonNode *node, double otherwise) {
    return holds(node, G_TYPE_DOUBLE) || holds(node, G_TYPE_INT64) ? json_node_get_double(node)
                                                                   : otherwise;
}

JsonObject *gltf_object(JsonObject *object, const char *name) {
    return as_object(member(object, name));
}

JsonArray *gltf_array(JsonObject *object, const char *name) {
    JsonNode *node = member(object, name);
    return node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
}

const char *gltf_text(JsonObject *object, const char *name) {
    return as_text(member(object, name));
}

double gltf_number(JsonObject *object, const char *name, double otherwise) {
    return as_number(member(object, name), otherwise);
}

bool gltf_flag(JsonObject *object, const char *name, bool otherwise) {
    JsonNode *node = member(object, name);
    return holds(node, G_TYPE_BOOLEAN) ? json_node_get_boolean(node) : otherwise;
}

bool gltf_has(JsonObject *object, const char *name) {
    return member(object, name) && !JSON_NODE_HOLDS_NULL(member(object, name));
}

JsonObject *gltf_extension(JsonObject *object, const char *name) {
    return gltf_object(gltf_object(object, "extensions"), name);
}

int gltf_length(JsonArray *array) {
    return array ? (int)json_array_get_length(array) : 0;
}

JsonObject *gltf_object_at(JsonArray *array, int index) {
    return as_object(element(array, index));
}

const char *gltf_text_at(JsonArray *array, int index) {
    return as_text(element(array, index));
}

double gltf_number_at(JsonArray *array, int index, double otherwise) {
    return as_number(element(array, index), otherwise);
}

bool gltf_fail(Gltf *gltf, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return !gltf->error && source_damaged(gltf->source, 0, &gltf->error, "%s", cause);
}

// As a letter: o, a, t, n or f for an object, array, text, number or flag.
static char kind_of(JsonNode *node) {
    if (!JSON_NODE_HOLDS_VALUE(node))
        return JSON_NODE_HOLDS_OBJECT(node) ? 'o' : 'a';
    return as_text(node) ? 't' : holds(node, G_TYPE_BOOLEAN) ? 'f' : 'n';
}

static void check_member(G_GNUC_UNUSED JsonObject *object, const char *name, JsonNode *node,
                         void *data) {
    // Each kind, and for an array that of its items.
    static const char *const kinds[][2] = {
        {"o",
         " pbrMetallicRoughness baseColorTexture diffuseTexture extensions attributes sparse "
         "KHR_texture_transform KHR_materials_transmission KHR_materials_pbrSpecularGlossiness "
         "EXT_mesh_gpu_instancing "},
        {"ao", " scenes meshes materials primitives targets samplers textures "},
        {"an",
         " baseColorFactor diffuseFactor matrix translation scale offset weights children joints "},
        {"n", " alphaCutoff mode texCoord wrapS wrapT magFilter transmissionFactor scene "},
        {"t", " alphaMode "},
        {"f", " doubleSided "}};
    if (JSON_NODE_HOLDS_NULL(node))
        return;
    char word[64];
    g_snprintf(word, sizeof word, " %s ", name);
    const char *kind = NULL;
    for (size_t i = 0; !kind && i < G_N_ELEMENTS(kinds); i++)
        kind = strstr(kinds[i][1], word) ? kinds[i][0] : NULL;
    if (!kind && !g_str_equal(name, "nodes"))
        return;
    JsonArray *items = JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    bool right = kind_of(node) == (kind ? *kind : 'a');
    for (int i = 0; right && i < gltf_length(items); i++) {
        right = !kind || kind_of(element(items, i)) == kind[1];
        gltf_check_types(data, gltf_object_at(items, i));
    }
    if (!right)
        gltf_fail(data, "\"%s\" has the wrong type", name);
    gltf_check_types(data, as_object(node));
}

void gltf_check_types(Gltf *gltf, JsonObject *object) {
    if (object)
        json_object_foreach_member(object, check_member, gltf);
}

size_t gltf_size(Gltf *gltf, JsonObject *object, const char *name) {
    double number = gltf_has(object, name) ? gltf_number(object, name, -1) : 0;
    return number >= 0 && number <= G_MAXUINT32 ? (size_t)number
                                                : gltf_fail(gltf, "a %s is out of range", name);
}

JsonObject *gltf_item(Gltf *gltf, const char *list, double index) {
    JsonObject *item = index >= 0 && index < G_MAXINT
                           ? gltf_object_at(gltf_array(gltf->root, list), (int)index)
                           : NULL;
    if (!item)
        gltf_fail(gltf, "it names number %g of its %s, which is not there", index, list);
    return item;
}

JsonObject *gltf_follow(Gltf *gltf, JsonObject *object, const char *name, const char *list) {
    return gltf_has(object, name) ? gltf_item(gltf, list, gltf_number(object, name, -1)) : NULL;
}

static GBytes *keep(Gltf *gltf, GBytes *bytes) {
    return arena_keep(gltf->source->arena, bytes, (GDestroyNotify)g_bytes_unref);
}

GBytes *gltf_data_uri(Gltf *gltf, const char *uri) {
    const char *comma = g_ascii_strncasecmp(uri, "data:", 5) == 0 ? strchr(uri, ',') : NULL;
    if (!comma || !g_strstr_len(uri, comma - uri, ";base64"))
        return comma ? keep(gltf, g_uri_unescape_bytes(comma + 1, -1, NULL, NULL)) : NULL;
    gsize size = 0;
    void *data = g_base64_decode(comma + 1, &size);
    return keep(gltf, g_bytes_new_take(data, size));
}

static GBytes *read_buffer(Gltf *gltf, JsonObject *buffer) {
    GBytes *bytes = g_hash_table_lookup(gltf->made, buffer);
    const char *uri = gltf_text(buffer, "uri");
    if (bytes || gltf->error)
        return bytes;
    bytes = uri ? gltf_data_uri(gltf, uri) : gltf->binary;
    const char *path =
        uri && !bytes ? source_locate(gltf->source, uri, "data file", &gltf->error) : NULL;
    if (path)
        bytes = source_read(gltf->source, path, &gltf->error);
    if (!bytes || g_bytes_get_size(bytes) < gltf_size(gltf, buffer, "byteLength"))
        gltf_fail(gltf, "%s is shorter than stated", path ? path : "a buffer");
    g_hash_table_insert(gltf->made, buffer, bytes);
    return bytes;
}

GBytes *gltf_view(Gltf *gltf, JsonObject *view) {
    GBytes *buffer = read_buffer(gltf, gltf_item(gltf, "buffers", gltf_number(view, "buffer", -1)));
    size_t offset = gltf_size(gltf, view, "byteOffset"),
           length = gltf_size(gltf, view, "byteLength");
    if (buffer && offset + length > g_bytes_get_size(buffer))
        gltf_fail(gltf, "a buffer view reaches beyond its buffer");
    return buffer && !gltf->error ? keep(gltf, g_bytes_new_from_bytes(buffer, offset, length))
                                  : NULL;
}

// Reads the values that `from` points at: an accessor, or the indices or values of a sparse one.
// `form` has their type. Without a view they are zeros.
static double *unpack(Gltf *gltf, JsonObject *from, JsonObject *form, size_t count, int width) {
    static const int sizes[] = {1, 1, 2, 2, 4, 4, 4};
    size_t type = gltf_size(gltf, form, "componentType") - 5120;
    if (type >= G_N_ELEMENTS(sizes))
        gltf_fail(gltf, "an accessor has an unknown componentType");
    JsonObject *view = gltf_follow(gltf, from, "bufferView", "bufferViews");
    GBytes *bytes = view ? gltf_view(gltf, view) : NULL;
    if (gltf->error)
        return NULL;
    if (!bytes)
        return g_new0(double, count *width + 1);
    size_t size = sizes[type], offset = gltf_size(gltf, from, "byteOffset"),
           stride = gltf_size(gltf, view, "byteStride");
    stride = stride ? stride : size * width;
    if (count && offset + (count - 1) * stride + size * width > g_bytes_get_size(bytes)) {
        gltf_fail(gltf, "an accessor reaches beyond its buffer view");
        return NULL;
    }
    BinaryKind kind = type == 6 ? BINARY_REAL : type % 2 ? BINARY_UNSIGNED : BINARY_SIGNED;
    bool normalized = kind != BINARY_REAL && gltf_flag(form, "normalized", false);
    double most = ldexp(1, 8 * (int)size - (kind == BINARY_SIGNED)) - 1;
    double *numbers = g_new(double, count *width + 1), *to = numbers;
    const char *data = g_bytes_get_data(bytes, NULL);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < width; k++) {
            double number =
                binary_number(data + offset + i * stride + k * size, kind, (int)size, false);
            *to++ = normalized ? fmax(number / most, -1) : number;
        }
    return numbers;
}

static void apply_sparse(Gltf *gltf, JsonObject *accessor, GltfValues values) {
    JsonObject *sparse = gltf_object(accessor, "sparse"), *where = gltf_object(sparse, "indices");
    size_t count = sparse ? MIN(gltf_size(gltf, sparse, "count"), values.count) : 0;
    g_autofree double *indices = count ? unpack(gltf, where, where, count, 1) : NULL;
    g_autofree double *numbers =
        count ? unpack(gltf, gltf_object(sparse, "values"), accessor, count, values.width) : NULL;
    for (size_t i = 0; indices && numbers && i < count; i++)
        if (indices[i] >= 0 && indices[i] < (double)values.count)
            memcpy(values.numbers + (size_t)indices[i] * values.width, numbers + i * values.width,
                   values.width * sizeof *numbers);
        else
            gltf_fail(gltf, "a sparse accessor has an index out of range");
}

GltfValues gltf_values(Gltf *gltf, JsonObject *accessor, int least, int most) {
    if (!accessor)
        return (GltfValues){0};
    const char *type = gltf_text(accessor, "type");
    int index = text_index(type ? type : "", CHOICES("SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"));
    GltfValues values = {NULL, gltf_size(gltf, accessor, "count"), index == 4 ? 16 : index + 1};
    if (values.width < least || values.width > most)
        gltf_fail(gltf, "an accessor has the wrong type for its use");
    // Zeros need no buffer, yet no more of them are allowed than a buffer could hold.
    if (values.count * values.width >
        (gltf_has(accessor, "bufferView") ? MODEL_LARGEST_FILE : 3 * MODEL_MOST_TRIANGLES))
        gltf_fail(gltf, "an accessor's count is past the limit");
    values.numbers = unpack(gltf, accessor, accessor, values.count, values.width);
    if (values.numbers)
        apply_sparse(gltf, accessor, values);
    if (gltf->error)
        g_clear_pointer(&values.numbers, g_free);
    return values.numbers ? values : (GltfValues){0};
}
