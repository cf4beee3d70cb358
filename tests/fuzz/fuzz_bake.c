// Reads the bytes as a file of baked light, and, as no mutation gets past its checksums, as each
// kind of payload too.
#include "shaders/media/particles/textures/textures.h"
#include "shaders/shading/grids/mesh_light.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    FILE *file = size ? fmemopen((void *)data, size, "rb") : NULL;
    if (file) {
        g_autoptr(GBytes) payload = NULL;
        g_autoptr(GError) error = NULL;
        bool sound = record_find_in(file, "fuzz", &(BakeKey){0}, &payload, &error);
        g_assert_true(sound == !error);
        fclose(file);
    }
    g_free(mesh_light_unpack(bytes, 48));
    g_autoptr(Textures) textures = textures_parse(bytes);
    float levels[MOST_TEXELS];
    for (int i = 0; textures && i < textures->header->count; i++)
        textures_rebuild(textures, i, levels);
    return 0;
}
