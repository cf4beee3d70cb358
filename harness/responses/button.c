// A button that only says "done", for a stimulus whose question comes after it.
#include "harness/screens/state.h"

static void add_button(Form *form) {
    form_add_main_button(form, "form.done");
    form->look.focus = 0;
}

static char *store(const Question *question, const Reply *reply) {
    (void)question, (void)reply;
    return g_strdup("done");
}

const ResponseType button_response = {"button", .widget = &(const Widget){.open = add_button},
                                      .store = store};
