// What `inspect` says about model files.
#pragma once

#include "scenarios/definition.h"

extern const FileKind model_files;
