#include "shaders/partition.h"

#include "base/random.h"

// Hoare's selection. Random pivots keep it linear on sorted and on regular input.
void partition_at(Ranked *items, int count, int rank) {
    Random random = {(uint64_t)count};
    for (int low = 0, high = count - 1; low < high;) {
        float pivot = items[low + random_below(&random, high - low + 1)].key;
        int left = low, right = high;
        while (left <= right) {
            while (items[left].key < pivot)
                left++;
            while (items[right].key > pivot)
                right--;
            if (left > right)
                break;
            Ranked held = items[left];
            items[left++] = items[right];
            items[right--] = held;
        }
        if (rank <= right)
            high = right;
        else
            low = rank >= left ? left : high;
    }
}
