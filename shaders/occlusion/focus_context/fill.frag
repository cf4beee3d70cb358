// Writes a fragment into its family's G-buffer.
layout(location = 0) out vec4 colour;
layout(location = 1) out GBufferTexel gtexel;

void main() {
    colour = surface();
    gtexel = pack_gtexel(gl_FragCoord.w, surface_object,
                     gl_FrontFacing ? surface_normal : -surface_normal);
}
