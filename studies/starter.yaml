# A small study to start from. `sightline settings` lists every setting.
edition: 2 # keeps the defaults of today in later releases
title: Does X-ray vision help people count?
seed: 2007 # decides every scene and shuffle
participants: 16
order: balanced-latin-square # or latin-square, permutations, random, interleaved, fixed
repetitions: 3 # trials of each task in each condition

settings: # for every condition
  scenario: abstract
  tasks: [count-targets]
  training.time: 120 # up to two minutes of practice before each set

factors: # each level overrides some settings
  transparency:
    inactive: {occlusion: none}
    active: {occlusion: dynamic-transparency}
  density:
    sparse: {abstract.objects: 100}
    dense: {abstract.objects: 400}
between: [density] # the other factors are within subjects

consent: |
  Replace this with the text that your ethics board approved.

  Taking part is voluntary, and you may stop at any time.

before:
  - questionnaire: demographics

after_block:
  - questionnaire: nasa-tlx

after:
  - questionnaire: closing
    items:
      - {name: comments, type: text, optional: true, prompt: Is there anything you would like to add?}

analysis: # stored before the first participant; the report opens with a verdict on each
  hypotheses:
    faster:
      claim: People count faster with X-ray vision.
      measure: time_s
      contrast: {transparency: [active, inactive]}
      direction: lower
