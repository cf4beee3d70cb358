// A glTF 2 file's JSON and buffers. The first fault is kept in `error`, and what could not be read
// comes back as NULL or a default, so callers need to look only before they use an array.
#pragma once

#include "scenarios/model/source.h"

#include <json-glib/json-glib.h>

typedef struct {
    Source *source;
    JsonObject *root;
    GBytes *binary;   // a GLB file's own buffer, or NULL
    GHashTable *made; // from JSON objects to what has been made of them
    GError *error;
} Gltf;

// Any object may be NULL. A member that is missing, or of another type, gives NULL or the default.
JsonObject *gltf_object(JsonObject *object, const char *name);
JsonArray *gltf_array(JsonObject *object, const char *name);
const char *gltf_text(JsonObject *object, const char *name);
double gltf_number(JsonObject *object, const char *name, double otherwise);
bool gltf_flag(JsonObject *object, const char *name, bool otherwise);
bool gltf_has(JsonObject *object, const char *name);
JsonObject *gltf_extension(JsonObject *object, const char *name);

int gltf_length(JsonArray *array);
JsonObject *gltf_object_at(JsonArray *array, int index);
const char *gltf_text_at(JsonArray *array, int index);
double gltf_number_at(JsonArray *array, int index, double otherwise);

// Fails on a member of the wrong type that would otherwise pass for a missing one.
void gltf_check_types(Gltf *gltf, JsonObject *object);

// Gives false.
bool gltf_fail(Gltf *gltf, const char *format, ...) G_GNUC_PRINTF(2, 3);
// A count or an offset, which is 0 if it is missing.
size_t gltf_size(Gltf *gltf, JsonObject *object, const char *name);
// An item of one of the file's lists, such as "accessors". It is a fault if there is none.
JsonObject *gltf_item(Gltf *gltf, const char *list, double index);
// The item whose index is this member, or NULL if the object has no such member.
JsonObject *gltf_follow(Gltf *gltf, JsonObject *object, const char *name, const char *list);

// The source keeps these bytes. The first gives NULL for any URI that is not data.
GBytes *gltf_data_uri(Gltf *gltf, const char *uri);
GBytes *gltf_view(Gltf *gltf, JsonObject *view);

typedef struct {
    double *numbers; // NULL for no accessor, and after a fault
    size_t count;
    int width;
} GltfValues;

// Unpacks any accessor, which may be NULL, of `least` to `most` components. Free the numbers.
GltfValues gltf_values(Gltf *gltf, JsonObject *accessor, int least, int most);
