#include "scenarios/modifiers/colouring.h"

#include "base/settings/settings.h"
#include "base/text.h"
#include "scenarios/modelling/builder.h"

#include <string.h>

bool colour_parse(const char *text, vec3s *colour, GError **error) {
    const char *const *names = CHOICES("black", "grey", "white", "red", "orange", "yellow", "green",
                                       "cyan", "blue", "magenta");
    static const uint32_t values[] = {0x000000, 0x808080, 0xffffff, 0xff0000, 0xff8000,
                                      0xffff00, 0x00c000, 0x00ffff, 0x0000ff, 0xff00ff};
    int index = text_index(text, names);
    if (index >= 0 || g_regex_match_simple("^#[[:xdigit:]]{6}\\z", text, G_REGEX_RAW, 0)) {
        *colour = colour_from_hex(index >= 0 ? values[index] : strtoul(text + 1, NULL, 16));
        return true;
    }
    g_autofree char *remedy = text_suggest(text, names);
    return fail_input(error, NOWHERE, "\"%s\" is no colour. %s Any other is written as #rrggbb.",
                      text, remedy);
}

void colour_object(SceneObject *object, vec3s colour) {
    static const uint8_t white[] = {255, 255, 255};
    const Mesh *old = object->mesh;
    object->colour = colour;
    bool plain = !old->texture;
    for (int i = 0; plain && i < old->vertex_count; i++)
        plain = memcmp(old->vertices[i].colour, white, sizeof white) == 0;
    if (plain)
        return;
    Mesh *mesh = mesh_new();
    *mesh = *old;
    mesh->texture = NULL;
    mesh->uses_alpha = false;
    mesh->vertices = g_memdup2(old->vertices, (size_t)old->vertex_count * sizeof(Vertex));
    mesh->indices = g_memdup2(old->indices, 3 * (size_t)old->triangle_count * sizeof(uint32_t));
    for (int i = 0; i < mesh->vertex_count; i++)
        memcpy(mesh->vertices[i].colour, white, sizeof white);
    mesh_unref(object->mesh);
    object->mesh = mesh;
}
