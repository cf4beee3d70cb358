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

// A declared task has no model of seeing, so under a staircase the person gets a made-up threshold.
static void follow_staircase(const SessionEvent *event, Random *random, Reply *reply) {
    const Trial *trial = event->trial;
    const ResponseType *type = trial->question.type;
    if (!event->track || !trial->declaration || !trial->truth || !type->parse || !type->guess)
        return;
    double sees = staircase_simulated_chance(event->track->staircase, event->track->value,
                                             random_stream(event->person, "threshold"));
    *reply = random_chance(random, sees) ? type->parse(&trial->question, trial->truth)
                                         : type->guess(&trial->question, random);
}

void simulate_trial(const SessionEvent *event, const Eyes *eyes, Simulated *simulated) {
    const double to_answer = 0.6;
    Observer *observer = observer_new(event->trial, eyes, random_for(event), pace_of(event),
                                      MIN(event->exposure, event->time_limit));
    simulated->observer = observer;
    simulated->reply = event->trial->task->simulate(event->trial, observer);
    follow_staircase(event, &observer->random, &simulated->reply);
    double time =
        round((observer->time - observer->asked + to_answer * observer->pace) * 1000) / 1000;
    simulated->ending = (Ending){TRIAL_ANSWERED, &simulated->reply, time, time, observer->trace};
    if (time > event->time_limit)
        simulated->ending = (Ending){TRIAL_TIMEOUT, NULL, NAN, event->time_limit, observer->trace};
    const Screen *first = &event->trial->screen, *timed = first->watched ? first->next : first;
    if (!timed) // there is nothing to answer
        simulated->ending = (Ending){TRIAL_ANSWERED, &simulated->reply, NAN, 0, observer->trace};
    if (first->watched)
        simulated->ending.total_time += observer->asked > 0         ? observer->asked
                                        : isfinite(event->exposure) ? event->exposure
                                                                    : time;
    for (const Screen *screen = timed ? timed->next : NULL; screen && simulated->ending.reply;
         screen = screen->next)
        simulated->ending.total_time += screen->part ? 0 : screen->question->type->typical_seconds;
}

// The first answer that an attention check accepts; of options, all that it accepts, as listed.
static Reply expected_answer(const Item *item) {
    const Question *question = &item->question;
    if (!question->options)
        return question->type->parse(question, item->expected[0]);
    g_autoptr(GString) answer = g_string_new(NULL);
    for (const char *const *option = question->options; *option; option++)
        if (text_index(*option, item->expected) >= 0)
            g_string_append_printf(answer, "%s%s", answer->len ? "|" : "", *option);
    return question->type->parse(question, answer->str);
}

bool simulate_screen(Session *session, GError **error) {
    const double attentive = 0.9;
    const SessionEvent *event = session_event(session);
    Random random = random_for(event);
    Reply reply = {.button = event->onward_button};
    const Item *item = event->item;
    if (item && item->expected && random_chance(&random, attentive)) {
        reply = expected_answer(item);
    } else if (item) {
        bool skipped = item->question.optional && random_chance(&random, 0.2);
        reply = item->question.type->guess(&item->question, &random);
        reply.skipped = skipped;
    }
    double seconds = 4 * pace_of(event) * exp(0.3 * random_normal(&random));
    return session_reply(session, &reply, round(seconds * 1000) / 1000, error);
}
