# The main experiment of Gribble and Parker, "Enhancing Interactive Particle Visualization with
# Advanced Shading Models" (2006).
edition: 2
title: Shading models for particle visualization
seed: 2006
participants: 8
order: interleaved
scenes: shared # everyone sees each pair under every model
repetitions: 1
# To use your own screening's pairs: sightline-analyze lookalikes screening.db --out pairs.csv
trial_list: shading-pairs.csv

settings:
  scenario: particles
  tasks: [match-shape]
  match.reference: screen # or physical, with models built of balls
  pair.view: angles
  trial.self_paced: false
  trial.fixation: 0.5
  # Matt spheres under one light and an even sky.
  light.key: 0.6
  light.sky: 0.4
  light.sky_gradient: 0
  light.lamp: 0
  light.specular: 0

strings:
  controls.orbit: Drag with the mouse to turn the model.
  trial.ready: Take as long as you need for each pair.

factors:
  shading:
    shadows: {shading: phong-shadows}
    occlusion: {shading: ambient-occlusion}
    interreflection: {shading: diffuse-interreflection}

before:
  - page: Welcome
    text: |
      This study compares ways of lighting pictures of particles. You will see 84 pairs of
      pictures, which takes about 25 minutes.

      Take as long as you need for each. Many pairs are hard to tell apart: when you cannot, guess.

after_trial:
  - break: 0
    every: 28
