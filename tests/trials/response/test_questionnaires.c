#include "base/text.h"
#include "tests/trials/rig.h"

#include <string.h>

static void answer(Rig *rig, const char *item, Reply reply) {
    g_assert_nonnull(rig_skip_pages(rig)->item);
    g_assert_cmpstr(rig_event(rig)->item->name, ==, item);
    rig_reply(rig, reply);
}

static void test_kinds_and_conditions(void) {
    g_auto(Rig) rig = rig_start(
        SMALL "before:\n- questionnaire: q\n  items:\n"
              "  - {name: glasses, type: choice, prompt: P, options: [yes, no]}\n"
              "  - {name: strength, type: number, prompt: P, when: glasses = yes}\n"
              "  - {name: age, type: number, prompt: P, when: glasses = no}\n"
              "  - {name: games, type: multiple, prompt: P, options: [a, b, c], when: age >= 18}\n"
              "  - {name: order, type: ranking, prompt: P, options: {x: Ex, y: Why}}\n"
              "  - {name: remark, type: text, prompt: P}\n"
              "  - {name: income, type: slider, prompt: P, optional: true}\n"
              "  - {name: awake, prompt: Choose 2., expect: 2}\n");
    answer(&rig, "glasses", (Reply){.options = {1}, .option_count = 1});
    answer(&rig, "age", (Reply){.number = 18});
    rig_restart(&rig);
    answer(&rig, "games", (Reply){.options = {0, 2}, .option_count = 2});
    answer(&rig, "order", (Reply){.options = {1, 0}, .option_count = 2});
    answer(&rig, "remark", (Reply){.text = "'); DROP TABLE answers; 你好"});
    answer(&rig, "income", (Reply){.skipped = true});
    g_assert_cmpstr(query(rig.database, "SELECT flag FROM participants"), ==, "");
    answer(&rig, "awake", (Reply){.number = 3});
    g_assert_cmpstr(query(rig.database, "SELECT flag FROM participants"), ==, "q.awake");
    g_assert_cmpstr(query(rig.database, "SELECT answer FROM answers ORDER BY step"), ==,
                    "no\n18\na|c\ny|x\n'); DROP TABLE answers; 你好\n\n3");
}

static void test_places(void) {
    g_auto(Rig) rig = rig_start(
        SMALL "repetitions: 2\norder: fixed\nfactors: {f: {a: {}, b: {}}}\n"
              "after_trial: [{questionnaire: t, every: 2, items: [{name: x, prompt: P}]}]\n"
              "after_block: [{questionnaire: b, items: [{name: x, prompt: P}]}]\n"
              "after: [{questionnaire: s, items: [{name: x, prompt: P}]}]\n");
    while (rig_skip_pages(&rig)->kind != SESSION_EVENT_DONE)
        if (rig_event(&rig)->item)
            rig_reply(&rig, (Reply){.number = 1});
        else
            rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpstr(
        query(rig.database,
              "SELECT questionnaire, condition, block, trial FROM answers ORDER BY step"),
        ==, "t|0|1|2\nb|0|1|\nt|1|2|4\nb|1|2|\ns|||");
}

// Odd items count the answer less 1, even ones 5 less the answer, and the sum is taken 2.5 times.
static void test_scales_from_a_table(void) {
    g_autoptr(GString) table = g_string_new("Name;Prompt;Reversed\n");
    for (int i = 1; i <= 10; i++)
        g_string_append_printf(table, "q%d;Item %d;\n", i, i);
    scratch_file("items.csv", g_string_append(table, "back;Backwards;true\n")->str);
    g_auto(Rig) rig = rig_start(
        SMALL "before:\n- questionnaire: usability\n  items: items.csv\n  scales:\n"
              "    sus: {method: sus, items: [q1, q2, q3, q4, q5, q6, q7, q8, q9, q10]}\n"
              "    mean: {items: [q1, back]}\n    sum: {method: sum, items: [q1, back]}\n");
    for (const char *digit = "52413242512"; *digit; digit++)
        rig_reply(&rig, (Reply){.number = *digit - '0'});
    g_assert_cmpstr(
        query(rig.database, "SELECT item, value FROM answers WHERE time_s IS NULL ORDER BY 1"), ==,
        "mean|4.5\nsum|9.0\nsus|82.5");
}

// Always preferring the earlier of two dimensions weighs them 5, 4, 3, 2, 1 and 0.
static void test_task_load(void) {
    const char *const *names =
        CHOICES("mental", "physical", "temporal", "performance", "effort", "frustration");
    g_auto(Rig) rig = rig_start(
        SMALL "before: [{questionnaire: nasa-tlx-weighted}, {questionnaire: nasa-tlx}]\n");
    for (const Item *item; (item = rig_skip_pages(&rig)->item);)
        if (item->question.options)
            rig_reply(&rig, (Reply){.options = {text_index(item->question.options[1], names) <
                                                text_index(item->question.options[0], names)},
                                    .option_count = 1});
        else
            rig_reply(&rig, (Reply){.number = 15 * text_index(item->name, names)});
    g_assert_cmpstr(
        query(rig.database, "SELECT value FROM answers WHERE time_s IS NULL ORDER BY step, item"),
        ==, "37.5\n20.0\n37.5");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/questionnaires/kinds-and-conditions", test_kinds_and_conditions);
    g_test_add_func("/questionnaires/places", test_places);
    g_test_add_func("/questionnaires/scales-from-a-table", test_scales_from_a_table);
    g_test_add_func("/questionnaires/task-load", test_task_load);
    return g_test_run();
}
