# Counting clusters in a 3D scatterplot. Put your own tables into clouds/, and list them in
# clouds.csv with the right answers. A table can also hold a graph, streamlines or a block figure.
edition: 2
title: Does turning help people see clusters?
participants: 4
tasks:
  clusters:
    prompt: How many clusters do you see?
    instructions: Count the **separate** groups of points.
    response: number
    minimum: 1
    maximum: 9
    step: 1
trial_list: clouds.csv
variables: [spread]
rows: counterbalanced               # each person meets a cloud once, in one of the conditions
settings:
  scenario: shapes
  shapes.columns: [PC1, PC2, PC3]
  axes: {show: true, box: true}
factors:
  turning:
    free: {view.navigation: auto}
    fixed: {view.navigation: none}
