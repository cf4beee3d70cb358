// Helpers for the callbacks of GLib's XML parser, which knows nothing of namespaces.
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <string.h>

// Whether it is this name, under any prefix.
static inline bool xml_is(const char *given, const char *name) {
    const char *colon = strchr(given, ':');
    return strcmp(colon ? colon + 1 : given, name) == 0;
}

typedef struct {
    const char **names, **values;
} XmlAttributes;

static inline const char *xml_attribute(XmlAttributes attributes, const char *name,
                                        const char *otherwise) {
    for (int i = 0; attributes.names[i]; i++)
        if (xml_is(attributes.names[i], name))
            return attributes.values[i];
    return otherwise;
}
