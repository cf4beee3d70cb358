#include "trials/design/design.h"

#include "base/io/path.h"
#include "trials/design/columns.h"
#include "trials/design/warnings.h"
#include "trials/protocol/analysis_plan.h"

#include <math.h>

static bool is_reported(const Protocol *protocol, const DeclaredTask *task, const char *measure) {
    for (guint i = 0; task->response->reports && i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++)
            if (section->variants[j].task->declared == task &&
                task->response->reports(measure, section->variants[j].settings))
                return true;
    }
    return !task->response->reports;
}

// Without a truth there is only the answer to analyse, if that is a number.
static TaskRecord record_declared(const Protocol *protocol, const DeclaredTask *task,
                                  bool has_truth) {
    Arena *arena = protocol->arena;
    const ResponseType *type = task->response;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    if ((has_truth && !type->no_answer) || type->own_truth) {
        for (const Measurement *measure = type->measures; measure && measure->name; measure++)
            if (measure->reported && is_reported(protocol, task, measure->name))
                g_ptr_array_add(names, (gpointer)measure->name);
        // An exact hit says little where answers lie on a continuum.
        if (!names->len || node_child(task->map, "tolerance") || !type->set_up || type->one_option)
            g_ptr_array_add(names, (gpointer) "correct");
    } else if (type->numeric) {
        g_ptr_array_add(names, (gpointer) "answer");
    }
    bool several = names->len > 1;
    g_ptr_array_add(names, NULL);
    return (TaskRecord){task->task.name, names->pdata[0], type->name,
                        several ? arena_take(arena, g_strjoinv("|", (char **)names->pdata + 1))
                                : NULL,
                        task->pilot_accuracy};
}

static void record_tasks(const Protocol *protocol, StudyRecord *study) {
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    g_autoptr(GHashTable) scored = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (const Variant *variant = section->variants;
             variant < section->variants + section->variant_count; variant++) {
            if (!g_ptr_array_find(used, variant->task, NULL))
                g_ptr_array_add(used, (gpointer)variant->task);
            if (!variant->practice && *settings_text(variant->settings, "truth"))
                g_hash_table_add(scored, (gpointer)variant->task);
        }
    }
    TaskRecord *tasks = arena_array(protocol->arena, TaskRecord, used->len);
    for (guint i = 0; i < used->len; i++) {
        const Task *task = used->pdata[i];
        tasks[i] = task->declared ? record_declared(protocol, task->declared,
                                                    g_hash_table_contains(scored, task))
                                  : (TaskRecord){task->name, task->measure};
    }
    study->tasks = tasks;
    study->task_count = (int)used->len;
}

static QuestionRecord record_item(Arena *arena, const char *questionnaire, const Item *item) {
    const Question *question = &item->question;
    bool numeric = question->type->numeric;
    const char *const *words = question->options ? question->options : question->labels;
    return (QuestionRecord){questionnaire,
                            item->name,
                            question->type->name,
                            question->prompt,
                            words ? arena_take(arena, g_strjoinv("|", (char **)words)) : NULL,
                            numeric && isfinite(question->minimum) ? question->minimum : NAN,
                            numeric && isfinite(question->maximum) ? question->maximum : NAN};
}

static void record_questions(const Protocol *protocol, StudyRecord *study) {
    GArray *questions = arena_list(protocol->arena, sizeof(QuestionRecord));
    for (guint i = 0; i < protocol->questionnaires->len; i++) {
        const Questionnaire *questionnaire = protocol->questionnaires->pdata[i];
        for (int j = 0; j < questionnaire->item_count; j++) {
            QuestionRecord record =
                record_item(protocol->arena, questionnaire->name, &questionnaire->items[j]);
            g_array_append_val(questions, record);
        }
        for (int j = 0; j < questionnaire->scale_count; j++) {
            const Scale *scale = &questionnaire->scales[j];
            const char *prompt = arena_format(protocol->arena, "Score (%s) of %d items",
                                              scale_method_names[scale->method], scale->item_count);
            QuestionRecord record = {
                questionnaire->name, scale->name, "score", prompt, NULL, NAN, NAN};
            g_array_append_val(questions, record);
        }
    }
    study->questions = (const QuestionRecord *)questions->data;
    study->question_count = (int)questions->len;
}

static void record_acceptances(const Protocol *protocol, StudyRecord *study) {
    study->acceptance_count = (int)protocol->acceptances->len;
    AcceptanceRecord *records =
        arena_array(protocol->arena, AcceptanceRecord, study->acceptance_count);
    for (int i = 0; i < study->acceptance_count; i++) {
        const Acceptance *accepted = &g_array_index(protocol->acceptances, Acceptance, i);
        records[i] =
            (AcceptanceRecord){warning_name(accepted->kind), warning_meaning(accepted->kind),
                               accepted->about, accepted->reason};
    }
    study->acceptances = records;
}

// Adds each file once, and its hash to `facts` unless that is NULL.
static bool record_files(const Protocol *protocol, const GPtrArray *paths, GArray *files,
                         GString *facts, GError **error) {
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < files->len; i++)
        g_hash_table_add(known, (gpointer)g_array_index(files, FileRecord, i).path);
    for (guint i = 0; i < paths->len; i++) {
        FileRecord record = {
            arena_take(protocol->arena, path_relative(paths->pdata[i], protocol->folder))};
        if (!g_hash_table_add(known, (gpointer)record.path))
            continue;
        record.sha256 = arena_take(protocol->arena, path_sha256(paths->pdata[i], error));
        if (!record.sha256)
            return false;
        g_array_append_val(files, record);
        if (facts)
            g_string_append_printf(facts, "file %s: %s\n", record.path, record.sha256);
    }
    return true;
}

StudyRecord *design_record(const Protocol *protocol, const GPtrArray *scene_files,
                           const GPtrArray *other_files, GError **error) {
    Arena *arena = protocol->arena;
    g_autoptr(GString) facts = g_string_new(arena_take(arena, design_facts(protocol)));
    GArray *files = arena_list(arena, sizeof(FileRecord));
    if (!record_files(protocol, scene_files, files, facts, error) ||
        !record_files(protocol, protocol->files, files, NULL, error) ||
        !record_files(protocol, other_files, files, NULL, error))
        return NULL;
    FactorRecord *factors = arena_array(arena, FactorRecord, protocol->factor_count);
    for (int i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        factors[i] = (FactorRecord){factor->name, factor->between, factor->levels};
    }
    StudyRecord *study = arena_array(arena, StudyRecord, 1);
    *study = (StudyRecord){
        .name = protocol->name,
        .title = protocol->title,
        .design = arena_copy(arena, facts->str),
        .ordering = protocol->order_name,
        .protocol = protocol->text,
        .strings = arena_take(arena, settings_to_lines(protocol->strings)),
        .participants = protocol->participants,
        .group_count = protocol->group_count,
        .square = protocol->square,
        .factors = factors,
        .factor_count = protocol->factor_count,
        .files = (const FileRecord *)files->data,
        .file_count = (int)files->len,
    };
    const GArray *columns = design_columns(protocol);
    study->columns = (const ColumnRecord *)columns->data;
    study->column_count = (int)columns->len;
    record_tasks(protocol, study);
    record_questions(protocol, study);
    record_acceptances(protocol, study);
    return analysis_plan_read(protocol, study, error) ? study : NULL;
}
