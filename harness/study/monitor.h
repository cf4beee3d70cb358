// `status --watch`.
#pragma once

// Shows who is running at each station, until Ctrl+C. A database need not exist yet.
void monitor_stations(char *const *databases);
