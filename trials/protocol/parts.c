// Reads what surrounds the design's trials: consent, pages, questionnaires, breaks, more trials.
#include "trials/protocol/reading.h"

#include "base/text.h"

#include <string.h>

// In the order of PartKind.
static const char *const kinds[] = {"page", "questionnaire", "break", "trials", NULL};
static const Shape *const shapes[] = {&page_shape, &questionnaire_shape, &break_shape,
                                      &trials_shape};

static bool read_body(Reading *reading, const Settings *values, Location where, Part *part,
                      GError **error) {
    const char *path = settings_text(values, "file");
    if (*path && settings_given(values, "text"))
        return fail_input(error, where, "this has both text and file. Keep one.");
    if (!*path) {
        part->text = reading_text(reading, values, "text", true);
        part->folder = reading_folder(reading, where);
        return true;
    }
    const char *text = reading_file(reading, path, error);
    if (!text)
        return false;
    part->text = reading_wording(reading, text, IN_FILE(path), true);
    part->folder = reading_folder(reading, IN_FILE(path));
    return true;
}

// Consent and debriefing: a map, or just the text.
static bool read_lone_page(Reading *reading, const Node *node, const Part **page, GError **error) {
    if (!node)
        return true;
    Part *part = arena_array(reading->arena, Part, 1);
    *page = part;
    if (node->kind == NODE_TEXT) {
        part->text = reading_wording(reading, node->text, node->where, true);
        part->folder = reading_folder(reading, node->where);
    } else {
        const Settings *values = reading_shape(reading, &consent_shape, node, error);
        if (!values || !read_body(reading, values, node->where, part, error))
            return false;
        part->title = reading_text(reading, values, "title", false);
    }
    return part->text ||
           fail_input(error, node->where, "%s has no text. Add text or file.", node->key);
}

static bool read_trials(Reading *reading, const Node *node, const Settings *values, Part *part,
                        GError **error) {
    const char *name = settings_text(values, "trials");
    if (!check_name(name, "section of trials", node->where, error))
        return false;
    GPtrArray *sections = reading->protocol->sections;
    for (guint i = 0; i < sections->len; i++)
        if (strcmp(((Section *)sections->pdata[i])->name, name) == 0)
            return fail_input(error, node->where,
                              "there is already a section of trials named \"%s\". Rename this one.",
                              name);
    Section *section = read_section(reading, name, node, values, error);
    part->section = section;
    return section && expand_section(reading, section, error);
}

static bool find_kind(const Node *node, PartKind *kind, GError **error) {
    if (!node_expect(node, NODE_MAP, error))
        return false;
    for (int i = 0; i < node->count; i++)
        if (text_index(node->children[i].key, kinds) >= 0) {
            *kind = (PartKind)text_index(node->children[i].key, kinds);
            return true;
        }
    g_autofree char *remedy = text_suggest(node->count ? node->children[0].key : "", kinds);
    return fail_input(error, node->where, "this entry does not say what it is. %s", remedy);
}

static bool read_part(Reading *reading, const Node *node, bool repeats, Part *part,
                      GError **error) {
    if (!find_kind(node, &part->kind, error))
        return false;
    const Settings *values = reading_shape(reading, shapes[part->kind], node, error);
    if (!values)
        return false;
    if (part->kind == PART_TRIALS)
        return repeats ? fail_input(error, node->where,
                                    "a section of trials cannot repeat. Move it "
                                    "to `before` or `after`.")
                       : read_trials(reading, node, values, part, error);
    if (!repeats && settings_given(values, "every"))
        return fail_input(
            error, settings_location(values, "every"),
            "`every` has a meaning only under after_trial and after_block. Remove it.");
    part->every = settings_integer(values, "every");
    if (part->kind == PART_QUESTIONNAIRE) {
        part->questionnaire = read_questionnaire(reading, node, values, error);
        return part->questionnaire != NULL;
    }
    bool page = part->kind == PART_PAGE;
    part->title = reading_text(reading, values, page ? "page" : "title", false);
    part->minimum_time = settings_number(values, page ? "minimum_time" : "break");
    return read_body(reading, values, node->where, part, error);
}

static bool read_list(Reading *reading, const Node *list, bool repeats, Parts *parts,
                      GError **error) {
    if (!node_expect(list, NODE_LIST, error))
        return false;
    Part *each = arena_array(reading->arena, Part, node_count(list));
    *parts = (Parts){each, node_count(list)};
    for (int i = 0; i < parts->count; i++)
        if (!read_part(reading, &list->children[i], repeats, &each[i], error))
            return false;
    return true;
}

static gint64 steps_of(Parts parts) {
    gint64 steps = 0;
    for (int i = 0; i < parts.count; i++)
        steps += parts.parts[i].questionnaire ? parts.parts[i].questionnaire->item_count : 1;
    return steps;
}

static bool check_length(const Protocol *protocol, const Node *root, GError **error) {
    gint64 trials = 0, steps = steps_of(protocol->before) + steps_of(protocol->after);
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        gint64 own = 0;
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            int count =
                variant->row_set > 0 ? 0 : variant->repetitions; // the first set is the largest
            own += count;
            if (variant->task->declared)
                steps += count * steps_of(variant->task->declared->follow_up);
        }
        if (section == protocol->main) {
            own /= protocol->group_count;
            steps += own * steps_of(protocol->after_trial) +
                     protocol->condition_count * steps_of(protocol->after_block);
        }
        trials += own;
    }
    return (trials <= MOST_TRIALS && trials + steps <= MOST_STEPS) ||
           fail_input(error, root->where,
                      "a run would pass the limit of %d trials or %d screens. Shorten it.",
                      MOST_TRIALS, MOST_STEPS);
}

bool read_parts(Reading *reading, const Node *root, GError **error) {
    Protocol *protocol = reading->protocol;
    return read_lone_page(reading, node_child(root, "consent"), &protocol->consent, error) &&
           read_list(reading, node_child(root, "before"), false, &protocol->before, error) &&
           read_list(reading, node_child(root, "after_trial"), true, &protocol->after_trial,
                     error) &&
           read_list(reading, node_child(root, "after_block"), true, &protocol->after_block,
                     error) &&
           read_list(reading, node_child(root, "after"), false, &protocol->after, error) &&
           read_lone_page(reading, node_child(root, "debriefing"), &protocol->debriefing, error) &&
           check_length(protocol, root, error);
}
