# Compares the styles of Kalkofen, Mendez and Schmalstieg, "Interactive Focus and Context
# Visualization for Augmented Reality" (2007), with dynamic transparency. The paper has no study.
edition: 2
title: Focus and context for X-ray vision
seed: 2007
participants: 16
order: balanced-latin-square
repetitions: 8
trial_list: focus-context-tasks.csv # what differs between the two tasks

settings:
  frame_rate: matched
  scenario: vehicle
  orbit.random_start: true
  vehicle.varied: true
  objects.families: [secondary = seat]
  tasks: [judge-depth, pick-target]
  depth.question: inside
  depth.red: varied
  pick.cue: picture
  training.time: 60

accept:
  brightness: >
    Dark lines are what the styles with edges add, so they cannot be matched away. The car, the
    light and the background are the same under every style.

strings:
  judge-depth.inside.instructions: |
    You will see a still picture with one **red part**. Either it is **inside** the car and shown
    through it, or it floats **in front** of the car. Decide which.

    - Its shade of red changes from picture to picture, and tells you nothing.
    - Some pictures may not show the answer. Then go by your impression.
    - Press `I` for inside or `F` for in front, or click your answer below the picture.
  pick-target.instructions: |
    Eight pink pieces lie in the car, turned at random. They look much alike, but no two are the
    same. **Click the one that the upper left corner shows.**

    - Drag with the mouse to turn the car.
    - A click without dragging is your answer.

factors:
  style:
    naive-overlay:
      occlusion: focus-context
      focus.preset: naive
      instructions: In this part, hidden parts are **drawn over** the car.
    dynamic-transparency:
      occlusion: dynamic-transparency
      depth.tint: 0.33
      instructions: In this part, the car turns **see-through** where it hides a part.
    preserved-edges:
      occlusion: focus-context
      focus.preset: all-edges
      instructions: In this part, hidden parts are drawn among **lines for all the car's edges**.
    first-hit:
      occlusion: focus-context
      focus.preset: first-hit
      depth.tint: 0.28
      instructions: In this part, hidden parts show through the car's **outer surface and its edges**.

# Adapt this to what your ethics board approved, and fill in the parts in brackets.
consent: |
  You are invited to take part in a study by [researcher, institution].

  **What you will do.** You will judge and click parts inside a car that is shown on a screen.
  It takes about half an hour.

  **Risks.** Your eyes may tire. You can rest between pictures.

  **Your data.** We record your answers, their timing, and your use of the mouse and keyboard, under
  a code and not your name. They are kept for [period], and may be published in that form.

  **Your choice.** Taking part is voluntary. You may stop at any time, without giving a reason, and
  have your data deleted until [date]. For questions, write to [contact].

before:
  - questionnaire: demographics
  - page: Welcome
    text: |
      This study compares four ways of showing what is inside a car. Each has two tasks, and all of
      it takes about half an hour.

      Each task starts with instructions and some practice. Please ask your questions then. After
      each part you will rate the pictures that you saw.

after_block:
  - questionnaire: ratings
    title: The part you just finished
    items:
      - name: clutter
        prompt: How cluttered were the pictures?
        minimum: 1
        maximum: 7
        labels: [Not at all, Very cluttered]
      - name: depth
        prompt: How well could you tell what was inside the car and what was in front of it?
        minimum: 1
        maximum: 7
        labels: [Not at all, Very well]
  - break: 0

after:
  - questionnaire: overall
    title: Looking back
    items:
      - name: preference
        type: choice
        prompt: Which way of showing the hidden parts did you prefer?
        options:
          naive-overlay: Drawn over the car
          dynamic-transparency: Through a see-through car
          preserved-edges: Among lines for all edges
          first-hit: Through the outer surface and its edges

# These follow from the paper's arguments for keeping context, and for filtering it.
analysis:
  hypotheses:
    context-gives-depth:
      claim: Depth is judged better with the car's edges kept than with a plain overlay.
      measure: correct
      where: task=judge-depth
      contrast: {style: {preserved-edges: 0.5, first-hit: 0.5, naive-overlay: -1}}
      direction: higher
    first-hit-is-clearer:
      claim: The outer surface's edges are rated less cluttered than all edges.
      measure: clutter
      contrast: {style: [first-hit, preserved-edges]}
      direction: lower
