// The generated molecule.
#pragma once

#include "scenarios/particles/cloud.h"

// An ideal B-form double helix along X, of random bases and without hydrogens.
Cloud *dna_helix(int base_pairs, Random random);
