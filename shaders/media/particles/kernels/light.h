// The light on a packet of one particle's texels.
//
// All rays of a sample are parallel, so they lie in a beam as wide as the particle and share one
// walk. Of a point and its opposite exactly one faces along the beam, so every lane has a ray.
#pragma once

#include "shaders/media/particles/kernels/walk.h"

enum {
    MOST_COVERS = 256 // further spheres still block rays, but are not known to bury their starts
};

typedef struct {
    const Round *round;
    int particle;
    vec3s centre;
    float radius;
    // The spheres that overlap it: the way to each, and its squared radius.
    vec4s covers[MOST_COVERS];
    int cover_count;
} LitParticle;

typedef struct {
    Bundle bundle;
    Floats cosine[VECTORS]; // 0 where the ray's start is buried
    Mask opposite[VECTORS], exposed[VECTORS];
} LightSample;

KERNEL void find_covers(LitParticle *subject) {
    float radius = subject->radius;
    Beam beam = {
        subject->centre, {X_AXIS, Y_AXIS, Z_AXIS}, .width = XY(radius, radius), .near = -radius};
    Walk walk;
    walk_start(&walk, subject->round->tree, &beam);
    subject->cover_count = 0;
    while (subject->cover_count < MOST_COVERS && walk_on(&walk, lanes_all(radius)))
        while (walk.found && subject->cover_count < MOST_COVERS) {
            Found other = walk_take(&walk);
            // Shrunk a little, so that spheres which touch or coincide do not bury each other.
            float inner = other.radius - 1e-4f * MIN(radius, other.radius);
            vec3s way = XYZ(other.u, other.v, other.w);
            if (other.particle != subject->particle && glms_vec3_norm(way) < radius + inner)
                subject->covers[subject->cover_count++] = glms_vec4(way, inner * inner);
        }
}

// Gives whether any ray starts in the open.
KERNEL bool sample_start(LightSample *sample, const LitParticle *subject, const Points *points,
                         const Basis *basis) {
    Bundle *rays = &sample->bundle;
    Floats zero = lanes_all(0), radius = lanes_all(subject->radius);
    for (int i = 0; i < VECTORS; i++) {
        const Floats normal[] = {lanes_load(points->normal[0] + i * LANES),
                                 lanes_load(points->normal[1] + i * LANES),
                                 lanes_load(points->normal[2] + i * LANES)};
        Floats cosine = lanes_dot(normal, basis->along);
        sample->opposite[i] = lanes_less(cosine, zero);
        Floats scale = lanes_choose(sample->opposite[i], -radius, radius);
        rays->u[i] = scale * lanes_dot(normal, basis->across);
        rays->v[i] = scale * lanes_dot(normal, basis->up);
        rays->w[i] = scale * cosine;
        sample->cosine[i] = lanes_size(cosine);
        rays->open[i] = lanes_less(zero, sample->cosine[i]);
    }
    for (const vec4s *cover = subject->covers; cover < subject->covers + subject->cover_count;
         cover++) {
        vec3s way = glms_vec3(*cover);
        vec3s place = XYZ(glms_vec3_dot(way, basis->across), glms_vec3_dot(way, basis->up),
                          glms_vec3_dot(way, basis->along));
        for (int i = 0; i < VECTORS; i++) {
            Floats u = rays->u[i] - place.x, v = rays->v[i] - place.y, w = rays->w[i] - place.z;
            rays->open[i] &= ~lanes_less(u * u + v * v + w * w, lanes_all(cover->w));
        }
    }
    for (int i = 0; i < VECTORS; i++) {
        sample->exposed[i] = rays->open[i];
        sample->cosine[i] = lanes_choose(rays->open[i], sample->cosine[i], zero);
    }
    return any_lane(rays->open);
}

KERNEL Beam beam_of(const LitParticle *subject, const Basis *basis) {
    return (Beam){subject->centre,
                  {basis->across, basis->up, basis->along},
                  .width = XY(subject->radius, subject->radius)};
}

// `arriving` is `light` for the rays that nothing blocks, and otherwise 0.
KERNEL void sample_escape(LightSample *sample, const LitParticle *subject, const Basis *basis,
                          float light, Floats *arriving) {
    Beam beam = beam_of(subject, basis);
    bundle_block(&sample->bundle, 0, VECTORS, subject->round->tree, &beam, subject->particle);
    for (int i = 0; i < VECTORS; i++)
        arriving[i] = lanes_choose(sample->bundle.open[i], lanes_all(light), lanes_all(0));
}

// The first sphere on each ray, and its normal there across the beam.
typedef struct {
    Floats w[VECTORS], particle[VECTORS], across[VECTORS], up[VECTORS];
} Hits;

KERNEL void hits_meet(Hits *hits, const Bundle *rays, Found sphere) {
    float inverse = 1 / sphere.radius;
    for (int i = 0; i < VECTORS; i++) {
        Floats u = (rays->u[i] - sphere.u) * inverse, v = (rays->v[i] - sphere.v) * inverse;
        Floats room = 1 - u * u - v * v, w = sphere.w - sphere.radius * lanes_root(room);
        Mask hit = lanes_less(lanes_all(0), room) & lanes_less(w, hits->w[i]) &
                   lanes_less(rays->w[i], lanes_all(sphere.w));
        hits->w[i] = lanes_choose(hit, w, hits->w[i]);
        hits->particle[i] = lanes_choose(hit, lanes_all(sphere.particle), hits->particle[i]);
        hits->across[i] = lanes_choose(hit, u, hits->across[i]);
        hits->up[i] = lanes_choose(hit, v, hits->up[i]);
    }
}

KERNEL void hits_find(Hits *hits, const Bundle *rays, const LitParticle *subject,
                      const Basis *basis) {
    for (int i = 0; i < VECTORS; i++) {
        hits->w[i] = lanes_choose(rays->open[i], lanes_all(INFINITY), lanes_all(-INFINITY));
        hits->particle[i] = lanes_all(subject->particle);
        hits->across[i] = hits->up[i] = lanes_all(0);
    }
    Beam beam = beam_of(subject, basis);
    Walk walk;
    walk_start(&walk, subject->round->tree, &beam);
    for (Floats reach = lanes_all(INFINITY); walk_on(&walk, reach);) {
        while (walk.found) {
            Found sphere = walk_take(&walk);
            float apart = subject->radius + sphere.radius;
            if (sphere.w > 0 && sphere.u * sphere.u + sphere.v * sphere.v < apart * apart)
                hits_meet(hits, rays, sphere);
        }
        reach = lanes_most_among(hits->w, 0, VECTORS);
    }
}

// As sample_escape, but a ray that hits brings what the last round left at that texel.
KERNEL void sample_gather(const LightSample *sample, const LitParticle *subject, const Basis *basis,
                          float sky, Floats *arriving) {
    const Round *round = subject->round;
    float side = round->resolution;
    size_t size = (size_t)round->resolution * round->resolution;
    Hits hits;
    hits_find(&hits, &sample->bundle, subject, basis);
    Integers texels[VECTORS], particles[VECTORS];
    for (int i = 0; i < VECTORS; i++) {
        Floats u = hits.across[i], v = hits.up[i], zero = lanes_all(0), last = lanes_all(side - 1);
        const Floats own[] = {u, v, -lanes_root(lanes_most(1 - u * u - v * v, zero))};
        Floats x = lanes_dot(own, XYZ(basis->across.x, basis->up.x, basis->along.x));
        Floats y = lanes_dot(own, XYZ(basis->across.y, basis->up.y, basis->along.y));
        Floats z = lanes_dot(own, XYZ(basis->across.z, basis->up.z, basis->along.z));
        Floats column = lanes_least((lanes_turns(z, x) + 0.5f) * side, last);
        Floats row = lanes_least(lanes_turns(lanes_root(x * x + z * z), y) * (2 * side), last);
        texels[i] = __builtin_convertvector(row, Integers) * round->resolution +
                    __builtin_convertvector(column, Integers);
        particles[i] = __builtin_convertvector(hits.particle[i], Integers);
    }
    float reflected[PACKET];
    for (int i = 0; i < VECTORS; i++)
        for (int k = 0; k < LANES; k++)
            reflected[i * LANES + k] =
                round->reflected[round->previous[particles[i][k] * size + texels[i][k]]];
    for (int i = 0; i < VECTORS; i++)
        arriving[i] = lanes_choose(lanes_less(hits.w[i], lanes_all(INFINITY)),
                                   lanes_load(reflected + i * LANES), lanes_all(sky));
}

// A weighted mean for each texel of a packet, and for each that is opposite.
typedef struct {
    Floats sum[2][VECTORS], weight[2][VECTORS];
} Means;

KERNEL void means_add(Floats sums[2][VECTORS], const LightSample *sample, int i, Floats facing,
                      Floats averted) {
    sums[0][i] += lanes_choose(sample->opposite[i], averted, facing);
    sums[1][i] += lanes_choose(sample->opposite[i], facing, averted);
}

// Directions are spread evenly, so the cosine is each one's weight.
KERNEL void add_surroundings(Means *means, const LitParticle *subject, const Points *points,
                             const Basis *basis) {
    LightSample sample;
    if (!sample_start(&sample, subject, points, basis))
        return;
    Floats arriving[VECTORS];
    float sky = recipe_sky(subject->round->recipe, basis->along);
    if (subject->round->previous)
        sample_gather(&sample, subject, basis, sky, arriving);
    else
        sample_escape(&sample, subject, basis, sky, arriving);
    for (int i = 0; i < VECTORS; i++) {
        means_add(means->sum, &sample, i, sample.cosine[i] * arriving[i], lanes_all(0));
        means_add(means->weight, &sample, i, sample.cosine[i], lanes_all(0));
    }
}

KERNEL void add_key(Means *means, const LitParticle *subject, const Points *points,
                    const Basis *key) {
    LightSample sample;
    Floats arriving[VECTORS] = {0};
    if (sample_start(&sample, subject, points, key))
        sample_escape(&sample, subject, key, subject->round->recipe->key, arriving);
    for (int i = 0; i < VECTORS; i++) {
        means_add(means->sum, &sample, i, sample.cosine[i] * arriving[i], lanes_all(0));
        means_add(means->weight, &sample, i,
                  lanes_choose(sample.exposed[i], lanes_all(1), lanes_all(0)), lanes_all(1));
    }
}

KERNEL void light_packet(const Round *round, int particle, int packet, PacketLight *result) {
    LitParticle subject;
    subject.round = round;
    subject.particle = particle;
    subject.centre = glms_vec3(round->tree->spheres[particle]);
    subject.radius = round->tree->spheres[particle].w;
    find_covers(&subject);
    Basis key = basis_along(round->recipe->key_direction);
    Means around = {0}, direct = {0};
    for (int s = 0; s < round->samples; s++) {
        const Points *points = &round->points[packet * round->samples + s];
        Basis forth = round->directions[s];
        Basis back = {forth.up, forth.across, glms_vec3_negate(forth.along)};
        add_surroundings(&around, &subject, points, &forth);
        add_surroundings(&around, &subject, points, &back);
        if (round->recipe->key > 0)
            add_key(&direct, &subject, points, &key);
    }
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < VECTORS; i++)
            lanes_store(result->light[side] + i * LANES,
                        around.sum[side][i] / around.weight[side][i] +
                            direct.sum[side][i] / lanes_most(direct.weight[side][i], lanes_all(1)));
}
