#include "harness/run/timed_trial.h"

#include "harness/run/pacing.h"
#include "shaders/gl/health.h"
#include "trials/tasks/stimuli.h"

#include <math.h>

typedef struct {
    RunContext *context;
    const SessionEvent *event;
    Presentation *presentation;
    Trace *trace;
    Ending ending;
    Navigator navigator;
    Frame frame;     // the last one drawn
    double start;    // the trial clock's zero on the window's clock; a pause moves it on
    double appeared; // earlier input was meant for another screen
    double asked;    // when the question appeared, on the trial's clock
    double cost;     // of drawing the last frame
    double latency;  // from the start of the last frame until it showed
    double drawn;    // the time that it was drawn for
    double hold;     // from one frame's showing until the next may be presented
    double shown;    // when the last one showed, on the window's clock
    bool timed;      // a clip or a sequence must change at given times
    bool paced, over;
} Running;

static void end(Running *running, TrialStatus status, double time) {
    running->ending.status = status;
    running->ending.total_time = time;
    running->over = true;
}

static double ending_of(const Running *running, double duration) {
    return pacing_ending(running->context->refresh, duration);
}

// Such a stimulus is drawn as it will be when the frame shows, so that each change falls on the
// refresh nearest its time. Otherwise all but the first would come a frame late.
static double time_to_show(const Running *running, double time) {
    double period = running->trace->period;
    return running->timed && time > 0
               ? fmax(time + fmin(running->latency, period) + period / 2, running->drawn)
               : time;
}

// Draws without presenting. False if the screen would look no different, or if the driver has
// failed, which ends the trial before anyone can answer that picture.
static bool draw(Running *running, double time, bool always) {
    Presentation *presentation = running->presentation;
    bool scene = presentation_shows_scene(presentation);
    running->drawn = time_to_show(running, time);
    if (scene)
        running->frame = presentation_live_frame(presentation, &running->navigator, running->drawn);
    Painting painting = form_paint(presentation->form, time);
    double began = window_clock();
    if (scene)
        compositor_draw(presentation->compositor, &running->frame, presentation->size.height);
    else if (!painting.changed && !always)
        return false;
    window_paint(running->context->window, &painting, presentation->size);
    renderer_finish(window_renderer(running->context->window));
    running->cost = window_clock() - began;
    if (!running->context->fault && !gl_check(&running->context->fault))
        end(running, TRIAL_ABORTED, time);
    return !running->over;
}

static void record_frame(Running *running, double time, double shown) {
    if (shown > time)
        running->latency = shown - time;
    if (presentation_shows_scene(running->presentation))
        trace_frame(running->trace, running->drawn, shown, running->frame.viewpoint,
                    running->frame.pointer);
}

// The mouse has moved on other screens too, and a lens or a searchlight belongs under it.
static void find_pointer(Running *running) {
    window_find_pointer(running->context->window, &running->navigator.pointer);
}

// Presents what is drawn as a screen of its own, for which earlier input was not meant.
static void appear(Running *running) {
    const Presentation *presentation = running->presentation;
    if (running->over)
        return;
    window_accept_text(running->context->window, form_caret(presentation->form));
    running->appeared = running->shown =
        window_present_frame(running->context->window, presentation_shows_scene(presentation));
    find_pointer(running);
    run_announce(running->context, presentation->screen);
}

// Counting from the last frame's own refresh keeps a matched rate even, and its lag the same for
// quick and slow frames. Input is stamped meanwhile.
static double present(Running *running) {
    double early = running->shown + running->hold - window_clock();
    if (early > 0 && presentation_shows_scene(running->presentation))
        g_usleep((gulong)(early * G_USEC_PER_SEC));
    running->shown = window_present_frame(running->context->window,
                                          presentation_shows_scene(running->presentation));
    return running->shown;
}

static bool is_interruption(const WindowEvent *event) {
    return event->kind != EVENT_INPUT && event->kind != EVENT_EXPOSED;
}

// The cross stays for its time by the clock, since the first frame is drawn behind it meanwhile.
static bool fixate(Running *running, WindowEvent *interruption) {
    RunContext *context = running->context;
    Size size = running->presentation->size;
    double until = 0;
    if (running->event->fixation > 0) {
        Screen screen = {SCREEN_FIXATION, .progress = -1};
        g_autoptr(Form) form = form_new(&(FormDescription){&screen, context->strings, size.width,
                                                           size.height, .theme = context->theme});
        Painting painting = form_paint(form, 0);
        window_paint(context->window, &painting, size);
        until = window_present(context->window) + ending_of(running, running->event->fixation);
    }
    find_pointer(running);
    draw(running, 0, true);
    while (window_next_event(context->window, until, interruption))
        if (is_interruption(interruption))
            return false;
    interruption->kind = EVENT_FOCUS_LOST;
    return window_has_focus(context->window);
}

static void begin(Running *running) {
    // This compiles and allocates, which might take longer than the cross should stay.
    if (running->event->fixation > 0)
        draw(running, 0, true);
    for (WindowEvent interruption; !running->over && !fixate(running, &interruption);)
        if (!dialog_interruption(running->context, interruption.kind)) {
            end(running, TRIAL_ABORTED, 0);
            return;
        }
    if (running->over)
        return;
    appear(running);
    running->start = running->appeared;
    running->context->trial_began = running->start;
    running->latency = running->context->refresh.vsync ? running->trace->period : running->cost;
    record_frame(running, 0, 0);
    prefetch_start(running->context->prefetch);
}

// Replay moves the panes by the stored inputs, so their letting go must be among those.
static void release_panes(Running *running, double time) {
    for (int key = KEY_LEFT; running->presentation->panes.count && key <= KEY_DOWN + 1; key++) {
        Input input = key <= KEY_DOWN
                          ? (Input){.kind = INPUT_KEY_UP, .time = time, .key = (Key)key}
                          : (Input){.kind = INPUT_RELEASE, .time = time, .x = -1, .y = -1};
        trace_input(running->trace, &input);
        presentation_handle(running->presentation, &input);
    }
}

// The clock runs until the scene is hidden, and again from the frame that brings it back.
static void interrupt(Running *running, WindowEventKind kind) {
    double time = window_clock() - running->start;
    running->trace->pauses++;
    navigator_release(&running->navigator);
    release_panes(running, time);
    if (!dialog_interruption(running->context, kind)) {
        end(running, TRIAL_ABORTED, time);
        return;
    }
    find_pointer(running);
    if (!draw(running, time, true))
        return;
    appear(running);
    running->start = running->appeared - time;
    record_frame(running, time, time);
}

// Whether this is the screen whose answer is timed: the first that is not only watched, and its
// further parts.
static bool is_timed(const Presentation *presentation) {
    return presentation->answered ==
           presentation->trial->screen.watched + presentation->screen->part;
}

static void show_next_screen(Running *running, double time) {
    draw(running, time, true);
    appear(running);
    if (is_timed(running->presentation) && !running->presentation->screen->part)
        running->asked = running->appeared - running->start;
}

// Applies the exposure and the time limit, as of a moment on the trial's clock. False if that has
// ended the screen.
static bool pass_deadlines(Running *running, double time) {
    Presentation *presentation = running->presentation;
    const SessionEvent *event = running->event;
    if (!presentation->answered && time >= ending_of(running, event->exposure)) {
        bool last = !presentation->screen->next;
        presentation_cover(presentation);
        if (presentation->answered && last) {
            running->ending.reply = &presentation->answer;
            end(running, TRIAL_ANSWERED, time);
        } else if (presentation->answered) {
            show_next_screen(running, time);
        }
        if (presentation->answered)
            return false;
    }
    if (is_timed(presentation) && time >= running->asked + event->time_limit)
        end(running, TRIAL_TIMEOUT, running->asked + event->time_limit);
    return !running->over;
}

static void take_input(Running *running, const Input *input) {
    Presentation *presentation = running->presentation;
    bool typed = input->kind == INPUT_TEXT || input->kind == INPUT_COMPOSE;
    if (!pass_deadlines(running, input->time) || (typed && !presentation->widget->takes_text))
        return;
    trace_input(running->trace, input);
    if (!presentation_captures(presentation, input))
        navigator_handle(&running->navigator, input);

    int answered = presentation->answered;
    bool timed = is_timed(presentation);
    const Widget *widget = presentation->widget;
    bool scored = presentation->screen->question == &presentation->trial->question;
    const Reply *reply = presentation_handle(presentation, input);
    if (presentation->answered == answered)
        return;
    if (timed)
        running->ending.time = input->time - running->asked;
    if (scored && widget->resolve)
        widget->resolve(presentation, running->trace, &presentation->answer);
    if (!reply) {
        show_next_screen(running, input->time);
        return;
    }
    running->ending.reply = reply;
    end(running, TRIAL_ANSWERED, input->time);
}

// When to start the frame after one that started at `last`. A frame that would still be drawing at
// a deadline is not started, so that the deadline is kept however slow frames are.
static double next_frame_time(const Running *running, double last) {
    const Presentation *presentation = running->presentation;
    bool moving = presentation_shows_scene(presentation);
    double next = running->paced || !moving ? last + running->trace->period : last;
    double deadline =
        MIN(is_timed(presentation) ? running->asked + running->event->time_limit : INFINITY,
            moving && !presentation->answered ? ending_of(running, running->event->exposure)
                                              : INFINITY);
    double earliest = MAX(next, window_clock() - running->start);
    // However quickly it is drawn, a frame takes the next refresh.
    Refresh refresh = running->context->refresh;
    double least = fmax(running->hold, refresh.vsync ? 0.5 / refresh_rate(refresh) : 0);
    return earliest + fmax(running->cost, least) >= deadline ? deadline : next;
}

Ending timed_trial_run(RunContext *context, const SessionEvent *event, Presentation *presentation,
                       Trace **trace) {
    Refresh refresh = context->refresh;
    double display_hz = refresh_rate(refresh);
    double hz = event->frame_rate > 0 ? event->frame_rate : display_hz;
    if (refresh.vsync)
        hz = MIN(hz, display_hz);
    bool held = refresh.vsync && settings_is(event->trial->settings, "frame_rate", "matched");
    *trace = trace_new(presentation->size.width, presentation->size.height, 1 / hz);
    Running running = {context,
                       event,
                       presentation,
                       *trace,
                       {.time = NAN, .trace = *trace},
                       presentation_navigator(presentation),
                       .timed = stimuli_are_timed(presentation->trial->scene),
                       .hold = held ? pacing_hold(refresh, hz) : 0,
                       .paced = (hz < display_hz && !held) || !refresh.vsync};
    begin(&running);
    bool exposed = false;
    for (double due = next_frame_time(&running, -running.cost); !running.over;) {
        WindowEvent received;
        Input input;
        if (window_next_event(context->window, running.start + due, &received)) {
            exposed |= received.kind == EVENT_EXPOSED;
            if (is_interruption(&received))
                interrupt(&running, received.kind);
            else if (event_for_screen(&received, running.appeared, running.start, &input))
                take_input(&running, &input);
            continue;
        }
        double time = received.input.time - running.start;
        bool stays = pass_deadlines(&running, time);
        navigator_advance(&running.navigator, time);
        if (stays && draw(&running, time, exposed))
            record_frame(&running, time, present(&running) - running.start);
        exposed = false;
        // Keeping to the beat stops the lateness of each wake-up from adding up.
        due = next_frame_time(&running, time - due < running.trace->period / 2 ? due : time);
    }
    context->trial_ended = running.start + running.ending.total_time;
    return running.ending;
}
