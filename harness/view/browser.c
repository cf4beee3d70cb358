#include "harness/view/browser.h"

#include "base/command.h"
#include "base/text.h"
#include "harness/run/viewing.h"
#include "harness/screens/markdown.h"
#include "harness/view/overhead.h"
#include "harness/view/watch.h"
#include "scenarios/modifiers/view.h"
#include "trials/protocol/shape.h"

#define FRAME_INTERVAL (1.0 / 60)

typedef struct {
    Window *window;
    Previews *previews;
    Watch *watch;
    bool saved, shown; // a file since the previews were read; anything so far
    int place;
    int scenes_on; // from the preview's own seed
    bool closed;
    bool overhead_hidden;
    bool returns; // to the same scene, after a change of layout, and so to `viewpoint`
    Viewpoint viewpoint;
    Viewpoint start;  // which a saved protocol may change, and that must then show
    GPtrArray *edits; // for each preview, the settings that the overhead pane has changed
    Size size;        // of the window, as what it shows was laid out
} Browser;

// True if the window must show something else.
static bool take_key(Browser *browser, const Input *input, bool bends) {
    int count = browser->previews->count;
    if (input->kind != INPUT_KEY_DOWN || input->repeat)
        return false;
    if (input->key == KEY_PAGE_DOWN || input->key == KEY_SPACE || input->character == 'n')
        browser->place = (browser->place + 1) % count;
    else if (input->key == KEY_PAGE_UP || input->character == 'p')
        browser->place = (browser->place + count - 1) % count;
    else if (input->character == 's')
        browser->scenes_on++;
    else if (input->character == 'o' && bends)
        browser->overhead_hidden = !browser->overhead_hidden;
    else
        return false;
    return true;
}

static bool ends_layout(Browser *browser, const WindowEvent *event) {
    Size size = window_size(browser->window);
    browser->closed = event->kind == EVENT_CLOSE || event->kind == EVENT_TERMINATE;
    return browser->closed || size.width != browser->size.width ||
           size.height != browser->size.height;
}

static void print_viewpoint(const Trial *trial, Viewpoint viewpoint) {
    g_autofree char *lines = view_to_settings(trial->scene, trial->settings, viewpoint);
    g_print("%s\n", lines);
}

// `overhead` may be NULL.
static void explore(Browser *browser, Presentation *presentation, Overhead *overhead) {
    Window *window = browser->window;
    const Trial *trial = presentation->trial;
    Navigator navigator = presentation_navigator(presentation);
    window_find_pointer(window, &navigator.pointer);
    Viewpoint first = trial->scene->start;
    if (browser->returns && glms_vec3_eqv(first.position, browser->start.position) &&
        first.yaw == browser->start.yaw && first.pitch == browser->start.pitch)
        navigator.viewpoint = browser->viewpoint;
    browser->start = first;
    browser->shown = true;
    for (double start = window_clock(), due = start;;) {
        WindowEvent event;
        Input input;
        browser->viewpoint = navigator.viewpoint;
        if (window_next_event(window, due, &event)) {
            if (ends_layout(browser, &event))
                return;
            if (!event_for_screen(&event, start, start, &input))
                continue;
            if (take_key(browser, &input, overhead_applies(trial)))
                return;
            if (input.kind == INPUT_KEY_DOWN && !input.repeat && input.character == 'v')
                print_viewpoint(trial, navigator.viewpoint);
            if (!(overhead && overhead_handle(overhead, &input, &navigator)))
                navigator_handle(&navigator, &input);
            pane_navigators_handle(&presentation->panes, &input);
            continue;
        }
        browser->saved = watch_changed(browser->watch, event.input.time);
        if (browser->saved)
            return;
        due = event.input.time + FRAME_INTERVAL;
        navigator_advance(&navigator, event.input.time - start);
        Frame frame = presentation_live_frame(presentation, &navigator, navigator.time);
        Painting painting = form_paint(presentation->form, navigator.time);
        compositor_draw(presentation->compositor, &frame, presentation->size.height);
        window_paint(window, &painting, presentation->size);
        if (overhead)
            overhead_draw(overhead, &frame);
        window_present(window);
    }
}

static bool show(Browser *browser, GError **error) {
    const Previews *previews = browser->previews;
    g_autoptr(Arena) arena = arena_new();
    Preview preview = previews->previews[browser->place];
    Settings *settings = arena_settings(arena, settings_copy(preview.settings));
    int seed = (int)(((gint64)settings_integer(settings, "seed") + browser->scenes_on) & G_MAXINT);
    settings_put(settings, "seed", number_text(seed).text);
    Settings *edits = browser->edits->pdata[browser->place];
    settings_merge(settings, edits);
    preview.settings = settings;
    Viewing viewing = viewing_of_window(browser->window);
    viewing_fit(settings, &viewing);
    if (!window_set_format(browser->window, format_read(settings), error))
        return false;
    g_autoptr(Trial) trial = preview_trial(&preview, previews->strings, error);
    if (!trial)
        return false;
    trial->screen.progress = (browser->place + 1.0) / previews->count;
    trial->screen.status = arena_format(arena, "%d of %d", browser->place + 1, previews->count);
    bool bends = overhead_applies(trial) && format_is_plain(format_read(settings)),
         with_overhead = bends && !browser->overhead_hidden;
    trial->screen.text = arena_format(
        arena, "%s, seed %d.   %s%sS: another scene.   V: print the viewpoint.   Esc: close.",
        preview.name, seed, previews->count > 1 ? "N, P: next, previous.   " : "",
        bends && !with_overhead ? "O: rays.   " : "");
    Renderer *renderer = window_renderer(browser->window);
    Size size = browser->size = window_size(browser->window);
    g_autoptr(Presentation) presentation =
        presentation_new(renderer, trial, with_overhead ? overhead_leaves(size) : size, error);
    if (!presentation)
        return false;
    g_autoptr(Overhead) overhead =
        with_overhead ? overhead_new(renderer, presentation, size, edits, error) : NULL;
    if (with_overhead && !overhead)
        return false;
    int place = browser->place, scenes_on = browser->scenes_on;
    explore(browser, presentation, overhead);
    browser->returns = place == browser->place && scenes_on == browser->scenes_on;
    return true;
}

// Until a file is saved, or a key asks for another preview.
static void show_error(Browser *browser, const GError *error) {
    Window *window = browser->window;
    g_autofree char *text = markdown_escape(error->message);
    Screen screen = {SCREEN_PAGE,    "This cannot be shown",
                     text,           .tone = TONE_ALERT,
                     .progress = -1, .status = "Save the file again to go on.   Esc: close."};
    Size size = browser->size = window_size(window);
    g_autoptr(Form) form =
        form_new(&(FormDescription){&screen, browser->previews->strings, size.width, size.height});
    while (!(browser->saved = watch_changed(browser->watch, window_clock()))) {
        Painting painting = form_paint(form, 0);
        window_paint(window, &painting, size);
        WindowEvent event;
        for (double until = window_present(window) + 0.1;
             window_next_event(window, until, &event);) {
            if (ends_layout(browser, &event) ||
                (event.kind == EVENT_INPUT && take_key(browser, &event.input, false)))
                return;
            if (event.kind == EVENT_INPUT)
                form_handle(form, &event.input); // which scrolls a long message
        }
    }
}

// The edits belong to the settings' registry, which goes with the previews.
static void adopt_previews(Browser *browser) {
    const Previews *previews = browser->previews;
    for (int i = 0; i < previews->count; i++)
        g_ptr_array_add(browser->edits,
                        settings_new(settings_registry(previews->previews[i].settings)));
    browser->place = MIN(browser->place, previews->count - 1);
    watch_previews(browser->watch, previews);
}

// What was read before stays if this fails.
static bool reload(Browser *browser, const Browsing *browsing, Arena **memory, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    Previews previews;
    watch_previews(browser->watch, browser->previews); // for files that are new beside the protocol
    if (!browsing->load(arena, browsing->request, &previews, error))
        return false;
    g_ptr_array_set_size(browser->edits, 0);
    g_clear_pointer(memory, arena_free);
    *memory = g_steal_pointer(&arena);
    *browser->previews = previews;
    adopt_previews(browser);
    return true;
}

bool browser_run(Window *window, void *data, GError **error) {
    const Browsing *browsing = data;
    g_autoptr(Arena) memory = NULL; // of previews that have been read again
    g_autoptr(Watch) watch = watch_new();
    g_autoptr(GPtrArray) edits = g_ptr_array_new_with_free_func((GDestroyNotify)settings_free);
    Previews previews = browsing->previews;
    Browser browser = {window, &previews, watch, .edits = edits};
    adopt_previews(&browser);
    for (bool stale = false; !browser.closed;) {
        g_autoptr(GError) cause = NULL;
        if (stale || browser.saved)
            stale = !reload(&browser, browsing, &memory, &cause);
        if (!stale && show(&browser, &cause))
            continue;
        if (!browser.shown) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        command_say("%s", cause->message);
        watch_error(watch, cause);
        show_error(&browser, cause);
    }
    return true;
}
