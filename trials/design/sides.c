#include "trials/design/sides.h"

// Where a random permutation of 0 .. count - 1 takes `place`, without making all of it. Each round
// is one-to-one on two halves of the bits; a result past the count goes through again.
static uint32_t permuted(uint64_t key, uint32_t place, uint32_t count) {
    int bits = 2;
    while (1u << 2 * bits < count)
        bits++;
    uint32_t mask = (1u << bits) - 1;
    do {
        for (uint64_t round = 0; round < 8; round++) {
            uint32_t high = place >> bits, low = place & mask;
            Random random = {random_mix(key, round << 32 | low)};
            place = low << bits | ((high + (uint32_t)random_bits(&random)) & mask);
        }
    } while (place >= count);
    return place;
}

bool sides_on_right(const Protocol *protocol, const Section *section, const Variant *variant,
                    int repetition, int slot) {
    int turn = (slot - 1) / protocol->group_count;
    uint64_t key = random_mix(random_stream(protocol->seed, "sides").state, (uint64_t)turn / 2);
    key = random_mix(key, (uint64_t)section->first_scene);
    key = random_mix(random_mix(key, (uint64_t)variant->condition), (uint64_t)variant->round);
    // Staircases differ in length, so each is balanced by itself.
    int rows = variant->staircase ? 1 : MAX(section->row_count, 1);
    if (variant->staircase)
        key = random_mix(key, (uint64_t)variant->row);
    uint32_t place = variant->row % rows * variant->repetitions + repetition;
    Random odd_one = {key};
    return (permuted(key, place, rows * variant->repetitions) + random_below(&odd_one, 2) + turn) %
           2;
}
