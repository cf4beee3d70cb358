// A real camera, in OpenCV's conventions: it looks along +Z with +Y down, and the middle of the top
// left pixel is (0, 0).
#pragma once

#include "base/error.h"

#include <cglm/struct.h>

typedef struct {
    double turn[3];  // Rodrigues' vector
    double shift[3]; // a point p is at turn(p) + shift for the camera
} Pose;

typedef struct {
    int width, height; // of the pictures that it was measured on; 0 if the file does not say
    double fx, fy, cx, cy;
    double k[6], p[2]; // radial and tangential distortion
    // The polynomial means nothing outside the picture, so it is only used up to this distance
    // from the axis, at unit depth.
    double widest;
} Calibration;

// Reads the YAML, XML or JSON of OpenCV or ROS. Adds its extrinsic_parameters to `poses`.
bool calibration_parse(const char *text, const char *name, Calibration *calibration, GArray *poses,
                       GError **error);
// Rescales it for pictures of this size, and sets `widest`. False if their shape is another.
bool calibration_fit(Calibration *calibration, int width, int height);
// The same, whatever their shape.
void calibration_resize(Calibration *calibration, int width, int height);

// What radial distortion multiplies by, at a squared distance from the axis.
double calibration_stretch(const Calibration *calibration, double square);
// Where the lens puts a point of the plane at unit depth. Beyond `widest` it only scales.
vec2s calibration_distort(const Calibration *calibration, vec2s point);

mat4s pose_matrix(Pose pose);
