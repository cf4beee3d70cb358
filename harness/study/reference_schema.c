// The JSON Schema (draft 7) of a protocol.
#include "harness/study/reference.h"

#include "base/text.h"
#include "trials/protocol/shape.h"

#include <string.h>

static void add_quoted(GString *json, const char *text) {
    g_string_append_c(json, '"');
    for (; *text; text++)
        if (*text == '"' || *text == '\\' || (unsigned char)*text < ' ')
            g_string_append_printf(json, "\\u%04x", *text);
        else
            g_string_append_c(json, *text);
    g_string_append_c(json, '"');
}

// The fixed parts are written with ' for ".
static void add_fixed(GString *json, const char *text) {
    for (; *text; text++)
        g_string_append_c(json, *text == '\'' ? '"' : *text);
}

static void add_choices(GString *json, const char *const *choices) {
    add_fixed(json, "'enum':[");
    for (int i = 0; choices[i]; i++) {
        double number = 0;
        g_string_append(json, i ? "," : "");
        add_quoted(json, choices[i]);
        // An editor reads an unquoted 8 as a number.
        if (text_to_number(choices[i], &number))
            g_string_append_printf(json, ",%s", number_text(number).text);
    }
    g_string_append_c(json, ']');
}

static void add_type(GString *json, const Setting *setting) {
    g_autofree const char **choices = setting_choices(setting);
    if (setting->type == SETTING_INTEGER || setting->type == SETTING_NUMBER) {
        g_string_append_printf(json, "\"type\":\"%s\",\"minimum\":%s,\"maximum\":%s",
                               setting->type == SETTING_INTEGER ? "integer" : "number",
                               number_text(setting->minimum).text,
                               number_text(setting->maximum).text);
    } else if (setting->type == SETTING_BOOLEAN) {
        add_fixed(json, "'type':'boolean'");
    } else if (setting->type == SETTING_CHOICE) {
        add_choices(json, choices);
    } else if (setting->type == SETTING_LIST) {
        add_fixed(json, "'type':['array','string','number'],'items':{");
        if (*choices)
            add_choices(json, choices);
        g_string_append_c(json, '}');
    } else {
        add_fixed(json, "'type':['string','number','boolean']");
    }
}

static void start_property(GString *json, const char *name, const char *help) {
    g_string_append(json, g_str_has_suffix(json->str, "{") ? "\n    " : ",\n    ");
    add_quoted(json, name);
    add_fixed(json, ":{'description':");
    add_quoted(json, help);
    g_string_append_c(json, ',');
}

static void add_setting(GString *json, const Setting *setting) {
    start_property(json, setting->name, setting->help);
    add_type(json, setting);
    if (setting->initial && *setting->initial) {
        add_fixed(json, ",'default':");
        if (setting->type <= SETTING_NUMBER)
            g_string_append(json, setting->type == SETTING_BOOLEAN
                                      ? setting->initial
                                      : number_text(g_ascii_strtod(setting->initial, NULL)).text);
        else
            add_quoted(json, setting->initial);
    }
    g_string_append_c(json, '}');
}

static void add_shape(GString *json, const Shape *shape) {
    add_fixed(json, "'additionalProperties':false,'properties':{");
    for (const Setting *value = shape->values; value->name; value++)
        add_setting(json, value);
    for (const Nested *nested = shape->nested; nested && nested->name; nested++) {
        start_property(json, nested->name, nested->help);
        add_fixed(json, "'allOf':[");
        add_fixed(json, nested->schema);
        g_string_append(json, "]}");
    }
    g_string_append_c(json, '}');
}

// Any other key must be a group, as in "transparency: {opacity: 0.2}".
static void add_registry(GString *json, const char *name, const SettingsRegistry *registry) {
    g_string_append_printf(json, "\n  \"%s\":", name);
    add_fixed(json,
              "{'type':['object','null'],'additionalProperties':{'type':'object'},'properties':{");
    for (int i = 0; i < registry_count(registry); i++)
        add_setting(json, registry_setting(registry, i));
    g_string_append(json, "}}");
}

char *reference_schema(const Registries *registries) {
    GString *json = g_string_new(NULL);
    add_fixed(json, "{'$schema':'http://json-schema.org/draft-07/schema#',\n"
                    "'title':'Sightline protocol','type':'object',");
    add_shape(json, &protocol_shape);
    add_fixed(json, ",\n'definitions':{");
    for (const Shape *const *shape = shape_list; *shape; shape++) {
        if (*shape == &protocol_shape)
            continue;
        g_string_append_printf(json, "\n  \"%s\":{", (*shape)->name);
        add_shape(json, *shape);
        g_string_append(json, "},");
    }
    add_registry(json, "settings", registries->settings);
    g_string_append_c(json, ',');
    add_registry(json, "strings", registries->strings);
    g_string_append(json, "\n}}\n");
    return g_string_free(json, FALSE);
}
