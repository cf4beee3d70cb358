// Linking drops whatever of these the lab's shader does not use.
#ifdef VERTEX
uniform samplerBuffer targets;

out vec3 own_position;
out vec3 own_clip; // since an occlusion technique may draw an object elsewhere first
flat out float own_target;
flat out int own_object;

void shading_vertex(vec3 position, vec3 normal, int object) {
    own_position = position;
    own_clip = camera_clip(position).xyw;
    own_target = texelFetch(targets, object).r;
    own_object = object;
}
#else
in vec3 own_position;
in vec3 own_clip;
flat in float own_target;
flat in int own_object;

vec3 shade(vec3 albedo, vec3 normal, vec3 to_viewer) {
    vec2 place = floor((0.5 + 0.5 * own_clip.xy / own_clip.z) * frame_size) + 0.5;
    return own_colour(own_position, normal, albedo, to_viewer, vec3(place, gl_FragCoord.z),
                      own_target > 0.5, own_object);
}
#endif
