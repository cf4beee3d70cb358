// The processor sends a bent ray's hit, and the camera treats it as it would a mesh's vertex. The
// depth comes with it, since a software driver is slow to read the camera's matrix.
uniform sampler2D hits;

Hit hit_on(vec4 sphere, vec3 albedo) {
    vec4 sent = texelFetch(hits, ivec2(gl_FragCoord.xy), 0);
    vec3 point = sent.xyz;
    camera_clip(point);
    return Hit(normalize(point - sphere.xyz), camera_to_viewer(point), camera_tint(point, albedo),
               sent.w);
}
