// What `inspect` says about particle files.
#pragma once

#include "scenarios/definition.h"

extern const FileKind particle_files;
