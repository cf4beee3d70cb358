#include "scenarios/molecule/atoms.h"

#include <string.h>

enum {
    CARBON = 6,
    NITROGEN = 7,
    OXYGEN = 8,
    PHOSPHORUS = 15
};

static const double TWIST = 36, RISE = 3.38; // from one pair to the next

// One nucleotide about the helix's axis: distance, angle in degrees, and height. Negating the last
// two gives its place in the other strand.
static const struct {
    const char *bases; // that have this atom
    int element;
    double distance, angle, height;
} nucleotide[] = {
    // The phosphate.
    {"ACGT", PHOSPHORUS, 8.91, 95.2, 2.08},
    {"ACGT", OXYGEN, 10.20, 91.1, 1.86},
    {"ACGT", OXYGEN, 8.82, 103.3, 1.29},
    {"ACGT", OXYGEN, 7.73, 88.0, 1.83},
    // The sugar, from C5' to C1'.
    {"ACGT", CARBON, 7.70, 79.8, 2.77},
    {"ACGT", CARBON, 7.59, 69.9, 2.04},
    {"ACGT", OXYGEN, 6.22, 66.0, 1.83},
    {"ACGT", CARBON, 8.20, 69.9, 0.64},
    {"ACGT", OXYGEN, 8.75, 61.4, 0.26},
    {"ACGT", CARBON, 7.04, 73.2, -0.24},
    {"ACGT", CARBON, 5.86, 67.4, 0.47},
    {"ACGT", NITROGEN, 4.63, 76.6, 0.42},
    // The purines' two rings, and what hangs from them.
    {"AG", CARBON, 4.84, 93.0, 0.50},
    {"AG", NITROGEN, 3.95, 105.4, 0.43},
    {"AG", CARBON, 2.74, 94.0, 0.28},
    {"AG", CARBON, 1.41, 107.2, 0.15},
    {"AG", NITROGEN, 0.89, 40.1, 0.03},
    {"AG", CARBON, 2.22, 29.7, 0.04},
    {"AG", NITROGEN, 3.24, 47.0, 0.16},
    {"AG", CARBON, 3.33, 70.5, 0.28},
    {"A", NITROGEN, 1.83, 154.0, 0.14},
    {"G", OXYGEN, 1.81, 154.7, 0.13},
    {"G", NITROGEN, 3.01, 4.2, -0.10},
    // The pyrimidines' one ring, and what hangs from it.
    {"CT", CARBON, 3.40, 67.4, 0.28},
    {"CT", OXYGEN, 3.67, 47.9, 0.18},
    {"CT", NITROGEN, 2.33, 84.5, 0.23},
    {"CT", CARBON, 2.96, 111.0, 0.32},
    {"CT", CARBON, 4.36, 107.0, 0.46},
    {"CT", CARBON, 5.00, 92.2, 0.52},
    {"C", NITROGEN, 2.76, 136.6, 0.27},
    {"T", OXYGEN, 2.82, 136.3, 0.27},
    {"T", CARBON, 5.40, 119.8, 0.57},
};

static void add_nucleotide(Cloud *cloud, char base, int pair, int strand) {
    for (size_t i = 0; i < G_N_ELEMENTS(nucleotide); i++) {
        if (!strchr(nucleotide[i].bases, base))
            continue;
        vec2s around = circle_point((strand * nucleotide[i].angle + pair * TWIST) / 360);
        double position[] = {strand * nucleotide[i].height + pair * RISE,
                             nucleotide[i].distance * around.x, nucleotide[i].distance * around.y};
        cloud_add(cloud, position, 0, nucleotide[i].element);
    }
}

Cloud *dna_helix(int base_pairs, Random random) {
    Cloud *cloud = cloud_new(NULL);
    for (int pair = 0; pair < base_pairs; pair++) {
        int base = random_below(&random, 4);
        add_nucleotide(cloud, "ACGT"[base], pair, 1);
        add_nucleotide(cloud, "TGCA"[base], pair, -1);
    }
    return cloud;
}
