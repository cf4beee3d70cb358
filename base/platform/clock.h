// The system's clocks, as other programs name them.
#pragma once

// How many seconds ago the POSIX clock of this number read `reading`. NaN if there is none such.
double clock_seconds_since(int clock, double reading);
