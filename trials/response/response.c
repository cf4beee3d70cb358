#include "trials/response/response.h"

#include <math.h>

static int place_of(const Score *score, const char *name) {
    int place = 0;
    while (place < score->count && !g_str_equal(score->measures[place].name, name))
        place++;
    return place;
}

void score_set(Score *score, const char *name, double value) {
    int place = place_of(score, name);
    g_assert(place < MOST_MEASURES);
    score->measures[place].name = name;
    score->measures[place].value = value;
    score->count = MAX(score->count, place + 1);
}

double score_get(const Score *score, const char *name) {
    int place = score ? place_of(score, name) : 0;
    return score && place < score->count ? score->measures[place].value : NAN;
}

bool score_correct(const Score *score) {
    return score_get(score, "correct") == 1;
}

const ResponseType *response_named(ResponseList responses, const char *name) {
    for (; *responses; responses++)
        if (g_str_equal((*responses)->name, name))
            return *responses;
    g_error("there is no response type \"%s\"", name);
}

Score response_score(Arena *arena, const Question *question, const Reply *reply,
                     const char *truth) {
    const ResponseType *type = question->type;
    if (reply->skipped || type->no_answer)
        return (Score){0};
    Score score = {arena_take(arena, type->store(question, reply))};
    if ((truth || type->measures_anyway) && type->score)
        type->score(question, reply, truth, &score);
    else if (truth)
        score_set(&score, "correct", g_str_equal(score.answer, truth));
    return score;
}
