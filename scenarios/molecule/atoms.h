// A molecule's atoms and bonds, in ångströms.
#pragma once

#include "scenarios/particles/cloud.h"

enum {
    MOST_BONDS = 8 // of one atom
};

typedef struct {
    vec3s position;
    int element;
    int bonds[MOST_BONDS], bond_count; // the atoms that it is bonded to
} Atom;

// Bonds the atoms that are no farther apart than their covalent radii allow. Free with g_free.
Atom *atoms_bonded(const Cloud *cloud);

// An ideal B-form double helix along X, of random bases and without hydrogens.
Cloud *dna_helix(int base_pairs, Random random);
