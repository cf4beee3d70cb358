// The lights, which all shading models share: a key light fixed in the world, a lamp that the
// viewer carries, and the sky.
#pragma once

#include "shaders/context.h"

typedef struct {
    vec3s key_direction; // towards the light
    float key, lamp;
    // A surface that is open to the sky gets sky + dot(sky_slope, normal).
    float sky;
    vec3s sky_slope;
    float falloff, diffusion; // of the lamp
    float specular, shininess;
    float exposure;
} Lights;

extern const Setting light_settings[];

Lights lights_read(const Settings *settings);
// A lamp that moves cannot be baked. A bake adds this much even sky in place of its diffuse part.
float lights_lamp_as_sky(const Lights *lights);
// The uniforms of shading/lights.glsl.
void lights_set_uniforms(const Lights *lights, const RenderContext *context, GLuint program);
