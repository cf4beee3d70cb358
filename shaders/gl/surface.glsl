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

// Gives the interpolated normal unit length, and turns it to the side that is seen.
float normal_scale() {
    float scale = inversesqrt(max(dot(surface_normal, surface_normal), 1e-12));
    return gl_FrontFacing ? scale : -scale;
}

// The sRGB colour, and the object's own opacity.
vec4 surface() {
#if defined(SHADED)
    vec4 base = surface_colour;
#ifdef TEXTURED
    base *= texture(picture, surface_picture_place);
#endif
    vec3 normal = surface_normal * normal_scale();
    return vec4(encoded(shade(base.rgb, normal, surface_to_viewer)), base.a);
#elif defined(ID_PASS)
    return surface_id_colour;
#else
    return vec4(1);
#endif
}
