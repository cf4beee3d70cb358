# After Forsberg, Chen and Laidlaw 2009, with three of their five tasks. This is no replication.
# For your own flows, put CSV files of name,x,y,z,speed into flows/: rows with one name are one
# streamline, in the order of the flow. The lists give each question's marks and answer.
edition: 2
title: Are flows read better from lines or tubes, and in stereo?
participants: 16
tasks:
  type:
    title: The type of a critical point
    prompt: What does the flow do at A?
    instructions: |
      The flow stands still at **A**. Look at the arrows close to it.

      - At a **source**, all lines lead away. At a **sink**, all lead in.
      - At a **saddle**, lines come near and bend away again.
      - At a **spiral**, lines wind around the point.
    response: choice
    options: {source: Source, sink: Sink, saddle: Saddle, spiral: Spiral}
    trial_list: type-trials.csv     # each list has two questions on each of 8 flows
    practice_list: type-practice.csv
  advection:
    title: Follow a particle
    prompt: Would a particle that starts at A pass through B?
    instructions: Imagine a particle that drifts with the flow from **A**. Its own path is not drawn.
    response: choice
    options: {yes: Yes, no: No}
    trial_list: advection-trials.csv
    practice_list: advection-practice.csv
  speed:
    title: Compare speeds
    prompt: Where is the flow faster?
    instructions: Compare the lines at **A** and **B**. The **lighter** a line, the faster the flow.
    response: choice
    options: [A, B]
    trial_list: speed-trials.csv
    practice_list: speed-practice.csv
rows: counterbalanced               # a person meets each question once: 4 a task in each condition
settings:
  scenario: shapes
  shapes: {shape: tube, colour: speed, colour_range: [-10, 50], arrow_spacing: 300}
  axes.box: true
  view.navigation: zoom
  background: "#101010"
  stereo: anaglyph                  # or side-by-side, interleaved, ...
  stereo.screen_plane: 0.5
  training.trials: 2
factors:
  curves:
    lines:                          # thin and unshaded
      shapes: {radius: 2, arrow_radius: 10}
      light: {key: 0, lamp: 0, sky: 1, sky_gradient: 0}
    tubes:
      shapes: {radius: 6, arrow_radius: 16}
  viewing:
    mono: {stereo.eye_distance_cm: 0}     # the same glasses and colours, without disparity
    stereo: {}
before:
  - page: Welcome
    text: |
      You will answer 48 questions on 3D flows, in about 25 minutes. Arrows point with the flow.
      **Drag to turn** a flow, to see where its marks lie. The wheel zooms.
  - questionnaire: demographics
  - page: Put on the glasses
    text: The **red** filter goes over your **left** eye. Keep them on throughout.
analysis:
  hypotheses:                       # over the three tasks; `where: task=speed` would pick one
    curves-accuracy:
      claim: Lines and tubes differ in how many answers are right.
      measure: correct
      contrast: {curves: [lines, tubes]}
    curves-time:
      claim: Lines and tubes differ in how long answers take.
      measure: time_s
      contrast: {curves: [lines, tubes]}
    stereo-helps:
      claim: More answers are right in stereo.
      measure: correct
      contrast: {viewing: [stereo, mono]}
      direction: higher
