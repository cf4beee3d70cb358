#include "analysis/report/document.h"

#include "analysis/report/pooling.h"
#include "analysis/report/sections.h"

char *report_write(const DataFile *input, const char *path, GError **error) {
    const StudyRecord *study = input->study;
    g_autoptr(ReportPage) page = page_new(path, study->simulated, error);
    if (!page)
        return NULL;
    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(ReportTrial));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    Report report = {input, study, page, trials, .texts = texts};
    report_load_trials(&report);
    report.changing_tasks = pooling_changing_factors(&report);
    if (trials->len == 0)
        page_warn(page, "There are no measured trials to analyse yet.");
    report_design(&report);
    report_participants(&report);
    report_tasks(&report);
    report_thresholds(&report);
    report_questions(&report);
    report_order(&report);
    report_paths(&report);
    report_frames(&report);
    g_ptr_array_unref(report.conditions);
    g_autofree char *file = g_filename_display_basename(input->path);
    g_autofree char *subtitle = g_strdup_printf("Results of the study %s, from %s, by Sightline %s",
                                                study->name, file, SIGHTLINE_VERSION);
    return page_save(page, path, study->title, subtitle, error) ? g_strdup(page->figure_folder)
                                                                : NULL;
}
