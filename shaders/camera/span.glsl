// A pixel's ray in the world is a chain of spans, nearest first, each a line or a quadratic Bezier
// arc. After this file, a camera defines
//
//   CAMERA_SPANS   how many spans a ray has; a constant. Some may have no length.
//   void camera_spans(vec2 place, float near, float far, out Span spans[CAMERA_SPANS])
//                  `place` runs from -1 to 1 across and up the picture; the rest are depths
//   vec3 camera_ray_tint(vec2 place, vec4 point, vec3 colour)
//                  marks a linear colour if this point of the ray is displaced

// The fourth coordinate of a point is its depth in straightened eye space, which is what the depth
// buffer measures for meshes.
struct Span {
    vec4 start, velocity, curve;
};

Span span_line(vec4 from, vec4 to) {
    return Span(from, to - from, vec4(0));
}

Span span_arc(vec4 from, vec4 control, vec4 to) {
    return Span(from, 2 * (control - from), (to - control) - (control - from));
}

// `t` runs from 0 to 1.
vec4 span_point(Span span, float t) {
    return span.start + t * (span.velocity + t * span.curve);
}

// The derivative of span_point.
vec4 span_tangent(Span span, float t) {
    return span.velocity + 2 * t * span.curve;
}

// The least t at which t * velocity + t * t * curve equals `gap` along each axis, or above 1.
vec3 span_first_crossing(vec3 gap, vec3 velocity, vec3 curve) {
    vec3 square = velocity * velocity + 4 * curve * gap;
    vec3 divisor = sign(gap) * velocity + sqrt(max(square, 0.0));
    vec3 t = mix(2 * abs(gap) / max(divisor, 1e-30), vec3(2), lessThan(square, vec3(0)));
    return mix(t, vec3(0), equal(gap, vec3(0)));
}

// A range of t that holds all of the span that is inside a box; x >= y if there is none. It is
// exact unless an arc turns back along an axis.
vec2 span_in_box(Span span, vec3 low, vec3 high) {
    vec3 from = span.start.xyz, to = span_point(span, 1.0).xyz;
    vec3 enter =
        span_first_crossing(clamp(from, low, high) - from, span.velocity.xyz, span.curve.xyz);
    vec3 leave =
        span_first_crossing(clamp(to, low, high) - to, -span_tangent(span, 1.0).xyz, span.curve.xyz);
    return vec2(max(enter.x, max(enter.y, enter.z)), 1 - max(leave.x, max(leave.y, leave.z)));
}
