#include "shaders/software/border.h"

#include "base/platform/vectors.h"

#include <string.h>

// In cells.
static int reach_of(const Border *border) {
    return (border->width + border->cell - 1) / border->cell;
}

// A covered cell is known by 255 for each cell of its distance, plus the 255ths that it lacks.
static int16_t out_of_reach(const Border *border) {
    return (int16_t)(255 * (reach_of(border) + 1));
}

void border_reserve(Border *border, int width, int height) {
    border_release(border);
    int reach = reach_of(border), none = out_of_reach(border);
    border->nearest = g_new(int16_t, (size_t)width * height);
    border->distances = g_new(uint8_t, (size_t)width * height);
    border->line = g_new(int16_t, 2 * (size_t)(width + reach + 2 * border->cell));
    uint8_t *next = border->gaps = g_new(uint8_t, (size_t)(reach + 1) * (none + 1));
    float scale = 255.0f * border->cell / (border->width + 2 * border->cell);
    for (int rows = 0; rows <= reach; rows++) {
        for (int away = 0; away <= reach; away++)
            for (int lack = 0; lack < 255; lack++)
                *next++ = (uint8_t)glm_min(
                    (hypotf(away, rows) + 0.5f + lack / 255.0f) * scale + 0.5f, 255);
        *next++ = UINT8_MAX;
    }
}

void border_release(Border *border) {
    g_clear_pointer(&border->gaps, g_free);
    g_clear_pointer(&border->nearest, g_free);
    g_clear_pointer(&border->distances, g_free);
    g_clear_pointer(&border->line, g_free);
}

void border_set_opacity(Border *border, float opacity) {
    for (int i = 0; i < 256 && border->width; i++) {
        float outside = i / 255.0f * (border->width + 2 * border->cell) - border->cell;
        border->opacities[i] =
            (uint8_t)lroundf(255 * glm_lerp(opacity, 1, glm_smoothstep(0, border->width, outside)));
    }
}

// Fills `own` for one row of cells, whose pixels are `row`.
static inline void find_cover(int cell, int16_t none, const PixelBlock *target, PixelRect row,
                              int16_t *restrict own, int16_t *restrict counts) {
    int cells = (row.right - row.left) / cell;
    PixelRect part = rect_common(row, target->area);
    memset(counts, 0, (row.right - row.left) * sizeof *counts);
    for (int y = part.bottom; y < part.top; y++) {
        const uint32_t *depths = target->depths + pixel_index(target->area, part.left, y);
        int16_t *into = counts + (part.left - row.left);
        for (int x = 0; x < part.right - part.left; x++)
            into[x] = (int16_t)(into[x] + (depths[x] != DEPTH_FAR));
    }
    int scale = 256 * 255 / (cell * cell);
    for (int x = 0; x < cells; x++) {
        int count = 0;
        for (int k = 0; k < cell; k++)
            count += counts[x * cell + k];
        own[x] = (int16_t)(count ? 255 - ((count * scale + 128) >> 8) : none);
    }
}

static inline void find_nearest_in_rows(const Border *border, int cell, const PixelBlock *target,
                                        PixelRect grid, int columns, PixelRect cells) {
    int reach = reach_of(border);
    int16_t *own = border->line + reach, *counts = own + columns + reach,
            none = out_of_reach(border);
    for (int x = 0; x < reach; x++)
        own[-1 - x] = own[columns + x] = none;
    for (int y = cells.bottom; y < cells.top; y++) {
        int bottom = grid.bottom + y * cell;
        find_cover(cell, none, target,
                   (PixelRect){grid.left, bottom, grid.left + columns * cell, bottom + cell}, own,
                   counts);
        int16_t *nearest = border->nearest + (size_t)y * columns;
        memcpy(nearest, own, columns * sizeof *own);
        for (int step = 1; step <= reach; step++) {
#pragma omp simd
            for (int x = cells.left; x < cells.right; x++) {
                int16_t found = (int16_t)(MIN(own[x - step], own[x + step]) + 255 * step);
                nearest[x] = MIN(nearest[x], found);
            }
        }
    }
}

static void find_nearest_in_columns(const Border *border, PixelRect all, PixelRect cells) {
    int reach = reach_of(border);
    for (int y = cells.bottom; y < cells.top; y++) {
        uint8_t *restrict distances = border->distances + pixel_index(all, 0, y);
        memset(distances, UINT8_MAX, all.right);
        for (int other = MAX(y - reach, 0); other < MIN(y + reach + 1, all.top); other++) {
            const uint8_t *gaps =
                border->gaps + (size_t)abs(other - y) * (out_of_reach(border) + 1);
            const int16_t *nearest = border->nearest + pixel_index(all, 0, other);
            for (int x = cells.left; x < cells.right; x++)
                distances[x] = MIN(distances[x], gaps[nearest[x]]);
        }
    }
}

// Interpolates between two rows of cells, of which the upper has `weight` in 2 * cell. The pixels
// start at the first cell's middle.
static inline void draw_row(const Border *border, int cell, const uint8_t *lower,
                            const uint8_t *upper, int weight, int count, uint8_t *restrict pixels) {
    const int whole = 2 * cell;
    int to = lower[0] * (whole - weight) + upper[0] * weight;
    for (int x = 1; x < count; x++, pixels += cell) {
        int from = to;
        to = lower[x] * (whole - weight) + upper[x] * weight;
        if (from == to)
            memset(pixels, border->opacities[(unsigned)(from + cell) / whole], cell);
        for (int k = 0; k < cell && from != to; k++)
            pixels[k] = border->opacities[(unsigned)((from + cell) * whole +
                                                     (to - from) * (2 * k + (cell > 1))) /
                                          (whole * whole)];
    }
}

static inline void spare_target(const PixelBlock *target, PixelRect wanted, uint8_t *mask) {
    PixelRect own = rect_common(wanted, target->area);
    for (int y = own.bottom; y < own.top && own.left < own.right; y++) {
        const uint32_t *depths = target->depths + pixel_index(target->area, own.left, y);
        uint8_t *row = mask + pixel_index(wanted, own.left, y);
#pragma omp simd
        for (int x = 0; x < own.right - own.left; x++)
            row[x] |= (uint8_t)(0u - (depths[x] != DEPTH_FAR));
    }
}

static inline void draw(const Border *border, int cell, const PixelBlock *target, PixelRect grid,
                        PixelRect wanted, uint8_t *mask) {
    int reach = reach_of(border);
    PixelRect all = {0, 0, (grid.right - grid.left + cell - 1) / cell,
                     (grid.top - grid.bottom + cell - 1) / cell};
    PixelRect pixels = rect_shifted(wanted, (PixelShift){-grid.left, -grid.bottom});
    PixelRect cells = rect_common(all, (PixelRect){pixels.left / cell - 1, pixels.bottom / cell - 1,
                                                   pixels.right / cell + 2, pixels.top / cell + 2});
    PixelRect rows = {cells.left, MAX(cells.bottom - reach, 0), cells.right,
                      MIN(cells.top + reach, all.top)};
    find_nearest_in_rows(border, cell, target, grid, all.right, rows);
    find_nearest_in_columns(border, all, cells);
    uint8_t *line = (uint8_t *)border->line;
    int count = cells.right - cells.left, middle = cell / 2;
    for (int y = pixels.bottom; y < pixels.top; y++) {
        int place = 2 * y + 1 + cell, row = place / (2 * cell) - 1, weight = place % (2 * cell);
        const uint8_t *lower = border->distances + pixel_index(all, cells.left, MAX(row, 0));
        const uint8_t *upper =
            border->distances + pixel_index(all, cells.left, MIN(row + 1, all.top - 1));
        // Beyond the middles of the outermost cells, their values hold.
        draw_row(border, cell, (uint8_t[]){*lower, *lower}, (uint8_t[]){*upper, *upper}, weight, 2,
                 line);
        draw_row(border, cell, lower, upper, weight, count, line + middle);
        lower += count - 1;
        upper += count - 1;
        draw_row(border, cell, (uint8_t[]){*lower, *lower}, (uint8_t[]){*upper, *upper}, weight, 2,
                 line + middle + (ptrdiff_t)(count - 1) * cell);
        memcpy(mask + pixel_index(pixels, pixels.left, y), line + (pixels.left - cells.left * cell),
               pixels.right - pixels.left);
    }
    spare_target(target, wanted, mask);
}

// The usual cell is a constant, for the compiler to unroll its loops.
WIDE_VECTORS void border_draw(const Border *border, const PixelBlock *target, PixelRect grid,
                              PixelRect wanted, uint8_t *mask) {
    if (border->cell == 4)
        draw(border, 4, target, grid, wanted, mask);
    else
        draw(border, border->cell, target, grid, wanted, mask);
}
