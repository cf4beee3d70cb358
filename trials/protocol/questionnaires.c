// Reads a questionnaire and its scales, from the protocol, another YAML file or a CSV file.
#include "trials/protocol/reading.h"

#include "base/io/path.h"
#include "base/text.h"
#include "trials/protocol/language.h"

#include <string.h>

enum {
    MOST_ITEMS = 1000,
    SUS_ITEMS = 10
};

static const char *find_source(Reading *reading, const char *name, Location where, GError **error) {
    const char *folder = reading->registries->questionnaires;
    const char *bundled = arena_format(reading->arena, "%s/%s.yaml", folder, name);
    if (!strchr(name, '/') && g_file_test(bundled, G_FILE_TEST_IS_REGULAR))
        return bundled;
    if (strchr(name, '.'))
        return reading_path(reading, name, where, error);
    g_auto(GStrv) names = path_list_stems(folder, ".yaml");
    g_autofree char *remedy = text_suggest(name, (const char *const *)names);
    fail_input(error, where, "\"%s\" has no items and is no bundled questionnaire. %s", name,
               remedy);
    return NULL;
}

// The map's own keys, then those of the file that it uses.
static const Node *with_source(Reading *reading, const Node *map, const Settings *values,
                               GError **error) {
    const char *key = settings_given(values, "use") ? "use" : "questionnaire";
    if (!settings_given(values, "use") && node_child(map, "items"))
        return map;
    const char *path =
        find_source(reading, settings_text(values, key), settings_location(values, key), error);
    const char *text = path ? reading_file(reading, path, error) : NULL;
    const Node *source = text ? node_from_yaml(reading->arena, text, path, error) : NULL;
    if (!source || !node_expect(source, NODE_MAP, error))
        return NULL;
    if (g_str_has_prefix(path, reading->registries->questionnaires))
        source = language_translate(reading, source);
    Node *merged = arena_array(reading->arena, Node, 1 + map->count + source->count);
    Node *children = merged + 1;
    *merged = (Node){NODE_MAP, map->where, .children = children, .count = map->count};
    memcpy(children, map->children, sizeof(Node) * (size_t)map->count);
    for (int i = 0; i < source->count; i++)
        if (!node_child(map, source->children[i].key))
            children[merged->count++] = source->children[i];
    return merged;
}

static CellKind cell_kind(const char *key, G_GNUC_UNUSED const void *unused) {
    if (text_index(key, CHOICES("type", "reversed", "optional", "when")) >= 0)
        return CELL_WORD;
    return text_index(key, CHOICES("minimum", "maximum", "step")) >= 0 ? CELL_NUMBER : CELL_TEXT;
}

static bool read_items(Reading *reading, const Node *map, Questionnaire *questionnaire,
                       GError **error) {
    const Node *list = node_child(map, "items");
    if (list && list->kind == NODE_TEXT && *list->text) {
        const char *path = reading_path(reading, list->text, list->where, error);
        list = path ? node_from_table(reading->arena, path, cell_kind, NULL, NULL, error) : NULL;
        if (!list)
            return false;
        g_ptr_array_add(reading->protocol->files, (gpointer)path);
    }
    if (!node_expect(list, NODE_LIST, error))
        return false;
    if (!list || list->count < 1 || list->count > MOST_ITEMS)
        return fail_input(error, map->where, "the questionnaire \"%s\" needs 1 to %d items.",
                          questionnaire->name, MOST_ITEMS);
    Item *items = arena_array(reading->arena, Item, list->count);
    questionnaire->items = items;
    for (int i = 0; i < list->count; i++, questionnaire->item_count++)
        if (!read_item(reading, &list->children[i], questionnaire, &items[i], error))
            return false;
    return true;
}

// The places of the items that a scale's list names.
static GArray *read_places(Reading *reading, const Questionnaire *questionnaire,
                           const Settings *values, const char *key, GError **error) {
    GArray *places = arena_list(reading->arena, sizeof(int));
    g_auto(GStrv) names = settings_list(values, key);
    for (char **name = names; *name; name++) {
        const Item *item =
            require_item(questionnaire, *name, settings_location(values, key), error);
        if (!item)
            return NULL;
        int place = (int)(item - questionnaire->items);
        g_array_append_val(places, place);
    }
    return places;
}

static bool check_scale(const Questionnaire *questionnaire, const Scale *scale, Location where,
                        GError **error) {
    if (!scale->item_count || (scale->method == SCALE_SUS && scale->item_count != SUS_ITEMS))
        return fail_input(error, where, "the scale \"%s\" has %d items. Give it %s.", scale->name,
                          scale->item_count, scale->method == SCALE_SUS ? "SUS's ten" : "some");
    for (int i = 0; i < scale->item_count; i++) {
        const Item *item = &questionnaire->items[scale->items[i]];
        const Question *question = &item->question;
        if (!question->type->numeric)
            return fail_input(error, where,
                              "the item \"%s\" is no number. Leave it out of the scale.",
                              item->name);
        if (scale->method == SCALE_SUS &&
            (question->maximum - question->minimum != 4 || item->reversed))
            return fail_input(error, where,
                              "SUS needs five-point items and reverses the even ones itself. "
                              "Change the range of \"%s\", or remove its `reversed`.",
                              item->name);
    }
    if ((scale->method == SCALE_WEIGHTED) != (scale->weight_count > 0))
        return fail_input(error, where, "`weights` and `method: weighted` go together. Give both.");
    for (int i = 0; i < scale->weight_count; i++) {
        const Item *item = &questionnaire->items[scale->weights[i]];
        bool usable = item->question.type->one_option;
        for (int option = 0; usable && item->question.options[option]; option++)
            usable = scale_place(questionnaire, scale, item->question.options[option]) >= 0;
        if (!usable)
            return fail_input(error, where,
                              "\"%s\" cannot be a weight. Make it a choice between the names of "
                              "the scale's items.",
                              item->name);
    }
    return true;
}

static bool read_scale(Reading *reading, const Node *node, const Questionnaire *questionnaire,
                       Scale *scale, GError **error) {
    const Settings *values = reading_shape(reading, &scale_shape, node, error);
    if (!values || !check_name(node->key, "scale", node->where, error))
        return false;
    if (questionnaire_item(questionnaire, node->key))
        return fail_input(error, node->where, "an item is named \"%s\" too. Rename the scale.",
                          node->key);
    GArray *items = read_places(reading, questionnaire, values, "items", error);
    GArray *weights = items ? read_places(reading, questionnaire, values, "weights", error) : NULL;
    if (!weights)
        return false;
    for (int i = 0; !settings_given(values, "items") && i < questionnaire->item_count; i++) {
        const Item *item = &questionnaire->items[i];
        if (item->question.type->rating && !item->expected)
            g_array_append_val(items, i);
    }
    *scale = (Scale){node->key,          (ScaleMethod)settings_choice(values, "method"),
                     (int *)items->data, (int *)weights->data,
                     (int)items->len,    (int)weights->len};
    return check_scale(questionnaire, scale, node->where, error);
}

const Questionnaire *read_questionnaire(Reading *reading, const Node *map, const Settings *values,
                                        GError **error) {
    const char *name = settings_text(values, "questionnaire");
    if (!check_name(name, "questionnaire", map->where, error))
        return NULL;
    if (find_questionnaire(reading->protocol, name)) {
        fail_input(error, map->where,
                   "there is already a questionnaire named \"%s\". Give this one another name; "
                   "`use: %s` takes a bundled one's items.",
                   name, name);
        return NULL;
    }
    map = with_source(reading, map, values, error);
    values = map ? reading_shape(reading, &questionnaire_shape, map, error) : NULL;
    if (!values)
        return NULL;
    const Node *scales = node_child(map, "scales");
    Scale *each = arena_array(reading->arena, Scale, node_count(scales));
    Questionnaire *questionnaire = arena_array(reading->arena, Questionnaire, 1);
    *questionnaire =
        (Questionnaire){.name = name, .scales = each, .scale_count = node_count(scales)};
    questionnaire->title = reading_text(reading, values, "title", false);
    questionnaire->text = reading_text(reading, values, "text", true);
    if (questionnaire->text)
        questionnaire->folder = reading_folder(reading, settings_location(values, "text"));
    g_ptr_array_add(reading->protocol->questionnaires, questionnaire);
    if (!read_items(reading, map, questionnaire, error) || !node_expect(scales, NODE_MAP, error))
        return NULL;
    for (int i = 0; i < questionnaire->scale_count; i++)
        if (!read_scale(reading, &scales->children[i], questionnaire, &each[i], error))
            return NULL;
    return questionnaire;
}
