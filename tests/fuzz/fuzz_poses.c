#include "scenarios/modifiers/footage/poses.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(Arena) arena = arena_new();
    GArray *rows = arena_list(arena, sizeof(PoseRow));
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) table = table_from_bytes(data, size, "poses.csv", &error);
    bool read = table && poses_read(table, arena, rows, &error);
    g_assert_true(read == !error);
    for (guint i = 0; read && i < rows->len; i++)
        g_assert_true(isfinite(pose_matrix(g_array_index(rows, PoseRow, i).pose).m00));
    return 0;
}
