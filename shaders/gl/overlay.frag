uniform sampler2D picture; // the top row first
uniform int height;

out vec4 result;

void main() {
    result = texelFetch(picture, ivec2(gl_FragCoord.x, height - 1 - int(gl_FragCoord.y)), 0);
}
