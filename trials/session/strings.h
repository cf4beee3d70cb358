// Every text that a participant reads is a setting in a registry of its own, so that a protocol can
// replace it.
#pragma once

#include "base/settings/settings.h"

#define STRING(name, text, help_text)                                                              \
    { name, SETTING_TEXT, .initial = (text), .help = (help_text) }

// The three that every task has.
#define TASK_STRINGS(task, title, instructions, prompt)                                            \
    STRING(task ".title", title, "Heads the task's instructions."),                                \
        STRING(task ".instructions", instructions, "Shown before each set of its trials."),        \
        STRING(task ".prompt", prompt, "Shown below the scene.")

// Adds the session's strings and every task's.
void strings_declare(SettingsRegistry *registry);

// A replacement must not be empty, nor use a {placeholder} that the original lacks. A task's
// prompt may use the `variables` too.
bool strings_check(const Settings *strings, const char *name, const char *variables,
                   GError **error);
