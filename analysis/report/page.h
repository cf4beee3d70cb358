// The report's HTML as it grows, and the figures that are saved beside it.
#pragma once

#include "analysis/figures/figures.h"
#include "analysis/methods/findings.h"

typedef struct {
    GString *body, *contents, *warnings, *summary;
    char *last_topic, *last_measure; // of the summary's last row
    bool simulated;
    gsize opening; // how much of the body stands before the summary
    double figure_width;
    char *figure_folder;
    GHashTable *stale; // the stems of an earlier report's figures that this one has not replaced
    FigureDraw *draw;
    int section_count, figure_count;
    GError *error; // the first failure, which page_save reports
} ReportPage;

// The figures go in a folder named after the file.
ReportPage *page_new(const char *path, bool simulated, GError **error);
void page_free(ReportPage *page);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ReportPage, page_free)

// Keeps the first error and frees any other. NULL is allowed.
void page_fail(ReportPage *page, GError *error);

// The format is HTML; the arguments are text, and are escaped.
void html_append(GString *html, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define page_add(page, ...) html_append((page)->body, __VA_ARGS__)
// A heading with an entry in the contents.
void page_section(ReportPage *page, const char *title);
// What has been added so far goes before the summary. All that follows is exploratory.
void page_end_opening(ReportPage *page);
// A sentence for the box at the top of the page.
#define page_warn(page, format, ...)                                                               \
    html_append((page)->warnings, "<p><b>Warning.</b> " format "</p>\n", __VA_ARGS__)
// A row of the table at the top, which links to the current section.
typedef struct {
    const char *topic, *measure, *effect, *means, *statistic, *size;
    double p;
} SummaryRow;

void page_summarise(ReportPage *page, SummaryRow row);
void page_text_table(ReportPage *page, const TextTable *table);
void page_table(ReportPage *page, const Findings *findings);

void page_sentences(ReportPage *page, const GPtrArray *sentences, const char *style);
// `name` becomes part of the files' names.
void page_figure(ReportPage *page, Figure figure, const char *name, const char *caption);

bool page_save(ReportPage *page, const char *path, const char *title, const char *subtitle,
               GError **error);
