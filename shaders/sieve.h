// A distant mesh has far more triangles than pixels, and a software driver pays for each of them
// on one thread. The sieve drops those that cover no pixel's centre or face away, at a fraction of
// that cost. The picture is the same.
#pragma once

#include "shaders/brush.h"
#include "shaders/view.h"

typedef struct Sieve Sieve;

// The geometry must be loaded. All of these must outlive the sieve.
Sieve *sieve_new(const Geometry *geometry, const View *view, const Camera *camera,
                 const void *camera_state);
void sieve_free(Sieve *sieve);

// Starts a frame, and frees the spare triangles that the last one stored.
void sieve_begin(Sieve *sieve);
// As brush_add, for drawing the planned frame at its own scale.
void sieve_add(Sieve *sieve, Brush *brush, int object);

// What is left of one object. It holds until the sieve is next used.
typedef struct {
    int *triangles; // the caller may reorder them
    int count;
    const vec4s *places; // the octagon coordinates of the mesh's vertices
} Sifted;

// Fails if the object's pixels cannot be foretold, or if there is no room to store all of it.
bool sieve_sift(Sieve *sieve, int object, Sifted *sifted);
// Stores some of those triangles, each at most once, for brush_add_span.
Span sieve_store(Sieve *sieve, int object, const int *triangles, int count);
