// What a fragment shader can ask about the surface that surface.vert has placed.
in vec3 surface_normal;
flat in int surface_object;
#ifdef SHADED
in vec3 surface_to_viewer;
in vec4 surface_colour;
#endif
#ifdef TEXTURED
uniform sampler2D picture;
in vec2 surface_picture_place;
#endif
#ifdef ID_PASS
flat in vec4 surface_id_colour;
#endif

// Linear light to sRGB. The power curve is a fit in square roots, good to a third of a level.
vec3 encoded(vec3 light) {
    vec3 half_power = sqrt(light), quarter_power = sqrt(half_power);
    vec3 curve = -0.056347 * light + 0.834575 * half_power + 0.298112 * quarter_power - 0.076998;
    return mix(curve, 12.92 * light, lessThan(light, vec3(0.0031308)));
}

// The sRGB colour, and the object's own opacity.
vec4 surface() {
#if defined(SHADED)
    vec4 base = surface_colour;
#ifdef TEXTURED
    base *= texture(picture, surface_picture_place);
#endif
    float scale = inversesqrt(max(dot(surface_normal, surface_normal), 1e-12));
    vec3 normal = surface_normal * (gl_FrontFacing ? scale : -scale);
    return vec4(encoded(shade(base.rgb, normal, surface_to_viewer)), base.a);
#elif defined(ID_PASS)
    return surface_id_colour;
#else
    return vec4(1);
#endif
}
