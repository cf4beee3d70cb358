// The table of a same-different task's pairs.
#include "analysis/report/sections.h"

#include "analysis/data/lookalikes.h"
#include "analysis/data/notes.h"

void report_pairs(Report *report, const char *task, const char *const *where) {
    if (!g_str_equal(task, LOOKALIKE_TASK))
        return;
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Screening) screening = screening_read(report->input, where, notes, NULL);
    if (!screening)
        return;
    for (guint i = screening->settings->len; i-- > 0;)
        if (!screening_varies(screening, screening->settings->pdata[i]))
            g_ptr_array_remove_index(screening->settings, i);
    int settings = (int)screening->settings->len, alike = 0;
    g_autoptr(TextTable) grid = text_table_new(settings + 2, settings + 1);
    for (int i = 0; i < settings; i++)
        text_table_add(grid, "%s", (const char *)screening->settings->pdata[i]);
    text_table_add_all(grid, NAMES("truth", "said same"));
    for (guint i = 0; i < screening->pairs->len; i++) {
        const ShownPair *pair = screening->pairs->pdata[i];
        for (int j = 0; j < settings; j++)
            text_table_add(grid, "%s", shown_pair_setting(pair, screening->settings->pdata[j]));
        text_table_add(grid, "%s", pair->differs ? "different" : "same");
        text_table_add(grid, "%d of %d", pair->said_same, pair->people);
        alike += shown_pair_looks_alike(pair, LOOKALIKE_SHARE);
    }
    page_add(report->page,
             "<h3>Pairs</h3>\n<p>Of the %d pair%s that differ, most participants took %d for the "
             "same. The <code>lookalikes</code> command writes those as a trial list.</p>\n",
             screening->differing, plural(screening->differing), alike);
    page_text_table(report->page, grid);
}
