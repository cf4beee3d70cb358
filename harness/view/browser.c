#include "harness/view/browser.h"

#include "base/text.h"
#include "harness/view/overhead.h"
#include "trials/protocol/shape.h"

#define FRAME_INTERVAL (1.0 / 60)

typedef struct {
    Window *window;
    const Previews *previews;
    int place;
    int scenes_on; // from the preview's own seed
    bool closed;
    bool overhead_hidden;
    bool returns; // to the same scene, after a change of layout, and so to `viewpoint`
    Viewpoint viewpoint;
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

// `overhead` may be NULL.
static void explore(Browser *browser, Presentation *presentation, Overhead *overhead) {
    Window *window = browser->window;
    const Trial *trial = presentation->trial;
    Navigator navigator = presentation_navigator(presentation);
    window_find_pointer(window, &navigator.pointer);
    if (browser->returns)
        navigator.viewpoint = browser->viewpoint;
    for (double start = window_clock(), due = start;;) {
        WindowEvent event;
        Input input;
        browser->viewpoint = navigator.viewpoint;
        if (window_next_event(window, due, &event)) {
            Size size = window_size(window);
            browser->closed = event.kind == EVENT_CLOSE || event.kind == EVENT_TERMINATE;
            if (browser->closed || size.width != browser->size.width ||
                size.height != browser->size.height)
                return;
            if (!event_for_screen(&event, start, start, &input))
                continue;
            if (take_key(browser, &input, overhead_applies(trial)))
                return;
            if (!(overhead && overhead_handle(overhead, &input, &navigator)))
                navigator_handle(&navigator, &input);
            continue;
        }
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
    g_autoptr(Trial) trial = preview_trial(&preview, previews->strings, error);
    if (!trial)
        return false;
    trial->screen.progress = (browser->place + 1.0) / previews->count;
    trial->screen.status = arena_format(arena, "%d of %d", browser->place + 1, previews->count);
    bool bends = overhead_applies(trial), with_overhead = bends && !browser->overhead_hidden;
    trial->screen.text =
        arena_format(arena, "%s, seed %d.   %s%sS: another scene.   Esc: close.", preview.name,
                     seed, previews->count > 1 ? "N, P: next, previous.   " : "",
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

bool browser_run(Window *window, void *data, GError **error) {
    const Previews *previews = data;
    g_autoptr(GPtrArray) edits = g_ptr_array_new_with_free_func((GDestroyNotify)settings_free);
    for (int i = 0; i < previews->count; i++)
        g_ptr_array_add(edits, settings_new(settings_registry(previews->previews[i].settings)));
    Browser browser = {window, previews, .edits = edits};
    while (!browser.closed)
        if (!show(&browser, error))
            return false;
    return true;
}
