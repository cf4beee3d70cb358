#include "harness/doctor/references.h"

#include "base/io/embedded.h"

#include <stdlib.h>
#include <string.h>

extern const EmbeddedFile doctor_files[];

enum {
    BLOCK = 6,
    COLUMNS = REFERENCE_WIDTH / BLOCK,
    VALUES = 3 * COLUMNS * (REFERENCE_HEIGHT / BLOCK)
};

// In levels of 255. An outline or a band of toon shading can fall either way in a block or two.
#define MEAN_ALLOWED 2.5
enum {
    FAR_OFF = 32,
    MOST_FAR_OFF = 2 * 3
};

static void reduce(const Image *picture, uint8_t means[VALUES]) {
    int sums[VALUES] = {0};
    const uint8_t *pixel = picture->pixels;
    for (int y = 0; y < REFERENCE_HEIGHT; y++)
        for (int x = 0; x < REFERENCE_WIDTH; x++, pixel += 4)
            for (int channel = 0; channel < 3; channel++)
                sums[3 * (y / BLOCK * COLUMNS + x / BLOCK) + channel] += pixel[channel];
    for (int i = 0; i < VALUES; i++)
        means[i] = (uint8_t)((sums[i] + BLOCK * BLOCK / 2) / (BLOCK * BLOCK));
}

char *reference_line(const char *condition, const Image *picture) {
    uint8_t means[VALUES];
    reduce(picture, means);
    g_autofree char *text = g_base64_encode(means, sizeof means);
    return g_strdup_printf("\n%s\t%s", condition, text);
}

bool reference_compare(const char *condition, const Image *picture, GError **error) {
    g_autofree char *key = g_strdup_printf("\n%s\t", condition);
    const char *line = strstr(embedded_text(doctor_files, "doctor/references.txt"), key);
    g_autofree char *text = g_strndup(line ? line + strlen(key) : "", VALUES / 3 * 4);
    gsize length = 0;
    g_autofree uint8_t *expected = g_base64_decode(text, &length);
    if (length != VALUES)
        return fail_system(error, "this build has no reference for it (see references.h).");
    uint8_t means[VALUES];
    reduce(picture, means);
    int worst = 0, far_off = 0;
    double mean = 0;
    for (int i = 0; i < VALUES; i++) {
        worst = MAX(worst, abs(means[i] - expected[i]));
        far_off += abs(means[i] - expected[i]) > FAR_OFF;
        mean += abs(means[i] - expected[i]) / (double)VALUES;
    }
    g_debug("%d %.2f %s", worst, mean, condition);
    return (far_off <= MOST_FAR_OFF && mean <= MEAN_ALLOWED) ||
           fail_system(error,
                       "the picture differs from its reference by %.1f levels of 255 on average, "
                       "and by %d at worst.",
                       mean, worst);
}
