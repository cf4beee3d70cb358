// The formats of volume headers.
#pragma once

#include "scenarios/volume/header.h"
#include "scenarios/volume/layout.h"

// NRRD headers, attached or not, up to version 5 of Teem's "Definition of NRRD File Format".
bool nrrd_parse(Header *header, VolumeLayout *layout, GError **error);
// MetaImage headers, with the samples (.mha) or apart from them (.mhd). Where ITK's description of
// the format is silent, this does as the MetaIO library does.
bool metaimage_parse(Header *header, VolumeLayout *layout, GError **error);
// `head` is the start of the file, unpacked.
bool nifti_parse(GBytes *head, const char *path, VolumeLayout *layout, GError **error);

// Refuses a VTK grid whose start shows it to be past the limits.
bool vtk_grid_check(GBytes *head, const char *path, GError **error);
// Its samples cannot be pointed at, so this reads them, and fills in the layout's size and form.
Volume *vtk_grid_read(GBytes *bytes, const char *path, VolumeLayout *layout, GError **error);
