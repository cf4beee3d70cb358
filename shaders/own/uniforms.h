// The values of an own shader's uniforms under one condition.
#pragma once

#include "shaders/gl/program.h"
#include "shaders/own/library.h"

typedef struct {
    const OwnShader *shader;
    OwnValue values[MOST_UNIFORMS];
    GLuint pictures[MOST_UNIFORMS]; // 0 for the other types
} OwnUniforms;

// The arena keeps the pictures. The shader lives as long as its registry.
bool own_uniforms_load(OwnUniforms *self, Arena *arena, const OwnShader *shader,
                       const Settings *settings, GError **error);
// Reads all values but the pictures again, without allocating.
void own_uniforms_update(OwnUniforms *self, const Settings *settings);
// For the program in use.
void own_uniforms_set(const OwnUniforms *self, GLuint program);

// Ends a program's fragment shader with the lab's text.
static inline ProgramSource own_source(ProgramSource source, const OwnShader *shader) {
    source.text = shader ? shader->text : NULL;
    source.text_path = shader ? shader->path : NULL;
    return source;
}
