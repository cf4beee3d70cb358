#include "harness/screens/check.h"

#include "base/io/image.h"
#include "base/text.h"
#include "harness/screens/lettering.h"
#include "harness/screens/markdown.h"

#include <pango/pangocairo.h>

static bool family_installed(const char *name) {
    g_autofree PangoFontFamily **families = NULL;
    int count = 0;
    pango_font_map_list_families(pango_cairo_font_map_get_default(), &families, &count);
    for (int i = 0; i < count; i++)
        if (g_ascii_strcasecmp(name, pango_font_family_get_name(families[i])) == 0)
            return true;
    return text_index(name, CHOICES("sans-serif", "serif", "monospace")) >= 0;
}

static bool check_font(const Settings *strings, GError **error) {
    if (!settings_given(strings, "font"))
        return true;
    g_auto(GStrv) names = settings_list(strings, "font");
    for (char **name = names; *name; name++)
        if (family_installed(g_strstrip(*name)))
            return true;
    return fail_input(error, settings_location(strings, "font"),
                      "the font \"%s\" is not installed. Install it, name one that `fc-list : "
                      "family` shows, or add \", sans-serif\" to accept a substitute.",
                      settings_text(strings, "font"));
}

// The first character that would be drawn as a box, or 0.
static gunichar missing_character(PangoLayout *layout) {
    for (GSList *line = pango_layout_get_lines_readonly(layout); line; line = line->next)
        for (GSList *run = ((PangoLayoutLine *)line->data)->runs; run; run = run->next) {
            const PangoGlyphString *shaped = ((PangoGlyphItem *)run->data)->glyphs;
            for (int i = 0; i < shaped->num_glyphs; i++) {
                PangoGlyph glyph = shaped->glyphs[i].glyph;
                gunichar character = glyph & ~PANGO_GLYPH_UNKNOWN_FLAG;
                // Pango draws a space that the font lacks as a gap of the right width.
                if (glyph != character && !g_unichar_isspace(character))
                    return character;
            }
        }
    return 0;
}

bool form_check_text(const Settings *strings, const char *text, Location where, GError **error) {
    if (!check_font(strings, error))
        return false;
    if (!text)
        return true;
    if (!g_utf8_validate(text, -1, NULL))
        return fail_input(error, where, "the text is not valid UTF-8. Save the file as UTF-8.");
    g_autoptr(Lettering) lettering = lettering_new(strings);
    gunichar missing = missing_character(lettering_layout(lettering, text, (Type){20}, 700));
    if (!missing)
        return true;
    if (g_unichar_iscntrl(missing))
        return fail_input(error, where,
                          "the text holds the control character U+%04X, which would show as a "
                          "box. Delete it.",
                          missing);
    char character[8] = {0};
    g_unichar_to_utf8(missing, character);
    return fail_input(error, where,
                      "no installed font has the character \"%s\" (U+%04X). Install one that has "
                      "it (on Debian and Ubuntu, try %s), or replace the character.",
                      character, missing,
                      missing >= 0x1f000 && missing < 0x20000 ? "fonts-noto-color-emoji"
                      : g_unichar_iswide(missing)             ? "fonts-noto-cjk"
                                                              : "fonts-noto-core");
}

bool form_check_page(const Settings *strings, const char *text, const char *folder, Location where,
                     GError **error) {
    if (text && !g_utf8_validate(text, -1, NULL))
        return form_check_text(strings, text, where, error);
    g_autoptr(GArray) blocks = markdown_blocks(text, folder);
    for (guint i = 0; i < blocks->len; i++) {
        const Block *block = &g_array_index(blocks, Block, i);
        if (!form_check_text(strings, block->text->str, where, error))
            return false;
        g_autoptr(Image) image = block->path ? image_read(block->path, error) : NULL;
        if (block->path && !image)
            return error_locate(error, where);
    }
    return true;
}

char **form_page_pictures(const char *text, const char *folder) {
    g_autoptr(GArray) blocks = markdown_blocks(text, folder);
    char **paths = g_new0(char *, blocks->len + 1);
    for (guint i = 0, count = 0; i < blocks->len; i++)
        if (g_array_index(blocks, Block, i).path)
            paths[count++] = g_strdup(g_array_index(blocks, Block, i).path);
    return paths;
}
