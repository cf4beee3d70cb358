// Places the scene's triangles. Follows the camera's snippet and, if SHADED, the shading model's.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 colour;
layout(location = 3) in vec2 picture_place;
layout(location = 4) in int object;

// A depth pass and the colour pass after it must agree to the last bit.
invariant gl_Position;

// Linking drops these where the fragment shader has no use for them.
out vec3 surface_normal;
flat out int surface_object;
#ifdef SHADED
out vec3 surface_to_viewer;
out vec4 surface_colour;
#endif
#ifdef TEXTURED
out vec2 surface_picture_place;
#endif
#ifdef ID_PASS
uniform samplerBuffer id_colours;
flat out vec4 surface_id_colour;
#endif

void main() {
    gl_Position = camera_clip(position);
    surface_normal = normal;
    surface_object = object;
#ifdef SHADED
    surface_to_viewer = camera_to_viewer(position);
    surface_colour = vec4(camera_tint(position, colour.rgb), colour.a);
    shading_vertex(position, normal, object);
#endif
#ifdef TEXTURED
    surface_picture_place = picture_place;
#endif
#ifdef ID_PASS
    surface_id_colour = vec4(texelFetch(id_colours, object).rgb, colour.a);
#endif
}
