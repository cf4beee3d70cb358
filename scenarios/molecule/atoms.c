#include "scenarios/molecule/atoms.h"

#include "scenarios/particles/elements.h"

// What a bond may be longer than the two covalent radii, and the shortest that is believed.
static const float SLACK = 0.4f, SHORTEST_BOND = 0.4f;

typedef struct {
    float along;
    int atom;
} SweepKey;

static int compare_keys(const void *first, const void *second) {
    const SweepKey *a = first, *b = second;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along) : a->atom - b->atom;
}

static void try_bond(Atom *atoms, int first, int second, float longest) {
    Atom *a = &atoms[first], *b = &atoms[second];
    float squared = glms_vec3_distance2(a->position, b->position);
    if (squared > longest * longest || squared < SHORTEST_BOND * SHORTEST_BOND ||
        a->bond_count == MOST_BONDS || b->bond_count == MOST_BONDS)
        return;
    a->bonds[a->bond_count++] = second;
    b->bonds[b->bond_count++] = first;
}

// Sweeps along the longest side, so that each atom meets only those in a thin slab.
Atom *atoms_bonded(const Cloud *cloud) {
    int count = cloud_count(cloud);
    vec3s size = box_size(cloud_bounds(cloud));
    int axis = size.x == glms_vec3_max(size) ? 0 : size.y >= size.z ? 1 : 2;
    Atom *atoms = g_new(Atom, count);
    g_autofree SweepKey *keys = g_new(SweepKey, count);
    g_autofree float *reach = g_new(float, count);
    float farthest = 0;
    for (int i = 0; i < count; i++) {
        atoms[i] = (Atom){glms_vec3(cloud_sphere(cloud, i)), cloud->elements->data[i]};
        keys[i] = (SweepKey){atoms[i].position.raw[axis], i};
        reach[i] = element_of(atoms[i].element).covalent_radius + SLACK / 2;
        farthest = MAX(farthest, reach[i]);
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int i = 0; i < count; i++) {
        int first = keys[i].atom;
        for (int j = i + 1; j < count && keys[j].along <= keys[i].along + reach[first] + farthest;
             j++)
            try_bond(atoms, first, keys[j].atom, reach[first] + reach[keys[j].atom]);
    }
    return atoms;
}
