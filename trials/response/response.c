#include "trials/response/response.h"

const ResponseType *response_named(ResponseList responses, const char *name) {
    for (; *responses; responses++)
        if (g_str_equal((*responses)->name, name))
            return *responses;
    g_error("there is no response type \"%s\"", name);
}

Score response_score(Arena *arena, const Question *question, const Reply *reply,
                     const char *truth) {
    const ResponseType *type = question->type;
    if (reply->skipped)
        return (Score){0};
    Score score = {arena_take(arena, type->store(question, reply))};
    if (truth && type->score)
        type->score(question, reply, truth, &score);
    else if (truth)
        score_set(&score, "correct", g_str_equal(score.answer, truth));
    return score;
}
