#include "trials/protocol/declaration.h"

#include "base/text.h"
#include "trials/protocol/question_source.h"
#include "trials/protocol/variables.h"
#include "trials/response/input.h"

#include <math.h>
#include <string.h>

const Node *task_keys(Arena *arena, const Node *map, bool fixed) {
    const char *const *fixed_keys =
        CHOICES("response", "title", "instructions", "settings", "follow_up", "trial_list",
                "practice_list", "variables", "rows", "repetitions", "pilot_accuracy");
    Node *part = arena_array(arena, Node, 1 + map->count), *children = part + 1;
    *part = (Node){NODE_MAP, map->where, map->key, .children = children};
    for (int i = 0; i < map->count; i++)
        if ((text_index(map->children[i].key, fixed_keys) >= 0) == fixed)
            children[part->count++] = map->children[i];
    return part;
}

// Replaces the node by a copy without placeholders.
static bool fill_node(Arena *arena, Node *node, const char *variables, GError **error) {
    if (g_strcmp0(node->key, "settings") != 0)
        *node = placeholder_as_text(arena, node, variables);
    if (node->kind == NODE_TEXT) {
        const char *pattern = node->text;
        node->text = arena_take(arena, placeholders_fill(pattern, variables));
        return placeholders_check(pattern, variables, node->where, error);
    }
    Node *children = arena_array(arena, Node, node->count);
    for (int i = 0; i < node->count; i++) {
        children[i] = node->children[i];
        if (!fill_node(arena, &children[i], variables, error))
            return false;
    }
    node->children = children;
    return true;
}

static const Node *filled_keys(Arena *arena, const Node *map, const char *variables,
                               GError **error) {
    const Node *filled = task_keys(arena, map, false);
    for (int i = 0; i < filled->count; i++)
        if (!fill_node(arena, (Node *)&filled->children[i], variables, error))
            return NULL;
    return filled;
}

// 0 if there is no such key.
static char key_code(const char *word) {
    static const char named[] = {KEY_LEFT, KEY_RIGHT, KEY_UP, KEY_DOWN, KEY_SPACE};
    g_autofree char *lower = g_ascii_strdown(word, -1);
    int index = text_index(lower, CHOICES("left", "right", "up", "down", "space"));
    if (index >= 0)
        return named[index];
    return g_ascii_isalnum(lower[0]) && !lower[1] ? lower[0] : (char)0;
}

static bool read_keys(const QuestionSource *source, Question *question, GError **error) {
    if (!settings_given(source->values, "keys"))
        return true;
    if (!question->type->one_option)
        return refuse_key(source->map, "keys", question->type, error);
    g_auto(GStrv) words = settings_list(source->values, "keys");
    Location where = settings_location(source->values, "keys");
    guint count = g_strv_length(words);
    char *keys = arena_array(source->reading->arena, char, count);
    question->keys = keys;
    for (guint i = 0; i < count; i++) {
        char code = key_code(words[i]);
        if (!code)
            return fail_input(error, where,
                              "\"%s\" is no key. Use a letter from A to Z, a digit, left, right, "
                              "up, down or space.",
                              words[i]);
        if (strchr(keys, code))
            return fail_input(error, where, "the key %s is there twice. Change one.", words[i]);
        keys[i] = code;
    }
    guint options = question->options ? g_strv_length((char **)question->options) : count;
    return count == options ||
           fail_input(error, where, "there are %u keys for %u options. Give one for each.", count,
                      options);
}

static bool read_tolerance(const QuestionSource *source, const char *truth, Question *question,
                           GError **error) {
    if (!settings_given(source->values, "tolerance"))
        return true;
    const char *written = settings_text(source->values, "tolerance");
    bool relative = g_str_has_suffix(written, "%");
    g_autofree char *amount = g_strstrip(g_strndup(written, strlen(written) - relative));
    double whole = 0;
    if (!text_to_number(amount, &question->tolerance) || question->tolerance < 0 ||
        (relative && (*truth || question->type->own_truth) && !text_to_number(truth, &whole)))
        return fail_input(error, settings_location(source->values, "tolerance"),
                          "tolerance cannot be \"%s\". Use a number from 0 up, or where the truth "
                          "is one number a share of it, such as 10%%.",
                          written);
    if (relative)
        question->tolerance *= fabs(whole) / 100;
    return true;
}

// A spreadsheet writes TRUE for true, so letter case counts only where it must.
static int find_option(const Question *question, const char *name) {
    int found = text_index(name, question->options);
    for (int i = 0; found < 0 && question->options[i]; i++)
        if (g_ascii_strcasecmp(question->options[i], name) == 0)
            found = i;
    return found;
}

static bool read_true_options(Arena *arena, const char *truth, Location where,
                              Declaration *declaration, GError **error) {
    const Question *question = &declaration->question;
    g_auto(GStrv) names = g_strsplit(truth, "|", -1);
    g_autoptr(GString) stored = g_string_new(NULL), spoken = g_string_new(NULL);
    guint64 seen = 0;
    for (char **name = names; *name; name++) {
        int option = find_option(question, g_strstrip(*name));
        if (option < 0) {
            g_autofree char *remedy = text_suggest(*name, question->options);
            return fail_input(error, where, "the truth \"%s\" is none of the answers. %s", *name,
                              remedy);
        }
        if (seen >> option & 1)
            return fail_input(error, where, "the truth names \"%s\" twice. Remove one.", *name);
        g_string_append_printf(stored, "%s%s", seen ? "|" : "", question->options[option]);
        g_string_append_printf(spoken, "%s%s", seen ? ", " : "",
                               (question->labels ? question->labels : question->options)[option]);
        seen |= (guint64)1 << option;
    }
    guint wanted = question->type->one_option ? 1 : g_strv_length((char **)question->options);
    if (!question->type->option_set && g_strv_length(names) != wanted)
        return fail_input(error, where, "the truth \"%s\" must name %s.", truth,
                          wanted == 1 ? "one option" : "every option in order, with | between");
    declaration->truth = arena_copy(arena, stored->str);
    declaration->solution = arena_copy(arena, spoken->str);
    if (question->type->option_set) { // as an answer lists them
        g_string_truncate(stored, 0);
        for (int i = 0; question->options[i]; i++)
            if (seen >> i & 1)
                g_string_append_printf(stored, "%s%s", stored->len ? "|" : "",
                                       question->options[i]);
        declaration->truth = arena_copy(arena, stored->str);
    }
    return true;
}

static bool read_truth(Arena *arena, const Settings *settings, Declaration *declaration,
                       GError **error) {
    const Question *question = &declaration->question;
    const char *truth = settings_text(settings, "truth");
    Location where = settings_location(settings, "truth");
    double number = 0;
    if (!*truth || question->type->no_answer)
        return true;
    if (question->options)
        return read_true_options(arena, truth, where, declaration, error);
    if (question->type->numeric) {
        if (!text_to_number(truth, &number))
            return fail_input(error, where,
                              "the truth \"%s\" is no number, but the response is. Correct it, or "
                              "leave it empty to store the answer unscored.",
                              truth);
        // A type with its own set-up may not know its range yet.
        if (!question->type->set_up && (number < question->minimum || number > question->maximum))
            return fail_input(error, where,
                              "the truth %s lies outside the response's range, so nobody could "
                              "give it. Change it, or the minimum and maximum.",
                              truth);
    }
    declaration->truth = declaration->solution =
        arena_copy(arena, question->type->numeric ? number_text(number).text : truth);
    return true;
}

static bool read_asking(const QuestionSource *source, const Settings *settings,
                        Declaration *declaration, GError **error) {
    Question *question = &declaration->question;
    const ResponseType *type = question->type;
    question->prompt = reading_text(source->reading, source->values, "prompt", false);
    question->optional = settings_boolean(source->values, "optional");
    declaration->afterwards = settings_is(source->values, "ask", "after");
    if (!question->prompt && !type->no_answer)
        return fail_input(error, source->map->where, "the task \"%s\" has no prompt. Add one.",
                          source->name);
    return read_tolerance(source, settings_text(settings, "truth"), question, error) &&
           read_question(source, question, error) && read_keys(source, question, error) &&
           (type->numeric || type->set_up || refuse_key(source->map, "tolerance", type, error)) &&
           (!(type->one_option && question->optional) ||
            refuse_key(source->map, "optional", type, error)) &&
           read_truth(source->reading->arena, settings, declaration, error);
}

const Declaration *read_declaration(Arena *arena, const DeclaredTask *task,
                                    const Settings *settings, Reading *outer, GError **error) {
    Reading *reading = reading_new(arena, &task->registries, task->map->where.file);
    reading->edition = settings_integer(settings, EDITION_SETTING);
    reading->missing = outer ? outer->missing : NULL;
    const Node *map =
        filled_keys(arena, task->map, settings_text(settings, "trial.variables"), error);
    const Settings *values = map ? reading_shape(reading, task->shape, map, error) : NULL;
    if (!values)
        return NULL;
    Declaration *declaration = arena_array(arena, Declaration, 1);
    declaration->question.type = task->response;
    QuestionSource source = {reading, map, values, task->task.name, settings, &declaration->panes};
    if (!read_panes(reading, node_child(map, "panes"), settings, &declaration->panes, error) ||
        !read_asking(&source, settings, declaration, error))
        return NULL;
    for (guint i = 0; outer && i < reading->protocol->wordings->len; i++)
        reading_adopt_wording(outer, g_array_index(reading->protocol->wordings, Wording, i));
    return declaration;
}
