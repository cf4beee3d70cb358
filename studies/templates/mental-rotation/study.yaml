# After Shepard and Metzler 1971, with turns in depth only. This is no replication.
# For your own figures, put CSV files of the cubes' x,y,z,colour into figures/, and list the pairs in
# trials.csv and practice.csv. Meshes work too: use `scenario: model` and `model.file`.
edition: 2
title: Does comparing two figures take longer the further one is turned?
participants: 12
tasks:
  compare:
    title: Same or mirrored?
    prompt: Are the two figures the same, or mirror images?
    instructions: |
      You will see two figures of cubes. Either they are the **same** figure, perhaps turned about
      the vertical, or one is the **mirror image** of the other, and no turn can make them match.

      Keep your fingers on `F` for same and `J` for mirrored. Answer as fast as you can without
      making mistakes.
    response: choice
    options: {same: Same, mirrored: Mirrored}
    keys: [f, j]
    panes:
      - {name: left, fixed: true, settings: {shapes.file: "figures/{left}.csv", view.azimuth: "{left_azimuth}"}}
      - {name: right, fixed: true, settings: {shapes.file: "figures/{right}.csv", view.azimuth: "{right_azimuth}"}}
trial_list: trials.csv              # 5 figures x 2 hands x 7 angles x same or mirrored: 140 trials
practice_list: practice.csv
variables: [left, right, left_azimuth, right_azimuth, angle]
longest_run: 4
runs_of: truth
settings:
  scenario: shapes
  shapes: {shape: box, radius: 0.5, edges: 0.03}
  background: "#707070"
  view: {elevation: 20, field_of_view: 20, navigation: none}
  light.key: 0                      # it is fixed in the world, so it would show which side is which
  light.lamp: 0.8
  trial: {self_paced: false, fixation: 0.7}
  training.trials: 10
before:
  - page: Welcome
    text: You will compare 140 pairs of figures. It takes about 15 minutes, with three short breaks.
  - questionnaire: demographics
after_trial:
  - {break: 0, every: 35}
analysis:
  hypotheses:
    time-rises:
      claim: Right answers to same pairs take longer the larger the angle. The slope is in seconds a degree.
      measure: time_s
      slope: angle
      where: [correct=1, truth=same]
      direction: higher
    errors-rise:
      claim: Fewer answers are right the larger the angle.
      measure: correct
      slope: angle
      direction: lower
