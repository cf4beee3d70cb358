# The pilot study of Gribble and Parker, "Enhancing Interactive Particle Visualization with Advanced
# Shading Models" (2006). It finds the pairs that shadows alone do not tell apart. Afterwards,
#   sightline-analyze lookalikes screening.db --out pairs.csv
# writes them as a trial list for the study `shading`.
edition: 2
title: Screening pairs of particle lattices
seed: 2006
participants: 8
repetitions: 1
shuffle: true
trial_list: shading-screening-pairs.csv

settings:
  scenario: particles
  shading: phong-shadows
  tasks: [same-different]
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
  trial.ready: Take as long as you need for each pair.

# Adapt this to what your ethics board approved, and fill in the parts in brackets.
consent: |
  You are invited to take part in a study by [researcher, institution].

  **What you will do.** You will compare pictures of cubes that are built of balls.
  It takes about 15 minutes.

  **Risks.** Your eyes may tire. You can rest between pictures.

  **Your data.** We record your answers, their timing, and your use of the mouse and keyboard, under
  a code and not your name. They are kept for [period], and may be published in that form.

  **Your choice.** Taking part is voluntary. You may stop at any time, without giving a reason, and
  have your data deleted until [date]. For questions, write to [contact].

before:
  - questionnaire: demographics
  - page: Welcome
    text: |
      This study is about what pictures of particles can show. You will see 68 pairs of pictures,
      which takes about 15 minutes. In half of them the two cubes are the same.

      Take as long as you need for each. Say that two cubes differ only if you can see that they do.

analysis: # the pairs themselves are judged one by one in the report
  hypotheses:
    seen:
      claim: People tell the pairs apart better than by guessing.
      measure: correct
      chance: 0.5
      direction: higher
