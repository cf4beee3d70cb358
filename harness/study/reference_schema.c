// The JSON Schema (draft 7) of a protocol.
#include "harness/study/reference.h"

#include "base/io/json.h"
#include "base/text.h"
#include "trials/protocol/shape.h"

// The fixed parts are written with ' for ".
static JsonNode *fixed(const char *text) {
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    JsonNode *node = json_from_string(json, NULL);
    g_assert_nonnull(node);
    return node;
}

static JsonObject *add_object(JsonObject *parent, const char *name, const char *text) {
    json_object_set_member(parent, name, fixed(text));
    return json_object_get_object_member(parent, name);
}

static void add_choices(JsonObject *schema, const Setting *setting, const char *const *choices) {
    if (setting->files) {
        g_autofree char *either = g_strdup_printf("[{},{'type':'string','pattern':'[.]%s$'}]",
                                                  setting->files->ending + 1);
        json_object_set_member(schema, "anyOf", fixed(either));
        schema = json_array_get_object_element(json_object_get_array_member(schema, "anyOf"), 0);
    }
    JsonArray *values = json_array_new();
    for (; *choices; choices++) {
        double number = 0;
        json_array_add_string_element(values, *choices);
        // An editor reads an unquoted 8 as a number.
        if (text_to_number(*choices, &number))
            json_array_add_double_element(values, number);
    }
    json_object_set_array_member(schema, "enum", values);
}

static void add_type(JsonObject *schema, const Setting *setting) {
    g_autofree const char **choices = setting_choices(setting);
    if (setting->type == SETTING_INTEGER || setting->type == SETTING_NUMBER) {
        json_object_set_string_member(schema, "type",
                                      setting->type == SETTING_INTEGER ? "integer" : "number");
        if (g_strcmp0(setting->unit, "pixels") == 0) { // which may be given in degrees
            json_object_set_member(schema, "type", fixed("['number','string']"));
            json_object_set_string_member(schema, "pattern", "deg$|[{]");
        }
        if (*choices) {
            json_object_set_member(schema, "type", fixed("['number','string']"));
            g_autofree char *words = g_strjoinv("|", (char **)choices);
            g_autofree char *pattern = g_strdup_printf("^(%s)$|[{]", words);
            json_object_set_string_member(schema, "pattern", pattern);
        }
        json_object_set_double_member(schema, "minimum", setting->minimum);
        json_object_set_double_member(schema, "maximum", setting->maximum);
    } else if (setting->type == SETTING_BOOLEAN) {
        json_object_set_string_member(schema, "type", "boolean");
    } else if (setting->type == SETTING_CHOICE) {
        add_choices(schema, setting, choices);
    } else if (setting->type == SETTING_LIST) {
        json_object_set_member(schema, "type", fixed("['array','string','number']"));
        JsonObject *items = add_object(schema, "items", "{}");
        if (*choices)
            add_choices(items, setting, choices);
    } else {
        json_object_set_member(schema, "type", fixed("['string','number','boolean']"));
    }
}

static JsonObject *add_property(JsonObject *properties, const char *name, const char *help) {
    JsonObject *schema = add_object(properties, name, "{}");
    json_object_set_string_member(schema, "description", help);
    return schema;
}

// A schema has room for one default, so the description gives those of earlier editions.
static void add_setting(JsonObject *properties, const SettingsRegistry *registry,
                        const Setting *setting) {
    const char *initial = registry_default(registry, setting, NEWEST_EDITION);
    g_autofree char *defaults = reference_defaults(registry, setting);
    g_autofree char *help = g_str_equal(defaults, initial)
                                ? g_strdup(setting->help)
                                : g_strdup_printf("%s Default: %s.", setting->help, defaults);
    JsonObject *schema = add_property(properties, setting->name, help);
    add_type(schema, setting);
    if (!*initial)
        return;
    if (setting->type == SETTING_BOOLEAN)
        json_object_set_member(schema, "default", fixed(initial));
    else if (setting->type == SETTING_INTEGER || setting->type == SETTING_NUMBER)
        json_object_set_double_member(schema, "default", g_ascii_strtod(initial, NULL));
    else
        json_object_set_string_member(schema, "default", initial);
}

static void add_shape(JsonObject *schema, const Shape *shape, const Editions *tables) {
    g_autoptr(Arena) arena = arena_new();
    const SettingsRegistry *keys = shape_registry(arena, shape, tables);
    json_object_set_boolean_member(schema, "additionalProperties", FALSE);
    JsonObject *properties = add_object(schema, "properties", "{}");
    for (const Setting *value = shape->values; value->name; value++)
        add_setting(properties, keys, value);
    for (const Nested *nested = shape->nested; nested && nested->name; nested++) {
        g_autofree char *list = g_strconcat("[", nested->schema, "]", NULL);
        json_object_set_member(add_property(properties, nested->name, nested->help), "allOf",
                               fixed(list));
    }
}

// Any other key must be a group, as in "transparency: {opacity: 0.2}".
static void add_registry(JsonObject *definitions, const char *name,
                         const SettingsRegistry *registry) {
    JsonObject *schema = add_object(
        definitions, name, "{'type':['object','null'],'additionalProperties':{'type':'object'}}");
    JsonObject *properties = add_object(schema, "properties", "{}");
    for (int i = 0; i < registry_count(registry); i++)
        if (!g_str_equal(registry_setting(registry, i)->name,
                         EDITION_SETTING)) // a key in protocols
            add_setting(properties, registry, registry_setting(registry, i));
}

char *reference_schema(const Registries *registries) {
    g_autoptr(JsonNode) root = fixed("{'$schema':'http://json-schema.org/draft-07/schema#',"
                                     "'title':'Sightline protocol','type':'object'}");
    add_shape(json_node_get_object(root), &protocol_shape, registries->editions);
    JsonObject *definitions = add_object(json_node_get_object(root), "definitions", "{}");
    g_autoptr(Arena) shapes = arena_new();
    for (const Shape *const *shape = shape_list(shapes, registries->responses); *shape; shape++)
        if (*shape != &protocol_shape)
            add_shape(add_object(definitions, (*shape)->name, "{}"), *shape, registries->editions);
    add_registry(definitions, "settings", registries->settings);
    add_registry(definitions, "strings", registries->strings);
    return json_document_text(root);
}
