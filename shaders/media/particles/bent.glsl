// The processor sends a bent ray's hit, and the camera treats it as it would a mesh's vertex.
uniform sampler2D hits;

Hit hit_on(vec4 sphere, vec3 albedo) {
    vec3 point = texelFetch(hits, ivec2(gl_FragCoord.xy), 0).xyz;
    vec4 clip = camera_clip(point);
    return Hit(normalize(point - sphere.xyz), camera_to_viewer(point), camera_tint(point, albedo),
               0.5 + 0.5 * clip.z / clip.w);
}
