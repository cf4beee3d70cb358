// A study's description, read back from its database.
#include "db/read/results.h"

#include "base/text.h"
#include "db/write/study.h"

static const char *const *read_levels(Store *store, const char *factor, Arena *memory) {
    g_autoptr(Query) query = sql_query(
        store, "SELECT level FROM conditions WHERE factor = ? GROUP BY 1 ORDER BY min(condition)",
        VALUES(TEXT(factor)));
    GPtrArray *levels = arena_pointers(memory);
    while (sql_next(store, query))
        g_ptr_array_add(levels, (gpointer)cell_kept(query, 0, memory));
    if (levels->len == 0)
        sql_fail_damaged(store, "a factor has no levels");
    g_ptr_array_add(levels, NULL);
    return (const char *const *)levels->pdata;
}

static void read_factor(Query *row, Arena *memory, void *item) {
    *(FactorRecord *)item = (FactorRecord){cell_kept(row, 0, memory), cell_count(row, 1) == 1};
}

static void read_task(Query *row, Arena *memory, void *item) {
    *(TaskRecord *)item =
        (TaskRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                     cell_kept(row, 2, memory), cell_kept(row, 3, memory), cell_real(row, 4)};
}

static void read_question(Query *row, Arena *memory, void *item) {
    *(QuestionRecord *)item = (QuestionRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                                               cell_kept(row, 2, memory), cell_kept(row, 3, memory),
                                               cell_kept(row, 4, memory), cell_real(row, 5),
                                               cell_real(row, 6)};
}

static void read_acceptance(Query *row, Arena *memory, void *item) {
    *(AcceptanceRecord *)item =
        (AcceptanceRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                           cell_kept(row, 2, memory), cell_kept(row, 3, memory)};
}

static void read_plan(Query *row, Arena *memory, void *item) {
    *(PlanVersion *)item =
        (PlanVersion){cell_kept(row, 0, memory), cell_kept(row, 1, memory), cell_count(row, 2)};
}

static void read_lists(Store *store, StudyRecord *study, Arena *memory) {
    FactorRecord *factors =
        sql_list(store, "SELECT name, between_subjects FROM factors ORDER BY position", NULL,
                 read_factor, sizeof(FactorRecord), memory, &study->factor_count);
    for (int i = 0; i < study->factor_count; i++)
        factors[i].levels = read_levels(store, factors[i].name, memory);
    study->factors = factors;
    study->tasks = sql_list(store,
                            "SELECT name, measure, response, further_measures, pilot_accuracy "
                            "FROM tasks ORDER BY position",
                            NULL, read_task, sizeof(TaskRecord), memory, &study->task_count);
    study->questions =
        sql_list(store,
                 "SELECT questionnaire, item, type, prompt, options, minimum, maximum "
                 "FROM questions ORDER BY position, 1, 2",
                 NULL, read_question, sizeof(QuestionRecord), memory, &study->question_count);
    study->plan_versions =
        sql_list(store, "SELECT text, recorded_at, participants FROM analysis_plans ORDER BY 2, 3",
                 NULL, read_plan, sizeof(PlanVersion), memory, &study->plan_version_count);
    if (study->plan_version_count > 0)
        study->analysis_plan = study->plan_versions[study->plan_version_count - 1].text;
    study->acceptances =
        sql_list(store,
                 "SELECT name, meaning, about, reason FROM accepted_warnings "
                 "WHERE protocol = (SELECT protocol FROM study) ORDER BY position",
                 NULL, read_acceptance, sizeof(AcceptanceRecord), memory, &study->acceptance_count);
}

StudyRecord *results_study(Store *store, GError **error) {
    g_autoptr(Query) row =
        sql_query(store,
                  "SELECT name, title, design, ordering, text, strings, simulated, s.participants, "
                  "group_count, square, hash FROM study s JOIN protocols ON hash = protocol",
                  NULL);
    if (!sql_next(store, row)) {
        if (sql_check(store, error))
            fail_input(error, IN_FILE(store->name),
                       "nobody has taken part yet. Run a participant or a pilot first.");
        return NULL;
    }
    Arena *memory = arena_new();
    g_autoptr(StudyRecord) study = arena_array(memory, StudyRecord, 1);
    *study = (StudyRecord){
        .memory = memory,
        .name = cell_kept(row, 0, memory),
        .title = cell_kept(row, 1, memory),
        .design = cell_kept(row, 2, memory),
        .ordering = cell_kept(row, 3, memory),
        .protocol = cell_kept(row, 4, memory),
        .strings = cell_kept(row, 5, memory),
        .simulated = cell_count(row, 6) == 1,
        .participants = cell_count(row, 7),
        .group_count = MAX(cell_count(row, 8), 1),
        .square = MAX(cell_count(row, 9), 1),
    };
    read_lists(store, study, memory);
    study->files = study_files(store, cell_text(row, 10), memory, &study->file_count);
    return sql_check(store, error) ? g_steal_pointer(&study) : NULL;
}

void results_study_free(StudyRecord *study) {
    if (study)
        arena_free(study->memory);
}

bool question_has_values(const QuestionRecord *question) {
    return text_index(question->type,
                      (const char *[]){"likert", "slider", "number", "score", NULL}) >= 0;
}

char **task_measures(const TaskRecord *task) {
    g_autofree char *all =
        g_strjoin("|", task->measure ? task->measure : "", task->further_measures, NULL);
    return g_strsplit(g_str_equal(all, "time_s") ? "" : all, "|", -1);
}
