// What the passes of atlas.c share. CELL is the pixels along one texel of the distance transform.
flat in vec4 quad_first; // from this pixel to the atlas's (x, y); the object; an opacity
flat in vec4 quad_second;
noperspective in vec2 quad_place; // in the atlas

out vec4 result;

uniform sampler2D sprites; // each target alone; alpha is 1 where it is
uniform sampler2D sprite_depths;
uniform sampler2D counts;  // of the objects in front of it, in 255ths
uniform sampler2D spread;  // the last pass of the distance transform
uniform float most_layers; // in 255ths
uniform vec2 texel; // the step in the atlas for each pixel that is drawn
uniform vec3 searchlight;  // its centre and radius

const float border = float(BORDER); // pixels

// 1 where the target may be revealed, else 0.
float open_at(vec2 place) {
#ifdef BLOCKED
    return step(texture(counts, place).r, most_layers);
#else
    return 1.0;
#endif
}

// From 0 at a shape's edge to 1 at the border's end.
float ramp(float outside) {
    return smoothstep(0.0, max(border, 1e-3), outside);
}

float light() {
#ifdef SEARCHLIGHT
    return 1 - ramp(distance(gl_FragCoord.xy, searchlight.xy) - searchlight.z);
#else
    return 1.0;
#endif
}
