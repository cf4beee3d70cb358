// Where a study's files go in an archive. Those outside the protocol's folder go into external/,
// and the paths that lead to them are rewritten.
#pragma once

#include "harness/study/study.h"

typedef struct Relocation Relocation;

// The study must have been checked. Its arena keeps the result.
// With `whole_tree`, files from outside the protocol's folder keep their places in relation to it,
// so it becomes a folder within the archive.
Relocation *relocation_new(const Study *study, bool whole_tree);
// The name in the archive of an absolute path.
const char *relocation_place(const Relocation *relocation, const char *path);
// A text that lay in `folder`, with its paths as they must be in the archive.
char *relocation_rewrite(const Relocation *relocation, const char *text, const char *folder);
