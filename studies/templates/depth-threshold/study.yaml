# After Watson 2017: QUEST+ finds the least difference in depth that each technique shows. It
# replicates no study. Replace balls.csv with your own objects, and add your technique as a level,
# such as `ours: {effects: [ours.glsl]}`. Position and size say nothing here, so every level needs
# a cue of its own: without one there is no threshold to find.
edition: 2
title: How small a difference in depth does each technique show?
participants: 12
staircases:                         # a track in each condition: 120 trials
  # depth.difference is the share by which one object is farther. It needs no limits, and if your
  # scenes cannot show its usual range, `check` says which to write.
  quest:
    setting: depth.difference
    method: quest+
    function: weibull
    target: 0.75
    levels: 18
    trials: 40
settings:
  tasks: [judge-depth]
  scenario: shapes
  shapes.file: balls.csv
  orbit.random_start: true          # each trial is seen from another side
  depth.marks: clear                # no other object is near a mark
  depth.balance: position-and-size
  background: "#b4b4b4"
  # Only the viewer's lamp, and it does not dim with depth: that would be a fog of its own.
  light: {key: 0, sky: 0, lamp: 0.22, falloff: 0}
  training.trials: 6
  trial: {self_paced: false, fixation: 0.5}
  trial.own_scenes: true            # new marks for each person, so that the balance evens out
factors:
  technique:
    fog:
      effects: [fog]
      fog: {colour: "#b4b4b4", start: 0, density: 1}
      instructions: The **paler** a ball is, the farther away it is.
    blur:
      effects: [depth-of-field]
      depth-of-field: {focus: 0, range: 1}    # so that blur grows all the way back
      instructions: The more **blurred** a ball is, the farther away it is.
    stereo:
      stereo: anaglyph              # or what your 3D display takes
      stereo.marks: left            # so that the letters have no depth of their own
      instructions: Wear the **red and cyan glasses** for this part only, with red on the left.
before:
  - page: Welcome
    text: >
      You will judge which of two balls is nearer to you. **Their sizes and places are no guide.**
      It gets harder as you answer rightly, so you will often have to guess. That is normal.
  - questionnaire: demographics
after_block:
  - break: 20
analysis:
  hypotheses:
    stereo-is-finer:
      claim: Stereo has a lower threshold than fog.
      measure: threshold
      transform: log
      contrast: {technique: [stereo, fog]}
      direction: lower
    fog-is-finer:
      claim: Fog has a lower threshold than blur.
      measure: threshold
      transform: log
      contrast: {technique: [fog, blur]}
      direction: lower
