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
} TimedTrial;

static void end(TimedTrial *self, TrialStatus status, double time) {
    self->ending.status = status;
    self->ending.total_time = time;
    self->over = true;
}

static double ending_of(const TimedTrial *self, double duration) {
    return pacing_ending(self->context->refresh, duration);
}

// Such a stimulus is drawn as it will be when the frame shows, so that each change falls on the
// refresh nearest its time. Otherwise all but the first would come a frame late.
static double time_to_show(const TimedTrial *self, double time) {
    double period = self->trace->period;
    return self->timed && time > 0
               ? fmax(time + fmin(self->latency, period) + period / 2, self->drawn)
               : time;
}

// Draws without presenting. False if the screen would look no different, or if the driver has
// failed, which ends the trial before anyone can answer that picture.
static bool draw(TimedTrial *self, double time, bool always) {
    Presentation *presentation = self->presentation;
    bool scene = presentation_shows_scene(presentation);
    self->drawn = time_to_show(self, time);
    if (scene)
        self->frame = presentation_live_frame(presentation, &self->navigator, self->drawn);
    Painting painting = form_paint(presentation->form, time);
    double began = window_clock();
    if (scene)
        compositor_draw(presentation->compositor, &self->frame, presentation->size.height);
    else if (!painting.changed && !always)
        return false;
    window_paint(self->context->window, &painting, presentation->size);
    renderer_finish(window_renderer(self->context->window));
    self->cost = window_clock() - began;
    if (!self->context->fault && !gl_check(&self->context->fault))
        end(self, TRIAL_ABORTED, time);
    return !self->over;
}

static void record_frame(TimedTrial *self, double time, double shown) {
    if (shown > time)
        self->latency = shown - time;
    if (presentation_shows_scene(self->presentation))
        trace_frame(self->trace, self->drawn, shown, self->frame.viewpoint, self->frame.pointer);
}

// The mouse has moved on other screens too, and a lens or a searchlight belongs under it.
static void find_pointer(TimedTrial *self) {
    window_find_pointer(self->context->window, &self->navigator.pointer);
}

// Presents what is drawn as a screen of its own, for which earlier input was not meant.
static void appear(TimedTrial *self) {
    const Presentation *presentation = self->presentation;
    if (self->over)
        return;
    window_accept_text(self->context->window, form_caret(presentation->form));
    self->appeared = self->shown =
        window_present_frame(self->context->window, presentation_shows_scene(presentation));
    find_pointer(self);
    run_announce(self->context, presentation->screen);
}

// Counting from the last frame's own refresh keeps a matched rate even, and its lag the same for
// quick and slow frames. Input is stamped meanwhile.
static double present(TimedTrial *self) {
    double early = self->shown + self->hold - window_clock();
    if (early > 0 && presentation_shows_scene(self->presentation))
        g_usleep((gulong)(early * G_USEC_PER_SEC));
    self->shown =
        window_present_frame(self->context->window, presentation_shows_scene(self->presentation));
    return self->shown;
}

static bool is_interruption(const WindowEvent *event) {
    return event->kind != EVENT_INPUT && event->kind != EVENT_EXPOSED;
}

// The cross stays for its time by the clock, since the first frame is drawn behind it meanwhile.
static bool fixate(TimedTrial *self, WindowEvent *interruption) {
    RunContext *context = self->context;
    Size size = self->presentation->size;
    double until = 0;
    if (self->event->fixation > 0) {
        Screen screen = {SCREEN_FIXATION, .progress = -1};
        g_autoptr(Form) form = form_new(&(FormDescription){&screen, context->strings, size.width,
                                                           size.height, .theme = context->theme});
        Painting painting = form_paint(form, 0);
        window_paint(context->window, &painting, size);
        until = window_present(context->window) + ending_of(self, self->event->fixation);
    }
    find_pointer(self);
    draw(self, 0, true);
    while (window_next_event(context->window, until, interruption))
        if (is_interruption(interruption))
            return false;
    interruption->kind = EVENT_FOCUS_LOST;
    return window_has_focus(context->window);
}

static void begin(TimedTrial *self) {
    // This compiles and allocates, which might take longer than the cross should stay.
    if (self->event->fixation > 0)
        draw(self, 0, true);
    for (WindowEvent interruption; !self->over && !fixate(self, &interruption);)
        if (!dialog_interruption(self->context, interruption.kind)) {
            end(self, TRIAL_ABORTED, 0);
            return;
        }
    if (self->over)
        return;
    appear(self);
    self->start = self->appeared;
    self->context->trial_began = self->start;
    self->latency = self->context->refresh.vsync ? self->trace->period : self->cost;
    record_frame(self, 0, 0);
    prefetch_start(self->context->prefetch);
}

// Replay moves the panes by the stored inputs, so their letting go must be among those.
static void release_panes(TimedTrial *self, double time) {
    for (int key = KEY_LEFT; self->presentation->panes.count && key <= KEY_DOWN + 1; key++) {
        Input input = key <= KEY_DOWN
                          ? (Input){.kind = INPUT_KEY_UP, .time = time, .key = (Key)key}
                          : (Input){.kind = INPUT_RELEASE, .time = time, .x = -1, .y = -1};
        trace_input(self->trace, &input);
        presentation_handle(self->presentation, &input);
    }
}

// The clock runs until the scene is hidden, and again from the frame that brings it back.
static void interrupt(TimedTrial *self, WindowEventKind kind) {
    double time = window_clock() - self->start;
    self->trace->pauses++;
    navigator_release(&self->navigator);
    release_panes(self, time);
    if (!dialog_interruption(self->context, kind)) {
        end(self, TRIAL_ABORTED, time);
        return;
    }
    find_pointer(self);
    if (!draw(self, time, true))
        return;
    appear(self);
    self->start = self->appeared - time;
    record_frame(self, time, time);
}

// Whether this is the screen whose answer is timed: the first that is not only watched, and its
// further parts.
static bool is_timed(const Presentation *presentation) {
    return presentation->answered ==
           presentation->trial->screen.watched + presentation->screen->part;
}

static void show_next_screen(TimedTrial *self, double time) {
    draw(self, time, true);
    appear(self);
    if (is_timed(self->presentation) && !self->presentation->screen->part)
        self->asked = self->appeared - self->start;
}

// Applies the exposure and the time limit, as of a moment on the trial's clock. False if that has
// ended the screen.
static bool pass_deadlines(TimedTrial *self, double time) {
    Presentation *presentation = self->presentation;
    const SessionEvent *event = self->event;
    if (!presentation->answered && time >= ending_of(self, event->exposure)) {
        bool last = !presentation->screen->next;
        presentation_cover(presentation);
        if (presentation->answered && last) {
            self->ending.reply = &presentation->answer;
            end(self, TRIAL_ANSWERED, time);
        } else if (presentation->answered) {
            show_next_screen(self, time);
        }
        if (presentation->answered)
            return false;
    }
    if (is_timed(presentation) && time >= self->asked + event->time_limit)
        end(self, TRIAL_TIMEOUT, self->asked + event->time_limit);
    return !self->over;
}

static void take_input(TimedTrial *self, const Input *input) {
    Presentation *presentation = self->presentation;
    bool typed = input->kind == INPUT_TEXT || input->kind == INPUT_COMPOSE;
    if (!pass_deadlines(self, input->time) || (typed && !presentation->widget->takes_text))
        return;
    trace_input(self->trace, input);
    if (!presentation_captures(presentation, input))
        navigator_handle(&self->navigator, input);

    int answered = presentation->answered;
    bool timed = is_timed(presentation);
    const Widget *widget = presentation->widget;
    bool scored = presentation->screen->question == &presentation->trial->question;
    const Reply *reply = presentation_handle(presentation, input);
    if (presentation->answered == answered)
        return;
    if (timed)
        self->ending.time = input->time - self->asked;
    if (scored && widget->resolve)
        widget->resolve(presentation, self->trace, &presentation->answer);
    if (!reply) {
        show_next_screen(self, input->time);
        return;
    }
    self->ending.reply = reply;
    end(self, TRIAL_ANSWERED, input->time);
}

// When to start the frame after one that started at `last`. A frame that would still be drawing at
// a deadline is not started, so that the deadline is kept however slow frames are.
static double next_frame_time(const TimedTrial *self, double last) {
    const Presentation *presentation = self->presentation;
    bool moving = presentation_shows_scene(presentation);
    double next = self->paced || !moving ? last + self->trace->period : last;
    double deadline =
        MIN(is_timed(presentation) ? self->asked + self->event->time_limit : INFINITY,
            moving && !presentation->answered ? ending_of(self, self->event->exposure) : INFINITY);
    double earliest = MAX(next, window_clock() - self->start);
    // However quickly it is drawn, a frame takes the next refresh.
    Refresh refresh = self->context->refresh;
    double least = fmax(self->hold, refresh.vsync ? 0.5 / refresh_rate(refresh) : 0);
    return earliest + fmax(self->cost, least) >= deadline ? deadline : next;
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
    TimedTrial self = {context,
                       event,
                       presentation,
                       *trace,
                       {.time = NAN, .trace = *trace},
                       presentation_navigator(presentation),
                       .timed = stimuli_are_timed(presentation->trial->scene),
                       .hold = held ? pacing_hold(refresh, hz) : 0,
                       .paced = (hz < display_hz && !held) || !refresh.vsync};
    begin(&self);
    bool exposed = false;
    for (double due = next_frame_time(&self, -self.cost); !self.over;) {
        WindowEvent received;
        Input input;
        if (window_next_event(context->window, self.start + due, &received)) {
            exposed |= received.kind == EVENT_EXPOSED;
            if (is_interruption(&received))
                interrupt(&self, received.kind);
            else if (event_for_screen(&received, self.appeared, self.start, &input))
                take_input(&self, &input);
            continue;
        }
        double time = received.input.time - self.start;
        bool stays = pass_deadlines(&self, time);
        navigator_advance(&self.navigator, time);
        if (stays && draw(&self, time, exposed))
            record_frame(&self, time, present(&self) - self.start);
        exposed = false;
        // Keeping to the beat stops the lateness of each wake-up from adding up.
        due = next_frame_time(&self, time - due < self.trace->period / 2 ? due : time);
    }
    context->trial_ended = self.start + self.ending.total_time;
    return self.ending;
}
