// Where a header says that its samples are. NRRD took MetaImage's three ways of saying it.
#pragma once

#include "scenarios/volume/header.h"
#include "scenarios/volume/layout.h"

// Whether the field, which may be NULL, says that the rest of the header is a list of files.
bool data_files_follow(const Field *field);

// Adds the files that the field names: one, "LIST" for the lines that follow, or a pattern such as
// "slice%03d.raw 1 40 1". The layout must have its size. NULL is for samples after the header.
bool data_files_locate(Header *header, const Field *field, VolumeLayout *layout, GError **error);
