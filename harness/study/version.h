// A database begun with a bundled study goes on with the version with which it began.
#pragma once

// The STUDY to open for this database: NAME@N if that is what it began with, and otherwise `name`.
// `database` need not exist; NULL stands for NAME.db in the working folder. Free the result.
char *study_version_for(const char *name, const char *database);
