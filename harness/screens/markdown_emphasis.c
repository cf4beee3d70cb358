// Two passes: the first pairs the signs and gives each byte a role, the second writes the text. A
// sign without a partner keeps the role of plain text.
#include "harness/screens/markdown.h"

#include <stdbool.h>
#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"

typedef enum {
    ROLE_TEXT,
    ROLE_DROPPED,
    ROLE_ITALIC_START,
    ROLE_ITALIC_END,
    ROLE_BOLD_START,
    ROLE_BOLD_END,
    ROLE_KEY_START,
    ROLE_KEY_END,
} DelimiterRole;

typedef struct {
    int start, length;
} Signs;

// Closes what it can of the runs in `open`, innermost first, and gives the signs left over.
static Signs close_runs(GArray *open, Signs run, guint8 *roles) {
    while (run.length && open->len) {
        Signs *partner = &g_array_index(open, Signs, open->len - 1);
        int used = run.length >= 2 && partner->length >= 2 ? 2 : 1;
        partner->length -= used;
        int first = partner->start + partner->length;
        roles[first + used - 1] = roles[run.start + used - 1] = ROLE_DROPPED;
        roles[first] = used == 2 ? ROLE_BOLD_START : ROLE_ITALIC_START;
        roles[run.start] = used == 2 ? ROLE_BOLD_END : ROLE_ITALIC_END;
        run = (Signs){run.start + used, run.length - used};
        if (!partner->length)
            g_array_set_size(open, open->len - 1);
    }
    return run;
}

static int pair_run(const char *text, int start, GArray *open, guint8 *roles) {
    bool underscore = text[start] == '_';
    int length = (int)strspn(text + start, underscore ? "_" : "*");
    gunichar before = start ? g_utf8_get_char(g_utf8_prev_char(text + start)) : ' ';
    gunichar after = text[start + length] ? g_utf8_get_char(text + start + length) : ' ';
    // Neither file_name_here nor 2*3*4 is emphasis.
    if (g_unichar_isdigit(before) && g_unichar_isdigit(after))
        return length;
    Signs run = {start, length};
    if (!g_unichar_isspace(before) && !(underscore && g_unichar_isalnum(after)))
        run = close_runs(open, run, roles);
    if (run.length && !g_unichar_isspace(after) && !(underscore && g_unichar_isalnum(before)))
        g_array_append_val(open, run);
    return length;
}

static guint8 *find_roles(const char *text) {
    guint8 *roles = g_malloc0(strlen(text) + 1);
    g_autoptr(GArray) stars = g_array_new(FALSE, FALSE, sizeof(Signs));
    g_autoptr(GArray) underscores = g_array_new(FALSE, FALSE, sizeof(Signs));
    for (int i = 0; text[i]; i++) {
        const char *key_end = text[i] == '`' ? strchr(text + i + 1, '`') : NULL;
        if (text[i] == '\\' && g_ascii_ispunct(text[i + 1])) {
            roles[i++] = ROLE_DROPPED;
        } else if (key_end) {
            if (key_end > text + i + 1) {
                roles[i] = ROLE_KEY_START;
                roles[key_end - text] = ROLE_KEY_END;
            }
            i = (int)(key_end - text);
        } else if (text[i] == '*' || text[i] == '_') {
            i += pair_run(text, i, text[i] == '*' ? stars : underscores, roles) - 1;
        }
    }
    return roles;
}

static void apply(PangoAttrList *attributes, PangoAttribute *look, size_t start, size_t end) {
    look->start_index = (guint)start;
    look->end_index = (guint)end;
    pango_attr_list_insert(attributes, look);
}

char *markdown_emphasis(const char *text, PangoAttrList *attributes) {
    g_autofree guint8 *roles = find_roles(text);
    GString *shown = g_string_new(NULL);
    size_t italic_start = 0, bold_start = 0, key_start = 0;
    int italics = 0, bolds = 0;
    for (size_t i = 0; text[i]; i++)
        switch ((DelimiterRole)roles[i]) {
        case ROLE_TEXT:
            if (key_start && text[i] == ' ')
                g_string_append(shown, NO_BREAK_SPACE);
            else
                g_string_append_c(shown, text[i]);
            break;
        case ROLE_DROPPED:
            break;
        case ROLE_ITALIC_START:
            italic_start = italics++ ? italic_start : shown->len;
            break;
        case ROLE_ITALIC_END:
            if (--italics == 0)
                apply(attributes, pango_attr_style_new(PANGO_STYLE_ITALIC), italic_start,
                      shown->len);
            break;
        case ROLE_BOLD_START:
            bold_start = bolds++ ? bold_start : shown->len;
            break;
        case ROLE_BOLD_END:
            if (--bolds == 0)
                apply(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD), bold_start, shown->len);
            break;
        case ROLE_KEY_START:
            key_start = g_string_append_unichar(shown, KEY_CAP_START)->len;
            g_string_append(shown, NO_BREAK_SPACE NO_BREAK_SPACE);
            break;
        case ROLE_KEY_END:
            g_string_append(shown, NO_BREAK_SPACE NO_BREAK_SPACE);
            apply(attributes, pango_attr_scale_new(0.85), key_start, shown->len);
            g_string_append_unichar(shown, KEY_CAP_END);
            key_start = 0;
            break;
        }
    return g_string_free(shown, FALSE);
}
