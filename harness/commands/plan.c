#include "base/io/output.h"
#include "base/text.h"
#include "db/read/results.h"
#include "harness/commands/options.h"
#include "harness/study/study.h"
#include "trials/design/columns.h"
#include "trials/design/counterbalance.h"
#include "trials/design/pane_order.h"
#include "trials/design/schedule.h"
#include "trials/protocol/declaration.h"
#include "trials/tasks/stimuli.h"

enum {
    MOST_ROWS = 10000000
};

// The columns after the factors.
typedef struct {
    bool rows, truth, panes;
    GPtrArray *listed; // the names of variables, and of settings that lists give
} ListColumns;

static ListColumns list_columns(const Protocol *protocol) {
    ListColumns wanted = {protocol->lists->len > 0, protocol->tasks->len > 0, false,
                          arena_pointers(protocol->arena)};
    for (guint i = 0; i < protocol->tasks->len; i++)
        wanted.panes |=
            node_child(((DeclaredTask *)protocol->tasks->pdata[i])->map, "panes") != NULL;
    const GArray *columns = design_columns(protocol);
    for (guint i = 0; i < columns->len; i++)
        if (g_array_index(columns, ColumnRecord, i).kind != VALUE_MEASURE)
            g_ptr_array_add(wanted.listed, (gpointer)g_array_index(columns, ColumnRecord, i).name);
    return wanted;
}

static void add_list_cells(GString *row, const Protocol *protocol, ListColumns columns,
                           const Variant *variant) {
    g_autoptr(Arena) arena = arena_new();
    const GArray *values = variant_values(arena, protocol, variant);
    if (columns.rows)
        output_csv_cell(row, variant->list ? number_text(variant->row + 1).text : "", false);
    for (guint i = 0; i < columns.listed->len; i++) {
        const char *text = "";
        for (guint j = 0; j < values->len; j++)
            if (g_str_equal(g_array_index(values, ValueRecord, j).column.name,
                            columns.listed->pdata[i]))
                text = g_array_index(values, ValueRecord, j).text;
        output_csv_cell(row, text, false);
    }
    // A staircase may move the truth, and a built-in task finds its own in the scene.
    const Declaration *declaration =
        variant->task->declared && !variant->staircase
            ? read_declaration(arena, variant->task->declared, variant->settings, NULL, NULL)
            : NULL;
    if (columns.truth)
        output_csv_cell(row, declaration && declaration->truth ? declaration->truth : "", false);
}

static void add_panes_cell(GString *row, const Protocol *protocol, const Step *step, int slot) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Settings) settings = settings_copy(step->variant->settings);
    pane_order_settle(protocol, step, step->variant, slot, 0, settings);
    DeclaredPanes panes = stimuli_list(arena, step->variant->task, settings);
    output_csv_cell(row, arena_take(arena, pane_names(&panes)), false);
}

static void print_slot(const Protocol *protocol, ListColumns columns, const Schedule *schedule,
                       int slot) {
    g_autoptr(GString) rows = g_string_new(NULL);
    for (const Step *step = schedule->steps; step < schedule->steps + schedule->count; step++) {
        if (step->kind != STEP_TRIAL)
            continue;
        g_string_append_printf(rows, "%d,%d,%d", slot, step->block, step->trial);
        output_csv_cell(rows, step->variant->task->name, false);
        g_string_append_printf(rows, ",%d", step->seed);
        for (int i = 0; i < protocol->factor_count; i++) {
            const Factor *factor = &protocol->factors[i];
            int condition = factor->between ? schedule->first_condition : step->condition;
            output_csv_cell(
                rows, condition == NO_VALUE ? "" : factor->levels[factor_level(factor, condition)],
                false);
        }
        add_list_cells(rows, protocol, columns, step->variant);
        if (columns.panes)
            add_panes_cell(rows, protocol, step, slot);
        g_string_append_c(rows, '\n');
    }
    fputs(rows->str, stdout);
}

static Study *open_study(const char *name, const char *database, GError **error) {
    if (!database)
        return study_open(name, error);
    g_autofree char *version = study_version_for(name, database);
    g_autoptr(Study) study = study_open_checked(version, error);
    g_autoptr(Store) store = study ? store_open(database, STORE_READ, error) : NULL;
    g_autoptr(StudyRecord) stored = store ? results_study(store, error) : NULL;
    if (!stored)
        return NULL;
    study->record->simulated = stored->simulated;
    study->record->participants = MAX(study->record->participants, stored->participants);
    return store_check_study(store, study->record, error) ? g_steal_pointer(&study) : NULL;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *participants = NULL, *database = NULL;
    const GOptionEntry options[] = {{"participants", 0, 0, G_OPTION_ARG_FILENAME, &participants,
                                     "How many slots to list (default: the protocol's)", "N"},
                                    {"db", 0, 0, G_OPTION_ARG_FILENAME, &database,
                                     "The plan that this database follows; refuses another design",
                                     "FILE"},
                                    {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    g_autoptr(Study) study = arguments ? open_study(arguments[0], database, error) : NULL;
    if (!study)
        return false;
    const Protocol *protocol = study->protocol;
    int slots = protocol->participants;
    if (!option_count("--participants", participants, 1, MOST_PARTICIPANTS, &slots, error))
        return false;
    g_autoptr(Schedule) first = schedule_new(protocol, 1);
    if ((gint64)first->trial_count * slots > MOST_ROWS)
        return fail_input(
            error, IN_FILE(protocol->path),
            "the plan would pass the limit of %d rows. List fewer with --participants.", MOST_ROWS);
    g_autofree char *warning = counterbalance_warning(protocol, slots);
    if (warning)
        command_say("warning: %s", warning);

    g_autoptr(GString) header = g_string_new("slot,block,trial,task,seed");
    for (int i = 0; i < protocol->factor_count; i++)
        output_csv_cell(header, protocol->factors[i].name, false);
    ListColumns columns = list_columns(protocol);
    g_string_append(header, columns.rows ? ",list_row" : "");
    for (guint i = 0; i < columns.listed->len; i++)
        output_csv_cell(header, columns.listed->pdata[i], false);
    g_string_append(header, columns.truth ? ",truth" : "");
    if (columns.panes)
        output_csv_cell(header, "panes", false);
    puts(header->str);
    for (int slot = 1; slot <= slots; slot++) {
        g_autoptr(Schedule) schedule = schedule_new(protocol, slot);
        print_slot(protocol, columns, schedule, slot);
    }
    return true;
}

const Command plan_command = {"plan", "STUDY", "Lists every measured trial as CSV",
                              "sightline plan dynamic-transparency --participants 4", run};
