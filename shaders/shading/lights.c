#include "shaders/shading/lights.h"

const Setting light_settings[] = {
    {"light.key", SETTING_NUMBER, NULL, 0, 4, "0.5", .live = true,
     .help = "Strength of the key light, which is fixed in the world."},
    {"light.azimuth", SETTING_NUMBER, "degrees", -360, 360, "-28", .live = true,
     .help = "Where the key light stands: 0 is towards +Z, 90 towards +X."},
    {"light.elevation", SETTING_NUMBER, "degrees", -90, 90, "48", .live = true,
     .help = "The key light's angle above the horizon."},
    {"light.lamp", SETTING_NUMBER, NULL, 0, 4, "0.55", .live = true,
     .help = "Strength of the lamp that the viewer carries."},
    {"light.falloff", SETTING_NUMBER, NULL, 0, 100, "1", .live = true,
     .help = "How fast the lamp dims with depth, which sets near walls apart from far ones; 0 for "
             "not at all."},
    {"light.diffusion", SETTING_NUMBER, NULL, 0, 1, "0.8", .live = true,
     .help = "The share of the lamp that baked shading can block, as it does the sky. The rest "
             "reaches whatever is in view."},
    {"light.sky", SETTING_NUMBER, NULL, 0, 4, "0.21", .live = true,
     .help = "Strength of the ambient light."},
    {"light.sky_gradient", SETTING_NUMBER, NULL, 0, 2, "1", .live = true,
     .help = "How much brighter the sky is from above; 0 for the same from all sides."},
    {"light.specular", SETTING_NUMBER, NULL, 0, 1, "0.15", .live = true,
     .help = "Strength of the key light's highlights."},
    {"light.shininess", SETTING_NUMBER, NULL, 1, 1000, "40", .live = true,
     .help = "The Phong exponent: higher gives smaller highlights."},
    {"light.exposure", SETTING_NUMBER, NULL, 0.01, 100, "1", .live = true,
     .help = "Multiplies all the lights."},
    {"light.match_luminance", SETTING_BOOLEAN, .initial = "false",
     .help = "Scales the lights until the first view is as bright on average as under phong."},
    {0},
};

// A little brighter towards +X, so that walls which the key light misses still differ.
static const vec3s SKY_SLOPE = {{0.1875f, 0.25f, 0}};
// What the lamp gives an average surface in view, after its slant and its distance.
static const float TYPICAL_LAMP = 0.6f;

Lights lights_read(const Settings *settings) {
    // The direction is part of a bake's key, so it must be the same on every machine.
    vec2s azimuth = circle_point(settings_number(settings, "light.azimuth") / 360);
    vec2s elevation = circle_point(settings_number(settings, "light.elevation") / 360);
    float sky = settings_number(settings, "light.sky");
    return (Lights){
        .key_direction = XYZ(azimuth.y * elevation.x, elevation.y, azimuth.x * elevation.x),
        .key = settings_number(settings, "light.key"),
        .lamp = settings_number(settings, "light.lamp"),
        .sky = sky,
        .sky_slope =
            glms_vec3_scale(SKY_SLOPE, sky * settings_number(settings, "light.sky_gradient")),
        .falloff = settings_number(settings, "light.falloff"),
        .diffusion = settings_number(settings, "light.diffusion"),
        .specular = settings_number(settings, "light.specular"),
        .shininess = settings_number(settings, "light.shininess"),
        .exposure = settings_number(settings, "light.exposure"),
    };
}

float lights_lamp_as_sky(const Lights *lights) {
    return TYPICAL_LAMP * lights->lamp * lights->diffusion;
}

void lights_set_uniforms(const Lights *lights, const RenderContext *context, GLuint program) {
    Box box = context->scene->bounds;
    vec3s eye = context->view.frame.viewpoint.position;
    // The lamp is at half strength one diagonal into a scene that is seen from outside, and three
    // ceiling heights into one that is walked through.
    float reach = context->scene->navigation == NAVIGATION_WALK
                      ? 3 * (box.high.y - box.low.y)
                      : glms_vec3_distance(box.low, box.high);
    vec3s nearest = glms_vec3_maxv(box.low, glms_vec3_minv(eye, box.high));
    uniform_vec3(program, "key_direction", lights->key_direction);
    uniform_float(program, "key_strength", lights->exposure * lights->key);
    uniform_float(program, "lamp_strength", lights->exposure * lights->lamp);
    uniform_float(program, "lamp_start", glms_vec3_distance(eye, nearest));
    uniform_float(program, "lamp_falloff", reach > 0 ? lights->falloff / reach : 0);
    uniform_float(program, "lamp_diffusion", lights->diffusion);
    uniform_float(program, "lamp_as_sky", lights->exposure * lights_lamp_as_sky(lights));
    uniform_float(program, "sky_strength", lights->exposure * lights->sky);
    uniform_vec3(program, "sky_slope", glms_vec3_scale(lights->sky_slope, lights->exposure));
    uniform_float(program, "specular", lights->specular);
    uniform_float(program, "shininess", lights->shininess);
}
