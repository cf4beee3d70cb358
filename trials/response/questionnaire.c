#include "trials/response/questionnaire.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

const char *const comparison_signs[] = {"=", "!=", "<", "<=", ">", ">=", NULL};
const char *const scale_method_names[] = {"mean", "sum", "sus", "weighted", NULL};

const Item *questionnaire_item(const Questionnaire *questionnaire, const char *name) {
    for (int i = 0; i < questionnaire->item_count; i++)
        if (strcmp(questionnaire->items[i].name, name) == 0)
            return &questionnaire->items[i];
    return NULL;
}

char *item_answer(const Item *item, const Reply *reply) {
    return reply->skipped ? NULL : item->question.type->store(&item->question, reply);
}

double item_value(const Item *item, const char *answer) {
    double value = NAN;
    return answer && item->question.type->numeric && text_to_number(answer, &value) ? value : NAN;
}

static int count_matches(const Item *item, const char *answer, const char *const *wanted) {
    const ResponseType *type = item->question.type;
    int count = 0;
    for (; *wanted; wanted++)
        count += type->matches ? type->matches(answer, *wanted) : g_str_equal(answer, *wanted);
    return count;
}

bool requirement_met(const Requirement *requirement, const char *answer) {
    if (!answer)
        return false;
    Comparison comparison = requirement->comparison;
    if (comparison == COMPARE_EQUAL || comparison == COMPARE_DIFFERENT)
        return (count_matches(requirement->item, answer, requirement->answers) > 0) ==
               (comparison == COMPARE_EQUAL);
    double value = item_value(requirement->item, answer);
    double bound = item_value(requirement->item, requirement->answers[0]);
    if (value == bound)
        return comparison == COMPARE_AT_MOST || comparison == COMPARE_AT_LEAST;
    return comparison == COMPARE_BELOW || comparison == COMPARE_AT_MOST ? value < bound
                                                                        : value > bound;
}

bool item_check_passed(const Item *item, const char *answer) {
    if (!answer)
        return false;
    int count = count_matches(item, answer, item->expected);
    if (!item->question.type->option_set)
        return count > 0;
    // Ticking everything must not pass.
    g_auto(GStrv) picks = g_strsplit(answer, "|", -1);
    return count == (int)g_strv_length(picks) &&
           count == (int)g_strv_length((char **)item->expected);
}

int scale_place(const Questionnaire *questionnaire, const Scale *scale, const char *item) {
    for (int i = 0; i < scale->item_count; i++)
        if (strcmp(questionnaire->items[scale->items[i]].name, item) == 0)
            return i;
    return -1;
}

static double scale_term(const Questionnaire *questionnaire, const Scale *scale, int place,
                         const char *const *answers) {
    const Item *item = &questionnaire->items[scale->items[place]];
    double value = item_value(item, answers[scale->items[place]]);
    // SUS alternates favourable and unfavourable statements, each worth 0 to 10 points.
    if (scale->method == SCALE_SUS)
        return 2.5 * (place % 2 ? item->question.maximum - value : value - item->question.minimum);
    return item->reversed ? item->question.minimum + item->question.maximum - value : value;
}

double scale_score(const Questionnaire *questionnaire, const Scale *scale,
                   const char *const *answers) {
    double sum = 0;
    if (scale->method == SCALE_WEIGHTED) {
        for (int i = 0; i < scale->weight_count; i++) {
            const char *pick = answers[scale->weights[i]];
            int place = pick ? scale_place(questionnaire, scale, pick) : -1;
            sum += place < 0 ? NAN : scale_term(questionnaire, scale, place, answers);
        }
        return sum / scale->weight_count;
    }
    for (int i = 0; i < scale->item_count; i++)
        sum += scale_term(questionnaire, scale, i, answers);
    return scale->method == SCALE_MEAN ? sum / scale->item_count : sum;
}
