// Casts a pixel's ray through the volume, from the front, along whatever spans the camera gives it.
uniform sampler3D samples; // these three are described in textures.h
uniform sampler3D clearance;
uniform sampler2D steps;
uniform mat4 to_block; // from the world to the unit cube
uniform vec3 cells_a_side;
uniform float step_length; // in cells
uniform vec2 pixel_size; // where the picture runs from -1 to 1
uniform vec2 depths;

out vec4 result;

// Steps that share one look at the clearance, and one lighting.
const int BURST = 4;
const float CLEAR_ENOUGH = 0.01;

vec3 light = vec3(0);
vec4 seen = vec4(0); // the points that were seen, summed by their shares
vec3 facing = vec3(0); // their normals, likewise
float clear = 1;     // the share of the pixel that is still to be filled

Span in_block(Span span) {
    return Span(to_block * vec4(span.start.xyz, 1), to_block * vec4(span.velocity.xyz, 0),
                to_block * vec4(span.curve.xyz, 0));
}

// How many cells a ray can cross from here without meeting anything. The texture has a border.
float room_at(vec3 place) {
    ivec3 cell = ivec3(clamp(place, 0.0, 0.9999) * cells_a_side + 1);
    return 255 * texelFetch(clearance, cell, 0).r - 1.01;
}

void march(Span span, vec2 range) {
    Span block = in_block(span);
    vec3 fastest = cells_a_side * max(abs(block.velocity.xyz), abs(span_tangent(block, 1.0).xyz));
    float t = range.x, slowness = 1 / max(fastest.x, max(fastest.y, fastest.z));
    int level = -1; // at t; unknown after a leap
    do {
        for (;;) {
            float room = room_at(span_point(block, t).xyz);
            if (room <= 0 || t >= range.y)
                break;
            t = min(t + room * slowness, range.y);
            level = -1;
        }
        vec3 tangent = span_tangent(span, t).xyz;
        float speed = length(tangent), before = clear;
        float stride = step_length / length(cells_a_side * span_tangent(block, t).xyz);
        vec3 back = tangent * (-1 / speed), albedo = vec3(0), normal = vec3(0), lit_place = vec3(0);
        for (int i = 0; i < BURST; i++) {
            float next = level < 0 ? t : min(t + stride, range.y);
            vec3 place = span_point(block, next).xyz, aside = abs(place - 0.5);
            vec4 texel = textureLod(samples, place, 0.0);
            int reached = int(255 * texel.a + 0.5);
            vec4 matter = texelFetch(steps, ivec2(max(level, 0), reached), 0);
            // An arc can leave the block and come back.
            bool inside = max(aside.x, max(aside.y, aside.z)) < 0.501;
            float depth = inside ? matter.a * (next - t) * speed : 0.0;
            // Of what is clear, 1 - exp(-depth), to within a hundredth.
            float share = clear - clear / (1 + depth * (1 + depth * (0.42 + depth * 0.31)));
            vec3 slope = texel.rgb - 128.0 / 255;
            albedo += share * matter.rgb;
            normal += (dot(slope, back) < 0 ? -share : share) * slope;
            lit_place += share * place;
            clear -= share;
            level = reached;
            t = next;
        }
        // Matter with no gradient faces the viewer.
        float share = before - clear;
        vec4 point = span_point(span, t);
        normal = normalize(normal + (0.01 * share + 1e-9) * back);
#ifdef SHADOWED
        light += share * shade_at(lit_place / max(share, 1e-9), mat3(to_block) * normal,
                                  albedo / max(share, 1e-9), normal, back * point.w);
#else
        light += share * shade(albedo / max(share, 1e-9), normal, back * point.w);
#endif
        seen += share * point;
        facing += share * normal;
    } while (t < range.y && clear > CLEAR_ENOUGH);
}

void main() {
    vec2 place = gl_FragCoord.xy * pixel_size - 1;
    Span spans[CAMERA_SPANS];
    vec2 ranges[CAMERA_SPANS];
    camera_spans(place, depths.x, depths.y, spans);
    int last = -1;
    for (int i = 0; i < CAMERA_SPANS; i++) {
        ranges[i] = span_in_box(in_block(spans[i]), vec3(0), vec3(1));
        if (span_point(spans[i], 1.0).w <= spans[i].start.w)
            ranges[i].y = -1;
        if (ranges[i].x < ranges[i].y)
            last = i;
    }
    // One loop for the spans that meet the block: a software renderer pays for every loop that it
    // comes to, even one with nothing to do.
    for (int done = -1; done < last;) {
        Span span = spans[0];
        vec2 range = ranges[0];
        int next = 0;
        for (int i = CAMERA_SPANS - 1; i >= 0; i--)
            if (i > done && ranges[i].x < ranges[i].y) {
                span = spans[i];
                range = ranges[i];
                next = i;
            }
        march(span, range);
        done = clear > CLEAR_ENOUGH ? next : last;
    }
    float filled = max(1 - clear, 1e-9);
#ifdef SURFACE_PASS
    // The mean of what the pixel shows stands for its surface.
    if (filled < 0.05)
        discard;
    vec4 clip = camera_clip(seen.xyz / filled);
    gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
    result = vec4(normalize(facing), 1);
#else
    result = vec4(encoded(camera_ray_tint(place, seen / filled, light / filled)),
                  min(filled / (1 - CLEAR_ENOUGH), 1.0));
#endif
}
