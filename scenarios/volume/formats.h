// The formats of volume headers.
#pragma once

#include "scenarios/volume/header.h"
#include "scenarios/volume/layout.h"

// NRRD headers, attached or not, up to version 5 of Teem's "Definition of NRRD File Format".
bool nrrd_parse(Header *header, VolumeLayout *layout, GError **error);
// MetaImage headers, with the samples (.mha) or apart from them (.mhd). Where ITK's description of
// the format is silent, this does as the MetaIO library does.
bool metaimage_parse(Header *header, VolumeLayout *layout, GError **error);
