#include "base/settings/settings.h"

#include "base/io/path.h"
#include "base/settings/reads.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    Location where;
    char text[]; // in canonical form, so that equal values compare equal
} Value;

struct Settings {
    const SettingsRegistry *registry;
    GHashTable *values; // const Setting * -> Value *
    int edition;
};

Settings *settings_new(const SettingsRegistry *registry) {
    Settings *settings = g_new(Settings, 1);
    *settings = (Settings){registry, g_hash_table_new_full(NULL, NULL, NULL, g_free), 1};
    return settings;
}

void settings_follow_edition(Settings *settings, int edition) {
    settings->edition = edition;
}

Settings *settings_new_like(const Settings *settings) {
    Settings *like = settings_new(settings->registry);
    like->edition = settings->edition;
    return like;
}

Settings *settings_copy(const Settings *settings) {
    Settings *copy = settings_new_like(settings);
    settings_merge(copy, settings);
    return copy;
}

void settings_free(Settings *settings) {
    g_hash_table_unref(settings->values);
    g_free(settings);
}

const SettingsRegistry *settings_registry(const Settings *settings) {
    return settings->registry;
}

static void keep(Settings *settings, const Setting *setting, const char *text, Location where) {
    size_t size = strlen(text) + 1;
    Value *value = g_malloc(sizeof(Value) + size);
    value->where = (Location){g_intern_string(where.file), where.line, where.block_line};
    memcpy(value->text, text, size);
    if (strcmp(setting->name, EDITION_SETTING) == 0)
        settings->edition = (int)g_ascii_strtoll(text, NULL, 10);
    g_hash_table_insert(settings->values, (gpointer)setting, value);
}

// A size in pixels may be given as an angle: see display.h.
static bool setting_in_degrees(const Setting *setting, const char *text, double *degrees) {
    if (g_strcmp0(setting->unit, "pixels") != 0 || !g_str_has_suffix(text, "deg"))
        return false;
    g_autofree char *number = g_strndup(text, strlen(text) - strlen("deg"));
    return text_to_number(g_strstrip(number), degrees) && fabs(*degrees) < 180;
}

static char *canonical_number(const Setting *setting, const char *text, Location where,
                              GError **error) {
    bool whole = setting->type == SETTING_INTEGER;
    NumberText low = number_text(setting->minimum), high = number_text(setting->maximum);
    double number = 0;
    // A number may have words too, which read as 0.
    if (setting->choices && text_index(text, setting->choices) >= 0)
        return g_strdup(text);
    if (setting_in_degrees(setting, text, &number))
        return g_strconcat(number_text(number).text, "deg", NULL);
    if (!text_to_number(text, &number) || (whole && number != floor(number)))
        fail_input(error, where, "%s is \"%s\", which is not a %s. Use one from %s to %s%s%s%s.",
                   setting->name, text, whole ? "whole number" : "number", low.text, high.text,
                   !whole && strchr(text, ',') ? ", with a decimal point" : "",
                   setting->choices ? ", or " : "", setting->choices ? setting->choices[0] : "");
    else if (number < setting->minimum || number > setting->maximum)
        fail_input(error, where, "%s is %s, outside its range of %s to %s%s%s. Did you mean %s?",
                   setting->name, text, low.text, high.text, setting->unit ? " " : "",
                   setting->unit ? setting->unit : "",
                   number < setting->minimum ? low.text : high.text);
    else
        return g_strdup(number_text(number).text);
    return NULL;
}

static char *canonical_boolean(const Setting *setting, const char *text, Location where,
                               GError **error) {
    g_autofree char *lower = g_ascii_strdown(text, -1);
    int index = text_index(lower, CHOICES("false", "true", "no", "yes", "off", "on", "0", "1"));
    if (index >= 0)
        return g_strdup(index % 2 ? "true" : "false");
    fail_input(error, where, "%s cannot be \"%s\". Use true or false.", setting->name, text);
    return NULL;
}

static bool check_choice(const Setting *setting, const char *word, Location where, GError **error) {
    g_autofree const char **choices = setting_choices(setting);
    if (!*choices || text_index(word, choices) >= 0)
        return true;
    g_autofree char *remedy = text_suggest(word, choices);
    if (setting->files)
        return fail_input(error, where,
                          "%s cannot be \"%s\". %s A file of your own must end in %s.",
                          setting->name, word, remedy, setting->files->ending);
    return fail_input(error, where, "%s cannot be \"%s\". %s", setting->name, word, remedy);
}

static char *canonical_path(const Settings *settings, const Setting *setting, const char *text,
                            Location where, GError **error) {
    if (!*text)
        return g_strdup("");
    g_autofree char *file = g_canonicalize_filename(where.file ? where.file : "here", NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    g_autofree char *path = g_canonicalize_filename(text, folder);
    if (registry_redirected(settings->registry, path))
        return g_strdup(registry_redirected(settings->registry, path));
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    fail_input(error, where, "%s names %s, which does not exist. Paths are relative to %s.",
               setting->name, path, folder);
    return NULL;
}

static bool names_file(const Setting *setting, const char *word) {
    return setting->files && g_str_has_suffix(word, setting->files->ending);
}

// An absolute path runs up to its file's ending, since a folder's name may have a comma.
static char **words_of(const Setting *setting, const char *text) {
    if (!setting->files)
        return g_strsplit(text, ",", -1);
    GPtrArray *words = g_ptr_array_new();
    g_autofree char *boundary = g_strconcat(setting->files->ending, ",", NULL);
    while (*text) {
        const char *end = strstr(text, boundary);
        size_t length = setting->type != SETTING_LIST ? strlen(text)
                        : !g_path_is_absolute(text)   ? strcspn(text, ",")
                        : end                         ? end - text + strlen(boundary) - 1
                                                      : strlen(text);
        g_ptr_array_add(words, g_strndup(text, length));
        text += length + (text[length] == ',');
    }
    g_ptr_array_add(words, NULL);
    return (char **)g_ptr_array_free(words, FALSE);
}

static char *canonical_choice(const Settings *settings, const Setting *setting, const char *word,
                              Location where, GError **error) {
    if (!names_file(setting, word))
        return check_choice(setting, word, where, error) ? g_strdup(word) : NULL;
    g_autofree char *path = canonical_path(settings, setting, word, where, error);
    bool read =
        path && setting->files->declare((SettingsRegistry *)settings->registry, path, error);
    return read ? g_steal_pointer(&path) : NULL;
}

static char *canonical_list(const Settings *settings, const Setting *setting, const char *text,
                            Location where, GError **error) {
    g_auto(GStrv) words = words_of(setting, text);
    for (char **word = words; *word; word++) {
        char *own = canonical_choice(settings, setting, g_strstrip(*word), where, error);
        if (!own)
            return NULL;
        g_free(*word);
        *word = own;
    }
    return g_strjoinv(",", words);
}

static char *canonical(const Settings *settings, const Setting *setting, const char *text,
                       Location where, GError **error) {
    switch (setting->type) {
    case SETTING_BOOLEAN:
        return canonical_boolean(setting, text, where, error);
    case SETTING_INTEGER:
    case SETTING_NUMBER:
        return canonical_number(setting, text, where, error);
    case SETTING_CHOICE:
        return canonical_choice(settings, setting, text, where, error);
    case SETTING_LIST:
        return canonical_list(settings, setting, text, where, error);
    case SETTING_PATH:
        return canonical_path(settings, setting, text, where, error);
    case SETTING_TEXT:
        break;
    }
    return g_strdup(text);
}

bool settings_set(Settings *settings, const char *name, const char *value, Location where,
                  GError **error) {
    const Setting *setting = registry_require(settings->registry, name, where, error);
    g_autofree char *text = setting ? canonical(settings, setting, value, where, error) : NULL;
    if (text)
        keep(settings, setting, text, where);
    return text != NULL;
}

bool settings_assign(Settings *settings, const char *assignment, GError **error) {
    g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);
    if (g_strv_length(parts) < 2)
        return fail_input(error, NOWHERE, "\"%s\" has no value. Write KEY=VALUE.", assignment);
    return settings_set(settings, g_strstrip(parts[0]), parts[1], NOWHERE, error);
}

bool settings_assign_all(Settings *settings, char *const *assignments, GError **error) {
    for (int files = 1; files >= 0; files--)
        for (char *const *each = assignments; each && *each; each++) {
            g_autofree char *name = g_strndup(*each, strcspn(*each, "="));
            const Setting *setting = registry_find(settings->registry, g_strstrip(name));
            if ((setting && setting->files) == files && !settings_assign(settings, *each, error))
                return false;
        }
    return true;
}

void settings_put(Settings *settings, const char *name, const char *value) {
    GError *error = NULL;
    if (!settings_set(settings, name, value, NOWHERE, &error))
        g_error("%s", error->message);
}

void settings_scale_unit(Settings *settings, const char *unit, double factor) {
    for (int i = 0; i < registry_count(settings->registry); i++) {
        const Setting *setting = registry_setting(settings->registry, i);
        if (g_strcmp0(setting->unit, unit) != 0 || !*settings_text(settings, setting->name))
            continue;
        double value = settings_number(settings, setting->name) * factor;
        value = setting->type == SETTING_INTEGER ? round(value) : value;
        settings_put(settings, setting->name,
                     number_text(CLAMP(value, setting->minimum, setting->maximum)).text);
    }
}

void settings_merge(Settings *settings, const Settings *overrides) {
    GHashTableIter each;
    gpointer setting = NULL, value = NULL;
    g_hash_table_iter_init(&each, overrides->values);
    while (g_hash_table_iter_next(&each, &setting, &value))
        keep(settings, setting, ((Value *)value)->text, ((Value *)value)->where);
}

static const Setting *declared(const Settings *settings, const char *name) {
    const Setting *setting = registry_find(settings->registry, name);
    if (!setting)
        g_error("no table declares the setting %s", name);
    return setting;
}

static const Value *given(const Settings *settings, const char *name) {
    return g_hash_table_lookup(settings->values, declared(settings, name));
}

bool settings_given(const Settings *settings, const char *name) {
    return given(settings, name) != NULL;
}

Location settings_location(const Settings *settings, const char *name) {
    const Value *value = given(settings, name);
    return value ? value->where : NOWHERE;
}

static const char *default_of(const Settings *settings, const char *name) {
    return registry_default(settings->registry, declared(settings, name), settings->edition);
}

static _Thread_local GHashTable *reads;

GHashTable *settings_note_reads(GHashTable *set) {
    GHashTable *before = reads;
    reads = set;
    return before;
}

const char *settings_text(const Settings *settings, const char *name) {
    if (reads)
        g_hash_table_add(reads, (gpointer)declared(settings, name));
    const Value *value = given(settings, name);
    return value ? value->text : default_of(settings, name);
}

bool settings_is(const Settings *settings, const char *name, const char *value) {
    return strcmp(settings_text(settings, name), value) == 0;
}

bool settings_changed(const Settings *settings, const char *name) {
    return !settings_is(settings, name, default_of(settings, name));
}

bool settings_boolean(const Settings *settings, const char *name) {
    return settings_is(settings, name, "true");
}

int settings_integer(const Settings *settings, const char *name) {
    return (int)settings_number(settings, name);
}

double settings_number(const Settings *settings, const char *name) {
    const Setting *setting = declared(settings, name);
    const char *text = settings_text(settings, name);
    double degrees = 0;
    double pixels = g_ascii_strtod(text, NULL);
    if (g_strcmp0(setting->unit, "pixels") != 0 || !*text ||
        !registry_find(settings->registry, "display.scale"))
        return pixels;
    if (setting_in_degrees(setting, text, &degrees))
        pixels = 2 * tan(degrees * G_PI / 360) * settings_number(settings, "display.distance_cm") *
                 settings_number(settings, "display.width_px") /
                 settings_number(settings, "display.width_cm");
    else
        pixels = fmax(pixels * settings_number(settings, "display.scale"),
                      setting->minimum > 0 ? setting->minimum : -INFINITY);
    return setting->type == SETTING_INTEGER ? round(pixels) : pixels;
}

int settings_choice(const Settings *settings, const char *name) {
    g_autofree const char **choices = setting_choices(declared(settings, name));
    return text_index(settings_text(settings, name), choices);
}

char **settings_list(const Settings *settings, const char *name) {
    return words_of(declared(settings, name), settings_text(settings, name));
}

static void append_line(GString *lines, const char *name, const char *text) {
    g_autoptr(GString) value = g_string_new(text);
    g_string_replace(value, "\\", "\\\\", 0);
    g_string_replace(value, "\n", "\\n", 0);
    g_string_append_printf(lines, "%s=%s\n", name, value->str);
}

char *settings_to_lines(const Settings *settings) {
    GString *lines = g_string_new(NULL);
    for (int i = 0; i < registry_count(settings->registry); i++) {
        const char *name = registry_setting(settings->registry, i)->name;
        if (settings_given(settings, name))
            append_line(lines, name, settings_text(settings, name));
    }
    return g_string_free(lines, FALSE);
}

static char *relative_to(const Setting *setting, const char *text, const char *folder) {
    if (!setting->files)
        return setting->type == SETTING_PATH ? path_relative(text, folder) : g_strdup(text);
    g_auto(GStrv) words = words_of(setting, text);
    for (char **word = words; *word; word++)
        if (names_file(setting, *word)) {
            g_autofree char *absolute = *word;
            *word = path_relative(absolute, folder);
        }
    return g_strjoinv(",", words);
}

char *settings_changes(const Settings *settings, const char *const *omitted, const char *folder) {
    GString *lines = g_string_new(NULL);
    for (int i = 0; i < registry_count(settings->registry); i++) {
        const Setting *setting = registry_setting(settings->registry, i);
        if (!g_hash_table_contains(settings->values, setting) ||
            !settings_changed(settings, setting->name) || text_index(setting->name, omitted) >= 0)
            continue;
        const char *text = settings_text(settings, setting->name);
        g_autofree char *value = folder ? relative_to(setting, text, folder) : g_strdup(text);
        append_line(lines, setting->name, value);
    }
    return g_string_free(lines, FALSE);
}

bool settings_from_lines(Settings *settings, const char *lines, GError **error) {
    g_auto(GStrv) each = g_strsplit(lines, "\n", -1);
    for (char **line = each; *line; line++) {
        g_autofree char *assignment = g_strcompress(*line);
        if (*assignment && !settings_assign(settings, assignment, error))
            return false;
    }
    return true;
}
