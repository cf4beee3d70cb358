// Reads one item of a questionnaire.
#include "trials/protocol/question_source.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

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

// An answer that `when` or `expect` names must be one that the item can have.
static bool check_answers(const Item *item, const char *const *answers, Location where,
                          GError **error) {
    if (!*answers)
        return fail_input(error, where, "this names no answer of \"%s\". Add one.", item->name);
    for (; *answers; answers++) {
        double number = 0;
        if (item->question.options && text_index(*answers, item->question.options) < 0) {
            g_autofree char *remedy = text_suggest(*answers, item->question.options);
            return fail_input(error, where, "\"%s\" is no option of \"%s\". %s", *answers,
                              item->name, remedy);
        }
        if (item->question.type->numeric &&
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
    if (when->comparison > COMPARE_DIFFERENT && !when->item->question.type->numeric)
        return fail_input(error, node->where, "\"%s\" is no number. Compare it with = or !=.",
                          name);
    return check_answers(when->item, when->answers, node->where, error);
}

static bool check_reversed(const Item *item, const Node *map, GError **error) {
    const Question *question = &item->question;
    if (item->reversed && !question->type->numeric)
        return refuse_key(map, "reversed", question->type, error);
    return !item->reversed || isfinite(question->maximum - question->minimum) ||
           fail_input(error, map->where, "\"%s\" is reversed, so give it a minimum and a maximum.",
                      item->name);
}

bool read_item(Reading *reading, const Node *map, Questionnaire *questionnaire, Item *item,
               GError **error) {
    ResponseList responses = reading->registries->responses;
    const Settings *values =
        reading_shape(reading, item_shape(reading->arena, responses), map, error);
    if (!values || !check_name(settings_text(values, "name"), "item", map->where, error))
        return false;
    item->name = settings_text(values, "name");
    if (questionnaire_item(questionnaire, item->name))
        return fail_input(error, map->where, "two items are named \"%s\". Rename one.", item->name);
    item->reversed = settings_boolean(values, "reversed");
    item->question = (Question){.type = response_named(responses, settings_text(values, "type")),
                                .prompt = reading_text(reading, values, "prompt", false),
                                .optional = settings_boolean(values, "optional")};
    if (!item->question.prompt)
        return fail_input(error, map->where, "the item \"%s\" has no prompt. Add one.", item->name);
    if (!read_question(&(QuestionSource){reading, map, values, item->name}, &item->question,
                       error) ||
        !check_reversed(item, map, error) ||
        !read_when(reading, node_child(map, "when"), questionnaire, &item->when, error))
        return false;
    const Node *expect = node_child(map, "expect");
    if (expect)
        item->expected = node_words(reading->arena, expect, "|", NULL);
    return !expect || check_answers(item, item->expected, expect->where, error);
}
