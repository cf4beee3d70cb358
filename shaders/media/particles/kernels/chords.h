// Casts a packet of rays onwards by one straight chord each. The chords may lie anyhow.
#pragma once

#include "shaders/media/particles/kernels/walk.h"

// A point of each ray. The fourth coordinate is its depth.
typedef struct {
    Floats at[4][VECTORS];
} RayPoints;

typedef struct {
    const SphereTree *tree;
    // More than rounding can move a point. A chord also looks this far back, so that no surface
    // slips through the joint between two.
    float slack;
    RayPoints reached;     // in the world; a ray stays where it hits
    Floats pixel[VECTORS]; // one more than the particle that it has hit, or 0
    Mask open[VECTORS];    // it has hit nothing so far
} ChordRays;

// Chords that run nearly the same way, in the coordinates of a beam along them. A chord's point at
// w is (u + w rise_u, v + w rise_v, w), from `start` to `end`. Other lanes end before they start.
typedef struct {
    Floats u[VECTORS], v[VECTORS], rise_u[VECTORS], rise_v[VECTORS];
    Floats square[VECTORS], inverse[VECTORS]; // of the length of (rise_u, rise_v, 1)
    Floats start[VECTORS], end[VECTORS];
    Floats per_length[VECTORS]; // of the whole chord, along w
    Mask members[VECTORS];
    int first, last; // the vectors that have any
} RayPacket;

KERNEL vec3s ray_point(const RayPoints *front, int vector, int lane) {
    return XYZ(front->at[0][vector][lane], front->at[1][vector][lane], front->at[2][vector][lane]);
}

KERNEL Floats ray_dot(const RayPoints *front, int i, vec3s other) {
    return lanes_dot((Floats[]){front->at[0][i], front->at[1][i], front->at[2][i]}, other);
}

// Takes the first waiting chord, which is in vector `first`, and all that run within about 25
// degrees of it. Gives the beam's axes and origin. Only a sharp turn leaves any chords waiting.
KERNEL Beam packet_gather(RayPacket *packet, const ChordRays *rays, const RayPoints *steps,
                          Mask *waiting, int first) {
    int lane = __builtin_ctz(lanes_bits(waiting[first]));
    vec3s way = glms_vec3_normalize(ray_point(steps, first, lane));
    packet->first = packet->last = first;
    for (int i = first; i < VECTORS; i++) {
        Floats along = ray_dot(steps, i, way);
        packet->members[i] =
            waiting[i] & ~lanes_less(along * lanes_size(along), 0.8f * steps->at[3][i]);
        waiting[i] &= ~packet->members[i];
        packet->last = lanes_bits(packet->members[i]) ? i : packet->last;
    }
    // The first and the last are opposite corners of the tile, so the beam runs between them.
    int last_lane = 31 - __builtin_clz(lanes_bits(packet->members[packet->last]));
    vec3s last_way = glms_vec3_normalize(ray_point(steps, packet->last, last_lane));
    Basis basis = basis_along(glms_vec3_normalize(glms_vec3_add(way, last_way)));
    return (Beam){ray_point(&rays->reached, first, lane), {basis.across, basis.up, basis.along}};
}

// Puts the chords in the beam's coordinates, and fits the beam round them.
KERNEL void packet_place(RayPacket *packet, Beam *beam, const ChordRays *rays,
                         const RayPoints *steps) {
    const Floats none = lanes_all(-INFINITY), zero = lanes_all(0);
    Floats behind = none, left = none, right = none, down = none, up = none;
    Floats steepest_u = zero, steepest_v = zero;
    for (int i = packet->first; i <= packet->last; i++) {
        const Floats offset[] = {rays->reached.at[0][i] - beam->origin.x,
                                 rays->reached.at[1][i] - beam->origin.y,
                                 rays->reached.at[2][i] - beam->origin.z};
        Mask member = packet->members[i];
        Floats w = lanes_dot(offset, beam->axes[2]), length = ray_dot(steps, i, beam->axes[2]);
        Floats scale = packet->per_length[i] = lanes_choose(member, 1 / length, zero);
        Floats rise_u = packet->rise_u[i] = scale * ray_dot(steps, i, beam->axes[0]);
        Floats rise_v = packet->rise_v[i] = scale * ray_dot(steps, i, beam->axes[1]);
        Floats u = packet->u[i] = lanes_dot(offset, beam->axes[0]) - w * rise_u;
        Floats v = packet->v[i] = lanes_dot(offset, beam->axes[1]) - w * rise_v;
        packet->square[i] = rise_u * rise_u + rise_v * rise_v + 1;
        packet->inverse[i] = 1 / packet->square[i];
        packet->start[i] = w - rays->slack;
        packet->end[i] = lanes_choose(member, w + length, none);
        behind = lanes_choose(member, lanes_most(behind, -packet->start[i]), behind);
        left = lanes_choose(member, lanes_most(left, -u), left);
        right = lanes_choose(member, lanes_most(right, u), right);
        down = lanes_choose(member, lanes_most(down, -v), down);
        up = lanes_choose(member, lanes_most(up, v), up);
        steepest_u = lanes_most(steepest_u, lanes_size(rise_u));
        steepest_v = lanes_most(steepest_v, lanes_size(rise_v));
    }
    beam->near = -lanes_greatest(behind);
    beam->spread = XY(lanes_greatest(steepest_u), lanes_greatest(steepest_v));
    beam_enclose(beam, left, right, down, up);
    // The chords spread backwards from w = 0 too, where the beam narrows.
    beam->width = glms_vec2_muladds(beam->spread, -2 * beam->near, beam->width);
}

// As tile_meet in cast.h, for rays that do not share their origin.
KERNEL void packet_meet(RayPacket *packet, Found sphere, Floats *pixel) {
    for (int i = packet->first; i <= packet->last; i++) {
        Floats across = sphere.u - packet->u[i] - packet->rise_u[i] * sphere.w;
        Floats up = sphere.v - packet->v[i] - packet->rise_v[i] * sphere.w;
        Floats along = across * packet->rise_u[i] + up * packet->rise_v[i];
        Floats outside = across * across + up * up - sphere.radius * sphere.radius;
        Floats room = along * along - packet->square[i] * outside;
        Floats w = sphere.w + (along - lanes_root(room)) * packet->inverse[i];
        Mask hit = lanes_less(lanes_all(0), room) & lanes_less(w, packet->end[i]) &
                   lanes_less(packet->start[i], w);
        packet->end[i] = lanes_choose(hit, w, packet->end[i]);
        pixel[i] = lanes_choose(hit, lanes_all(sphere.particle + 1), pixel[i]);
    }
}

KERNEL Floats packet_reach(const RayPacket *packet) {
    return lanes_most_among(packet->end, packet->first, packet->last + 1);
}

KERNEL void packet_cast(RayPacket *packet, const Beam *beam, ChordRays *rays) {
    Walk walk;
    walk_start(&walk, rays->tree, beam);
    for (Floats reach = packet_reach(packet); walk_on(&walk, reach); reach = packet_reach(packet))
        while (walk.found) {
            Found sphere = walk_take(&walk);
            if (lanes_bits(lanes_less(lanes_all(sphere.w - sphere.radius), reach)))
                packet_meet(packet, sphere, rays->pixel);
        }
}

// Moves each ray to its chord's end, or to its hit.
KERNEL void packet_finish(const RayPacket *packet, const Beam *beam, const RayPoints *to,
                          ChordRays *rays) {
    for (int i = packet->first; i <= packet->last; i++) {
        Mask hit = lanes_less(lanes_all(0), rays->pixel[i]);
        Floats w = packet->end[i];
        const Floats place[] = {packet->u[i] + w * packet->rise_u[i],
                                packet->v[i] + w * packet->rise_v[i], w};
        for (int k = 0; k < 3; k++) {
            vec3s row = XYZ(beam->axes[0].raw[k], beam->axes[1].raw[k], beam->axes[2].raw[k]);
            Floats end =
                lanes_choose(hit, lanes_dot(place, row) + beam->origin.raw[k], to->at[k][i]);
            rays->reached.at[k][i] = lanes_choose(packet->members[i], end, rays->reached.at[k][i]);
        }
        Floats *depth = &rays->reached.at[3][i];
        Floats share = (w - packet->start[i] - rays->slack) * packet->per_length[i];
        *depth = lanes_choose(packet->members[i], *depth + share * (to->at[3][i] - *depth), *depth);
        rays->open[i] &= ~hit;
    }
}

// A chord that is too short to have a direction is left to become part of the next.
KERNEL void cast_chords(ChordRays *rays, const RayPoints *to) {
    RayPoints steps; // the fourth coordinate is the squared length
    Mask waiting[VECTORS];
    for (int i = 0; i < VECTORS; i++) {
        Floats square = lanes_all(0);
        for (int k = 0; k < 3; k++) {
            steps.at[k][i] = to->at[k][i] - rays->reached.at[k][i];
            square += steps.at[k][i] * steps.at[k][i];
        }
        steps.at[3][i] = square;
        waiting[i] = rays->open[i] & lanes_less(lanes_all(rays->slack * rays->slack), square);
    }
    for (int i = 0; i < VECTORS; i++)
        while (lanes_bits(waiting[i])) {
            RayPacket packet;
            Beam beam = packet_gather(&packet, rays, &steps, waiting, i);
            packet_place(&packet, &beam, rays, &steps);
            packet_cast(&packet, &beam, rays);
            packet_finish(&packet, &beam, to, rays);
        }
}
