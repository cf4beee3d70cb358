// Reads and checks a protocol. The folder's other files each read one part of it.
#pragma once

#include "trials/protocol/protocol.h"

Protocol *protocol_read(const char *path, const Registries *registries, GError **error);
Protocol *protocol_parse(const char *text, const char *path, const Registries *registries,
                         GError **error);
