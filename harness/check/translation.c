// Finds a study in another language that would still show English.
#include "harness/check/review.h"

#include "base/command.h"
#include "trials/session/training.h"

#include <string.h>

enum {
    LEAST_WORDS = 3,       // to tell a language by
    LEAST_PROSE_WORDS = 8, // to tell by one text that the whole study is in another
    MOST_TRIALS_READ = 8
};

// Commoner in English than in any other language; the built-in strings add theirs.
static const char common_words[] =
    "about all and are be been but by can could did does each for from had has have how if into is "
    "it its like may more much next not of on one only or other our over please see should some "
    "than that "
    "the their them then there these they this to very we were what when where which who with "
    "would you your";

static GPtrArray *words_of(const char *text) {
    GPtrArray *words = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *lower = g_utf8_strdown(text, -1);
    g_autoptr(GString) word = g_string_new(NULL);
    for (const char *at = lower;; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (*at == '{' && strchr(at, '}'))
            at = strchr(at, '}');
        if (g_unichar_isalpha(character))
            g_string_append_unichar(word, character);
        // Scripts with wide characters leave no spaces between words.
        if (word->len > 1 && (!g_unichar_isalpha(character) || g_unichar_iswide(character)))
            g_ptr_array_add(words, g_strdup(word->str));
        if (!g_unichar_isalpha(character) || g_unichar_iswide(character))
            g_string_truncate(word, 0);
        if (!character)
            return words;
    }
}

static GHashTable *english_words(const SettingsRegistry *strings) {
    g_autoptr(GString) text = g_string_new(common_words);
    for (int i = 0; i < registry_count(strings); i++)
        if (registry_setting(strings, i)->initial)
            g_string_append_printf(text, " %s", registry_setting(strings, i)->initial);
    GHashTable *set = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) words = words_of(text->str);
    for (guint i = 0; i < words->len; i++)
        g_hash_table_add(set, g_strdup(words->pdata[i]));
    return set;
}

typedef enum {
    LANGUAGE_UNCLEAR,
    LANGUAGE_ENGLISH,
    LANGUAGE_OTHER,
} Language;

static Language language_of(const char *text, GHashTable *english, guint least_words) {
    g_autoptr(GPtrArray) words = words_of(text);
    double known = 0;
    for (guint i = 0; i < words->len; i++)
        known += g_hash_table_contains(english, words->pdata[i]);
    if (words->len < least_words)
        return LANGUAGE_UNCLEAR;
    return known >= 0.55 * words->len  ? LANGUAGE_ENGLISH
           : known < 0.17 * words->len ? LANGUAGE_OTHER
                                       : LANGUAGE_UNCLEAR;
}

// A list of technical terms has no common words either, but nor has it short or accented ones.
static bool is_prose(const char *text) {
    g_autoptr(GPtrArray) words = words_of(text);
    double plain = 0;
    for (guint i = 0; i < words->len; i++)
        plain += strlen(words->pdata[i]) > 3 && g_str_is_ascii(words->pdata[i]);
    return plain < 0.85 * words->len;
}

// These two strings are about the others.
static bool is_shown(const Protocol *protocol, const Wording *wording) {
    return !settings_is(protocol->strings, "font", wording->text) &&
           !settings_is(protocol->strings, "translation", wording->text);
}

// Where the protocol shows that it is not in English; NOWHERE if it is.
static Location find_translation(const Protocol *protocol, GHashTable *english) {
    const Settings *strings = protocol->strings;
    const SettingsRegistry *registry = settings_registry(strings);
    if (settings_given(strings, "language"))
        return g_regex_match_simple("^en($|[-_])", settings_text(strings, "language"),
                                    G_REGEX_CASELESS, 0)
                   ? NOWHERE
                   : settings_location(strings, "language");
    g_autoptr(GString) replaced = g_string_new(NULL);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        if (strchr(name, '.') && settings_changed(strings, name))
            g_string_append_printf(replaced, " %s", settings_text(strings, name));
    }
    if (language_of(replaced->str, english, LEAST_WORDS) == LANGUAGE_OTHER ||
        settings_changed(strings, "direction"))
        return protocol_key_location(protocol, CHOICES("strings"));
    for (guint i = 0; i < protocol->wordings->len; i++) {
        const Wording *wording = &g_array_index(protocol->wordings, Wording, i);
        if (language_of(wording->text, english, LEAST_PROSE_WORDS) == LANGUAGE_OTHER &&
            is_prose(wording->text) && is_shown(protocol, wording))
            return wording->where;
    }
    return NOWHERE;
}

// Adds patterns, with spaces between, for the names of strings that the study shows.
static void expect(GPtrArray *shown, const char *patterns) {
    g_auto(GStrv) list = g_strsplit(patterns, " ", -1);
    for (char **pattern = list; *pattern; pattern++)
        g_ptr_array_add(shown, g_strdup(*pattern));
}

static void add_part(GPtrArray *shown, const Part *part) {
    if (part->kind == PART_BREAK && !part->title)
        expect(shown, "break.title");
    if (part->kind == PART_BREAK && !part->text)
        expect(shown, "break.text");
}

static void add_session_strings(Review *review, GPtrArray *shown) {
    const Protocol *protocol = review->protocol;
    expect(shown, "button.* trial.* pause.* quit.* resume.*");
    if (protocol->consent)
        expect(shown, protocol->consent->title ? "consent.agree consent.decline declined.*"
                                               : "consent.* declined.*");
    if (!protocol->debriefing || !protocol->debriefing->title)
        expect(shown, protocol->debriefing ? "end.title" : "end.*");
    const Parts all[] = {protocol->before, protocol->after_trial, protocol->after_block,
                         protocol->after};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        for (int j = 0; j < all[i].count; j++)
            add_part(shown, &all[i].parts[j]);
    for (guint i = 0; i < protocol->questionnaires->len; i++) {
        const Questionnaire *questionnaire = protocol->questionnaires->pdata[i];
        for (int j = 0; j < questionnaire->item_count; j++) {
            const Question *question = &questionnaire->items[j].question;
            expect(shown, "form.continue");
            expect(shown, question->optional ? "form.skip" : "form.required");
            expect(shown, arena_format(review->arena, "form.hint.%s", question->type->name));
        }
    }
}

static void add_text(GPtrArray *shown, const SettingsRegistry *registry, const char *text) {
    for (int i = 0; text && i < registry_count(registry); i++) {
        const Setting *string = registry_setting(registry, i);
        if (string->initial && g_str_has_suffix(string->initial, ".")
                ? strstr(text, string->initial) != NULL
                : g_strcmp0(text, string->initial) == 0)
            expect(shown, string->name);
    }
}

static void add_trial(Review *review, GPtrArray *shown, const Variant *variant) {
    const Protocol *protocol = review->protocol;
    const Settings *settings = variant->settings;
    const Task *task = variant->task;
    bool practised = training_wanted(settings);
    if (practised)
        expect(shown, "practice.title practice.text practice.again practice.over");
    if (practised)
        expect(shown, training_is_voluntary(settings) ? "practice.stop" : "practice.pass_mark");
    if (settings_boolean(settings, "trial.feedback") ||
        (practised && settings_boolean(settings, "training.feedback")))
        expect(shown, "feedback.*");
    if (settings_changed(settings, "trial.time_limit"))
        expect(shown, "feedback.timeout");
    for (int i = 0; i < 2; i++)
        if (!task->declared || !*(i ? task->declared->title : task->declared->instructions))
            expect(shown, arena_format(review->arena, "%s.%s",
                                       task->declared  ? "task"
                                       : task->wording ? task->wording(settings)
                                                       : task->name,
                                       i ? "title" : "instructions"));
    g_autoptr(Trial) trial =
        trial_new(task, protocol->responses, settings, protocol->strings, NULL);
    const SettingsRegistry *registry = settings_registry(protocol->strings);
    for (const Screen *screen = trial ? &trial->screen : NULL; screen; screen = screen->next) {
        add_text(shown, registry, screen->title);
        add_text(shown, registry, screen->text);
        add_text(shown, registry, screen->buttons[0]);
    }
    for (int i = 0; trial && !task->declared && trial->labels[i]; i++)
        add_text(shown, registry, trial->labels[i]);
    if (trial && trial->question.type->numeric)
        expect(shown, "form.confirm");
}

static void warn_of_strings(Review *review, Location where) {
    const Protocol *protocol = review->protocol;
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    add_session_strings(review, shown);
    for (guint i = 0; i < protocol->sections->len; i++) {
        const GPtrArray *tasks = review_tasks(review, protocol->sections->pdata[i]);
        for (guint j = 0; j < tasks->len; j++) {
            const GPtrArray *variants = tasks->pdata[j];
            for (guint k = 0; k < variants->len; k += variants->len / MOST_TRIALS_READ + 1)
                add_trial(review, shown, variants->pdata[k]);
        }
    }
    const SettingsRegistry *registry = settings_registry(protocol->strings);
    g_autoptr(GString) missing = g_string_new(NULL);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        bool wanted = false;
        for (guint j = 0; !wanted && j < shown->len; j++)
            wanted = g_pattern_match_simple(shown->pdata[j], name);
        if (wanted && !settings_given(protocol->strings, name))
            g_string_append_printf(missing, "%s%s", missing->len ? ", " : "", name);
    }
    if (missing->len)
        protocol_warn(protocol, WARNING_HALF_TRANSLATED, where,
                      "the study is in another language, but participants would read these strings "
                      "in English: %s. Translate them under `strings`, or name the `language`.",
                      missing->str);
}

// Scores of a validated instrument must not pass for those of its validated translation.
static void mention_questionnaires(const Protocol *protocol) {
    const Node *language = node_child(protocol->root, "language");
    bool bundled = false;
    for (guint i = 0; i < protocol->files->len; i++)
        bundled |= strstr(protocol->files->pdata[i], "/sightline/studies/questionnaires/") != NULL;
    if (bundled && language && !g_str_equal(language->text, "en"))
        command_say("note: the bundled questionnaires take their words from the language %s, and "
                    "are no validated translation. To use one that is, give its items yourself.",
                    language->text);
}

void review_translation(Review *review) {
    const Protocol *protocol = review->protocol;
    g_autoptr(GHashTable) english = english_words(settings_registry(protocol->strings));
    Location where = find_translation(protocol, english);
    if (!where.file)
        return;
    warn_of_strings(review, where);
    mention_questionnaires(protocol);
    g_autoptr(GHashTable) files = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < protocol->wordings->len; i++) {
        const Wording *wording = &g_array_index(protocol->wordings, Wording, i);
        if (wording->where.file && is_shown(protocol, wording) &&
            language_of(wording->text, english, LEAST_WORDS) == LANGUAGE_ENGLISH &&
            g_hash_table_add(files, (gpointer)wording->where.file))
            protocol_warn(
                protocol, WARNING_HALF_TRANSLATED, wording->where,
                "the study is in another language, but this text is in English. Translate it; "
                "for a bundled questionnaire, under `questionnaires` in the language's file.");
    }
}
