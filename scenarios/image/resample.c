#include "scenarios/image/resample.h"

#include <math.h>
#include <string.h>

enum {
    LINEAR_STEPS = 1 << 14 // fine enough for every byte to come back as itself
};

static float decoded[256];
static uint8_t encoded[LINEAR_STEPS + 1];

static gpointer fill_tables(G_GNUC_UNUSED gpointer data) {
    for (int i = 0; i < 256; i++)
        decoded[i] = (float)(i <= 10 ? i / 255.0 / 12.92 : pow((i / 255.0 + 0.055) / 1.055, 2.4));
    for (int i = 0; i <= LINEAR_STEPS; i++) {
        double light = (double)i / LINEAR_STEPS;
        encoded[i] = (uint8_t)lround(
            255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
    }
    return NULL;
}

bool image_is_opaque(const Image *image) {
    uint8_t all = 255;
    for (size_t i = 0, count = (size_t)image->width * (size_t)image->height; i < count; i++)
        all &= image->pixels[4 * i + 3];
    return all == 255;
}

static uint8_t over(const uint8_t *pixel, int channel, const uint8_t background[3]) {
    return (uint8_t)((pixel[channel] * pixel[3] + background[channel] * (255 - pixel[3]) + 127) /
                     255);
}

// How much of new pixel `to` the old pixel `from` makes up, where `ratio` old ones make one.
static float overlap(int from, int to, double ratio) {
    return (float)((MIN(from + 1, (to + 1) * ratio) - MAX(from, to * ratio)) / ratio);
}

static void shrink_row(const Image *image, const uint8_t background[3], Image *result, int y,
                       float *sums) {
    double across = (double)image->width / result->width,
           down = (double)image->height / result->height;
    memset(sums, 0, 3 * (size_t)image->width * sizeof *sums);
    for (int row = (int)(y * down); row < (y + 1) * down && row < image->height; row++) {
        float weight = overlap(row, y, down);
        const uint8_t *pixel = image->pixels + 4 * (size_t)row * (size_t)image->width;
        for (int x = 0; x < image->width; x++, pixel += 4)
            for (int k = 0; k < 3; k++)
                sums[3 * x + k] +=
                    weight * decoded[pixel[3] == 255 ? pixel[k] : over(pixel, k, background)];
    }
    uint8_t *pixel = result->pixels + 4 * (size_t)y * (size_t)result->width;
    for (int x = 0; x < result->width; x++, pixel += 4) {
        float light[3] = {0};
        for (int from = (int)(x * across); from < (x + 1) * across && from < image->width; from++)
            for (int k = 0; k < 3; k++)
                light[k] += overlap(from, x, across) * sums[3 * from + k];
        for (int k = 0; k < 3; k++)
            pixel[k] = encoded[MIN((int)(light[k] * LINEAR_STEPS + 0.5f), LINEAR_STEPS)];
        pixel[3] = 255;
    }
}

Image *image_flattened(const Image *image, const uint8_t background[3], int width, int height) {
    Image *result = image_new(width, height);
    if (width == image->width && height == image->height) {
        for (size_t i = 0; i < 4 * (size_t)width * (size_t)height; i += 4)
            for (int k = 0; k < 4; k++)
                result->pixels[i + k] = k < 3 ? over(image->pixels + i, k, background) : 255;
        return result;
    }
    static GOnce tables = G_ONCE_INIT;
    g_once(&tables, fill_tables, NULL);
    g_autofree float *sums = g_new(float, 3 * (size_t)image->width);
    for (int y = 0; y < height; y++)
        shrink_row(image, background, result, y, sums);
    return result;
}
