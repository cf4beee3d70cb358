// Hands each input to the widget, the scrolling or the buttons, and makes the reply.
#include "harness/screens/form.h"
#include "harness/screens/parts.h"

#include <string.h>

static const double CLICK_SLIP = 6; // units that the pointer may move during a click

static int zone_under_pointer(const Form *form) {
    for (guint i = form->zones->len; i-- > 0;) {
        const Zone *zone = &g_array_index(form->zones, Zone, i);
        if (zone->id > ZONE_NONE &&
            rectangle_contains(zone->visible, form->pointer.x, form->pointer.y))
            return zone->id;
    }
    return ZONE_NONE;
}

// A key still held from the last screen, or the second half of a double click that ended it.
static bool left_over(Form *form, const Input *input) {
    bool *seen = input->kind == INPUT_PRESS ? &form->press_seen : &form->key_seen;
    if (input->kind != INPUT_PRESS && input->kind != INPUT_KEY_DOWN && input->kind != INPUT_TEXT)
        return false;
    *seen |= !input->repeat;
    return !*seen;
}

static void follow_pointer(Form *form, const Input *input) {
    if (input->kind != INPUT_PRESS && input->kind != INPUT_MOVE && input->kind != INPUT_RELEASE)
        return;
    form->moved = (vec2s){{input->x - form->pointer.x, input->y - form->pointer.y}};
    form->pointer = (vec2s){{input->x, input->y}};
    if (input->kind == INPUT_PRESS) {
        form->pressed = true;
        form->pressed_at = form->pointer;
        form->may_click = !input->repeat;
        form->held = zone_under_pointer(form);
    }
    if (glms_vec2_distance(form->pointer, form->pressed_at) > CLICK_SLIP * form->canvas.unit)
        form->may_click = false;
}

static void move_focus(Form *form, int step) {
    // A field has a place in the round, before the buttons.
    int first = form_has_field(form) ? NOTHING : 0, last = form->button_count - 1;
    int next = form->look.focus + step;
    form->look.focus = next > last ? first : next < first ? last : next;
}

// The button that the input presses, or NOTHING.
static int work_buttons(Form *form, const Input *input) {
    if (input->kind == INPUT_PRESS && form->held >= ZONE_BUTTON && form->held < ZONE_ITEM)
        return form->held - ZONE_BUTTON;
    if (input->kind != INPUT_KEY_DOWN || !form->button_count || input->repeat)
        return NOTHING;
    Look *look = &form->look;
    bool page = form->screen->kind == SCREEN_PAGE;
    // The keys that scroll a long text must never lead to consent.
    bool deliberate = form->screen->deliberate;
    int step = input_sideways(form, input) +
               (deliberate ? 0 : (input->key == KEY_DOWN) - (input->key == KEY_UP));
    if (input->key == KEY_TAB)
        move_focus(form, input->shift ? -1 : 1);
    else if (deliberate && step > 0 && look->focus == NOTHING)
        look->focus = form->button_count - 1;
    else if (page && step)
        look->focus = CLAMP(look->focus + step, 0, form->button_count - 1);
    if (page && (look->focus != NOTHING || input->key == KEY_ENTER))
        look->complaint = look->focus == NOTHING ? COMPLAINT_BUTTON : COMPLAINT_NONE;
    int code = input->key == KEY_CHARACTER ? input->character : (int)input->key;
    for (int i = 0; code && i < form->button_count; i++)
        if (code == buttons_key(form, i))
            return i;
    if (input->key == KEY_ENTER)
        return buttons_default(form);
    return input->key == KEY_SPACE && !deliberate ? look->focus : NOTHING;
}

static bool press(Form *form, int button, Reply *reply) {
    if (form->screen->kind == SCREEN_PAGE) {
        reply->button = button;
    } else if (form_has_field(form)) {
        // The second button skips.
        Complaint complaint = button == 0 ? form->widget->answer(form, reply) : COMPLAINT_EMPTY;
        reply->skipped = complaint == COMPLAINT_EMPTY && form->button_count > 1;
        form->look.complaint = reply->skipped ? COMPLAINT_NONE : complaint;
    } else if (form->widget->option_buttons) {
        reply->options[reply->option_count++] = button;
    }
    return form->look.complaint == COMPLAINT_NONE || !form_has_field(form);
}

static bool work_widget(Form *form, const Input *input) {
    // Space belongs to a button that has the focus.
    if (!form->widget || !form->widget->handle ||
        (form->look.focus != NOTHING && input->kind == INPUT_KEY_DOWN && input->key == KEY_SPACE))
        return false;
    Complaint complaint = form->look.complaint;
    form->look.complaint = COMPLAINT_NONE;
    bool used = form->widget->handle(form, input);
    if (used)
        form->look.focus = NOTHING;
    else
        form->look.complaint = complaint;
    return used;
}

const Reply *form_handle(Form *form, const Input *input) {
    if (left_over(form, input))
        return NULL;
    Look before = form->look;
    follow_pointer(form, input);
    Reply reply = {.object = -1};
    bool may_answer = !input->repeat && input->time >= form->screen->minimum_time;
    bool answered = false, follow = false;
    if (work_widget(form, input)) {
        follow = input->kind != INPUT_PRESS && input->kind != INPUT_MOVE;
    } else if (form->widget && form->widget->answers_at_once &&
               form->widget->answers_at_once(form, input, &reply)) {
        answered = may_answer;
    } else if (!scrolling_handle(form, input)) {
        int button = work_buttons(form, input);
        bool tried = button != NOTHING && may_answer;
        answered = tried && press(form, button, &reply);
        follow = tried && !answered;
    }
    if (input->kind == INPUT_RELEASE) {
        form->pressed = false;
        form->held = ZONE_NONE;
    }
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a zero of the other sign only repaints
    if (memcmp(&before, &form->look, sizeof before) != 0)
        form_arrange(form);
    scrolling_settle(form, follow);
    // During a drag, only what is being dragged lights up.
    form->look.hover = form->pressed ? form->held : zone_under_pointer(form);
    form->stale |= form->look.hover != before.hover;
    if (answered)
        form->reply = reply;
    return answered ? &form->reply : NULL;
}
