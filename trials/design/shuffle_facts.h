// The design's facts name `shuffle` only beside a trial list, and stored facts cannot be added to.
// Elsewhere it still orders the trials, so it is compared in the protocols' stored texts.
#pragma once

// A line for each place where the protocol with this text turns it off. Free the result.
char *shuffle_facts(const char *protocol_text);
