#include "harness/study/reference.h"
#include "harness/study/registries.h"
#include "harness/study/study.h"
#include "tests/trials/rig.h"
#include "trials/design/design.h"
#include "trials/protocol/shape.h"

#include <string.h>

static const EditionDefault made_up[] = {
    {"trial.fixation", DEFAULT_OF_SETTING, "0.5", "shows a cross first"},
    {"trial.feedback", DEFAULT_OF_SETTING, "true"},
    {"shuffle", DEFAULT_OF_KEY, "false", "keeps lists in order"},
    {0},
};
static const Editions own_editions = {{[2] = made_up}};

static Arena *arena;
static const Registries *registries;

static const Protocol *parse(const Registries *with, const char *text) {
    GError *error = NULL;
    Protocol *protocol = protocol_parse(text, scratch_path("study.yaml"), with, &error);
    g_assert_no_error(error);
    return arena_keep(arena, protocol, (GDestroyNotify)protocol_free);
}

static const char *facts_of(const Registries *with, const char *text) {
    return arena_take(arena, design_facts(parse(with, text)));
}

#define BODY                                                                                       \
    "factors: {cross: {usual: {}, none: {trial.fixation: 0}}}\n"                                   \
    "after: [{trials: more}, {trials: mixed, shuffle: true}]\n"

static void an_edition_gives_its_defaults_to_settings_and_keys(void) {
    static const char *const texts[] = {BODY, "edition: 1\n" BODY, BODY "edition: 2\n"};
    for (int i = 0; i < 3; i++) {
        const Protocol *protocol = parse(registries, texts[i]);
        const Section *main = protocol->main, *more = protocol->after.parts[0].section;
        const char *usual = i == 2 ? "0.5" : "0";
        g_assert_cmpstr(settings_text(main->variants[0].settings, "trial.fixation"), ==, usual);
        g_assert_false(settings_given(main->variants[0].settings, "trial.fixation"));
        g_assert_false(settings_changed(main->variants[0].settings, "trial.fixation"));
        g_assert_cmpstr(settings_text(main->variants[1].settings, "trial.fixation"), ==, "0");
        g_assert_cmpstr(settings_text(more->variants[0].settings, "trial.fixation"), ==, usual);
        g_assert_cmpint(main->shuffle, ==, i != 2);
        g_assert_cmpint(more->shuffle, ==, i != 2);
        g_assert_true(protocol->after.parts[1].section->shuffle);
    }
}

static void stored_settings_keep_their_edition(void) {
    for (int edition = 1; edition <= 2; edition++) {
        const Protocol *protocol = parse(registries, edition == 1 ? BODY : "edition: 2\n" BODY);
        g_autofree char *lines = settings_to_lines(protocol->main->variants[0].settings);
        g_assert_cmpstr(lines, ==, edition == 1 ? "" : "edition=2\n");
        g_autoptr(Settings) replayed = settings_new(registries->settings);
        g_assert_true(settings_from_lines(replayed, lines, NULL));
        g_autoptr(Settings) plain = settings_new_like(replayed);
        g_assert_cmpint(settings_boolean(replayed, "trial.feedback"), ==, edition == 2);
        g_assert_cmpint(settings_boolean(plain, "trial.feedback"), ==, edition == 2);
    }
}

static void commands_without_a_protocol_use_the_newest(void) {
    g_autoptr(Settings) settings = settings_of_newest_edition(registries->settings);
    g_assert_true(settings_boolean(settings, "trial.feedback"));
    g_assert_true(settings_assign(settings, "edition=1", NULL));
    g_assert_false(settings_boolean(settings, "trial.feedback"));
}

static void only_a_later_edition_changes_the_design(void) {
    const char *first = facts_of(registries_new(arena), BODY);
    g_assert_null(strstr(first, "edition"));
    g_assert_cmpstr(facts_of(registries, BODY), ==, first);
    g_assert_cmpstr(facts_of(registries, "edition: 1\n" BODY), ==, first);
    const char *second = facts_of(registries, "edition: 2\n" BODY);
    assert_contains(second, "trials main: edition=2\n");
    assert_contains(second, "level cross=none: trial.fixation=0\n");
    g_assert_cmpstr(facts_of(registries, "edition: 2\nsettings: {trial.fixation: 0.5}\n" BODY), ==,
                    second);
}

static void one_note_says_what_is_corrected(void) {
    const Settings *first = parse(registries, BODY)->main->settings;
    g_autofree char *note = editions_note(&own_editions, first);
    assert_contains(note, "Edition 2 shows a cross first (trial.fixation: 0.5); keeps lists in "
                          "order (shuffle: false).");
    g_assert_null(editions_note(&own_editions, parse(registries, "edition: 2")->main->settings));
    g_assert_null(editions_note(&(Editions){{0}}, first));
}

static void the_reference_shows_each_editions_default(void) {
    g_autofree char *page = reference_page(registries), *schema = reference_schema(registries),
                    *list = reference_list(registries->settings, "trial.fixation");
    assert_contains(page, "| 0.5; edition 1: 0 |");
    assert_contains(page, "| `shuffle` | true, false | false; edition 1: true |");
    assert_contains(list, "(default 0.5; edition 1: 0)");
    assert_contains(schema, "Default: 0.5; edition 1: 0.");
    assert_contains(schema, "Default: false; edition 1: true.");
}

static void refuses_a_misplaced_or_unknown_edition(void) {
    assert_contains(refusal_of("seed: 1\nedition: 99"), "study.yaml:2: edition is 99");
    assert_contains(refusal_of("settings: {edition: 2}"), "top level");
    assert_contains(refusal_of("factors: {a: {b: {edition: 1}, c: {}}}"), "top level");
}

static void every_real_row_is_a_valid_change(void) {
    const SettingsRegistry *settings = registries_new(arena)->settings,
                           *keys = shape_registry(arena, &protocol_shape, &editions);
    for (int edition = 2; edition <= NEWEST_EDITION; edition++) {
        g_assert_nonnull(editions.defaults[edition]);
        for (const EditionDefault *row = editions.defaults[edition]; row->name; row++) {
            g_autoptr(Settings) values =
                settings_new(row->kind == DEFAULT_OF_KEY ? keys : settings);
            settings_follow_edition(values, edition - 1);
            settings_put(values, row->name, row->value);
            g_assert_cmpstr(settings_text(values, row->name), ==, row->value);
            g_assert_true(settings_changed(values, row->name));
        }
    }
}

// Labs' own protocols name these, so other items need another name.
static void bundled_questionnaires_keep_their_items(void) {
    const char *text = "before: [{questionnaire: demographics}, {questionnaire: nasa-tlx}, "
                       "{questionnaire: nasa-tlx-weighted}]";
    Registries now = *registries, released = *registries;
    now.questionnaires = source_path("studies/questionnaires");
    released.questionnaires = source_path("studies/earlier/1/questionnaires");
    g_assert_cmpstr(facts_of(&now, text), ==, facts_of(&released, text));
}

static void a_database_keeps_its_version_of_a_bundled_study(void) {
    static const char *const versions[] = {"starter", "starter@1"};
    for (int i = 0; i < 2; i++) {
        const char *database = scratch_path(i ? "earlier.db" : "newest.db");
        g_assert_cmpstr(arena_take(arena, study_version_for("starter", database)), ==, "starter");
        must_run("sightline", "pilot", versions[i], "--participants=1", "--size=64x48", "--db",
                 database);
        g_assert_cmpstr(arena_take(arena, study_version_for("starter", database)), ==, versions[i]);
        g_assert_cmpstr(arena_take(arena, study_version_for("demo", database)), ==, "demo");
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    arena = arena_new();
    registries = registries_with_editions(arena, &own_editions);
    g_test_add_func("/editions/defaults", an_edition_gives_its_defaults_to_settings_and_keys);
    g_test_add_func("/editions/stored", stored_settings_keep_their_edition);
    g_test_add_func("/editions/newest", commands_without_a_protocol_use_the_newest);
    g_test_add_func("/editions/design", only_a_later_edition_changes_the_design);
    g_test_add_func("/editions/note", one_note_says_what_is_corrected);
    g_test_add_func("/editions/reference", the_reference_shows_each_editions_default);
    g_test_add_func("/editions/refusals", refuses_a_misplaced_or_unknown_edition);
    g_test_add_func("/editions/rows", every_real_row_is_a_valid_change);
    g_test_add_func("/editions/questionnaires", bundled_questionnaires_keep_their_items);
    g_test_add_func("/editions/versions", a_database_keeps_its_version_of_a_bundled_study);
    int status = g_test_run();
    arena_free(arena);
    return status;
}
