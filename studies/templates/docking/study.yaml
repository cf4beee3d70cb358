# After Besançon et al. (2017), "Mouse, tactile, and tangible input for 3D manipulation". People
# move and turn a teapot onto its translucent copy. That study compared input devices; this one
# keeps the mouse and compares depth cues, so it is no replication. It needs red-cyan glasses.
#
# Set model.file to your own mesh. It should have no symmetry, since only one turn counts as right.
# A row of poses.csv is a target: x y z in the mesh's units, then yaw, pitch and roll in degrees.
edition: 2
title: Which depth cues help people align an object?
participants: 16
tasks:
  dock:
    title: Align the teapot
    prompt: Bring the teapot exactly onto its translucent copy.
    instructions: |
      Give the teapot the same **place** and the same **turn** as its copy, quickly and accurately.

      - **Move:** drag it. The wheel takes it nearer or farther.
      - **Turn:** drag to tumble it. The wheel rolls it.

      Space switches between the two. Press Enter when they coincide.
    response: pose
trial_list: poses.csv
practice_list: practice.csv
rows: counterbalanced      # eight targets in each condition, and none twice
settings:
  scenario: model
  model.file: teapot.obj
  ground: {show: true, gap: 0.4, size: 2.6}  # for shadows to fall on; it is there in all conditions
  light: {elevation: 80, azimuth: 0}         # from above, so a shadow lies under its object
  view: {azimuth: 0, elevation: 25, zoom: 1.55}
  pose: {start_distance: 0.4, start_angle: 70}   # every trial starts as far from its target
  training.trials: 3
  instructions: Do this part **without** the glasses.
factors:
  cue:
    none: {}               # size, and which of the two lies in front, show in every condition
    shadows: {shading: phong-shadows}
    motion: {view.rock: 8, view.rock_period: 3}
    stereo: {stereo: anaglyph, instructions: "**Put on the glasses** for this part, with red on the left."}
before:
  - questionnaire: demographics
after_block:
  - questionnaire: nasa-tlx
analysis:
  hypotheses:
    shadows:
      claim: With shadows, the teapot ends closer to its target.
      measure: error_distance
      contrast: {cue: [shadows, none]}
      direction: lower
    motion:
      claim: With a rocking view, it ends closer.
      measure: error_distance
      contrast: {cue: [motion, none]}
      direction: lower
    stereo:
      claim: With stereo, it ends closer.
      measure: error_distance
      contrast: {cue: [stereo, none]}
      direction: lower
    time:
      claim: Shadows make docking quicker.
      measure: time_s
      contrast: {cue: [shadows, none]}
      direction: lower
