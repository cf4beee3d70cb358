// Who has begun a study, before anyone else is seated.
#pragma once

#include "base/error.h"
#include "db/records.h"

// The IDs of those who have yet to finish, which the array frees. `finished` gets the number of the
// others. The excluded are left out, and the database need not exist.
GPtrArray *unfinished_participants(const char *database, const StudyRecord *study, int *finished,
                                   GError **error);
