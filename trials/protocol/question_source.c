#include "trials/protocol/question_source.h"

#include "base/text.h"

bool refuse_key(const Node *map, const char *key, const ResponseType *type, GError **error) {
    const Node *node = node_child(map, key);
    return !node || fail_input(error, node->where,
                               "%s has no meaning for an item of type %s. Remove it, or change the "
                               "type.",
                               key, type->name);
}

static bool takes_key(const ResponseType *type, const char *key) {
    for (const Setting *own = type->settings; own && own->name; own++)
        if (g_str_equal(own->name, key))
            return true;
    return type->keys && text_index(key, type->keys) >= 0;
}

bool read_question(const QuestionSource *source, Question *question, GError **error) {
    for (int i = 0; i < source->map->count; i++) {
        const char *key = source->map->children[i].key;
        for (ResponseList other = source->reading->registries->responses; *other; other++)
            if (takes_key(*other, key) && !takes_key(question->type, key))
                return refuse_key(source->map, key, question->type, error);
    }
    return question->type->read(source, question, error);
}

bool read_range(const QuestionSource *source, Question usual, Question *question, GError **error) {
    question->minimum = number_or(source->values, "minimum", usual.minimum);
    question->maximum = number_or(source->values, "maximum", usual.maximum);
    question->step = number_or(source->values, "step", usual.step);
    return question->minimum < question->maximum ||
           fail_input(error, source->map->where, "the minimum of \"%s\" must be below its maximum.",
                      source->name);
}

bool read_labels(const QuestionSource *source, int points, Question *question, GError **error) {
    const Node *node = node_child(source->map, "labels");
    if (!node)
        return true;
    question->labels = node_words(source->reading->arena, node, "|", error);
    if (!question->labels)
        return false;
    int count = (int)g_strv_length((char **)question->labels);
    for (int i = 0; i < count; i++)
        reading_wording(source->reading, question->labels[i], node->where, false);
    return count == 2 || (points && count == points) ||
           fail_input(error, node->where, "there are %d labels. Give two for the ends%s.", count,
                      points ? ", or one for every point" : "");
}

bool read_options(const QuestionSource *source, Question *question, GError **error) {
    Reading *reading = source->reading;
    const Node *node = node_child(source->map, "options");
    Location where = source->map->where;
    if (node && node->kind == NODE_MAP) {
        Node texts = *node;
        texts.kind = NODE_LIST;
        const char **names = arena_array(reading->arena, const char *, node->count);
        for (int i = 0; i < node->count; i++)
            names[i] = node->children[i].key;
        question->options = names;
        question->labels = node_words(reading->arena, &texts, "|", error);
    } else {
        question->options = question->labels = node_words(reading->arena, node, "|", error);
    }
    if (!question->labels)
        return false;
    int count = (int)g_strv_length((char **)question->options);
    if (count < 2 || count > MOST_OPTIONS)
        return fail_input(error, where,
                          "\"%s\" needs 2 to %d options. In a CSV cell, separate them with |.",
                          source->name, MOST_OPTIONS);
    for (int i = 0; i < count; i++) {
        if (!check_name(question->options[i], "option", where, error))
            return false;
        if (text_index(question->options[i], question->options) != i)
            return fail_input(error, where, "the option \"%s\" is there twice. Remove one.",
                              question->options[i]);
        if (!reading_wording(reading, question->labels[i], where, false))
            return fail_input(error, where,
                              "the option \"%s\" has no text. Add it after the colon.",
                              question->options[i]);
    }
    return true;
}
