// A straight ray's hit is quicker to work out again than to be sent.
uniform vec3 eye;
uniform vec3 corner_ray; // at depth 1, through the frame's bottom left corner
uniform vec3 ray_right;  // from one pixel to the next
uniform vec3 ray_up;
uniform vec2 depth_terms; // the depth buffer holds x + y / depth

// Measured from the ray's point that is nearest to the centre, where the numbers are small.
Hit hit_on(vec4 sphere, vec3 albedo) {
    vec3 ray = corner_ray + gl_FragCoord.x * ray_right + gl_FragCoord.y * ray_up;
    vec3 to_centre = sphere.xyz - eye;
    float inverse = 1 / dot(ray, ray), nearest = dot(to_centre, ray) * inverse;
    vec3 aside = nearest * ray - to_centre;
    float back = sqrt(max(sphere.w * sphere.w - dot(aside, aside), 0.0) * inverse);
    float depth = nearest - back;
    return Hit((aside - back * ray) * (1 / sphere.w), -depth * ray, albedo,
               depth_terms.x + depth_terms.y / depth);
}
