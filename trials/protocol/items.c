// Reads one item of a questionnaire.
#include "trials/protocol/reading.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LIKERT_POINTS = 21,
    MOST_SLIDER_STEPS = 100000
};

const Questionnaire *find_questionnaire(const Protocol *protocol, const char *name) {
    for (guint i = 0; i < protocol->questionnaires->len; i++)
        if (strcmp(((Questionnaire *)protocol->questionnaires->pdata[i])->name, name) == 0)
            return protocol->questionnaires->pdata[i];
    return NULL;
}

const Item *require_item(const Questionnaire *questionnaire, const char *name, Location where,
                         GError **error) {
    const Item *item = questionnaire_item(questionnaire, name);
    if (item)
        return item;
    g_autofree const char **names = g_new0(const char *, questionnaire->item_count + 1);
    for (int i = 0; i < questionnaire->item_count; i++)
        names[i] = questionnaire->items[i].name;
    g_autofree char *remedy = text_suggest(name, names);
    fail_input(error, where, "\"%s\" has no item \"%s\" before this line. %s", questionnaire->name,
               name, remedy);
    return NULL;
}

static bool refuse_keys(const Node *map, const char *const *keys, const char *type,
                        GError **error) {
    for (; *keys; keys++)
        if (node_child(map, *keys))
            return fail_input(error, node_child(map, *keys)->where,
                              "%s has no meaning for an item of type %s. Remove it, or change the "
                              "type.",
                              *keys, type);
    return true;
}

static double number_or(const Settings *values, const char *key, double otherwise) {
    return settings_given(values, key) ? settings_number(values, key) : otherwise;
}

static bool read_range(const Settings *values, Location where, Item *item, GError **error) {
    Question *question = &item->question;
    bool likert = question->type == QUESTION_LIKERT, slider = question->type == QUESTION_SLIDER;
    question->minimum = number_or(values, "minimum", likert ? 1 : slider ? 0 : -INFINITY);
    question->maximum = number_or(values, "maximum", likert ? 5 : slider ? 100 : INFINITY);
    question->step = number_or(values, "step", likert || slider ? 1 : 0);
    double steps = (question->maximum - question->minimum) / MAX(question->step, 1e-9);
    if (question->minimum >= question->maximum)
        return fail_input(error, where, "the minimum of \"%s\" must be below its maximum.",
                          item->name);
    if (likert && (question->step != 1 || question->minimum != floor(question->minimum) ||
                   steps != floor(steps) || steps >= MOST_LIKERT_POINTS))
        return fail_input(error, where,
                          "a Likert item has at most %d points, which are whole numbers. Make "
                          "\"%s\" a slider.",
                          MOST_LIKERT_POINTS, item->name);
    if (slider && (steps > MOST_SLIDER_STEPS || steps < 0.5 || fabs(steps - round(steps)) > 1e-6))
        return fail_input(error, where,
                          "the step of \"%s\" must divide its range into at most %d equal parts.",
                          item->name, MOST_SLIDER_STEPS);
    if (!likert && !slider && question->step != 0 && question->step != 1)
        return fail_input(error, where, "the step of a number can only be 1, for whole numbers.");
    if (!slider && question->step == 1 && ceil(question->minimum) > question->maximum)
        return fail_input(error, where,
                          "no whole number lies in the range of \"%s\". Remove its step.",
                          item->name);
    return !item->reversed || isfinite(steps) ||
           fail_input(error, where, "\"%s\" is reversed, so give it a minimum and a maximum.",
                      item->name);
}

static bool read_labels(Reading *reading, const Node *node, Question *question, GError **error) {
    if (!node)
        return true;
    question->labels = node_words(reading->arena, node, "|", error);
    if (!question->labels)
        return false;
    int count = (int)g_strv_length((char **)question->labels);
    for (int i = 0; i < count; i++)
        reading_wording(reading, question->labels[i], node->where, false);
    bool likert = question->type == QUESTION_LIKERT;
    return count == 2 || (likert && count == question->maximum - question->minimum + 1) ||
           fail_input(error, node->where, "there are %d labels. Give two for the ends%s.", count,
                      likert ? ", or one for every point" : "");
}

static bool read_options(Reading *reading, const Node *node, Location where, Item *item,
                         GError **error) {
    if (node && node->kind == NODE_MAP) {
        Node texts = *node;
        texts.kind = NODE_LIST;
        const char **names = arena_array(reading->arena, const char *, node->count);
        for (int i = 0; i < node->count; i++)
            names[i] = node->children[i].key;
        item->options = names;
        item->question.labels = node_words(reading->arena, &texts, "|", error);
    } else {
        item->options = item->question.labels = node_words(reading->arena, node, "|", error);
    }
    if (!item->question.labels)
        return false;
    int count = (int)g_strv_length((char **)item->options);
    if (count < 2 || count > MOST_OPTIONS)
        return fail_input(error, where,
                          "\"%s\" needs 2 to %d options. In a CSV cell, separate them with |.",
                          item->name, MOST_OPTIONS);
    for (int i = 0; i < count; i++) {
        if (!check_name(item->options[i], "option", where, error))
            return false;
        if (text_index(item->options[i], item->options) != i)
            return fail_input(error, where, "the option \"%s\" is there twice. Remove one.",
                              item->options[i]);
        if (!reading_wording(reading, item->question.labels[i], where, false))
            return fail_input(error, where,
                              "the option \"%s\" has no text. Add it after the colon.",
                              item->options[i]);
    }
    return true;
}

// An answer that `when` or `expect` names must be one that the item can have.
static bool check_answers(const Item *item, const char *const *answers, Location where,
                          GError **error) {
    if (!*answers)
        return fail_input(error, where, "this names no answer of \"%s\". Add one.", item->name);
    for (; *answers; answers++) {
        double number = 0;
        if (item->options && text_index(*answers, item->options) < 0) {
            g_autofree char *remedy = text_suggest(*answers, item->options);
            return fail_input(error, where, "\"%s\" is no option of \"%s\". %s", *answers,
                              item->name, remedy);
        }
        if (question_is_numeric(&item->question) &&
            (!text_to_number(*answers, &number) || number < item->question.minimum ||
             number > item->question.maximum))
            return fail_input(error, where,
                              "\"%s\" cannot be the answer to \"%s\". Use a number in "
                              "its range.",
                              *answers, item->name);
    }
    return true;
}

// "item" in the same questionnaire, or "questionnaire.item".
static const Item *earlier_item(Reading *reading, const Questionnaire *questionnaire, char *name,
                                Location where, GError **error) {
    char *dot = strchr(name, '.');
    if (dot && !questionnaire_item(questionnaire, name)) {
        g_autofree char *owner = g_strndup(name, (gsize)(dot - name));
        const Questionnaire *other = find_questionnaire(reading->protocol, owner);
        if (other)
            return require_item(other, dot + 1, where, error);
    }
    return require_item(questionnaire, name, where, error);
}

static bool read_when(Reading *reading, const Node *node, const Questionnaire *questionnaire,
                      Requirement *when, GError **error) {
    if (!node)
        return true;
    size_t start = strcspn(node->text, "=!<>"), length = strspn(node->text + start, "=!<>");
    g_autofree char *name = g_strstrip(g_strndup(node->text, start));
    g_autofree char *sign = g_strndup(node->text + start, length);
    int comparison = text_index(strcmp(sign, "==") == 0 ? "=" : sign, comparison_signs);
    if (comparison < 0)
        return fail_input(error, node->where,
                          "`when` needs an item, one of = != < <= > >=, and an answer, such as "
                          "\"glasses = yes\".");
    Node answers = {NODE_TEXT, .text = node->text + start + length};
    *when = (Requirement){earlier_item(reading, questionnaire, name, node->where, error),
                          (Comparison)comparison, node_words(reading->arena, &answers, "|", NULL)};
    if (!when->item)
        return false;
    if (when->comparison > COMPARE_DIFFERENT && !question_is_numeric(&when->item->question))
        return fail_input(error, node->where, "\"%s\" is no number. Compare it with = or !=.",
                          name);
    return check_answers(when->item, when->answers, node->where, error);
}

static bool read_answer_form(Reading *reading, const Node *map, const Settings *values, Item *item,
                             GError **error) {
    const char *type = settings_text(values, "type");
    QuestionType kind = item->question.type;
    if (question_is_numeric(&item->question))
        return refuse_keys(
                   map, kind == QUESTION_NUMBER ? CHOICES("options", "labels") : CHOICES("options"),
                   type, error) &&
               read_range(values, map->where, item, error) &&
               read_labels(reading, node_child(map, "labels"), &item->question, error);
    if (!refuse_keys(map, CHOICES("minimum", "maximum", "step", "labels"), type, error))
        return false;
    if (item->reversed)
        return refuse_keys(map, CHOICES("reversed"), type, error);
    if (kind == QUESTION_TEXT)
        return refuse_keys(map, CHOICES("options"), type, error);
    return read_options(reading, node_child(map, "options"), map->where, item, error);
}

bool read_item(Reading *reading, const Node *map, Questionnaire *questionnaire, Item *item,
               GError **error) {
    const Settings *values = shape_read(reading->arena, &item_shape, map, error);
    if (!values || !check_name(settings_text(values, "name"), "item", map->where, error))
        return false;
    item->name = settings_text(values, "name");
    if (questionnaire_item(questionnaire, item->name))
        return fail_input(error, map->where, "two items are named \"%s\". Rename one.", item->name);
    item->reversed = settings_boolean(values, "reversed");
    item->question = (Question){.type = (QuestionType)settings_choice(values, "type"),
                                .prompt = reading_text(reading, values, "prompt", false),
                                .optional = settings_boolean(values, "optional")};
    if (!item->question.prompt)
        return fail_input(error, map->where, "the item \"%s\" has no prompt. Add one.", item->name);
    if (!read_answer_form(reading, map, values, item, error) ||
        !read_when(reading, node_child(map, "when"), questionnaire, &item->when, error))
        return false;
    const Node *expect = node_child(map, "expect");
    if (expect)
        item->expected = node_words(reading->arena, expect, "|", NULL);
    return !expect || check_answers(item, item->expected, expect->where, error);
}
