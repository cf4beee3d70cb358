// Furniture from a folder of model files. Each file is one kind, named after the file.
#pragma once

#include "scenarios/walkthrough/furniture.h"

// A new reference to an array of Furnishing. A folder is read again only when its files change.
GArray *furniture_folder_read(const char *folder, GError **error);

// Adds every file that furniture_folder_read would read.
bool furniture_folder_list_files(const char *folder, GPtrArray *paths, GError **error);
