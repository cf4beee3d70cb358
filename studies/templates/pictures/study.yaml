# Choosing between two pictures. Put your own into renders/, and their models into models.csv.
edition: 2
title: Which renderer gives the sharper picture?
participants: 4
tasks:
  sharper:
    prompt: Which picture is sharper?
    instructions: You will see two pictures. Press **F** or **J**, or click the sharper one.
    response: pane
    keys: [f, j]
    panes:                          # their places are balanced
      - {name: ours, settings: {image.file: "renders/{model}-{light}-ours.png"}}
      - {name: theirs, settings: {image.file: "renders/{model}-{light}-theirs.png"}}
trial_list: models.csv
variables: [model]
rows: counterbalanced               # each person meets a model once, under one of the lights
settings:
  scenario: image                   # pixel for pixel; `image.fit: shrink` allows scaling
  truth: ours                       # without it, the choice is stored as a preference
  # panes.layout: sequence          # one after the other, not side by side
factors:
  light: {dim: {}, bright: {}}
accept:                             # warnings of `check`, each with a reason for the report
  brightness: The light is what this factor varies.
analysis:
  hypotheses:
    ours-is-sharper:
      claim: Our picture is chosen more often than chance would have it.
      measure: correct
      chance: 0.5
      direction: higher
