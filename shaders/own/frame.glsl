// What own shading and effects are told of the frame. See context_set_frame_uniforms.
uniform vec2 frame_size;
uniform vec4 depth_mapping;

// From the depth buffer's value to 0 at the front of the scene's bounds, and 1 at their back.
float scene_depth(float stored) {
    vec2 terms = depth_mapping.xy + depth_mapping.zw * (1 - stored);
    return clamp(terms.x / terms.y, 0.0, 1.0);
}
