#include "db/write/station.h"

#include <glib.h>

static gint64 greatest_common_divisor(gint64 a, gint64 b) {
    while (b) {
        gint64 rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

// Dealing rows in turn repeats after lcm(orders, stations) rows, by when a station has met only
// one in gcd(orders, stations) of the orders. Shifting by one station then brings it the next ones.
bool station_has_slot(Station station, const StudyRecord *study, int slot) {
    if (station.count <= 1)
        return true;
    int groups = MAX(study->group_count, 1);
    gint64 orders = MAX(study->square / groups, 1), row = (slot - 1) / groups;
    gint64 period = orders / greatest_common_divisor(orders, station.count) * station.count;
    return (row + row / period) % station.count == station.number - 1;
}
