// Small model files in every format. Each holds a tetrahedron that is 1 x 2 x 4 in its own axes.
#pragma once

#include <glib.h>

// For "a.obj", "text.stl", "binary.stl", "text.ply", "binary.ply", "a.dae", "a.gltf" and "a.glb".
GBytes *sample_model(const char *name);

// These write to the scratch folder and return the path.
const char *write_sample(const char *sample, const char *name);
// A picture that is red above and blue below.
const char *write_picture(const char *name);
