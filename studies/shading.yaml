# After the main experiment of Gribble and Parker, "Enhancing Interactive Particle Visualization with
# Advanced Shading Models" (2006). This is no replication.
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
  frame_rate: matched
  scenario: particles
  tasks: [match-shape]
  match.reference: open # or physical, with models built of balls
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
  match-shape.instructions: |
    You will see two pictures of cubes that are built of balls. They differ only inside, where you
    can look through the gaps.

    Between them stands a **model** of one of the two. Its outer balls are shrunk, so that you can
    see what is inside. Decide **which picture shows the model**.

    - Drag with the mouse to turn the model.
    - Press `F` for the left picture or `J` for the right one, or click your answer below them.
  controls.orbit: Drag with the mouse to turn the model.
  trial.ready: Take as long as you need for each pair.

factors:
  shading:
    shadows: {shading: phong-shadows}
    occlusion: {shading: ambient-occlusion}
    interreflection: {shading: diffuse-interreflection}

# Adapt this to what your ethics board approved, and fill in the parts in brackets.
consent: |
  You are invited to take part in a study by [researcher, institution].

  **What you will do.** You will compare pictures of cubes that are built of balls.
  It takes about 25 minutes.

  **Risks.** Your eyes may tire. You can rest between pictures.

  **Your data.** We record your answers, their timing, and your use of the mouse and keyboard, under
  a code and not your name. They are kept for [period], and may be published in that form.

  **Your choice.** Taking part is voluntary. You may stop at any time, without giving a reason, and
  have your data deleted until [date]. For questions, write to [contact].

before:
  - questionnaire: demographics
  - page: Welcome
    text: |
      This study compares ways of lighting pictures of particles. You will see 84 pairs of
      pictures, which takes about 25 minutes.

      Take as long as you need for each. Many pairs are hard to tell apart: when you cannot, guess.

after_trial:
  - break: 0
    every: 28

# The paper's hypothesis, for each of its two models.
analysis:
  hypotheses:
    occlusion-helps:
      claim: Ambient occlusion gives more right answers than shadows alone.
      measure: correct
      contrast: {shading: [occlusion, shadows]}
      direction: higher
    interreflection-helps:
      claim: Diffuse interreflection gives more right answers than shadows alone.
      measure: correct
      contrast: {shading: [interreflection, shadows]}
      direction: higher
