# After Lindemann and Ropinski 2011: does the lighting of a volume change how well its depth is
# seen? It is not a replication, and has fewer models. Put your own scans into scans/ (NIfTI, NRRD,
# MetaImage or VTK) and list them in the two CSV files, with a column volume.transfer if they need
# one each. The marks are found for you, where the volume is opaque.
edition: 2
title: Does the lighting of a volume help to see its depth?
participants: 12
repetitions: 2                      # of 9 views in 4 conditions: 72 trials, each with new marks
trial_list: trials.csv              # light.azimuth keeps the light at the viewer's upper left
practice_list: practice.csv
variables: [scan]
settings:
  tasks: [judge-depth]
  scenario: volume
  volume.file: "scans/{scan}.nii.gz"
  # Stops of value:colour:opacity. A ray that grazes a surface takes the darker colours.
  volume.transfer: ["38%:30507c:0", "42%:5880b0:0.5", "47%:c8dce8:0.9", "52%:e0ecf0:1"]
  volume.step: 0.5
  depth.between: points
  depth.difference: 0.04            # the share by which one mark is farther
  depth.balance: position           # where a mark is in the picture says nothing of its depth
  background: "#20242c"
  # The viewer's lamp is faint, as it fills the shadows, and does not dim with depth.
  light: {elevation: 40, key: 0.7, sky: 0.18, lamp: 0.04, diffusion: 0, falloff: 0}
  training.trials: 3
  trial: {self_paced: false, fixation: 0.5}
  trial.own_scenes: true            # new marks for each person, so that the balance evens out
factors:
  lighting:                         # all about as bright on average
    none: {light: {key: 0, lamp: 0, sky: 0.55, sky_gradient: 0}}     # emission and absorption alone
    phong: {shading: phong}
    shadows: {shading: phong-shadows, light.exposure: 1.15}
    occlusion: {shading: ambient-occlusion, light.exposure: 1.3}    # with shadows
before:
  - page: Welcome
    text: >
      You will see scans of specimens, lit in four ways, and judge which of two spots is nearer to
      you. Be as accurate as you can; if you cannot tell, guess.
  - questionnaire: demographics
after_block:
  - questionnaire: rating
    items:
      - {name: depth, type: slider, prompt: How well did you see depth?, labels: [Badly, Well]}
analysis:
  hypotheses:
    shading-helps:
      claim: Answers are more often right with Phong lighting than with none.
      measure: correct
      contrast: {lighting: [phong, none]}
      direction: higher
    global-helps:
      claim: Shadows and occlusion give more right answers than Phong lighting.
      measure: correct
      contrast: {lighting: {shadows: 0.5, occlusion: 0.5, phong: -1}}
      direction: higher
    preferred:
      claim: Occlusion is rated as showing depth better than Phong lighting.
      measure: depth
      contrast: {lighting: [occlusion, phong]}
      direction: higher
