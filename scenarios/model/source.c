#include "scenarios/model/source.h"

#include "base/io/gzip.h"
#include "base/io/text_file.h"
#include "scenarios/model/faces.h"

#include <string.h>

_Thread_local bool source_as_first_release;

Source *source_new(const char *path, const char *format_name) {
    Arena *arena = arena_new();
    Source *source = arena_array(arena, Source, 1);
    *source = (Source){arena_take(arena, g_canonicalize_filename(path, NULL)), format_name,
                       .arena = arena, .files = arena_pointers(arena),
                       .omissions = arena_pointers(arena)};
    source->known = arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                               (GDestroyNotify)g_hash_table_unref);
    source->root = source_add_node(source, NULL, NULL);
    return source;
}

void source_free(Source *source) {
    arena_free(source->arena);
}

ModelNode *source_add_node(Source *source, ModelNode *parent, const char *name) {
    Arena *arena = source->arena;
    ModelNode *node = arena_keep(arena, g_new(ModelNode, 1), g_free);
    *node = (ModelNode){arena_copy(arena, name), .placement = glms_mat4_identity(),
                        .meshes = arena_pointers(arena), .children = arena_pointers(arena)};
    if (parent)
        g_ptr_array_add(parent->children, node);
    return node;
}

ModelMesh *source_add_mesh(Source *source, ModelNode *node, const char *name,
                           const ModelMaterial *material) {
    ModelMesh *mesh = model_mesh_new(arena_copy(source->arena, name), material);
    if (node)
        g_ptr_array_add(node->meshes, mesh);
    return arena_keep(source->arena, mesh, (GDestroyNotify)model_mesh_free);
}

ModelMaterial *source_add_material(Source *source, const char *name, float grey) {
    ModelMaterial *material = arena_array(source->arena, ModelMaterial, 1);
    *material = (ModelMaterial){arena_copy(source->arena, name), XYZ(grey, grey, grey), 1};
    return material;
}

bool source_count(Source *source, int64_t parts, int64_t triangles, GError **error) {
    source->parts += MIN(parts, G_MAXINT);
    source->triangles += MIN(triangles, G_MAXINT);
    return (source->parts <= MODEL_MOST_PARTS && source->triangles <= MODEL_MOST_TRIANGLES) ||
           fail_input(error, IN_FILE(source->path),
                      "the model has more than %d parts or %d triangles, which are the limits. "
                      "Simplify it.",
                      MODEL_MOST_PARTS, MODEL_MOST_TRIANGLES);
}

bool source_add_polygon(Source *source, ModelMesh *mesh, const GArray *corners, GError **error) {
    if (corners->len < 3)
        source_omit(source, "lines and points");
    return source_count(source, 0, MAX((int)corners->len - 2, 0), error) &&
           (faces_add_polygon(mesh, (const uint32_t *)corners->data, (int)corners->len) ||
            fail_input(error, IN_FILE(source->path),
                       "a concave face has more than the limit of %d corners. Export triangles.",
                       MOST_CONCAVE_CORNERS));
}

static void add_once(Source *source, GPtrArray *list, const char *text) {
    if (g_hash_table_contains(source->known, text))
        return;
    char *copy = arena_keep(source->arena, g_strdup(text), g_free);
    g_hash_table_add(source->known, copy);
    g_ptr_array_add(list, copy);
}

void source_omit(Source *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(words, -1);
    add_once(source, source->omissions, g_strdelimit(valid, "\n\r\x1b", ' '));
}

// macOS also stores accents apart from their letters.
static char *folded(const char *name) {
    g_autofree char *valid = g_utf8_make_valid(name, -1), *lower = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(lower, -1, G_NORMALIZE_DEFAULT);
}

// From folded names to real ones; to "" where two differ only in case, since either could be meant.
static GHashTable *listing_of(Source *source, const char *folder) {
    g_autofree char *key = g_strconcat(folder, "/", NULL);
    GHashTable *names = g_hash_table_lookup(source->known, key);
    if (names)
        return names;
    names =
        arena_keep(source->arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                   (GDestroyNotify)g_hash_table_unref);
    g_hash_table_insert(source->known, (gpointer)arena_copy(source->arena, key), names);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        char *plain = folded(name);
        g_hash_table_insert(names, plain,
                            g_strdup(g_hash_table_contains(names, plain) ? "" : name));
    }
    return names;
}

// The path as Windows and macOS would find it, whatever the case of its letters.
static char *in_any_case(Source *source, const char *path) {
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    char *found = g_strdup("/");
    for (char **step = steps; *step && g_file_test(found, G_FILE_TEST_IS_DIR); step++) {
        g_autofree char *folder = found, *key = folded(*step);
        g_autofree char *exact = g_build_filename(folder, *step, NULL);
        const char *name = g_file_test(exact, G_FILE_TEST_EXISTS)
                               ? NULL
                               : g_hash_table_lookup(listing_of(source, folder), key);
        found = g_build_filename(folder, name && *name ? name : *step, step[1] ? "/" : NULL, NULL);
    }
    return found;
}

// Models often keep the paths of the machine that made them, so look beside the model too.
const char *source_locate(Source *source, const char *name, const char *what, GError **error) {
    g_autofree char *folder = g_path_get_dirname(source->path);
    g_autofree char *plain = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *unescaped = g_uri_unescape_string(plain, NULL);
    g_autofree char *last = g_path_get_basename(unescaped ? unescaped : plain);
    const char *candidates[] = {plain, unescaped ? unescaped : plain, last};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(candidates); i++) {
        g_autofree char *written =
            g_canonicalize_filename(candidates[i % G_N_ELEMENTS(candidates)], folder);
        g_autofree char *path =
            i < G_N_ELEMENTS(candidates) ? g_strdup(written) : in_any_case(source, written);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return arena_copy(source->arena, path);
    }
    g_autofree char *shown = g_utf8_make_valid(last, -1);
    fail_input(error, IN_FILE(source->path), "its %s \"%s\" is missing. Put that file in %s.", what,
               shown, folder);
    return NULL;
}

GBytes *source_read(Source *source, const char *path, GError **error) {
    add_once(source, source->files, path);
    GBytes *bytes =
        arena_keep(source->arena, gzip_contents(path, "the file", MODEL_LARGEST_FILE, error),
                   (GDestroyNotify)g_bytes_unref);
    return bytes && (g_bytes_get_size(bytes) ||
                     source_cut_short(IN_FILE(path), "it is empty", error))
               ? bytes
               : NULL;
}

bool source_cut_short(Location where, const char *sign, GError **error) {
    return fail_input(error, where, "the file is truncated: %s. Copy or export it again.", sign);
}

bool source_damaged(const Source *source, int line, GError **error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(cause, -1));
    return fail_input(error, ((Location){source->path, line}),
                      "this %s file is damaged or truncated (%s). Export it again.",
                      source->format_name, valid);
}

char *source_decode(GBytes *bytes, const char *path, GError **error) {
    return text_file_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, error);
}

bool source_number(const char **text, double *number) {
    const char *start = *text + strspn(*text, " \t"), *at = start + (*start == '-');
    // Most numbers are exact as a whole number over a power of ten, which is several times faster.
    double whole = 0, divisor = 1;
    int digits = 0;
    for (bool fraction = false; g_ascii_isdigit(*at) || (*at == '.' && !fraction); at++) {
        divisor *= fraction ? 10 : 1;
        fraction |= *at == '.';
        whole = *at == '.' ? whole : 10 * whole + (*at - '0');
        digits += *at != '.';
    }
    if (digits > 0 && digits <= DBL_DIG && (!*at || g_ascii_isspace(*at))) {
        *number = (*start == '-' ? -whole : whole) / divisor;
        *text = at;
        return true;
    }
    char word[400], *end = NULL;
    size_t length = strcspn(start, " \t\n\v\f#");
    if (length == 0 || length >= sizeof word)
        return false;
    memcpy(word, start, length);
    word[length] = '\0';
    *number = g_ascii_strtod(g_strdelimit(word, ",", '.'), &end);
    if (*end)
        return false;
    *text = start + length;
    if (**text == '#' && word[length - 1] == '.') { // Windows writes 1.#IND and 1.#QNAN
        *number = NAN;
        *text += strcspn(*text, " \t\n");
    }
    return true;
}

float source_float(double number) {
    double whole = 0, fraction = modf(number, &whole);
    return (float)whole + (float)fraction;
}
