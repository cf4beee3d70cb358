#include "base/random.h"

#include <glib.h>
#include <math.h>

uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebu;
    return bits ^ (bits >> 31);
}

uint64_t random_mix(uint64_t seed, uint64_t value) {
    Random first = {seed};
    Random second = {random_bits(&first) ^ value};
    return random_bits(&second);
}

Random random_stream(uint64_t seed, const char *purpose) {
    for (; *purpose; purpose++)
        seed = random_mix(seed, (unsigned char)*purpose);
    return (Random){seed};
}

double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

int random_below(Random *random, int count) {
    // The remainder's bias is below 2^-32.
    return (int)(random_bits(random) % (uint64_t)count);
}

bool random_chance(Random *random, double probability) {
    return random_unit(random) < probability;
}

double random_normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * G_PI * random_unit(random));
}

void random_shuffle(Random *random, void *items, size_t count, size_t item_size) {
    for (size_t left = count; left > 1; left--) {
        char *last = (char *)items + (left - 1) * item_size;
        char *chosen = (char *)items + (random_bits(random) % left) * item_size;
        for (size_t i = 0; i < item_size; i++) {
            char byte = last[i];
            last[i] = chosen[i];
            chosen[i] = byte;
        }
    }
}
