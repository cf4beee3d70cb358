// Large blocks of memory.
#pragma once

#include <glib.h>

// Asks for huge pages under a block that is about to be filled, as faulting small ones in takes a
// fifth of the time to read a large model. Gives the block.
void *memory_prefer_huge_pages(void *block, size_t size);
// Makes room for `count` elements in all, in such pages.
void memory_reserve(GArray *array, size_t count);
