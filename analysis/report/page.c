#include "analysis/report/page.h"

#include "analysis/stats/distributions.h"
#include "base/io/embedded.h"
#include "base/io/output.h"
#include "base/io/path.h"
#include "base/platform/system.h"

#include <errno.h>
#include <string.h>

#define FIGURE_TAG "<figure data-file=\""

extern const EmbeddedFile report_files[];

// Statistics as a journal sets them: symbols in italics, true minus signs, no break in "p = .042".
// Rules act on escaped text, and none can match a part of an entity.
typedef struct {
    const char *pattern, *replacement;
    GRegex *compiled;
} Substitution;

static Substitution unbroken = {
    "(?<=[ (])(?:(?:F|t|χ²)\\([\\d., N=]+\\)|[pdWNnMVε]|dz|SD|ηp²) (?:=|&[lg]t;) "
    "-?[\\d.]*\\d|(?<=CI )\\[[-\\d., e]+\\]",
    "<span class=\"unbroken\">\\0</span>"};
static Substitution sentence_symbols = {"(?<=[ (>])([FtpdWNnMV]|dz|SD)(?=\\(\\d| = | &[lg]t; )",
                                        "<i>\\1</i>"};
static Substitution heading_symbols = {"(?<![^ ])([FtpdWnM]|SD|Mdn|df)(?=$|\\d)", "<i>\\1</i>"};
static Substitution subscripts = {"(η|<i>d)([pGz])(?=²|</i>)", "\\1<sub>\\2</sub>"};
static Substitution minus = {"(?<![^ \\[])-(?=\\.?\\d)", "−"};

static Substitution *const sentence_rules[] = {&unbroken, &sentence_symbols, &subscripts, &minus,
                                               NULL};
static Substitution *const heading_rules[] = {&heading_symbols, &subscripts, NULL};
static Substitution *const number_rules[] = {&subscripts, &minus, NULL};

static char *typeset(const char *text, Substitution *const *rules) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *html = g_markup_escape_text(valid, -1);
    for (; *rules; rules++) {
        Substitution *rule = *rules;
        if (!rule->compiled)
            rule->compiled = g_regex_new(rule->pattern, 0, 0, NULL);
        g_autofree char *before = html;
        html = g_regex_replace(rule->compiled, before, -1, 0, rule->replacement, 0, NULL);
    }
    return html;
}

// The module stays loaded: the libraries behind it cannot be unloaded safely.
static bool load_module(ReportPage *page, GError **error) {
    g_autofree char *folder = system_program_folder();
    g_autofree char *path = g_build_filename(folder, "..", FIGURE_MODULE, NULL);
    void *entry = system_load_symbol(path, "figure_draw");
    if (!entry)
        return fail_system(error,
                           "cannot load the module that draws figures: %s. Install the Cairo and "
                           "Pango libraries, and keep Sightline's bin and lib folders together.",
                           system_load_error());
    memcpy(&page->draw, &entry, sizeof entry);
    return true;
}

// They may show people who have since withdrawn, so they must not outlive their page.
static GHashTable *earlier_figures(const char *path) {
    GHashTable *stems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *html = NULL;
    if (!g_file_get_contents(path, &html, NULL, NULL))
        return stems;
    for (const char *at = html; (at = strstr(at, FIGURE_TAG));) {
        at += strlen(FIGURE_TAG);
        g_hash_table_add(stems, g_strndup(at, strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789-")));
    }
    return stems;
}

ReportPage *page_new(const char *path, bool simulated, GError **error) {
    g_autoptr(ReportPage) page = g_new(ReportPage, 1);
    const char *dot = strrchr(path, '.');
    int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path));
    *page = (ReportPage){g_string_new(NULL),
                         g_string_new(NULL),
                         g_string_new(NULL),
                         g_string_new(NULL),
                         .simulated = simulated,
                         .figure_folder = g_strdup_printf("%.*s-figures", stem, path),
                         .stale = earlier_figures(path)};
    if (!load_module(page, error))
        return NULL;
    if (g_mkdir_with_parents(page->figure_folder, 0777) == 0)
        return g_steal_pointer(&page);
    fail_system(error, "cannot make the folder %s: %s. Choose another place with --out.",
                page->figure_folder, g_strerror(errno));
    return NULL;
}

void page_free(ReportPage *page) {
    g_string_free(page->body, TRUE);
    g_string_free(page->contents, TRUE);
    g_string_free(page->warnings, TRUE);
    g_string_free(page->summary, TRUE);
    g_free(page->last_topic);
    g_free(page->last_measure);
    g_free(page->figure_folder);
    g_hash_table_unref(page->stale);
    g_clear_error(&page->error);
    g_free(page);
}

void page_fail(ReportPage *page, GError *error) {
    if (page->error)
        g_clear_error(&error);
    else
        page->error = error;
}

void html_append(GString *html, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(html, text);
}

void page_section(ReportPage *page, const char *title) {
    page->section_count++;
    html_append(page->contents, "<a href=\"#s%d\">%s</a>\n", page->section_count, title);
    page_add(page, "<h2 id=\"s%d\">%s</h2>\n", page->section_count, title);
}

void page_end_opening(ReportPage *page) {
    page->opening = page->body->len;
}

// Whether the text is the same as the one before it, which it replaces.
static bool repeats(char **before, const char *text) {
    g_autofree char *old = *before;
    *before = g_strdup(text);
    return g_strcmp0(old, text) == 0;
}

void page_summarise(ReportPage *page, SummaryRow row) {
    bool repeated = repeats(&page->last_topic, row.topic);
    if (repeats(&page->last_measure, row.measure) && repeated)
        row.measure = "";
    html_append(page->summary, "<tr class=\"%s%s\"><td class=\"text\">",
                repeated ? "more" : "first", row.p < SIGNIFICANCE ? " significant" : "");
    if (!repeated)
        html_append(page->summary, "<a href=\"#s%d\">%s</a>", page->section_count, row.topic);
    html_append(
        page->summary,
        "</td><td class=\"text\">%s</td><td class=\"text\">%s</td><td class=\"text means\">%s</td>"
        "<td class=\"number\">%s</td><td class=\"number p\">%s</td>",
        row.measure, row.effect, row.means, row.statistic, format_apa(row.p, FORMAT_P).text);
    g_autofree char *size = typeset(row.size, number_rules);
    g_string_append_printf(page->summary, "<td class=\"number\">%s</td></tr>\n", size);
}

static void add_table(ReportPage *page, const TextTable *table, bool of_statistics) {
    page_add(page, "<div class=\"table\"><table>\n");
    for (int row = 0; row < text_table_rows(table); row++) {
        const char *tag = row == 0 ? "th" : "td";
        g_string_append(page->body, row == 0 ? "<thead><tr>" : "<tr>");
        for (int column = 0; column < table->columns; column++) {
            if (text_table_column_is_empty(table, column))
                continue;
            const char *text = text_table_cell(table, row, column);
            bool label = column < table->labels;
            g_autofree char *html = label || !of_statistics
                                        ? g_markup_escape_text(text, -1)
                                        : typeset(text, row == 0 ? heading_rules : number_rules);
            g_string_append_printf(page->body, "<%s class=\"%s\">%s</%s>", tag,
                                   label ? "text" : "number", html, tag);
        }
        g_string_append(page->body, row == 0 ? "</tr></thead>\n" : "</tr>\n");
    }
    page_add(page, "</table></div>\n");
}

void page_text_table(ReportPage *page, const TextTable *table) {
    add_table(page, table, false);
}

void page_table(ReportPage *page, const Findings *findings) {
    g_autoptr(TextTable) table = findings_text_table(findings, format_apa);
    add_table(page, table, true);
}

void page_sentences(ReportPage *page, const GPtrArray *sentences, const char *style) {
    for (guint i = 0; i < sentences->len; i++) {
        g_autofree char *html = typeset(sentences->pdata[i], sentence_rules);
        g_string_append_printf(page->body, "<p class=\"%s\">%s</p>\n", style, html);
    }
}

// Cairo names the glyphs of every drawing alike, so each figure's names get a prefix.
static void inline_svg(ReportPage *page, GString *svg, const char *description) {
    const char *references[] = {" id=\"", "href=\"#", "url(#"};
    for (size_t i = 0; i < G_N_ELEMENTS(references); i++) {
        g_auto(GStrv) parts = g_strsplit(svg->str, references[i], -1);
        g_autofree char *prefixed = g_strdup_printf("%sf%d-", references[i], page->figure_count);
        g_autofree char *joined = g_strjoinv(prefixed, parts);
        g_string_assign(svg, joined);
    }
    page_add(page, "<svg role=\"img\" aria-label=\"%s\" ", description);
    g_string_append(page->body, strstr(svg->str, "viewBox="));
}

static char *figure_stem(const ReportPage *page, const char *name) {
    GString *stem = g_string_new(NULL);
    g_string_printf(stem, "%02d-", page->figure_count);
    for (; *name && stem->len < 80; name++)
        if (g_ascii_isalnum(*name))
            g_string_append_c(stem, g_ascii_tolower(*name));
        else if (stem->str[stem->len - 1] != '-')
            g_string_append_c(stem, '-');
    return g_string_free(g_string_truncate(stem, stem->len - g_str_has_suffix(stem->str, "-")),
                         FALSE);
}

static char *figure_path(const ReportPage *page, const char *stem, const char *type) {
    return g_strdup_printf("%s/%s.%s", page->figure_folder, stem, type);
}

static bool save_figure(ReportPage *page, const char *stem, const char *type,
                        const GString *bytes) {
    g_autofree char *path = figure_path(page, stem, type);
    return output_write_file(path, bytes->str, bytes->len, &page->error);
}

void page_figure(ReportPage *page, Figure figure, const char *name, const char *caption) {
    if (page->error)
        return;
    figure.simulated = page->simulated;
    figure.width = page->figure_width;
    page->figure_count++;
    g_autoptr(GString) svg = g_string_new(NULL);
    g_autoptr(GString) pdf = g_string_new(NULL);
    const char *failure = page->draw(&figure, svg, pdf);
    g_autofree char *stem = figure_stem(page, name);
    if (failure)
        fail_system(&page->error, "cannot draw the figure %s: %s.", stem, failure);
    if (failure || !save_figure(page, stem, "svg", svg) || !save_figure(page, stem, "pdf", pdf))
        return;
    g_hash_table_remove(page->stale, stem);
    page_add(page, FIGURE_TAG "%s\"", stem);
    if (figure.width > 0)
        page_add(page, " style=\"max-width: %dpx\"", (int)(1.5 * figure.width));
    page_add(page, ">\n");
    inline_svg(page, svg, name);
    page_add(page, "<figcaption><b>Figure %d.</b> %s</figcaption>\n</figure>\n", page->figure_count,
             caption);
}

static void remove_stale_figures(const ReportPage *page) {
    GHashTableIter walk;
    g_hash_table_iter_init(&walk, page->stale);
    for (gpointer stem; g_hash_table_iter_next(&walk, &stem, NULL);)
        for (int pdf = 0; pdf < 2; pdf++) {
            g_autofree char *path = figure_path(page, stem, pdf ? "pdf" : "svg");
            remove(path);
        }
}

bool page_save(ReportPage *page, const char *path, const char *title, const char *subtitle,
               GError **error) {
    if (page->error) {
        g_propagate_error(error, g_steal_pointer(&page->error));
        return false;
    }
    g_autofree char *safe_title = g_markup_escape_text(title, -1);
    g_autofree char *safe_subtitle = g_markup_escape_text(subtitle, -1);
    g_autofree char *summary = text_fill(embedded_text(report_files, "report/summary.html"), "rows",
                                         page->summary->str, NULL);
    g_autofree char *opening = g_strndup(page->body->str, page->opening);
    g_autofree char *html = text_fill(
        embedded_text(report_files, "report/page.html"), "style",
        embedded_text(report_files, "report/page.css"), "title", safe_title, "subtitle",
        safe_subtitle, "banner",
        page->simulated ? "<p class=\"banner\"><b>Simulated data.</b> These participants are a "
                          "computer model. Their results try out the protocol and the analysis, "
                          "and are no evidence about people.</p>"
                        : "",
        "kind", page->simulated ? "simulated" : "real", "summary",
        page->summary->len ? summary : "", "warnings", page->warnings->str, "contents",
        page->contents->str, "opening", opening, "status",
        page->opening ? "Everything below is exploratory."
                      : "This study has no analysis plan, so every test here is exploratory.",
        "body", page->body->str + page->opening, NULL);
    g_autofree char *valid = g_utf8_make_valid(html, -1);
    if (!output_write_file(path, valid, strlen(valid), error))
        return false;
    remove_stale_figures(page);
    return true;
}
