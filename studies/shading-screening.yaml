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

before:
  - page: Welcome
    text: |
      This study is about what pictures of particles can show. You will see 34 pairs of pictures,
      which takes under 10 minutes.

      Take as long as you need for each. Say that two cubes differ only if you can see that they do.
