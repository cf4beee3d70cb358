#include "base/settings/capabilities.h"

bool settings_capable(const Settings *settings, const char *name, Capability capability) {
    const Setting *setting = registry_find(settings_registry(settings), name);
    return setting && (setting->capabilities_of(settings_text(settings, name)) & capability);
}
