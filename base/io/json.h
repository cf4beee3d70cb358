// The text of a JSON document. Use this, not json_to_string, which can give invalid JSON.
#pragma once

#include <json-glib/json-glib.h>

// Indented, with a final newline. Numbers are as number_text writes them, and must be finite.
char *json_document_text(JsonNode *root);
