// One screen of every kind, in several languages.
#pragma once

#include "tests/harness/screens/rig.h"

enum {
    SAMPLE_COUNT = 21,
    LANGUAGE_COUNT = 3
};

typedef struct {
    const char *name;
    const char *keys; // to type before a picture is taken
    Screen screen;
    Question question;
} Sample;

const char *language_name(int language);
Sample sample_at(int index, int language);
Rig *sample_open(int index, int language, int width, int height);
