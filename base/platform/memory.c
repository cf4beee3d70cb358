#include "base/platform/memory.h"

#include <stdint.h>
#include <sys/mman.h>

void *memory_prefer_huge_pages(void *block, G_GNUC_UNUSED size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t huge = (size_t)2 << 20;
    size_t before = (huge - (uintptr_t)block % huge) % huge;
    if (size >= before + huge)
        madvise((char *)block + before, (size - before) / huge * huge, MADV_HUGEPAGE);
#endif
    return block;
}

void memory_reserve(GArray *array, size_t count) {
    guint length = array->len;
    g_array_set_size(array, MAX(length, count));
    memory_prefer_huge_pages(array->data, count * g_array_get_element_size(array));
    g_array_set_size(array, length);
}
