uniform float grid_scale;

// The light that a blend of the grids' texels stands for. Dividing by alpha leaves out the empty
// ones. With none but those, the surface is open.
vec3 texel_light(vec4 blend, float scale, float open_sky) {
    float gain = 1 / max(blend.a, 1e-6), filled = min(32 * blend.a, 1.0);
    return (filled * scale * gain * gain) * (blend.rgb * blend.rgb) + (1 - filled) * open_sky;
}
