# Paired comparison, after Thurstone 1927, scaled as by Bradley and Terry 1952. This is no replication.
# For your own meshes, put MODEL-LEVEL.ply into models/, and list the pairs of levels in trials.csv
# and practice.csv. Here level 0 has 4,000 triangles, and each further level half as many.
edition: 2
title: How much worse does a mesh look with fewer triangles?
participants: 12
tasks:
  better:
    title: Pick the better shape
    prompt: Which of the two looks better?
    instructions: |
      You will see two versions of a smooth shape. Pick the one of **higher quality**: the one with
      fewer flaws. Drag to turn them both.

      Press `F` for the left one or `J` for the right one. If they look alike, guess.
    response: pane
    keys: [f, j]
    panes:                          # their places are balanced, and the report scales their names
      - {name: "level-{finer}", settings: {model.file: "models/{model}-{finer}.ply"}}
      - {name: "level-{coarser}", settings: {model.file: "models/{model}-{coarser}.ply"}}
trial_list: trials.csv              # all 10 pairs of 5 levels, for 4 models
practice_list: practice.csv
variables: [model, finer, coarser]
repetitions: 2                      # 80 trials
settings:
  scenario: model
  truth: "level-{finer}"            # `correct` says that the finer one won; nobody is told
  objects.colours: ["#d9a066 = *"]
  light: {specular: 0.35, shininess: 40}
  background: "#3c4048"
  view: {azimuth: 20, elevation: 20, zoom: 0.92}
  training: {trials: 3, feedback: false}
before:
  - page: Welcome
    text: You will compare 80 pairs of shapes. It takes about 15 minutes, with a break halfway.
  - questionnaire: demographics
after_trial:
  - {break: 0, every: 40}
analysis:
  hypotheses:                       # `scale` is the Bradley-Terry score: the log odds of being picked
    first-halving:
      claim: Half the triangles already look worse than all of them.
      measure: scale
      contrast: {pane: [level-1, level-0]}
      direction: lower
    steady-loss:
      claim: Quality falls from level to level. The estimate is the mean loss for each halving.
      measure: scale
      contrast: {pane: {level-0: -0.2, level-1: -0.1, level-3: 0.1, level-4: 0.2}}
      direction: lower
    later-halvings-cost-more:
      claim: The last halving costs more quality than the first.
      measure: scale
      contrast: {pane: {level-4: 1, level-3: -1, level-1: -1, level-0: 1}}
      direction: lower
