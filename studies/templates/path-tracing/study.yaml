# After Ware and Franck 1996, who had people trace paths in 3D graphs. This is no replication.
# For your own graphs, put CSV files into graphs/, with a row for each node (name,x,y,z) and each
# link (from,to), and `end` as the kind of two nodes. List them in trials.csv and practice.csv.
edition: 2
title: Do stereo and motion help people trace paths in a graph?
participants: 16
tasks:
  linked:
    title: Trace the path
    prompt: Are the two large nodes linked through one node?
    instructions: |
      Two nodes are large and **yellow**. In half of the graphs, a path of **exactly two links** joins them:
      both have a link to the same small node. Longer paths do not count.

      Press `F` if there is such a path and `J` if there is none. Keep the glasses on throughout.
    response: choice
    options: {yes: Linked, no: Not linked}
    keys: [f, j]
trial_list: trials.csv              # 48 graphs of 75 nodes and 100 links
practice_list: practice.csv
rows: counterbalanced               # a person meets each graph once: 12 in each condition
settings:
  scenario: shapes
  shapes: {radius: 3, link_radius: 0.5}
  # Red and cyan glasses hide hues, so the two nodes are also the largest and brightest.
  objects.colours: ["#ffff60 = end", "#5f86c8 = sphere", "#b8b8b8 = tube"]
  light.falloff: 0
  background: "#181818"
  stereo: anaglyph                  # or side-by-side, interleaved, ...
  stereo.screen_plane: 0.5
  view: {azimuth: 0, elevation: 0, navigation: none}
  training.trials: 3
factors:
  viewing:
    mono: {stereo.eye_distance_cm: 0}     # the same glasses and colours, without disparity
    stereo: {}
  motion:
    still: {}
    turning: {view.spin: 20}              # degrees a second
before:
  - page: Welcome
    text: You will trace paths in 48 networks, in four parts. It takes about 20 minutes.
  - questionnaire: demographics
  - page: Put on the glasses
    text: The **red** filter goes over your **left** eye.
analysis:
  hypotheses:
    stereo-helps:
      claim: More answers are right in stereo.
      measure: correct
      contrast: {viewing: [stereo, mono]}
      direction: higher
    motion-helps:
      claim: More answers are right when the graph turns.
      measure: correct
      contrast: {motion: [turning, still]}
      direction: higher
    cues-interact:
      claim: What stereo adds depends on whether the graph turns.
      measure: correct
      contrast: {viewing: [stereo, mono], motion: [turning, still]}
