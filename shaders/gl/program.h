// Shader programs, assembled from the files in this folder and compiled once for each context.
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "base/io/image.h"

#include <GL/glew.h>
#include <cglm/struct.h>

// Texture units. Occlusion techniques have those between the core's and the shading model's.
enum {
    PICTURE_UNIT,
    ID_COLOUR_UNIT,
    FIRST_OCCLUSION_UNIT,
    FIRST_SHADING_UNIT = 12,
    TARGET_UNIT = 20,
    FIRST_OWN_UNIT, // for the pictures of a lab's own shader
};

// Stands before the names that a lab's own shader declares, but not in messages about it.
#define OWN_PREFIX "user_"

// Lists of words, separated by spaces. Files are joined in order, by their paths in this folder.
// Each is taken once. Among them, a word NAME=VALUE defines a macro.
typedef struct {
    const char *defines; // may be NULL
    const char *vertex, *fragment;
    const char *text;      // GLSL written at run time, to follow the fragment files; may be NULL
    const char *text_path; // the lab's file that it is from, where its errors are reported; or NULL
} ProgramSource;

typedef GHashTable Programs; // by their sources

Programs *programs_new(void);
// The program, which `programs` owns, or 0 with the error set.
GLuint programs_get(Programs *programs, ProgramSource source, GError **error);

// These set a uniform of the program in use, if it has one of that name.
void uniform_int(GLuint program, const char *name, int value);
void uniform_float(GLuint program, const char *name, float value);
void uniform_vec2(GLuint program, const char *name, vec2s value);
void uniform_vec3(GLuint program, const char *name, vec3s value);
void uniform_vec4(GLuint program, const char *name, vec4s value);
void uniform_mat4(GLuint program, const char *name, mat4s value);

void texture_bind_as(GLenum target, int unit, GLuint texture);
void texture_bind(int unit, GLuint texture); // as a GL_TEXTURE_2D
// A bound texture without contents, clamped at its edges. The arena deletes it, and may be NULL.
GLuint texture_new(Arena *arena, GLenum target, GLenum filter);
// An sRGB picture that repeats, with mipmaps; or 0 if it is too large. `name` is for the message.
GLuint texture_of_image(Arena *arena, const Image *image, const char *name, GError **error);
// These are left bound too. The last gives a texture of `buffer`, whose contents are unset.
GLuint vertex_array_new(Arena *arena);
GLuint buffer_new(Arena *arena, GLenum target);
GLuint buffer_texture_new(Arena *arena, GLuint *buffer, GLenum format, size_t size, GLenum usage);
