// A distant mesh has far more triangles than pixels, and a software driver pays for each of them
// on one thread. The sieve drops those that cover no pixel's centre or face away, at a fraction of
// that cost. The picture is the same.
#pragma once

#include "shaders/brush.h"
#include "shaders/view.h"

typedef struct Sieve Sieve;

// The geometry must be loaded. Both must outlive the sieve.
Sieve *sieve_new(const Geometry *geometry, const View *view);
void sieve_free(Sieve *sieve);

// As brush_add, for drawing the planned frame at its own scale.
void sieve_add(Sieve *sieve, Brush *brush, int object);
