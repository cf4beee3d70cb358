// Reads and checks a protocol. The folder's other files each read one part of it.
#pragma once

#include "trials/protocol/protocol.h"
#include "trials/protocol/vocabulary.h"

Protocol *protocol_read(const char *path, const Vocabulary *vocabulary, GError **error);
Protocol *protocol_parse(const char *text, const char *path, const Vocabulary *vocabulary,
                         GError **error);
