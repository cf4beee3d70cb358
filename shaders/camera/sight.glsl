// The pinhole of sight.h.
uniform vec3 sight_position;
uniform mat4 sight_to_eye;
uniform mat4 sight_to_clip;
uniform vec2 sight_slopes; // of the frustum's sides
uniform vec2 sight_centre; // the place of the principal point

// A ray's first step in the world for each unit of depth. `place` runs from -1 to 1.
vec3 sight_direction(vec2 place) {
    return vec3((place - sight_centre) * sight_slopes, -1) * mat3(sight_to_eye);
}
