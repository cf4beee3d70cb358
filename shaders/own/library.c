#include "shaders/own/library.h"

#include "base/io/embedded.h"
#include "base/io/text_file.h"
#include "base/text.h"
#include "scenarios/modifiers/colouring.h"

#include <string.h>

extern const EmbeddedFile shader_files[];

enum {
    LARGEST_SHADER = 256 << 10 // bytes
};

static const char *const shading_examples[] = {"toon", "gooch", NULL};
static const char *const effect_examples[] = {"fog",         "chromadepth",    "outlines",
                                              "depth-halos", "depth-of-field", NULL};

#define EXAMPLE_SECTION "Example shader: "
#define OWN_SECTION "Own shader: "

const char *example_shading_name(int index) {
    return shading_examples[index];
}

const char *example_effect_name(int index) {
    return effect_examples[index];
}

// A lab's file that is named like an example takes that one's place among the settings. Of two own
// files with one name, the first keeps its rows, and own_check refuses a value that is ambiguous.
static bool add_rows(SettingsRegistry *registry, const OwnShader *shader, GError **error) {
    Arena *arena = registry_arena(registry);
    const char *replaced = arena_format(arena, EXAMPLE_SECTION "%s", shader->name);
    const char *section =
        shader->is_example ? replaced : arena_format(arena, OWN_SECTION "%s", shader->name);
    for (int i = 0; i < shader->uniform_count; i++) {
        const OwnUniform *uniform = &shader->uniforms[i];
        const Setting *row = registry_find(registry, uniform->row.name);
        const char *holder = row ? registry_section_of(registry, row->name) : replaced;
        if (g_str_equal(holder, replaced))
            registry_put(registry, section, &uniform->row);
        else if (!g_str_has_prefix(holder, OWN_SECTION))
            return fail_input(error, ((Location){shader->path, uniform->line}),
                              "Sightline has a setting %s already. Rename the file or the uniform.",
                              uniform->row.name);
    }
    if (!shader->is_example)
        registry_remove_section(registry, replaced);
    return true;
}

static bool declare_file(SettingsRegistry *registry, const char *path, GError **error) {
    if (registry_attachment(registry, path))
        return true;
    g_autofree char *text = text_file_read(path, LARGEST_SHADER, error);
    OwnShader *shader = text ? own_shader_parse(registry_arena(registry), text, path, error) : NULL;
    if (!shader || !add_rows(registry, shader, error))
        return false;
    registry_attach(registry, shader->path, shader);
    return true;
}

const SettingFiles own_files = {OWN_ENDING, declare_file};

// Parsed once for all registries, which tests and workers make by the hundred.
static gpointer parse_examples(gpointer unused) {
    (void)unused;
    static Arena *arena;
    arena = arena_new();
    GPtrArray *examples = arena_pointers(arena);
    for (int effects = 0; effects < 2; effects++)
        for (const char *const *name = effects ? effect_examples : shading_examples; *name;
             name++) {
            const char *path = arena_format(arena, "own/examples/%s" OWN_ENDING, *name);
            OwnShader *shader =
                own_shader_parse(arena, embedded_text(shader_files, path), path, NULL);
            g_assert(shader);
            shader->is_example = true;
            g_ptr_array_add(examples, shader);
        }
    return examples;
}

void own_declare_examples(SettingsRegistry *registry) {
    static GOnce once = G_ONCE_INIT;
    const GPtrArray *examples = g_once(&once, parse_examples, NULL);
    for (guint i = 0; i < examples->len; i++) {
        const OwnShader *shader = examples->pdata[i];
        add_rows(registry, shader, NULL);
        registry_attach(registry, shader->name, shader);
    }
}

// Gives the number of effects, of which only the first MOST_EFFECTS are listed.
static int list_shaders(const Settings *settings, OwnShaders *shaders) {
    const SettingsRegistry *registry = settings_registry(settings);
    *shaders = (OwnShaders){registry_attachment(registry, settings_text(settings, "shading"))};
    g_auto(GStrv) names = settings_list(settings, "effects");
    int count = 0;
    for (char **name = names; *name; name++) {
        const OwnShader *shader = registry_attachment(registry, *name); // none for "none"
        if (shader && count++ < MOST_EFFECTS)
            shaders->effects[count - 1] = shader;
    }
    return count;
}

OwnShaders own_shaders(const Settings *settings) {
    OwnShaders shaders;
    list_shaders(settings, &shaders);
    return shaders;
}

bool own_is_given(const Settings *settings, const OwnUniform *uniform) {
    return registry_find(settings_registry(settings), uniform->row.name) &&
           settings_given(settings, uniform->row.name);
}

static bool check_uniform(const Settings *settings, const OwnShader *shader,
                          const OwnUniform *uniform, GError **error) {
    const Setting *own = &uniform->row,
                  *row = registry_find(settings_registry(settings), own->name);
    if (!own_is_given(settings, uniform))
        return own->type != SETTING_PATH ||
               fail_input(error, ((Location){shader->path, uniform->line}),
                          "this uniform has no picture. Set %s to a picture's file.", own->name);
    Location where = settings_location(settings, own->name);
    if (row->type != own->type || row->minimum != own->minimum || row->maximum != own->maximum ||
        g_strcmp0(row->initial, own->initial) != 0)
        return fail_input(error, where,
                          "two shaders are named %s, and they declare %s differently. Rename one.",
                          shader->name, own->name);
    const char *value = settings_text(settings, own->name);
    // It may have been given while an example's row stood in this one's place.
    g_autoptr(Settings) probe = settings_new_like(settings);
    if (!settings_set(probe, own->name, value, where, error))
        return false;
    if (own->type == SETTING_PATH && !*value)
        return fail_input(error, where, "%s is empty. Set it to a picture's file.", own->name);
    return own->type != SETTING_TEXT || colour_parse(value, &(vec3s){0}, error) ||
           (g_prefix_error(error, "%s: ", own->name), error_locate(error, where));
}

static bool check_shader(const Settings *settings, const OwnShader *shader, bool as_effect,
                         GError **error) {
    if (as_effect ? !shader->is_effect : !shader->shades)
        return fail_input(error, IN_FILE(shader->path), "%s must define %s. %s",
                          as_effect ? "an effect" : "a file for `shading`",
                          as_effect ? "vec3 effect(vec2 pixel)" : "vec3 shade(Surface surface)",
                          shader->shades      ? "This one belongs under `shading`."
                          : shader->is_effect ? "This one belongs under `effects`."
                                              : "Add that function.");
    for (int i = 0; i < shader->uniform_count; i++)
        if (!check_uniform(settings, shader, &shader->uniforms[i], error))
            return false;
    return true;
}

bool own_check(const Settings *settings, GError **error) {
    OwnShaders shaders;
    if (list_shaders(settings, &shaders) > MOST_EFFECTS)
        return fail_input(error, settings_location(settings, "effects"),
                          "there are more than %d effects. Join some in one file.", MOST_EFFECTS);
    for (const OwnShader **effect = shaders.effects; *effect; effect++)
        if (!check_shader(settings, *effect, true, error))
            return false;
    return !shaders.shading || check_shader(settings, shaders.shading, false, error);
}

static void add_paths(GPtrArray *paths, const Settings *settings, const OwnShader *shader) {
    if (!shader || shader->is_example)
        return;
    g_ptr_array_add(paths, g_strdup(shader->path));
    for (int i = 0; i < shader->uniform_count; i++) {
        const OwnUniform *uniform = &shader->uniforms[i];
        if (uniform->row.type == SETTING_PATH && own_is_given(settings, uniform))
            g_ptr_array_add(paths, g_strdup(settings_text(settings, uniform->row.name)));
    }
}

char **own_paths(const Settings *settings) {
    OwnShaders shaders = own_shaders(settings);
    GPtrArray *paths = g_ptr_array_new();
    add_paths(paths, settings, shaders.shading);
    for (const OwnShader **effect = shaders.effects; *effect; effect++)
        add_paths(paths, settings, *effect);
    g_ptr_array_add(paths, NULL);
    return (char **)g_ptr_array_free(paths, FALSE);
}
