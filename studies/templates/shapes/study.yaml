# Clicking a point of a 3D scatterplot. Put your own tables into plots/, and list them in plots.csv
# with the name of the right point. A table can also hold a graph, streamlines or a block figure.
edition: 2
title: Does perspective help people find a mislabelled point?
participants: 4
tasks:
  stray:
    prompt: Click the point that lies in a group of another colour.
    instructions: Each group has its own colour, but **one point** lies in the wrong group. Drag to turn, and click it.
    response: click
trial_list: plots.csv
rows: counterbalanced               # each person meets a plot once, in one of the conditions
settings:
  scenario: shapes
  shapes: {columns: [PC1, PC2, PC3], colour: species, radius: 0.2}
  axes: {show: true, box: true}
factors:
  projection:
    perspective: {camera: pinhole}
    parallel: {camera: orthographic}
analysis:
  hypotheses:
    projection-matters:
      claim: The search takes a different time under the two projections.
      measure: time_s
      contrast: {projection: [perspective, parallel]}
