// The first byte picks the format. What Assimp reads is left out.
#include "scenarios/model/reader.h"
#include "tests/support/bytes.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"a.gltf", "a.glb", "a.obj", "a.ply", "a.stl", "a.mtl"};
    static const char uses_materials[] = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    if (size == 0 || memmem(data, size, "draco", 5))
        return 0;
    const char *name = names[*data % G_N_ELEMENTS(names)];
    const char *path = scratch_bytes(name, data + 1, size - 1);
    if (g_str_has_suffix(name, ".mtl"))
        path = scratch_bytes("a.obj", uses_materials, strlen(uses_materials));
    g_autoptr(GError) error = NULL;
    g_autoptr(Model) model = model_read(path, "auto", false, &error);
    g_assert_true(!model != !error);
    return 0;
}
