// The files that a database holds whole: a lab's own shaders, and their pictures.
#pragma once

#include "base/settings/settings.h"
#include "db/read/recordings.h"

// Has the registry read the stored copies wherever the trial's settings name those files, whatever
// has become of them since, and adds the shaders' settings. The copies go when the registry does.
bool stored_files_restore(const SettingsRegistry *registry, const Recording *recording,
                          GError **error);
