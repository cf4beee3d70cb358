// Where the viewer stands, and the pinhole geometry that follows from it.
#pragma once

#include <cglm/struct.h>

typedef struct {
    vec3s position;
    float yaw;   // radians about +Y; 0 looks along -Z, and a positive yaw turns left
    float pitch; // radians; positive looks up
    vec2s bend;  // radians that steering adds to a bending camera's rays, to the right and upwards
    float zoom;  // the participant's own, as the binary logarithm of the magnification
} Viewpoint;

#define LEAST_ZOOM 0.1
#define MOST_ZOOM 50.0

typedef struct {
    // Radians across the picture's shorter side, so that what fits one window shape fits all.
    float field_of_view;
    float near, far;
} Optics;

vec3s viewpoint_forward(Viewpoint viewpoint);
mat4s viewpoint_matrix(Viewpoint viewpoint);      // world to eye
Optics optics_zoomed(Optics optics, float zoom);  // as in a Viewpoint
mat4s optics_matrix(Optics optics, float aspect); // eye to clip; aspect is width / height

// The viewpoint at `distance` from `centre` that looks at it with this yaw and pitch.
Viewpoint viewpoint_orbiting(vec3s centre, float distance, float yaw, float pitch);
