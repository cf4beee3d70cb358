// Each format's ModelFormat.read.
#pragma once

#include "scenarios/model/source.h"

bool gltf_read(Source *source, GBytes *bytes, GError **error); // and GLB
bool obj_read(Source *source, GBytes *bytes, GError **error);
bool ply_read(Source *source, GBytes *bytes, GError **error);
bool stl_read(Source *source, GBytes *bytes, GError **error);
bool collada_read(Source *source, GBytes *bytes, GError **error);
