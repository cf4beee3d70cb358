# After Kersten-Oertel, Chen and Collins 2014: which cue best shows the depth of blood vessels?
# It is not a replication. For your own, put centre lines of name,x,y,z,radius into vessels/ and
# list them in the two CSV files. For angiograms, use `scenario: volume` with a volume.file and an
# opaque volume.transfer; for meshes, `scenario: model`. The marks are found for you.
edition: 2
title: Which cue best shows the depth of vessels?
participants: 10
repetitions: 3                      # of 6 rows in 5 conditions: 90 trials
trial_list: trials.csv              # depth.difference is the share by which one mark is farther
practice_list: practice.csv
variables: [tree]
settings:
  tasks: [judge-depth]
  scenario: shapes
  shapes: {file: "vessels/{tree}.csv", shape: tube}
  orbit.random_start: true          # each trial is seen from another side
  view.elevation: 0
  depth.between: points
  depth.marks: clear                # on two different vessels
  depth.balance: position-and-size  # neither a mark's place nor its vessel's width tells its depth
  background: "#e6e6e6"
  # Only the viewer's lamp, and it does not dim with depth: that would be a fog of its own.
  light: {key: 0, sky: 0, lamp: 0.22, falloff: 0}
  training.trials: 4
  trial: {self_paced: false, fixation: 0.5}
  trial.own_scenes: true            # new marks for each person, so that the balance evens out
factors:
  cue:
    none: {instructions: The vessels are plain grey.}
    fog:
      effects: [fog]
      fog: {colour: "#e6e6e6", start: 0.1, density: 1}
      light.exposure: 0.4                   # makes up for the fog, on average
      instructions: The **paler** a vessel is, the farther away it is.
    chromadepth:
      effects: [pseudo-chromadepth.glsl]    # or the bundled `chromadepth`, with all hues
      instructions: Near vessels are **red**, and far ones are **blue**.
    edges:
      effects: [outlines]
      outlines: {gap: 0.03, crease: 180}
      light.exposure: 1.6                   # makes up for the black lines
      instructions: Black **outlines** show which vessel passes in front of which.
    stereo:
      stereo: anaglyph                      # or what your 3D display takes
      stereo.screen_plane: 0.3
      instructions: >
        Wear the **red and cyan glasses** for this part only, with red on the left. Only your left
        eye sees the rings.
strings:
  judge-depth.points.prompt: Which vessel is nearer to you, at its ring?
before:
  - page: Welcome
    text: >
      You will see blood vessels, drawn in five ways, and judge which of two is nearer to you.
      Vessels differ in thickness, so a thin one can be near. If you cannot tell, guess.
  - questionnaire: demographics
after_block:
  - questionnaire: rating
    items: [{name: ease, prompt: How easy was it to see depth?, labels: [Very hard, Very easy]}]
analysis:
  hypotheses:
    cues-help:
      claim: Answers are more often right with a cue than without.
      measure: correct
      contrast: {cue: {fog: 0.25, chromadepth: 0.25, edges: 0.25, stereo: 0.25, none: -1}}
      direction: higher
    colour-beats-stereo:
      claim: Fog and chromadepth give more right answers than stereo.
      measure: correct
      contrast: {cue: {fog: 0.5, chromadepth: 0.5, stereo: -1}}
      direction: higher
    chromadepth-is-quick:
      claim: Right answers come sooner with chromadepth than with edges.
      measure: time_s
      where: correct=1
      contrast: {cue: [chromadepth, edges]}
      direction: lower
