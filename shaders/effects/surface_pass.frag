uniform float alpha_bias;   // 0 for a target, else 1
uniform sampler2D revealed; // the targets' share of each pixel
uniform vec2 map_texel;

out vec4 result;

void main() {
    if (alpha_bias * texture(revealed, gl_FragCoord.xy * map_texel).r > 0.04)
        discard;
    result = vec4(surface_normal * normal_scale(), alpha_bias);
}
