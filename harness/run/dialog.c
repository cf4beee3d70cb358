#include "harness/run/dialog.h"

#include "base/command.h"
#include "base/text.h"
#include "harness/screens/markdown.h"
#include "trials/session/pages.h"

#define REPAINT_INTERVAL 0.1 // for countdowns and the caret

void run_announce(const RunContext *context, const Screen *screen) {
    static const char *const kinds[] = {"page", "question", "fixation", "stimulus"};
    const char *kind =
        screen->kind == SCREEN_RESPONSE ? screen->question->type->name : kinds[screen->kind];
    const char *title = screen->kind == SCREEN_QUESTION ? screen->question->prompt : screen->title;
    if (context->verbose)
        command_say("%s: %s", kind, title ? title : "");
}

void dialog_clear(Dialog *dialog) {
    g_clear_pointer(&dialog->form, form_free);
}

static double draw(RunContext *context, Form *form, double time, bool always) {
    Size size = window_size(context->window);
    form_resize(form, size.width, size.height, NULL);
    Painting painting = form_paint(form, time);
    window_accept_text(context->window, form_caret(form));
    if (!painting.changed && !always)
        return window_clock();
    window_paint(context->window, &painting, size);
    return window_present(context->window);
}

Dialog dialog_show(RunContext *context, const Screen *screen, Closing closing) {
    Size size = window_size(context->window);
    Dialog dialog = {form_new(&(FormDescription){screen, context->strings, size.width, size.height,
                                                 .theme = context->theme})};
    double start = draw(context, dialog.form, 0, true), appeared = start, paused = 0;
    run_announce(context, screen);
    for (bool exposed = false, waiting = true; !dialog.reply;) {
        WindowEvent event;
        Input input;
        // Paint only when the queue is empty, so that fast typing never lags.
        if (!window_next_event(context->window, waiting ? window_clock() + REPAINT_INTERVAL : 0,
                               &event)) {
            draw(context, dialog.form, event.input.time - start, exposed);
            exposed = false;
            waiting = true;
            continue;
        }
        waiting = false;
        exposed |= event.kind == EVENT_EXPOSED;
        if (event_for_screen(&event, appeared, start, &input)) {
            dialog.reply = form_handle(dialog.form, &input);
            dialog.seconds = input.time - paused;
        } else if (event.kind == EVENT_TERMINATE ||
                   (event.kind == EVENT_CLOSE && closing == CLOSE_STOPS)) {
            break;
        } else if ((event.kind == EVENT_CLOSE && closing == CLOSE_ASKS) ||
                   (event.kind == EVENT_FOCUS_LOST && screen->kind == SCREEN_QUESTION)) {
            double hidden = MAX(event.input.time, appeared);
            if (!dialog_interruption(context, event.kind))
                break;
            appeared = draw(context, dialog.form, window_clock() - start, true);
            paused += appeared - hidden;
            run_announce(context, screen);
        }
    }
    window_accept_text(context->window, (Rectangle){0});
    return dialog;
}

bool dialog_interruption(RunContext *context, WindowEventKind kind) {
    if (kind == EVENT_TERMINATE)
        return false;
    bool closing = kind == EVENT_CLOSE;
    Screen screen = page_plain(context->strings, closing ? "quit" : "pause", NULL, "quit.stay");
    screen.tone = TONE_ALERT;
    if (closing)
        screen.buttons[1] = settings_text(context->strings, "quit.leave");
    if (closing && context->unsaved)
        screen.text = settings_text(context->strings, "problem.quit");
    g_auto(Dialog) dialog = dialog_show(context, &screen, closing ? CLOSE_IGNORED : CLOSE_ASKS);
    return dialog.reply && dialog.reply->button == 0;
}

bool dialog_problem(RunContext *context, const char *cause) {
    command_say("paused: %s", cause);
    g_autofree char *literal = markdown_escape(cause);
    Screen screen = page_plain(context->strings, "problem", NULL, "problem.retry");
    g_autofree char *text = text_fill(screen.text, "cause", literal, NULL);
    screen.text = text;
    screen.tone = TONE_ALERT;
    g_auto(Dialog) dialog = dialog_show(context, &screen, CLOSE_ASKS);
    return dialog.reply != NULL;
}
