// Runs programs under a locale with a decimal comma, which need not be installed.
#pragma once

// Compiles a locale such as de_DE into the scratch folder, and chooses it for child processes.
// Fails unless they then get a decimal comma.
void locale_enter(const char *name);
void locale_leave(void);
