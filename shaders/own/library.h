// The shaders that settings name: a lab's own files, and the bundled examples. Each is read once,
// and its uniforms join the registry then. Needs no OpenGL.
#pragma once

#include "shaders/own/source.h"

enum {
    MOST_EFFECTS = 8
};

// For the rows of `shading` and `effects`.
extern const SettingFiles own_files;
const char *example_shading_name(int index); // NULL past the last
const char *example_effect_name(int index);  // likewise
void own_declare_examples(SettingsRegistry *registry);

typedef struct {
    const OwnShader *shading;                   // NULL for a built-in model
    const OwnShader *effects[MOST_EFFECTS + 1]; // ends with NULL
} OwnShaders;

OwnShaders own_shaders(const Settings *settings);
// Refuses a shader of the wrong kind, and values that its uniforms cannot take.
bool own_check(const Settings *settings, GError **error);
// The paths of the lab's own shaders that the settings use, and of their pictures.
char **own_paths(const Settings *settings);

// Whether the settings give the uniform a value. If not, it has the shader's own default.
bool own_is_given(const Settings *settings, const OwnUniform *uniform);
