#include "harness/screens/lettering.h"

#include "harness/screens/markdown.h"

#include <math.h>
#include <pango/pangocairo.h>

// Set outright, because the fonts of other scripts ask for up to twice the height of Latin ones.
static const double LINE_HEIGHT = 1.45;

struct Lettering {
    PangoContext *forwards, *backwards; // for left-to-right and right-to-left paragraphs
    bool right_to_left;
    GHashTable *recent, *older; // description -> PangoLayout
};

static PangoContext *context_new(const Settings *strings, PangoDirection direction) {
    // Pango keeps a font map for each thread, so fonts are loaded once and not for each screen.
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    // The desktop's preferences must not change the picture.
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    g_auto(GStrv) families = settings_list(strings, "font");
    for (char **family = families; *family; family++)
        g_strstrip(*family);
    g_autofree char *list = g_strjoinv(",", families);
    pango_font_description_set_family(font, list);
    pango_context_set_font_description(context, font);
    pango_context_set_language(context,
                               pango_language_from_string(settings_text(strings, "language")));
    pango_context_set_base_dir(context, direction);
    return context;
}

Lettering *lettering_new(const Settings *strings) {
    Lettering *lettering = g_new(Lettering, 1);
    *lettering = (Lettering){
        .forwards = context_new(strings, PANGO_DIRECTION_LTR),
        .backwards = context_new(strings, PANGO_DIRECTION_RTL),
        .right_to_left = settings_is(strings, "direction", "right-to-left"),
        .recent = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref),
        .older = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref)};
    return lettering;
}

void lettering_free(Lettering *lettering) {
    g_hash_table_unref(lettering->recent);
    g_hash_table_unref(lettering->older);
    g_object_unref(lettering->forwards);
    g_object_unref(lettering->backwards);
    g_free(lettering);
}

// By the ranges that Unicode sets aside for such scripts.
static bool has_right_to_left(const char *text) {
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar c = g_utf8_get_char(text);
        if ((c >= 0x590 && c <= 0x8ff) || (c >= 0xfb1d && c <= 0xfdff) ||
            (c >= 0xfe70 && c <= 0xfefc) || (c >= 0x10800 && c <= 0x10fff) ||
            (c >= 0x1e800 && c <= 0x1efff))
            return true;
    }
    return false;
}

static PangoLayout *layout_new(const Lettering *lettering, const char *text, Type type, int width) {
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_size_new_absolute(type.size * PANGO_SCALE));
    pango_attr_list_insert(attributes, pango_attr_line_height_new_absolute(
                                           (int)round(type.size * LINE_HEIGHT) * PANGO_SCALE));
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    if (type.strong)
        pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_SEMIBOLD));
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *formatted =
        type.kind == TEXT_FORMATTED ? markdown_emphasis(valid, attributes) : NULL;

    // In a right-to-left study, a sentence that opens with a Latin name still runs right to left,
    // while a number or an untranslated sentence does not.
    bool mirrored = lettering->right_to_left, typed = type.kind == TEXT_TYPED;
    bool backwards = mirrored && (typed || has_right_to_left(valid));
    PangoLayout *layout = pango_layout_new(backwards ? lettering->backwards : lettering->forwards);
    pango_layout_set_auto_dir(layout, typed || !mirrored);
    PangoAlignment side =
        (type.alignment == ALIGN_END) != mirrored ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT;
    pango_layout_set_alignment(layout, type.alignment == ALIGN_MIDDLE ? PANGO_ALIGN_CENTER : side);
    pango_layout_set_width(layout, width > 0 ? width * PANGO_SCALE : -1);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_text(layout, formatted ? formatted : valid, -1);
    pango_layout_set_attributes(layout, attributes);
    return layout;
}

PangoLayout *lettering_layout(Lettering *lettering, const char *text, Type type, int width) {
    type.size = MAX(1, round(type.size));
    g_autofree char *key = g_strdup_printf("%d %d %d %d %d %s", (int)type.size, type.strong,
                                           type.alignment, type.kind, width, text);
    PangoLayout *layout = g_hash_table_lookup(lettering->recent, key);
    if (layout)
        return layout;
    layout = g_hash_table_lookup(lettering->older, key);
    layout = layout ? g_object_ref(layout) : layout_new(lettering, text, type, width);
    g_hash_table_insert(lettering->recent, g_steal_pointer(&key), layout);
    return layout;
}

void lettering_sweep(Lettering *lettering) {
    GHashTable *emptied = lettering->older;
    g_hash_table_remove_all(emptied);
    lettering->older = lettering->recent;
    lettering->recent = emptied;
}
