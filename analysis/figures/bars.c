// Stacked bars: each row's answers as shares of its total, with their counts written in.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    BAR_HEIGHT = 18,
    BAR_GAP = 5,
};

// A scale runs from orange through grey to blue, which no common colour blindness confuses.
static unsigned category_colour(const BarFigure *figure, int index) {
    if (!figure->ordered || figure->category_count < 2)
        return series_colour(index);
    double lean = 2.0 * index / (figure->category_count - 1) - 1;
    return mix_colours(0xe6e6e3, lean < 0 ? 0xb84a00 : 0x005a96, fabs(lean));
}

static bool is_dark(unsigned colour) {
    return 0.3 * (colour >> 16) + 0.59 * (colour >> 8 & 255) + 0.11 * (colour & 255) < 135;
}

static void draw_bar(cairo_t *cairo, const BarFigure *figure, int row, double x, double middle) {
    const int *counts = figure->counts + row * figure->category_count;
    double total = 0, length = figure_width(cairo) - MARGIN - x;
    for (int i = 0; i < figure->category_count; i++)
        total += counts[i];
    for (int i = 0; i < figure->category_count; i++) {
        if (counts[i] == 0)
            continue;
        double width = length * counts[i] / total;
        unsigned colour = category_colour(figure, i);
        set_colour(cairo, colour, 1);
        cairo_rectangle(cairo, x, middle - BAR_HEIGHT / 2.0, fmax(0.3, width - 1), BAR_HEIGHT);
        cairo_fill(cairo);
        g_autofree char *text = g_strdup_printf("%d", counts[i]);
        Label label = {text, x + width / 2, middle, 0.5, 0.5, 0, is_dark(colour) ? PAPER : INK};
        if (label_size(cairo, label).width + 3 < width)
            label_draw(cairo, label);
        x += width;
    }
}

double draw_bars(cairo_t *cairo, const BarFigure *figure) {
    double widest = 0, pitch = BAR_HEIGHT + BAR_GAP;
    for (int i = 0; i < figure->row_count; i++) {
        TextSize size = label_size(cairo, (Label){figure->rows[i], .wrap = widest_label(cairo)});
        widest = fmax(widest, size.width);
        pitch = fmax(pitch, size.height + BAR_GAP);
    }
    double left = MARGIN + widest + 8;
    for (int i = 0; i < figure->row_count; i++) {
        double middle = (i + 0.5) * pitch;
        label_draw(cairo, (Label){figure->rows[i], left - 8, middle, 1, 0.5, widest_label(cairo)});
        draw_bar(cairo, figure, i, left, middle);
    }
    Legend legend = {left, left, figure->row_count * pitch + 5};
    for (int i = 0; i < figure->category_count; i++) {
        Point symbol = legend_add(cairo, &legend, figure->categories[i]);
        set_colour(cairo, category_colour(figure, i), 1);
        cairo_rectangle(cairo, symbol.x - 6, symbol.y - 4.5, 14, 9);
        cairo_fill(cairo);
    }
    return legend.y + 13;
}
