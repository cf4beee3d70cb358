// Settings tables, and sets of values. Every scenario, task and technique declares a table; the
// registry gathers them; a condition is a set of values checked against the registry.
#pragma once

#include "base/arena.h"
#include "base/error.h"

typedef enum {
    SETTING_BOOLEAN, // true or false
    SETTING_INTEGER,
    SETTING_NUMBER,
    SETTING_CHOICE,
    SETTING_LIST, // comma-separated words, limited to the choices if there are any
    SETTING_TEXT,
    SETTING_PATH, // an existing file or folder, relative to the file that names it; "" for none
} SettingType;

typedef struct SettingsRegistry SettingsRegistry;

// For a choice or a list that may also name files, which bring settings of their own.
typedef struct {
    const char *ending;
    // Adds a file's settings, unless it has already. The path is absolute.
    bool (*declare)(SettingsRegistry *registry, const char *path, GError **error);
} SettingFiles;

// One row of a table. A table ends with {0}.
typedef struct {
    const char *name;
    SettingType type;
    const char *unit; // NULL for none
    double minimum, maximum;
    const char *initial;                 // the default, written as in a protocol
    const char *const *choices;          // ends with NULL
    const char *(*choice_at)(int index); // or from a list of parts: NULL past its end
    const char *help;
    unsigned (*capabilities_of)(const char *value); // of the part it names: see capabilities.h
    bool live; // a loaded scene can take a new value between frames: see compositor_set
    const SettingFiles *files;
} Setting;

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

// The choices from either source. Free the list with g_free; the words are not copies.
const char **setting_choices(const Setting *setting);

SettingsRegistry *registry_new(void);
void registry_free(SettingsRegistry *registry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SettingsRegistry, registry_free)

// `section` heads the table in the reference. The table must outlive the registry; NULL is allowed.
void registry_add(SettingsRegistry *registry, const char *section, const Setting *table);
int registry_count(const SettingsRegistry *registry);
const Setting *registry_setting(const SettingsRegistry *registry, int index);
const char *registry_section(const SettingsRegistry *registry, int index);
const Setting *registry_find(const SettingsRegistry *registry, const char *name);
const char *registry_section_of(const SettingsRegistry *registry, const char *name); // or ""
// As registry_find, but an unknown name is an error with a suggestion.
const Setting *registry_require(const SettingsRegistry *registry, const char *name, Location where,
                                GError **error);

// For files that bring settings. A row is copied, and takes the place of any of its name; it is
// also found in lower case, as a table's columns are read.
void registry_put(SettingsRegistry *registry, const char *section, const Setting *row);
void registry_remove_section(SettingsRegistry *registry, const char *section);
// Keeps what was read from such a file. `key` must outlive the registry.
Arena *registry_arena(const SettingsRegistry *registry);
void registry_attach(SettingsRegistry *registry, const char *key, const void *contents);
const void *registry_attachment(const SettingsRegistry *registry, const char *key); // or NULL
// Settings that name the absolute `path` get `copy` in its place, which must outlive the registry.
void registry_redirect(SettingsRegistry *registry, const char *path, const char *copy);
const char *registry_redirected(const SettingsRegistry *registry, const char *path); // or NULL

typedef struct Settings Settings;

Settings *settings_new(const SettingsRegistry *registry);
Settings *settings_copy(const Settings *settings);
void settings_free(Settings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Settings, settings_free)
const SettingsRegistry *settings_registry(const Settings *settings);

// Checks the name and the value. Paths are taken relative to where.file, or the working folder.
bool settings_set(Settings *settings, const char *name, const char *value, Location where,
                  GError **error);
// The same for "name=value", as --set takes it.
bool settings_assign(Settings *settings, const char *assignment, GError **error);
// The same for a list, which may be NULL. Files that bring settings may stand anywhere in it.
bool settings_assign_all(Settings *settings, char *const *assignments, GError **error);
// For values that the program itself chooses; a bad one is a bug.
void settings_put(Settings *settings, const char *name, const char *value);
// Multiplies every number that is in this unit, within its range.
void settings_scale_unit(Settings *settings, const char *unit, double factor);
void settings_merge(Settings *settings, const Settings *overrides);

// Whether a value was given, and where, for errors about combinations.
bool settings_given(const Settings *settings, const char *name);
Location settings_location(const Settings *settings, const char *name);

// Whether the value differs from the default.
bool settings_changed(const Settings *settings, const char *name);

// The given value or else the default. These hash the name: read them once, outside a frame.
const char *settings_text(const Settings *settings, const char *name);
bool settings_is(const Settings *settings, const char *name, const char *value);
bool settings_boolean(const Settings *settings, const char *name);
int settings_integer(const Settings *settings, const char *name);
double settings_number(const Settings *settings, const char *name);
int settings_choice(const Settings *settings,
                    const char *name); // its place among the choices; -1 for a file
char **settings_list(const Settings *settings, const char *name);

// The given values as "name=value" lines, with C escapes, and the reverse.
char *settings_to_lines(const Settings *settings);
bool settings_from_lines(Settings *settings, const char *lines, GError **error);

// The same lines for the values that differ from their defaults, but for the names in `omitted`.
// Paths are made relative to `folder`. Both may be NULL.
char *settings_changes(const Settings *settings, const char *const *omitted, const char *folder);

// Defaults that differ between editions. A table's `initial` is that of edition 1, and a registry
// keeps what later ones put in its place. Settings follow the edition that their own value of
// EDITION_SETTING names, so a copy, a merge or a stored text of them keeps its defaults.
#define EDITION_SETTING "edition"

// Holds from that edition on. Give editions in order; the texts must outlive the registry.
void registry_set_default(SettingsRegistry *registry, int edition, const char *name,
                          const char *value);
// "" for none.
const char *registry_default(const SettingsRegistry *registry, const Setting *setting, int edition);

// For settings whose registry has no EDITION_SETTING, or that are never stored.
void settings_follow_edition(Settings *settings, int edition);
// Nothing given, but with the defaults of the same edition.
Settings *settings_new_like(const Settings *settings);
