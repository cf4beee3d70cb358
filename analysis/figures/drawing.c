#include "analysis/figures/drawing.h"

#include <math.h>
#include <pango/pangocairo.h>

enum {
    FONT_SIZE = 9,
    MOST_LINES = 3,
    SYMBOL_WIDTH = 20,
    LEGEND_LINE = 15,
};

static const cairo_user_data_key_t width_key;

void figure_set_width(cairo_t *cairo, double *width) {
    cairo_set_user_data(cairo, &width_key, width, NULL);
}

double figure_width(cairo_t *cairo) {
    const double *width = cairo_get_user_data(cairo, &width_key);
    return width ? *width : 0;
}

double widest_label(cairo_t *cairo) {
    return fmin(140, 0.35 * figure_width(cairo));
}

unsigned series_colour(int index) {
    static const unsigned colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                       0xe69f00, 0x56b4e9, 0x444444, 0xf0e442};
    return colours[(size_t)index % G_N_ELEMENTS(colours)];
}

unsigned mix_colours(unsigned from, unsigned to, double share) {
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |=
            (unsigned)lround((from >> shift & 255) * (1 - share) + (to >> shift & 255) * share)
            << shift;
    return colour;
}

void set_colour(cairo_t *cairo, unsigned colour, double opacity) {
    cairo_set_source_rgba(cairo, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0,
                          (colour & 255) / 255.0, opacity);
}

void stroke_line(cairo_t *cairo, double x1, double y1, double x2, double y2, double width) {
    cairo_move_to(cairo, x1, y1);
    cairo_line_to(cairo, x2, y2);
    cairo_set_line_width(cairo, width);
    cairo_stroke(cairo);
}

void add_circle(cairo_t *cairo, double x, double y, double radius) {
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, x, y, radius, 0, 2 * G_PI);
}

double tick_step(double rough) {
    double power = pow(10, floor(log10(rough))), lead = rough / power;
    return power * (lead > 5 ? 10 : lead > 2 ? 5 : lead > 1 ? 2 : 1);
}

void format_tick(char text[G_ASCII_DTOSTR_BUF_SIZE], double value, double step) {
    int decimals = MAX(0, -(int)floor(log10(step) + 1e-9));
    char pattern[16] = "%.6g";
    if (decimals < 7 && step < 1e7)
        g_snprintf(pattern, sizeof pattern, "%%.%df", decimals);
    size_t sign = g_strlcpy(text, value < 0 ? "−" : "", G_ASCII_DTOSTR_BUF_SIZE);
    g_ascii_formatd(text + sign, (int)(G_ASCII_DTOSTR_BUF_SIZE - sign), pattern, fabs(value));
}

double share_along(ChartScale scale, double value) {
    return ((scale.logarithmic ? log10(value) : value) - scale.low) / (scale.high - scale.low);
}

static void add_tick(GArray *ticks, ChartScale scale, double value, double step) {
    Tick tick = {share_along(scale, value)};
    format_tick(tick.text, value, step);
    if (tick.share >= 0 && tick.share <= 1)
        g_array_append_val(ticks, tick);
}

GArray *ticks_of(ChartScale scale, int most) {
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(Tick));
    double decades = scale.high - scale.low;
    if (scale.logarithmic && decades >= 0.8) {
        static const double leads[3][3] = {{1}, {1, 3}, {1, 2, 5}};
        int each = CLAMP((int)(most / decades), 1, 3), stride = MAX(1, (int)ceil(decades / most));
        for (int power = (int)floor(scale.low); power <= scale.high; power += stride)
            for (int i = 0; i < each; i++)
                add_tick(ticks, scale, leads[each - 1][i] * pow(10, power), pow(10, power));
        return ticks;
    }
    double low = scale.logarithmic ? pow(10, scale.low) : scale.low;
    double high = scale.logarithmic ? pow(10, scale.high) : scale.high;
    double step = tick_step((high - low) / (most + 1));
    for (int i = 0; i <= most + 1; i++)
        add_tick(ticks, scale, (ceil(low / step) + i) * step, step);
    return ticks;
}

static PangoLayout *lay_out(cairo_t *cairo, Label label, PangoRectangle *box) {
    PangoLayout *layout = pango_cairo_create_layout(cairo);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
    PangoFontDescription *font = pango_font_description_from_string("Noto Sans,Arial,sans-serif");
    pango_font_description_set_absolute_size(font, FONT_SIZE * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    g_autofree char *text = g_utf8_make_valid(label.text, -1);
    pango_layout_set_text(layout, text, -1);
    if (label.wrap > 0) {
        pango_layout_set_width(layout, pango_units_from_double(label.wrap));
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_height(layout, -MOST_LINES);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_alignment(layout,
                                   label.across == 1 ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT);
    }
    pango_layout_get_extents(layout, NULL, box);
    return layout;
}

static TextSize box_size(PangoRectangle box) {
    return (TextSize){pango_units_to_double(box.width), pango_units_to_double(box.height)};
}

TextSize label_size(cairo_t *cairo, Label label) {
    PangoRectangle box;
    g_object_unref(lay_out(cairo, label, &box));
    return box_size(box);
}

TextSize label_draw(cairo_t *cairo, Label label) {
    PangoRectangle box;
    g_autoptr(PangoLayout) layout = lay_out(cairo, label, &box);
    TextSize size = box_size(box);
    set_colour(cairo, label.colour ? label.colour : INK, 1);
    cairo_move_to(cairo, label.x - label.across * size.width - pango_units_to_double(box.x),
                  label.y - label.down * size.height);
    pango_cairo_show_layout(cairo, layout);
    cairo_new_path(cairo);
    return size;
}

Point legend_add(cairo_t *cairo, Legend *legend, const char *text) {
    Label label = {text, .wrap = figure_width(cairo) - MARGIN - SYMBOL_WIDTH - legend->left};
    TextSize size = label_size(cairo, label);
    if (legend->x > legend->left &&
        legend->x + SYMBOL_WIDTH + size.width > figure_width(cairo) - MARGIN) {
        legend->x = legend->left;
        legend->y += LEGEND_LINE;
    }
    double line = label_size(cairo, (Label){"x"}).height;
    Point symbol = {legend->x + SYMBOL_WIDTH / 2.0 - 2, legend->y + line / 2};
    label.x = legend->x + SYMBOL_WIDTH;
    label.y = legend->y;
    label_draw(cairo, label);
    bool wrapped = size.height > 1.8 * line;
    legend->x += wrapped ? figure_width(cairo) : SYMBOL_WIDTH + size.width + 12;
    legend->y += wrapped ? size.height - line : 0;
    return symbol;
}
