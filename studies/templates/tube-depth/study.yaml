# After Weigle and Banks 2008: do perspective and physically based lighting show depth among dense
# tubes? It is not a replication. For your own streamlines, put CSV files of name,x,y,z into flows/
# (rows with one name are one tube), and list them in trials.csv. The marks are found for you.
edition: 2
title: Do perspective and global lighting show depth among tubes?
participants: 12
repetitions: 4                      # of 4 rows in 4 conditions: 64 trials
trial_list: trials.csv              # depth.difference is the share by which one mark is farther
variables: [flow]
settings:
  tasks: [judge-depth]
  scenario: shapes
  shapes: {file: "flows/{flow}.csv", shape: tube, radius: 1.4}
  orbit.random_start: true          # each trial is seen from another side
  depth.between: points
  depth.marks: clear                # on two different tubes
  depth.balance: position           # where a mark is in the picture says nothing of its depth
  background: "#303030"
  # Light from above suits every side. The viewer's lamp is blocked too, and never dims with depth.
  light: {elevation: 70, key: 0.35, sky: 0.05, lamp: 0.55, diffusion: 1, falloff: 0}
  training.trials: 4
  trial: {self_paced: false, fixation: 0.5}
  trial.own_scenes: true            # new marks for each person, so that the balance evens out
# Global light is baked on first use, a second or two for each file. `sightline bake` does it ahead.
factors:
  projection:
    parallel: {camera: orthographic}
    perspective: {camera: pinhole, view.field_of_view: 50}
  lighting:
    local: {shading: phong}
    global: {shading: diffuse-interreflection, light.exposure: 1.4}    # about as bright
strings:
  judge-depth.points.title: Which tube is nearer?
  judge-depth.points.prompt: Which tube is nearer to you, at its ring?
before:
  - page: Welcome
    text: >
      You will see tangles of tubes, drawn in four ways, and judge which of two tubes is nearer to
      you. **All tubes are equally thick.** Be as accurate as you can; if you cannot tell, guess.
  - questionnaire: demographics
analysis:
  hypotheses:
    lighting:
      claim: Answers are more often right under global than under local lighting.
      measure: correct
      contrast: {lighting: [global, local]}
      direction: higher
    projection:
      claim: Answers are more often right in perspective than in parallel projection.
      measure: correct
      contrast: {projection: [perspective, parallel]}
      direction: higher
    interaction:
      claim: What global lighting adds depends on the projection.
      measure: correct
      contrast: {lighting: [global, local], projection: [perspective, parallel]}
