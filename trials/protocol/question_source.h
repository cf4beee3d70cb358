// Reads the keys that describe a question's response.
#pragma once

#include "trials/protocol/reading.h"

struct QuestionSource {
    Reading *reading;
    const Node *map;
    const Settings *values;            // the map's plain values
    const char *name;                  // of what asks the question, for messages
    const Settings *settings;          // the trial's, if a declared task asks; else NULL
    const struct DeclaredPanes *panes; // likewise
};

// Refuses the keys of other types, and has the question's type read its own.
bool read_question(const QuestionSource *source, Question *question, GError **error);
// Fails if the map has the key.
bool refuse_key(const Node *map, const char *key, const ResponseType *type, GError **error);

// For a type's `read`. `usual` has the minimum, maximum and step for keys that are left out.
bool read_range(const QuestionSource *source, Question usual, Question *question, GError **error);
// Two for the ends, or one for each of `points` if that is not 0.
bool read_labels(const QuestionSource *source, int points, Question *question, GError **error);
bool read_options(const QuestionSource *source, Question *question, GError **error);
