// A shading model gives each point of a surface its colour, in linear light.
#pragma once

#include "shaders/gl/program.h"
#include "shaders/technique.h"

// How far a model follows the light. Each includes those before it.
typedef enum {
    TRANSPORT_LOCAL,
    TRANSPORT_SHADOWS,   // objects block the key light
    TRANSPORT_OCCLUSION, // and the sky; this and the next are baked
    TRANSPORT_BOUNCES,   // and pass light on to each other
} Transport;

typedef struct Shading {
    Technique technique;
    Transport transport; // for media, which light their own contents
    // Compiled into both shaders, with VERTEX or FRAGMENT defined. It defines
    //   void shading_vertex(vec3 position, vec3 normal, int object)   for the first
    //   vec3 shade(vec3 albedo, vec3 normal, vec3 to_viewer)          for the second
    const char *glsl;
    // Gives words NAME=VALUE that fit the GLSL to a scene. May be NULL.
    const char *(*macros)(const Scene *scene);
    // Runs before a frame is drawn, and may draw into render targets of its own. May be NULL.
    void (*prepare)(void *state, const RenderContext *context);
    // Texture units from FIRST_SHADING_UNIT up are its own.
    void (*set_uniforms)(const void *state, const RenderContext *context, GLuint program);
} Shading;

extern const Shading *const shading_list[];

// Serves every value of `shading` that is a file or a bundled example.
extern const Shading own_shading;
#define OWN_SHADING_GLSL "own/frame.glsl shading/own/interface.glsl"

// Takes any place among the setting's choices, and -1 for a file.
static inline const Shading *shading_of_choice(int choice) {
    for (int i = 0; shading_list[i]; i++)
        if (i == choice)
            return shading_list[i];
    return &own_shading;
}

static inline Transport shading_transport(const Settings *settings) {
    return shading_of_choice(settings_choice(settings, "shading"))->transport;
}
