// A study's own GLSL files.
#pragma once

#include "base/settings/settings.h"
#include "db/records.h"
#include "scenarios/scene/scene.h"

// Adds the settings of every shader that a protocol or its trial lists name, which must precede
// reading it, since they may be used anywhere in it. A fault in the protocol is left to its reader.
bool own_shaders_declare(const SettingsRegistry *registry, const char *protocol, GError **error);

// The conditions that use such files, one for each different set of them.
typedef struct {
    Arena *arena;
    GPtrArray *conditions; // of Settings
    GPtrArray *paths;      // of the shaders and their pictures, each once
    GHashTable *seen;
} OwnShaderUses;

OwnShaderUses own_shader_uses_new(Arena *arena);
// Notes a trial's settings, and those of its scene's panes.
void own_shader_uses_add(OwnShaderUses *uses, const Settings *settings, const Scene *scene);
// Compiles them and loads their pictures, in a context of its own if there are any.
bool own_shader_uses_compile(const OwnShaderUses *uses, GError **error);
// Puts their contents into a record that lists them, relative to `folder`.
bool own_shader_uses_record(const OwnShaderUses *uses, StudyRecord *record, const char *folder,
                            GError **error);
