// The alpha that is written is alpha_gain * opacity + alpha_bias.
uniform float alpha_gain;
uniform float alpha_bias;

out vec4 result;

void main() {
    vec4 colour = surface();
    result = vec4(colour.rgb, alpha_gain * colour.a + alpha_bias);
}
