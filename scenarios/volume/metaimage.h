// MetaImage headers, with the samples (.mha) or apart from them (.mhd). Where ITK's description of
// the format is silent, this does as the MetaIO library does.
#pragma once

#include "scenarios/volume/header.h"
#include "scenarios/volume/layout.h"

bool metaimage_parse(Header *header, VolumeLayout *layout, GError **error);
