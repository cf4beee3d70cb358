#include "harness/responses/numeric.h"

#include "base/text.h"

#include <math.h>

static double value_of(const char *text) {
    double value = NAN;
    return text_to_number(text, &value) ? value : NAN;
}

char *numeric_store(const Question *question, const Reply *reply) {
    (void)question;
    return g_strdup(number_text(reply->number).text);
}

Reply numeric_parse(const Question *question, const char *answer) {
    (void)question;
    return (Reply){.number = value_of(answer)};
}

bool numeric_matches(const char *answer, const char *wanted) {
    return value_of(answer) == value_of(wanted);
}

void numeric_score(const Question *question, const Reply *reply, const char *truth, Score *score) {
    double error = fabs(reply->number - value_of(truth));
    score_set(score, "correct", error <= question->tolerance);
    score_set(score, "relative_error", error / fabs(value_of(truth)));
}

// Answers near the middle are the likeliest.
Reply numeric_guess(const Question *question, Random *random) {
    double low = isfinite(question->minimum) ? question->minimum : MIN(0, question->maximum - 100);
    double high = isfinite(question->maximum) ? question->maximum : low + 100;
    double step = question->step > 0 ? question->step : 0.1;
    double middling = random_unit(random);
    middling = (middling + random_unit(random)) / 2;
    double amount = low + step * floor(middling * ((high - low) / step + 1));
    if (!question->type->rating && step == 1) // a whole number, though the range may have fractions
        return (Reply){.number = CLAMP(round(amount), ceil(low), floor(high))};
    return (Reply){.number = MIN(round(amount * 1e9) / 1e9, high)};
}
