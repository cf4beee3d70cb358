// Editions. Each is a table of the defaults that it changes, and nothing else: code reads ordinary
// keys and settings, and never the edition's number.
#pragma once

#include "base/settings/settings.h"

enum {
    NEWEST_EDITION = 2
};

typedef enum {
    DEFAULT_OF_SETTING,
    DEFAULT_OF_KEY, // of the protocol, and of its sections of trials if they have that key
} DefaultKind;

// One row of a table. A table ends with {0}.
typedef struct {
    const char *name;
    DefaultKind kind;
    const char *value;      // as settings_text would give it
    const char *correction; // goes on from "Edition 2"; NULL if another row speaks for this one
} EditionDefault;

typedef struct {
    const EditionDefault *defaults[NEWEST_EDITION + 1]; // by number; NULL for edition 1
} Editions;

extern const Editions editions;

// The key of a protocol, and the setting that carries it to every trial.
// clang-format off
#define EDITION_ROW(help_text) \
    {EDITION_SETTING, SETTING_INTEGER, NULL, 1, NEWEST_EDITION, "1", .help = (help_text)}
// clang-format on

// Gives a registry the defaults of one kind. Settings also get the setting `edition`.
void editions_declare(const Editions *tables, DefaultKind kind, SettingsRegistry *registry);
// Settings for a command that has no protocol.
Settings *settings_of_newest_edition(const SettingsRegistry *registry);
// What later editions correct for a protocol with these settings; NULL if nothing.
char *editions_note(const Editions *tables, const Settings *settings);
