#include "db/read/stored_study.h"

#include "base/text.h"
#include "db/write/study.h"

typedef struct {
    StudyRecord record; // first, so that a pointer to it is a pointer to this
    Arena *memory;
} StoredStudy;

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

static void read_factor(Store *store, Query *row, Arena *memory, void *item) {
    const char *name = cell_kept(row, 0, memory);
    *(FactorRecord *)item =
        (FactorRecord){name, cell_count(row, 1) == 1, read_levels(store, name, memory)};
}

static void read_task(G_GNUC_UNUSED Store *store, Query *row, Arena *memory, void *item) {
    *(TaskRecord *)item = (TaskRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory)};
}

static void read_question(G_GNUC_UNUSED Store *store, Query *row, Arena *memory, void *item) {
    *(QuestionRecord *)item = (QuestionRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                                               cell_kept(row, 2, memory), cell_kept(row, 3, memory),
                                               cell_kept(row, 4, memory), cell_real(row, 5),
                                               cell_real(row, 6)};
}

static void read_lists(Store *store, StudyRecord *study, Arena *memory) {
    study->factors =
        sql_list(store, "SELECT name, between_subjects FROM factors ORDER BY position", NULL,
                 read_factor, sizeof(FactorRecord), memory, &study->factor_count);
    study->tasks = sql_list(store, "SELECT name, measure FROM tasks ORDER BY position", NULL,
                            read_task, sizeof(TaskRecord), memory, &study->task_count);
    study->questions =
        sql_list(store,
                 "SELECT questionnaire, item, type, prompt, options, minimum, maximum "
                 "FROM questions ORDER BY position, 1, 2",
                 NULL, read_question, sizeof(QuestionRecord), memory, &study->question_count);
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
    StoredStudy *stored = g_new(StoredStudy, 1);
    Arena *memory = stored->memory = arena_new();
    g_autoptr(StudyRecord) study = &stored->record;
    *study = (StudyRecord){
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
    if (!study)
        return;
    arena_free(((StoredStudy *)study)->memory);
    g_free(study);
}

bool question_has_values(const QuestionRecord *question) {
    return text_index(question->type,
                      (const char *[]){"likert", "slider", "number", "score", NULL}) >= 0;
}
