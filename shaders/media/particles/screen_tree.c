#include "shaders/media/particles/screen_tree.h"

#include <omp.h>

enum {
    WORTH_THREADS = 2048 // branches
};

static int branch_count(const SphereTree *tree, int level) {
    return (tree->box_counts[level] + FAN - 1) / FAN;
}

int screen_tree_size(const SphereTree *tree) {
    int size = 0;
    for (int level = 0; level < tree->levels; level++)
        size += branch_count(tree, level);
    return size;
}

// Of no children, or of NaNs alone, the box is empty.
static void enclose(const ScreenBoxes *children, int count, ScreenBoxes *parent, int place) {
    for (int k = 0; k < 3; k++) {
        float low = INFINITY;
        for (int i = 0; i < count; i++)
            low = children->low[k][i] < low ? children->low[k][i] : low;
        parent->low[k][place] = low;
    }
    for (int k = 0; k < 2; k++) {
        float high = -INFINITY;
        for (int i = 0; i < count; i++)
            high = children->high[k][i] > high ? children->high[k][i] : high;
        parent->high[k][place] = high;
    }
}

// Only the lowest boxes are small enough to be projected closely. See cast_tiles for the threads.
void screen_tree_project(Casting *casting, const Kernels *kernels, ScreenBoxes *room) {
    const SphereTree *tree = casting->tree;
    int count = branch_count(tree, 0);
    // OpenMP's own `if` would allocate a team of one in every frame.
    if (count > WORTH_THREADS) {
#pragma omp parallel for num_threads(omp_get_max_threads() + 1)
        for (int i = 0; i < count; i++)
            kernels->project_branch(casting, &tree->branches[0][i], &room[i]);
    } else {
        for (int i = 0; i < count; i++)
            kernels->project_branch(casting, &tree->branches[0][i], &room[i]);
    }
    casting->boxes[0] = room;
    for (int level = 1; level < tree->levels; level++) {
        const ScreenBoxes *below = room;
        room += count;
        for (int i = 0; i < FAN * branch_count(tree, level); i++)
            enclose(&below[MIN(i, count - 1)], i < count ? FAN : 0, &room[i / FAN], i % FAN);
        casting->boxes[level] = room;
        count = branch_count(tree, level);
    }
}
