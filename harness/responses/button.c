// For a stimulus that is only watched: a button that says "done", or nothing at all.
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

static bool read_nothing(const QuestionSource *source, Question *question, GError **error) {
    (void)source, (void)question, (void)error;
    return true;
}

const ResponseType none_response = {"none", .no_answer = true, .read = read_nothing,
                                    .widget = &(const Widget){0}};
