#include "harness/screens/markdown.h"

#include "base/random.h"
#include "harness/screens/check.h"
#include "tests/harness/screens/rig.h"
#include "tests/support/support.h"

// Such as "P0:one|I1.2:two": each block's kind, level, number and text.
static void assert_blocks(const char *text, const char *expected) {
    g_autoptr(GArray) blocks = markdown_blocks(text, "/study");
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint i = 0; i < blocks->len; i++) {
        const Block *block = &g_array_index(blocks, Block, i);
        g_string_append_printf(found, "%s%c%d", i ? "|" : "", "PHIF"[block->kind], block -> level);
        if (block->number > 0)
            g_string_append_printf(found, ".%d", block->number);
        g_string_append_printf(found, ":%s%s", block->text->str, block->path ? block->path : "");
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void splits_blocks(void) {
    assert_blocks(NULL, "");
    assert_blocks("one\ntwo\n\n\nthree\n", "P0:one two|P0:three");
    assert_blocks("one\r\ntwo\r\rthree", "P0:one two|P0:three");
    assert_blocks("one\\\ntwo  \nthree  ", "P0:one\ntwo\nthree");
    assert_blocks("红色\n物体", "P0:红色物体");
    assert_blocks("# A\ntext\n### B\n#1 fan", "H1:A|P0:text|H3:B|P0:#1 fan");
    assert_blocks("Do:\n- a\n  more\n    * b\n- c\n\n-5 degrees",
                  "P0:Do:|I0:a more|I1:b|I0:c|P0:-5 degrees");
    assert_blocks("3. a\n3) b\n   1. c\n3. d", "I0.3:a|I0.4:b|I1.1:c|I0.5:d");
    assert_blocks("There are\n20. Count them.", "P0:There are 20. Count them.");
    assert_blocks("See ![a [b]](my (1).png) here", "P0:See|F0:a [b]/study/my (1).png|P0:here");
    assert_blocks("`![a](b)` \\![a](b) ![a] (b)", "P0:`![a](b)` \\![a](b) ![a] (b)");
}

// `looks` has a letter for each byte shown: b, i, x for both, or a dot.
static void assert_emphasis(const char *text, const char *expected, const char *looks) {
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    g_autofree char *shown = markdown_emphasis(text, attributes);
    g_assert_cmpstr(shown, ==, expected);
    g_autofree char *found = g_strnfill(strlen(shown), '.');
    g_autoslist(PangoAttribute) all = pango_attr_list_get_attributes(attributes);
    for (const GSList *each = all; each; each = each->next) {
        const PangoAttribute *attribute = each->data;
        PangoAttrType type = attribute->klass->type;
        for (guint i = attribute->start_index; i < attribute->end_index; i++)
            if (type != PANGO_ATTR_SCALE)
                found[i] = found[i] != '.' ? 'x' : (type == PANGO_ATTR_WEIGHT ? 'b' : 'i');
    }
    if (looks)
        g_assert_cmpstr(found, ==, looks);
    else
        g_assert_cmpuint(strspn(found, "."), ==, strlen(found));
}

static void finds_emphasis(void) {
    assert_emphasis("a **b** *c* _d_", "a b c d", "..b.i.i");
    assert_emphasis("***a*** **b *c***", "a b c", "x.bbx");
    assert_emphasis("**a*", "*a", ".i");
    assert_emphasis("\\*a\\* \\d", "*a* \\d", NULL);
    for (const char *const *literal =
             CHOICES("2 * 3 * 4", "2*3*4", "my_file_name", "<b>a</b> &amp; b", "**open", "a ` b",
                     "____", "[link](there)");
         *literal; literal++)
        assert_emphasis(*literal, *literal, NULL);
    g_autoptr(GString) cap = g_string_append_unichar(g_string_new(NULL), KEY_CAP_START);
    g_string_append_unichar(g_string_append(cap, "\u00a0\u00a0*a*\u00a0\u00a0"), KEY_CAP_END);
    assert_emphasis("`*a*`", cap->str, NULL);
}

static void keeps_what_commonmark_would_change(void) {
    assert_blocks("> 5 mm\n\n    indented\n\nTitle\n===\n\n---\n\n# A #",
                  "P0:> 5 mm|P0:indented|P0:Title ===|P0:---|H1:A #");
    assert_blocks("[a]: b\n\n~~~\n\n2024. A year", "P0:[a]: b|P0:~~~|P0:2024. A year");
    assert_emphasis("**Note:**this", "Note:this", "bbbbb....");
    assert_emphasis("**注：**请", "注：请", "bbbbbb...");
    assert_emphasis("``a``", "``a``", NULL);
    assert_emphasis("**a****b** *c**d*", "ab cd", "bb.ii");
}

static int count_of(const char *text, char letter) {
    int count = 0;
    for (; text && *text; text++)
        count += *text == letter;
    return count;
}

static void never_loses_a_letter(void) {
    static const char *const pieces[] = {"q",  "q", "*",  "**", "_",  "`",   "\\", "![", "](",  ")",
                                         "\n", " ", "- ", "# ", "中", "1. ", "\r", "\t", "\xff"};
    Random random = random_stream(1, "markdown");
    for (int round = 0; round < 3000; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int i = random_below(&random, 30); i > 0; i--)
            g_string_append(text, pieces[random_below(&random, G_N_ELEMENTS(pieces))]);
        g_autoptr(GArray) blocks = markdown_blocks(text->str, "/");
        int letters = 0;
        for (guint i = 0; i < blocks->len; i++) {
            const Block *block = &g_array_index(blocks, Block, i);
            g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
            g_autofree char *shown = markdown_emphasis(block->text->str, attributes);
            g_assert_true(g_utf8_validate(shown, -1, NULL));
            letters += count_of(shown, 'q') + count_of(block->path, 'q');
        }
        g_assert_cmpint(letters, ==, count_of(text->str, 'q'));
    }
}

static void assert_refused(const Rig *rig, const char *page, const char *cause) {
    g_autoptr(GError) error = NULL;
    g_assert_false(
        form_check_page(rig->strings, page, scratch_path(""), (Location){"a.yaml", 7}, &error));
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    g_assert_true(g_str_has_prefix(error->message, "a.yaml:"));
    assert_contains(error->message, cause);
}

static void checks_glyphs_and_fonts(void) {
    g_autoptr(Rig) rig = rig_new((Screen){0});
    for (const Setting *string = form_strings; string->name; string++)
        g_assert_true(form_check_text(rig->strings, string->initial, NOWHERE, NULL));
    g_assert_true(form_check_text(
        rig->strings, "Größe\te\u0301\r\n红色\u3000أحمر\u200d\u202f\u00ad", NOWHERE, NULL));
    assert_refused(rig, "fine\n\n- \U0010fffd",
                   "7: no installed font has the character \"\U0010fffd\" (U+10FFFD)");
    assert_refused(rig, "a\x01z", "U+0001");
    assert_refused(rig, "caf\xe9", "UTF-8");
    settings_set(rig->strings, "font", "No Such Face", (Location){"a.yaml", 2}, NULL);
    assert_refused(rig, "a", "2: the font \"No Such Face\" is not installed");
    settings_put(rig->strings, "font", "No Such Face, dejavu sans");
    g_assert_true(form_check_text(rig->strings, "a", NOWHERE, NULL));
}

static void checks_pictures(void) {
    g_autoptr(Rig) rig = rig_new((Screen){0});
    g_autoptr(Image) image = image_new(4, 4);
    g_assert_true(image_write_png(image, scratch_path("good.png"), NULL));
    scratch_file("bad.png", "words");
    g_assert_true(form_check_page(rig->strings, "![](good.png)", scratch_path(""), NOWHERE, NULL));
    assert_refused(rig, "![](bad.png)", "not a PNG");
    assert_refused(rig, "![](absent.png)", "absent.png");
    g_auto(GStrv) paths = form_page_pictures("![](a.png) and ![b](../b.jpg)", "/study/pages");
    g_assert_true(
        g_strv_equal((const char **)paths, CHOICES("/study/pages/a.png", "/study/b.jpg")));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/markdown/blocks", splits_blocks);
    g_test_add_func("/markdown/emphasis", finds_emphasis);
    g_test_add_func("/markdown/not-commonmark", keeps_what_commonmark_would_change);
    g_test_add_func("/markdown/never-loses-a-letter", never_loses_a_letter);
    g_test_add_func("/check/glyphs-and-fonts", checks_glyphs_and_fonts);
    g_test_add_func("/check/pictures", checks_pictures);
    return g_test_run();
}
