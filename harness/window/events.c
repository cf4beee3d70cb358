#include "harness/window/events.h"

#include <SDL.h>
#include <glib.h>

static const struct {
    SDL_Keycode code;
    Key key;
} named_keys[] = {
    {SDLK_RETURN, KEY_ENTER},  {SDLK_KP_ENTER, KEY_ENTER},      {SDLK_SPACE, KEY_SPACE},
    {SDLK_TAB, KEY_TAB},       {SDLK_BACKSPACE, KEY_BACKSPACE}, {SDLK_DELETE, KEY_DELETE},
    {SDLK_ESCAPE, KEY_ESCAPE}, {SDLK_LEFT, KEY_LEFT},           {SDLK_RIGHT, KEY_RIGHT},
    {SDLK_UP, KEY_UP},         {SDLK_DOWN, KEY_DOWN},           {SDLK_HOME, KEY_HOME},
    {SDLK_END, KEY_END},       {SDLK_PAGEUP, KEY_PAGE_UP},      {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
};

// Digits go by the key's place, since AZERTY needs Shift for them and the numpad needs NumLock.
// Letters go by the layout, or by place if the layout has no Latin ones.
static char character_of(SDL_Keysym key) {
    static const char digits[] = "1234567890";
    if (key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_0)
        return digits[key.scancode - SDL_SCANCODE_1];
    if (key.scancode >= SDL_SCANCODE_KP_1 && key.scancode <= SDL_SCANCODE_KP_0)
        return digits[key.scancode - SDL_SCANCODE_KP_1];
    if (key.scancode == SDL_SCANCODE_KP_PERIOD || key.sym == SDLK_PERIOD || key.sym == SDLK_COMMA)
        return '.';
    if (key.scancode == SDL_SCANCODE_KP_MINUS || key.sym == SDLK_MINUS)
        return '-';
    if (key.sym >= SDLK_a && key.sym <= SDLK_z)
        return (char)key.sym;
    if (key.sym > 0xff && key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z)
        return (char)('a' + key.scancode - SDL_SCANCODE_A);
    // The place of the US minus key serves layouts whose own is among the digits.
    return key.scancode == SDL_SCANCODE_MINUS ? '-' : '\0';
}

static void translate_key(const SDL_KeyboardEvent *source, WindowEvent *event) {
    Input *input = &event->input;
    input->kind = source->type == SDL_KEYDOWN ? INPUT_KEY_DOWN : INPUT_KEY_UP;
    input->repeat = source->repeat;
    input->shift = source->keysym.mod & KMOD_SHIFT;
    // Alt+Tab and the like belong to the desktop.
    if (source->type == SDL_KEYDOWN && source->keysym.mod & (KMOD_CTRL | KMOD_LALT | KMOD_GUI))
        return;
    input->character = character_of(source->keysym);
    input->key = input->character ? KEY_CHARACTER : KEY_OTHER;
    for (size_t i = 0; !input->character && i < G_N_ELEMENTS(named_keys); i++)
        if (named_keys[i].code == source->keysym.sym)
            input->key = named_keys[i].key;
    if (input->key == KEY_ESCAPE && input->kind == INPUT_KEY_DOWN && !input->repeat)
        event->kind = EVENT_CLOSE;
}

static bool translate_window(const SDL_WindowEvent *source, WindowEvent *event) {
    if (source->event == SDL_WINDOWEVENT_FOCUS_LOST || source->event == SDL_WINDOWEVENT_MINIMIZED)
        event->kind = EVENT_FOCUS_LOST;
    else if (source->event == SDL_WINDOWEVENT_EXPOSED ||
             source->event == SDL_WINDOWEVENT_SIZE_CHANGED)
        event->kind = EVENT_EXPOSED;
    return event->kind != EVENT_INPUT;
}

static void point(EventTranslator *translator, InputKind kind, int x, int y, WindowEvent *event) {
    translator->pointer = glms_vec2_mul((vec2s){{(float)x, (float)y}}, translator->scale);
    event->input.kind = kind;
    event->input.x = translator->pointer.x;
    event->input.y = translator->pointer.y;
}

bool event_translate(EventTranslator *translator, const SDL_Event *source, double time,
                     WindowEvent *event) {
    *event = (WindowEvent){EVENT_INPUT, {.time = time}};
    Input *input = &event->input;
    switch (source->type) {
    case SDL_QUIT:
        event->kind = EVENT_CLOSE;
        return true;
    case SDL_WINDOWEVENT:
        return translate_window(&source->window, event);
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        translate_key(&source->key, event);
        return true;
    case SDL_TEXTINPUT:
        input->kind = INPUT_TEXT;
        g_strlcpy(input->text, source->text.text, sizeof input->text);
        return true;
    case SDL_TEXTEDITING:
        input->kind = INPUT_COMPOSE;
        g_strlcpy(input->text, source->edit.text, sizeof input->text);
        return true;
    case SDL_MOUSEMOTION:
        point(translator, INPUT_MOVE, source->motion.x, source->motion.y, event);
        return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (source->type == SDL_MOUSEBUTTONDOWN && source->button.clicks <= 1)
            translator->first_click = time;
        event->first_click = translator->first_click;
        point(translator, source->type == SDL_MOUSEBUTTONDOWN ? INPUT_PRESS : INPUT_RELEASE,
              source->button.x, source->button.y, event);
        return source->button.button == SDL_BUTTON_LEFT;
    case SDL_MOUSEWHEEL:
        input->kind = INPUT_WHEEL;
        input->y = source->wheel.preciseY;
        return true;
    default:
        return false;
    }
}

bool event_for_screen(const WindowEvent *event, double appeared, double clock_start, Input *input) {
    if (event->kind != EVENT_INPUT || event->input.time < appeared)
        return false;
    *input = event->input;
    input->time -= clock_start;
    if (input->kind == INPUT_PRESS)
        input->repeat = event->first_click < appeared;
    return true;
}
