// A model file's contents in a form that all formats share, and what their readers draw on.
#pragma once

#include "base/arena.h"
#include "scenarios/model/model_mesh.h"

enum {
    MODEL_LARGEST_FILE = 1 << 30,
    MODEL_MOST_TRIANGLES = 20000000,
    MODEL_MOST_PARTS = 100000
};

typedef struct {
    const char *name, *family; // or NULL
    bool stands_for_file;      // so its name is no part's
    mat4s placement;
    double shift[3];     // the placement's last column, in full
    bool meshes_in_root; // no placement applies to them, as with a skin
    GArray *instances;   // of mat4s: its meshes stand at each of these; or NULL
    GPtrArray *meshes, *children;
} ModelNode;

typedef struct {
    const char *path; // absolute
    const char *format_name;
    bool linear;  // the format's colours are linear light, and multiply one another
    bool decimal; // positions were read from text
    Arena *arena; // owns all that is here
    ModelNode *root;
    GPtrArray *files;     // every path read so far, the model's own first
    GPtrArray *omissions; // what the file has that is not shown, in words
    GHashTable *known;    // those paths and words, and folders' listings
    int64_t parts, triangles;
} Source;

// Set while first_release.h makes a scene on this thread.
extern _Thread_local bool source_as_first_release;

Source *source_new(const char *path, const char *format_name);
void source_free(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

ModelNode *source_add_node(Source *source, ModelNode *parent, const char *name);
// The node may be NULL.
ModelMesh *source_add_mesh(Source *source, ModelNode *node, const char *name,
                           const ModelMaterial *material);
// Opaque, and a plain grey from 0 to 1.
ModelMaterial *source_add_material(Source *source, const char *name, float grey);
// Adds to the totals, and refuses them past the limits. Call it before the work that it counts.
bool source_count(Source *source, int64_t parts, int64_t triangles, GError **error);
bool source_add_polygon(Source *source, ModelMesh *mesh, const GArray *corners, GError **error);
void source_omit(Source *source, const char *format, ...) G_GNUC_PRINTF(2, 3);

// The path of a file that the model names, or NULL. `what` is for the message.
const char *source_locate(Source *source, const char *name, const char *what, GError **error);
// Its bytes, unpacked. The source keeps them.
GBytes *source_read(Source *source, const char *path, GError **error);

// The error for a file that ends early. Gives false.
bool source_cut_short(Location where, const char *sign, GError **error);
// The error for any other damage. Gives false.
bool source_damaged(const Source *source, int line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

// Text in any common encoding as UTF-8.
char *source_decode(GBytes *bytes, const char *path, GError **error);
// Takes a number after any spaces in its line. It may have a decimal comma, or be "nan" or "inf".
bool source_number(const char **text, double *number);
// Rounds a number from text as Assimp does, so that a model keeps its bits and so its bakes.
float source_float(double number);
