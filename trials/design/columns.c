#include "trials/design/columns.h"

#include "base/io/path.h"
#include "base/text.h"

// These have columns in every study, or are no data.
static bool is_listed_data(const Protocol *protocol, const char *column) {
    return text_index(column, protocol->variables) >= 0 ||
           (registry_find(settings_registry(protocol->main->settings), column) &&
            text_index(column, CHOICES("truth", "seed", "tasks", "instructions")) < 0);
}

bool is_standard_measure(const char *name) {
    return text_index(name, CHOICES("correct", "relative_error", "error_distance")) >= 0;
}

static void add_column(GArray *columns, ColumnRecord column) {
    for (guint i = 0; i < columns->len; i++) {
        const ColumnRecord *other = &g_array_index(columns, ColumnRecord, i);
        if (other->kind == column.kind && g_str_equal(other->name, column.name))
            return;
    }
    g_array_append_val(columns, column);
}

// A code such as 007 is no number.
static bool holds_numbers(const Protocol *protocol, const char *variable) {
    for (guint i = 0; i < protocol->lists->len; i++) {
        const TrialList *list = protocol->lists->pdata[i];
        for (int row = 0; row < list->count; row++) {
            const char *text = trial_list_cell(list, row, variable);
            if (*text &&
                (!text_to_number(text, &(double){0}) || (*text == '0' && g_ascii_isdigit(text[1]))))
                return false;
        }
    }
    return true;
}

const GArray *design_columns(const Protocol *protocol) {
    GArray *columns = arena_list(protocol->arena, sizeof(ColumnRecord));
    for (const char *const *name = protocol->variables; *name; name++)
        add_column(columns, (ColumnRecord){*name, VALUE_VARIABLE, holds_numbers(protocol, *name),
                                           .meaning = "A variable of the trial list"});
    for (guint i = 0; i < protocol->lists->len; i++)
        for (const char *const *name = ((TrialList *)protocol->lists->pdata[i])->columns; *name;
             name++) {
            const Setting *setting =
                registry_find(settings_registry(protocol->main->settings), *name);
            if (setting && is_listed_data(protocol, *name))
                add_column(columns,
                           (ColumnRecord){*name, VALUE_SETTING,
                                          setting->type == SETTING_NUMBER ||
                                              setting->type == SETTING_INTEGER,
                                          setting->unit, "A setting that the trial list gives"});
        }
    for (guint i = 0; i < protocol->tasks->len; i++) {
        const DeclaredTask *task = protocol->tasks->pdata[i];
        for (const Measurement *measure = task->response->measures; measure && measure->name;
             measure++)
            if (!is_standard_measure(measure->name))
                add_column(columns, (ColumnRecord){measure->name, VALUE_MEASURE, true,
                                                   measure->unit, measure->meaning});
    }
    return columns;
}

// A setting has the value that it took, even from an empty cell. A path is as the list would give
// it.
static const char *setting_cell(Arena *arena, const Variant *variant, const Setting *setting) {
    const char *text = settings_text(variant->settings, setting->name);
    if (setting->type != SETTING_PATH || !*text)
        return text;
    g_autofree char *folder = g_path_get_dirname(variant->list->path);
    return arena_take(arena, path_relative(text, folder));
}

GArray *variant_values(Arena *arena, const Protocol *protocol, const Variant *variant) {
    GArray *values = arena_list(arena, sizeof(ValueRecord));
    for (const char *const *name = variant->list ? variant->list->columns : NULL; name && *name;
         name++) {
        const Setting *setting = registry_find(settings_registry(variant->settings), *name);
        ValueRecord value = {{*name, setting ? VALUE_SETTING : VALUE_VARIABLE},
                             setting ? setting_cell(arena, variant, setting)
                                     : trial_list_cell(variant->list, variant->row, *name)};
        if (is_listed_data(protocol, *name))
            g_array_append_val(values, value);
    }
    return values;
}
