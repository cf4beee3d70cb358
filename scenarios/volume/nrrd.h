// NRRD headers, attached or not, up to version 5 of Teem's "Definition of NRRD File Format".
#pragma once

#include "scenarios/volume/header.h"
#include "scenarios/volume/layout.h"

bool nrrd_parse(Header *header, VolumeLayout *layout, GError **error);
