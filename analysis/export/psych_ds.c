#include "analysis/export/export.h"

#include "base/io/json.h"

#include <string.h>

enum {
    LONGEST_NAME = 64
};

// A file's name is keyword-value pairs, and a value may hold only ASCII letters and digits.
char *psych_ds_data_path(const StudyRecord *study, const char *table) {
    g_autofree char *ascii = g_str_to_ascii(study->name, "C");
    g_autoptr(GString) name = g_string_new(NULL);
    for (const char *next = ascii; *next && name->len < LONGEST_NAME; next++)
        if (g_ascii_isalnum(*next))
            g_string_append_c(name, *next);
    if (name->len == 0)
        g_string_assign(name, "unnamed");
    if (strcmp(table, "trials") != 0)
        g_string_append_printf(name, "_description-%s", table);
    return g_strdup_printf(PSYCH_DS_FOLDER "/data/study-%s_data.csv", name->str);
}

// Several tables may have a column of one name, which is listed once, with all of its meanings.
// Gives NULL for all but the first of them.
static char *joint_meaning(const GArray *variables, const Variable *variable) {
    g_autoptr(GString) each = g_string_new(NULL);
    bool differ = false;
    for (guint i = 0; i < variables->len; i++) {
        const Variable *other = &g_array_index(variables, Variable, i);
        if (!other->in_dataset || strcmp(other->name, variable->name) != 0)
            continue;
        if (other < variable)
            return NULL;
        differ = differ || strcmp(other->meaning, variable->meaning) != 0;
        g_string_append_printf(each, "%sIn %.*s: %s", each->len ? ". " : "",
                               (int)strcspn(other->file, "."), other->file, other->meaning);
    }
    return g_strdup(differ ? each->str : variable->meaning);
}

static JsonArray *describe_variables(const GArray *variables) {
    JsonArray *list = json_array_new();
    for (guint i = 0; i < variables->len; i++) {
        const Variable *variable = &g_array_index(variables, Variable, i);
        g_autofree char *meaning = variable->in_dataset ? joint_meaning(variables, variable) : NULL;
        if (!meaning)
            continue;
        JsonObject *property = json_object_new();
        json_object_set_string_member(property, "@type", "PropertyValue");
        json_object_set_string_member(property, "name", variable->name);
        json_object_set_string_member(property, "description", meaning);
        if (variable->unit)
            json_object_set_string_member(property, "unitText", variable->unit);
        json_array_add_object_element(list, property);
    }
    return list;
}

void psych_ds_describe(Export *export) {
    const StudyRecord *study = export->study;
    g_autoptr(JsonObject) dataset = json_object_new();
    json_object_set_string_member(dataset, "@context", "https://schema.org/");
    json_object_set_string_member(dataset, "@type", "Dataset");
    json_object_set_string_member(dataset, "name", *study->title ? study->title : study->name);
    json_object_set_string_member(
        dataset, "description",
        study->simulated
            ? "Simulated participants of a pilot in Sightline. These results are no "
              "evidence about people."
            : "Trials, questionnaire answers and participants of a study run in Sightline.");
    json_object_set_array_member(dataset, "variableMeasured",
                                 describe_variables(export->variables));
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), dataset);
    g_autofree char *text = json_document_text(root);
    fputs(text, staging_create(export->staging, PSYCH_DS_FOLDER "/dataset_description.json"));
    g_string_append(export->summary, PSYCH_DS_FOLDER "/\n");
}
