#include "shaders/sorting/partition.h"

#include "base/random.h"
#include "shaders/culling/bounds.h"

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

void partition_across(const vec4s *points, Ranked *items, int count, int rank) {
    vec3s low = glms_vec3(points[items[0].id]), high = low;
    for (int i = 1; i < count; i++)
        for (int k = 0; k < 3; k++) {
            low.raw[k] = MIN(low.raw[k], points[items[i].id].raw[k]);
            high.raw[k] = MAX(high.raw[k], points[items[i].id].raw[k]);
        }
    int axis = longest_axis(glms_vec3_sub(high, low));
    // A slight tilt cuts a lattice's plane along a line, where ties would mix its two parts.
    for (int i = 0; i < count; i++) {
        vec3s offset = glms_vec3_sub(glms_vec3(points[items[i].id]), low);
        items[i].key = offset.raw[axis] + 2e-3f * offset.raw[(axis + 1) % 3];
    }
    partition_at(items, count, rank);
}
