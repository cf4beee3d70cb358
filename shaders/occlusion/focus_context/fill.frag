// Writes a fragment into its family's G-buffer.
layout(location = 0) out vec4 colour;
layout(location = 1) out vec4 first_word;
layout(location = 2) out vec4 second_word;

void main() {
    colour = surface();
    GBufferTexel gtexel = pack_gtexel(gl_FragCoord.w, surface_object,
                                      gl_FrontFacing ? surface_normal : -surface_normal);
    first_word = bytes_of(gtexel.x);
    second_word = bytes_of(gtexel.y);
}
