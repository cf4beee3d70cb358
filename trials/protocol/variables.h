// A trial's variables and factor levels, and the {placeholders} that stand for them. They travel as
// one text, "model=bunny|light=dim", in the setting trial.variables, so that a trial still follows
// from its settings alone. Names match as column headings do: "Light level" is light_level.
#pragma once

#include "trials/protocol/node.h"

void variables_add(GString *variables, const char *name, const char *value);

// Replaces each {name} of a variable, and {{name}} by {name}. Other braces stay.
char *placeholders_fill(const char *pattern, const char *variables);
// Whether the pattern has a {name} of one of the variables.
bool placeholders_use(const char *pattern, const char *variables);
// Refuses a {name} that is none of theirs.
bool placeholders_check(const char *pattern, const char *variables, Location where, GError **error);
// YAML reads an unquoted {name} as a map. Gives the text that was meant, or else the node itself.
Node placeholder_as_text(Arena *arena, const Node *node, const char *variables);
