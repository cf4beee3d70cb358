#include "trials/simulation/simulation.h"

#include "base/text.h"

#include <math.h>

// How much slower or quicker than others this person is.
static double pace_of(const SessionEvent *event) {
    Random random = random_stream(event->person, "pace");
    return exp(0.2 * random_normal(&random));
}

static Random random_for(const SessionEvent *event) {
    return random_stream(random_mix(event->person, event->occasion), "simulation");
}

void simulated_clear(Simulated *simulated) {
    g_clear_pointer(&simulated->observer, observer_free);
}

void simulate_trial(const SessionEvent *event, const Eyes *eyes, Simulated *simulated) {
    const double to_answer = 0.6, to_mark_map = 4;
    Observer *observer = observer_new(event->trial, eyes, random_for(event), pace_of(event),
                                      MIN(event->exposure, event->time_limit));
    simulated->observer = observer;
    simulated->reply = event->trial->task->simulate(event->trial, observer);
    double time = round((observer->time + to_answer * observer->pace) * 1000) / 1000;
    simulated->ending = (Ending){TRIAL_ANSWERED, &simulated->reply, time, time, observer->trace};
    if (time > event->time_limit)
        simulated->ending = (Ending){TRIAL_TIMEOUT, NULL, NAN, event->time_limit, observer->trace};
    else if (event->trial->then_map)
        simulated->ending.total_time += to_mark_map;
}

static double random_amount(const Question *question, Random *random) {
    double low = isfinite(question->minimum) ? question->minimum : MIN(0, question->maximum - 100);
    double high = isfinite(question->maximum) ? question->maximum : low + 100;
    double step = question->step > 0 ? question->step : 0.1;
    double middling = random_unit(random);
    middling = (middling + random_unit(random)) / 2;
    double amount = low + step * floor(middling * ((high - low) / step + 1));
    if (question->type == QUESTION_NUMBER && question->step == 1)
        return CLAMP(round(amount), ceil(low), floor(high));
    return MIN(round(amount * 1e9) / 1e9, high);
}

static Reply random_answer(const Item *item, Random *random) {
    const Question *question = &item->question;
    Reply reply = {.text = "A simulated answer.",
                   .skipped = question->optional && random_chance(random, 0.2)};
    if (question_is_numeric(question))
        reply.number = random_amount(question, random);
    if (!item->options)
        return reply;
    int count = (int)g_strv_length((char **)item->options);
    for (int i = 0; i < count; i++)
        if (question->type != QUESTION_MULTIPLE || random_chance(random, 0.4))
            reply.options[reply.option_count++] = i;
    if (question->type == QUESTION_RANKING)
        random_shuffle(random, reply.options, (size_t)count, sizeof *reply.options);
    if (question->type == QUESTION_CHOICE || !reply.option_count) {
        reply.options[0] = random_below(random, count);
        reply.option_count = 1;
    }
    return reply;
}

static Reply expected_answer(const Item *item) {
    Reply reply = {.text = item->expected[0], .number = item_value(item, item->expected[0])};
    QuestionType type = item->question.type;
    for (int i = 0; item->options && item->options[i]; i++)
        if (text_index(item->options[i], item->expected) >= 0)
            reply.options[reply.option_count++] = i;
    for (int i = 0; type == QUESTION_RANKING && item->options && item->options[i]; i++)
        if (text_index(item->options[i], item->expected) < 0)
            reply.options[reply.option_count++] = i;
    if (type == QUESTION_CHOICE)
        reply.option_count = 1;
    return reply;
}

bool simulate_screen(Session *session, GError **error) {
    const double attentive = 0.9;
    const SessionEvent *event = session_event(session);
    Random random = random_for(event);
    Reply reply = {.button = event->onward_button};
    if (event->item)
        reply = event->item->expected && random_chance(&random, attentive)
                    ? expected_answer(event->item)
                    : random_answer(event->item, &random);
    double seconds = 4 * pace_of(event) * exp(0.3 * random_normal(&random));
    return session_reply(session, &reply, round(seconds * 1000) / 1000, error);
}
