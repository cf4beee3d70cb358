#include "scenarios/particles/generated.h"

#include "base/text.h"
#include "scenarios/particles/layout.h"

typedef enum {
    HOLLOW,
    FULL,
    PACKED,
    CORE,
    LOWER,
    UPPER,
    LEFT,
    BACK,
    CHECKER,
    COLUMN
} Interior;

// Generated numbers are always valid.
static void add(const ColumnLayout *layout, const double *numbers) {
    layout_add_row(layout, &(ParticleRow){.numbers = numbers}, NULL);
}

static bool keeps(Interior interior, int x, int y, int z, int side) {
    int half = side / 2;
    switch (interior) {
    case HOLLOW:
    case CORE:
        return false;
    case LOWER:
        return y < half;
    case UPPER:
        return y >= half;
    case LEFT:
        return x < half;
    case BACK:
        return z < half;
    case CHECKER:
        return (x + y + z) % 2;
    case COLUMN:
        return x == half && z == half;
    default:
        return true;
    }
}

Cloud *generate_lattice(int side, const char *interior_name, const WantedColumn *wanted) {
    Interior interior = text_index(interior_name, (const char *[]){LATTICE_INTERIORS, NULL});
    Cloud *cloud = cloud_new(wanted);
    ColumnLayout layout = layout_start(cloud, g_strsplit("x y z radius layer", " ", -1));
    int last = side - 1;
    for (int i = 0; i < side * side * side; i++) {
        int x = i % side, y = i / side % side, z = i / side / side;
        int layer = MIN(MIN(x, MIN(y, z)), last - MAX(x, MAX(y, z)));
        if (layer == 0 || keeps(interior, x, y, z, side))
            add(&layout, (double[]){x, y, z, 0.5, layer});
        // The largest sphere that fits between eight others.
        if (interior == PACKED && MAX(x, MAX(y, z)) < last)
            add(&layout, (double[]){x + 0.5, y + 0.5, z + 0.5, (sqrt(3) - 1) / 2, 1});
    }
    if (interior == CORE && side > 2)
        add(&layout, (double[]){last / 2.0, last / 2.0, last / 2.0, (side - 2) / 2.0, 1});
    return cloud;
}

enum {
    OCTAVES = 5,
    CRACKS = 3
};

// A crack runs down from the top, across the block's width. Lengths are in block heights.
typedef struct {
    double mouth, lean, skew; // where it meets the top, and how it drifts with depth and width
    double depth, opening;
    double phases[OCTAVES][2];
} Crack;

// The first is the main one. The others stay clear of it.
static Crack draw_crack(int index, double length, double progress, Random *random) {
    Crack crack = {length * (0.5 + (index == 0 ? 0 : index == 1 ? -0.29 : 0.29))};
    crack.mouth += length * random_between(random, -0.05, 0.05);
    crack.lean = random_between(random, -0.25, 0.25);
    crack.skew = random_between(random, -0.2, 0.2);
    crack.depth = progress * (index ? 0.4 : 0.85) * random_between(random, 0.8, 1);
    crack.opening = progress * (index ? 0.07 : 0.24);
    for (int i = 0; i < 2 * OCTAVES; i++)
        crack.phases[i / 2][i % 2] = random_unit(random);
    return crack;
}

// Where along the block the crack passes. Waves of halving size make it rough.
static double crack_path(const Crack *crack, double depth, double across) {
    double along = crack->mouth + crack->lean * depth + crack->skew * across;
    for (int i = 0; i < OCTAVES; i++)
        along += 0.04 / (1 << i) *
                 (circle_point((1 << i) * 0.9 * across + crack->phases[i][0] + depth).x +
                  circle_point((1 << i) * 0.8 * depth + crack->phases[i][1]).x);
    return along;
}

// The faces part as a wedge, and stress rises towards the tip as the inverse root of the distance.
static void pull_apart(const Crack *crack, double offset, double depth, double *shift,
                       double *stress) {
    if (depth < crack->depth)
        *shift += copysign(crack->opening / 2 * (1 - depth / crack->depth), offset);
    double below = depth - crack->depth;
    *stress += crack->opening / sqrt(0.02 + sqrt(offset * offset + below * below));
}

Cloud *generate_block(int count, double progress, Random random, const WantedColumn *wanted) {
    int height = 1;
    while (3.0 * height * height * height < count)
        height++;
    int length = 2 * height, width = (count + length * height - 1) / (length * height);
    Crack cracks[CRACKS];
    for (int i = 0; i < CRACKS; i++)
        cracks[i] = draw_crack(i, 2, progress, &random);
    Cloud *cloud = cloud_new(wanted);
    ColumnLayout layout =
        layout_start(cloud, g_strsplit("x y z radius displacement stress", " ", -1));
    double paths[CRACKS] = {0};
    // From the front, so that an unfinished slice is at the back.
    for (int i = 0; i < count; i++) {
        int x = i % length, row = i / length % height, slice = i / length / height;
        double depth = (double)row / height, shift = 0, stress = 0;
        for (int c = 0; c < CRACKS; c++) {
            if (x == 0)
                paths[c] = crack_path(&cracks[c], depth, (slice - width / 2.0) / height);
            pull_apart(&cracks[c], (x + 0.5) / height - paths[c], depth, &shift, &stress);
        }
        vec3s jitter = random_point(&random, (Box){ORIGIN, XYZ(0.08f, 0.08f, 0.08f)});
        add(&layout, (double[]){x + shift * height + jitter.x, jitter.y - row, jitter.z - slice,
                                0.5, fabs(shift) * height, stress});
    }
    return cloud;
}
