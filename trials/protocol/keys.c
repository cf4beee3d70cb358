// The tables that shape.h declares.
#include "base/text.h"
#include "trials/protocol/analysis_plan.h"
#include "trials/protocol/protocol.h"
#include "trials/protocol/shape.h"

#define REFER(name) "{'$ref':'#/definitions/" name "'}"
#define MAP_OF(schema) "{'type':'object','additionalProperties':" schema "}"
#define WORDS "{'type':['array','string']}"
#define PARTS                                                                                      \
    "{'type':'array','items':{'anyOf':[" REFER("page") "," REFER("questionnaire") "," REFER(       \
        "break") "," REFER("trials") "]}}"

// clang-format off
#define TITLE {"title", SETTING_TEXT, .help = "The heading."}
#define TEXT {"text", SETTING_TEXT, .help = "The text, with simple formatting and pictures."}
#define TEXT_FILE {"file", SETTING_PATH, .help = "A file that holds the text instead."}
#define EVERY {"every", SETTING_INTEGER, NULL, 1, MOST_TRIALS, "1", \
               .help = "Under after_trial or after_block: only after every n-th."}
#define REPETITIONS {"repetitions", SETTING_INTEGER, NULL, 1, MOST_TRIALS, "1", \
                     .help = "Trials of each task, or of each row of the list, in each condition."}
#define TRIAL_LIST \
    {"trial_list", SETTING_PATH, \
     .help = "A CSV file with a row for each trial, whose columns are settings or variables."}, \
    {"practice_list", SETTING_PATH, \
     .help = "The same for practice. Without it, practice shows rows of the trial list."}, \
    {"variables", SETTING_LIST, .help = "The columns of trial lists that are not settings."}
#define SHUFFLE {"shuffle", SETTING_BOOLEAN, .initial = "true", \
                 .help = "Whether each participant gets the trial list in an order of their own."}, \
    {"shuffle_within", SETTING_CHOICE, .initial = "repetition", \
     .choices = CHOICES("repetition", "block"), \
     .help = "Whether each repetition of the list is shuffled by itself, or all of them together."}, \
    {"longest_run", SETTING_INTEGER, NULL, 0, MOST_TRIALS, "0", \
     .help = "The most trials in a row that are alike, in a shuffled block; 0 for no limit."}, \
    {"runs_of", SETTING_TEXT, \
     .help = "What makes trials alike for longest_run: row, condition, a factor, a variable, or a " \
             "setting such as truth. Without it, both row and condition."}, \
    {"rotate_places", SETTING_BOOLEAN, .initial = "false", \
     .help = "Whether scenes and shuffled rows take turns at the places of a block, from one " \
             "participant to the next."}
#define QUESTION_VALUES \
    {"minimum", SETTING_NUMBER, NULL, -1e12, 1e12, \
     .help = "The least answer: 1 for likert, 0 for slider, none for number."}, \
    {"maximum", SETTING_NUMBER, NULL, -1e12, 1e12, \
     .help = "The greatest answer: 5 for likert, 100 for slider, none for number."}, \
    {"step", SETTING_NUMBER, NULL, 1e-6, 1e12, \
     .help = "A slider's step, 1 by default. For a number, 1 asks for a whole one."}, \
    {"optional", SETTING_BOOLEAN, .initial = "false", .help = "Whether it can be skipped."}
#define QUESTION_NESTED \
    {"options", "{'type':['array','object','string']}", \
     "What can be chosen or ranked: a list, or a map from stored name to shown text."}, \
    {"labels", WORDS, "Names for the two ends, or for every point of a Likert item."}
#define ROWS {"rows", SETTING_CHOICE, .initial = "all", .choices = CHOICES("all", "counterbalanced"), \
              .help = "Whether every condition gets all rows of the list, or a participant " \
                      "meets each row once, and over a square each row meets each condition."}
#define PILOT_ACCURACY {"pilot_accuracy", SETTING_NUMBER, NULL, 0, 1, "0.75", \
                        .help = "How often a simulated participant answers a declared task rightly."}
// clang-format on

const Shape protocol_shape = {
    "protocol",
    (const Setting[]){
        EDITION_ROW("Whose defaults apply. Write the newest in a new study."),
        {"title", SETTING_TEXT, .help = "Names the study in reports. Participants do not see it."},
        {"language", SETTING_TEXT, .initial = "en",
         .help =
             "Of the built-in texts: en; de, es, fr or zh, which are model-translated and to be "
             "checked by a speaker; or a file of your own."},
        {"seed", SETTING_INTEGER, NULL, 0, 999999999999999, "1",
         .help = "Decides every scene and every shuffle."},
        {"participants", SETTING_INTEGER, NULL, 1, MOST_PARTICIPANTS,
         .help = "How many take part. Without it, one whole square."},
        {"order", SETTING_CHOICE, .initial = "balanced-latin-square",
         .choices = CHOICES("balanced-latin-square", "latin-square", "permutations", "random",
                            "interleaved", "fixed"),
         .help = "How the within-subject conditions are ordered."},
        REPETITIONS,
        {"between", SETTING_LIST, .help = "Factors of which each participant gets one level."},
        {"outer", SETTING_LIST, .help = "Factors blocked outside the others, outermost first."},
        {"fixed_order", SETTING_LIST, .help = "Factors whose levels always come as written."},
        {"scenes", SETTING_CHOICE, .initial = "counterbalanced",
         .choices = CHOICES("counterbalanced", "shared"),
         .help = "Whether nobody sees a scene twice, or every condition shows the same scenes."},
        TRIAL_LIST,
        ROWS,
        SHUFFLE,
        PILOT_ACCURACY,
        {0}},
    (const Nested[]){
        {"tasks", MAP_OF(REFER("task")), "Tasks of your own, by name."},
        {"settings", REFER("settings"), "Settings for every condition."},
        {"factors", MAP_OF(MAP_OF(REFER("settings"))),
         "For each factor its levels, and for each level the settings that it overrides."},
        {"staircases", MAP_OF(REFER("staircase")),
         "Named staircases, interleaved within each task and condition."},
        {"consent", REFER("consent"), "The first page. Declining stores nothing."},
        {"before", PARTS, "Pages, questionnaires, breaks and trials before the first block."},
        {"after_trial", PARTS, "Pages, questionnaires and breaks after each trial of the design."},
        {"after_block", PARTS, "Pages, questionnaires and breaks after each block."},
        {"after", PARTS, "Pages, questionnaires, breaks and trials after the last block."},
        {"debriefing", REFER("consent"), "The last page."},
        {"strings", REFER("strings"), "Replacements for the built-in texts."},
        {"analysis", REFER("analysis"), "The hypotheses, and how they will be tested."},
        {"accept",
         MAP_OF("{'anyOf':[{'type':'string'}," REFER(
             "acceptance") ",{'type':'array','items':" REFER("acceptance") "}]}"),
         "Warnings of check that do no harm here, by name, each with the reason."},
        {0}},
};

const Shape acceptance_shape = {
    "acceptance",
    (const Setting[]){
        {"reason", SETTING_TEXT,
         .help = "Why the warning does no harm here. The report prints it."},
        {"about", SETTING_TEXT,
         .help = "Accepts only the warnings that contain this text, such as a task's name."},
        {0}},
};

const Shape pane_shape = {
    "pane",
    (const Setting[]){
        {"name", SETTING_TEXT, .help = "Its name in the results. Participants do not see it."},
        {"label", SETTING_TEXT, .help = "A caption that they do see."},
        {"fixed", SETTING_BOOLEAN, .initial = "false",
         .help = "Whether it keeps its place while the others' are balanced."},
        {"selectable", SETTING_BOOLEAN, .initial = "true",
         .help = "Whether the response `pane` offers it. Turn it off for a reference."},
        {0}},
    (const Nested[]){{"settings", REFER("settings"), "Override the trial's in this pane."}, {0}},
};

const Shape consent_shape = {"consent", (const Setting[]){TITLE, TEXT, TEXT_FILE, {0}}};

const Shape page_shape = {
    "page",
    (const Setting[]){{"page", SETTING_TEXT, .help = "The heading."},
                      TEXT,
                      TEXT_FILE,
                      {"minimum_time", SETTING_NUMBER, "s", 0, 3600, "0",
                       .help = "How long the page stays before it can be left."},
                      EVERY,
                      {0}},
};

const Shape break_shape = {
    "break",
    (const Setting[]){{"break", SETTING_NUMBER, "s", 0, 3600, "0", .help = "Its least length."},
                      TITLE,
                      TEXT,
                      TEXT_FILE,
                      EVERY,
                      {0}},
};

const Shape trials_shape = {
    "trials",
    (const Setting[]){{"trials", SETTING_TEXT,
                       .help = "Names a section of trials outside the design, for the export."},
                      REPETITIONS,
                      TRIAL_LIST,
                      SHUFFLE,
                      {0}},
    (const Nested[]){{"settings", REFER("settings"), "Overrides the protocol's settings."}, {0}},
};

const Shape questionnaire_shape = {
    "questionnaire",
    (const Setting[]){
        {"questionnaire", SETTING_TEXT,
         .help = "Its name in the export. Alone, it names a bundled questionnaire."},
        {"use", SETTING_TEXT,
         .help =
             "A bundled questionnaire or a YAML file to take title, text, items and scales from."},
        TITLE,
        TEXT,
        EVERY,
        {0}},
    (const Nested[]){{"items", "{'type':['array','string'],'items':" REFER("item") "}",
                      "The questions, or a CSV file with their keys as columns."},
                     {"scales", MAP_OF(REFER("scale")), "Named scores, stored beside the answers."},
                     {0}},
};

static const Shape common_item_shape = {
    "item",
    (const Setting[]){
        {"name", SETTING_TEXT, .help = "Its name in the export."},
        {"type", SETTING_CHOICE, .initial = "likert", .help = "The kind of answer."},
        {"prompt", SETTING_TEXT, .help = "The question."},
        QUESTION_VALUES,
        {"reversed", SETTING_BOOLEAN, .initial = "false",
         .help = "Scales count it as minimum + maximum - answer. The answer is stored as given."},
        {"when", SETTING_TEXT,
         .help = "Shown only after an earlier answer, such as \"glasses = yes\" or \"age >= 18\"."},
        {"expect", SETTING_TEXT,
         .help = "Makes it an attention check: any other answer flags the participant."},
        {0}},
    (const Nested[]){QUESTION_NESTED, {0}},
};

static const Shape common_task_shape = {
    "task",
    (const Setting[]){
        {"response", SETTING_CHOICE, .help = "The kind of answer."},
        {"prompt", SETTING_TEXT, .help = "The question, below the stimulus."},
        {"title", SETTING_TEXT, .help = "Heads its instructions."},
        {"instructions", SETTING_TEXT,
         .help = "Formatted text, shown before each set of its trials."},
        {"ask", SETTING_CHOICE, .initial = "during", .choices = CHOICES("during", "after"),
         .help = "Whether the question comes with the stimulus, or once that has been watched."},
        {"keys", SETTING_LIST,
         .help = "A key for each option: a letter, a digit, left, right, up, down or space."},
        {"tolerance", SETTING_TEXT,
         .help = "The largest error that counts as correct: an amount, or a share such as 10%."},
        QUESTION_VALUES,
        REPETITIONS,
        TRIAL_LIST,
        ROWS,
        PILOT_ACCURACY,
        {0}},
    (const Nested[]){
        QUESTION_NESTED,
        {"settings", REFER("settings"), "Override the protocol's settings in this task."},
        {"panes", "{'type':'array','items':" REFER("pane") "}",
         "1 to 6 stimuli to show side by side, or one after another."},
        {"follow_up", "{'type':['array','object','string'],'items':" REFER("item") "}",
         "Questionnaire items that follow each measured trial, and join its row."},
        {0}},
};

const Shape scale_shape = {
    "scale",
    (const Setting[]){
        {"method", SETTING_CHOICE, .initial = "mean", .choices = scale_method_names,
         .help = "How the items combine. Any unanswered item leaves the score empty."},
        {"items", SETTING_LIST,
         .help = "Its items. Without it, all Likert items and sliders but attention checks."},
        {"weights", SETTING_LIST,
         .help = "For weighted: choice items whose options name the items. Each pick adds 1."},
        {0}},
};

static bool has_key(const GArray *values, const char *name) {
    for (guint i = 0; i < values->len; i++)
        if (g_str_equal(g_array_index(values, Setting, i).name, name))
            return true;
    return false;
}

// Adds the response types as the choices of `chooser`, and their own keys.
static const Shape *with_responses(Arena *arena, const Shape *common, const char *chooser,
                                   ResponseList responses) {
    GPtrArray *types = arena_pointers(arena);
    GArray *values = arena_list(arena, sizeof(Setting));
    for (const Setting *value = common->values; value->name; value++)
        g_array_append_vals(values, value, 1);
    for (; *responses; responses++) {
        const ResponseType *type = *responses;
        if (!type->read || (common == &common_item_shape && (type->set_up || type->no_answer)))
            continue;
        g_ptr_array_add(types, (gpointer)type->name);
        for (const Setting *own = type->settings; own && own->name; own++)
            if (!has_key(values, own->name))
                g_array_append_vals(values, own, 1);
    }
    g_ptr_array_add(types, NULL);
    g_array_append_vals(values, &(Setting){0}, 1);
    for (Setting *value = (Setting *)values->data; value->name; value++)
        if (g_str_equal(value->name, chooser))
            value->choices = (const char *const *)types->pdata;
    Shape *shape = arena_array(arena, Shape, 1);
    *shape = (Shape){common->name, (Setting *)values->data, common->nested};
    return shape;
}

const Shape *item_shape(Arena *arena, ResponseList responses) {
    return with_responses(arena, &common_item_shape, "type", responses);
}

const Shape *task_shape(Arena *arena, ResponseList responses) {
    return with_responses(arena, &common_task_shape, "response", responses);
}

bool shape_check_keys(const Shape *shape, const Node *map, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const Setting *value = shape->values; value->name; value++)
        g_ptr_array_add(names, (gpointer)value->name);
    for (const Nested *nested = shape->nested; nested && nested->name; nested++)
        g_ptr_array_add(names, (gpointer)nested->name);
    g_ptr_array_add(names, NULL);
    const char *const *keys = (const char *const *)names->pdata;
    for (int i = 0; i < node_count(map); i++) {
        const Node *node = &map->children[i];
        if (text_index(node->key, keys) < 0) {
            g_autofree char *remedy = text_suggest(node->key, keys);
            return fail_input(error, node->where, "unknown key \"%s\" in the %s. %s", node->key,
                              shape->name, remedy);
        }
    }
    return true;
}

const Shape *const *shape_list(Arena *arena, ResponseList responses) {
    const Shape *item = item_shape(arena, responses);
    const Shape *shapes[] = {&protocol_shape,
                             task_shape(arena, responses),
                             &pane_shape,
                             &consent_shape,
                             &page_shape,
                             &break_shape,
                             &trials_shape,
                             &questionnaire_shape,
                             item,
                             &scale_shape,
                             &staircase_shape,
                             &prior_shape,
                             &acceptance_shape,
                             &analysis_shape,
                             &hypothesis_shape,
                             NULL};
    return arena_keep(arena, g_memdup2(shapes, sizeof shapes), g_free);
}

Settings *arena_settings(Arena *arena, Settings *settings) {
    return arena_keep(arena, settings, (GDestroyNotify)settings_free);
}

const SettingsRegistry *shape_registry(Arena *arena, const Shape *shape, const Editions *tables) {
    SettingsRegistry *registry = arena_keep(arena, registry_new(), (GDestroyNotify)registry_free);
    registry_add(registry, shape->name, shape->values);
    if (tables && (shape == &protocol_shape || shape == &trials_shape))
        editions_declare(tables, DEFAULT_OF_KEY, registry);
    return registry;
}
