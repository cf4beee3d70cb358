// Which pane goes where. A person's trials of one task and condition are dealt into sets of as many
// as there are panes to move, and each set is a Latin square: every pane has every place once. The
// next people get the same trials one place further on, so each row is balanced across people too.
#pragma once

#include "trials/design/step.h"

// Sets `pane_rank` in the Steps of a task set.
void pane_order_rank(const Protocol *protocol, GArray *trials);

// Sets panes.order for a step's trial, unless the protocol has. In practice it is random.
void pane_order_settle(const Protocol *protocol, const Step *step, const Variant *variant, int slot,
                       int practised, Settings *settings);
