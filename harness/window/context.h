// The OpenGL context that both the window and offscreen drawing ask SDL for.
#pragma once

// Call it before creating the window.
void context_ask_for_opengl(void);
