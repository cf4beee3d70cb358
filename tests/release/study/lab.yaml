# The study of the databases from the real window. It has one of nearly everything that is stored.
title: "A lab's study: größer, 大きい"
seed: 14
participants: 4
settings:
  scenario: abstract
  abstract.objects: 30
  tasks: [judge-depth]
  training.trials: 1
  frame_rate: 10
factors:
  transparency:
    inactive: {occlusion: none}
    active: {occlusion: dynamic-transparency}
  pace:
    own: {trial.self_paced: true}
    set: {trial.self_paced: false}
between: [pace]
staircases:
  wide: {setting: depth.difference, start: 0.3, step: [0.04, 0.02], down: 1, trials: 4, discard: 0}
consent: You may **stop** at any time.
before:
  - questionnaire: about
    items:
      - {name: age, type: number, prompt: Number of years}
      - {name: hand, type: choice, prompt: Choose a hand, options: [left, right]}
      - {name: remark, type: text, prompt: Write something}
after_block:
  - questionnaire: ratings
    items:
      - {name: easy, prompt: Rate the ease}
      - {name: tiring, prompt: Rate the effort, reversed: true}
    scales:
      comfort: {method: mean}
after:
  - trials: listed
    trial_list: lab.csv
    settings: {training.trials: 0}
debriefing: This study was about depth.
