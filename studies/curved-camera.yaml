# After the study outlined by Cui, Rosen, Popescu and Hoffmann, "A Curved Ray Camera for Handling
# Occlusions through Continuous Multiperspective Visualization" (2010).
edition: 2
title: A curved ray camera for seeing round corners
seed: 2010
participants: 16
order: balanced-latin-square
repetitions: 2
outer: [camera]

settings:
  frame_rate: matched
  scenario: city
  tasks: [find-object, count-objects, recall-path]
  city.single_targets: inner
  find.tolerance: 0.06 # 9 m, so that a mark at a likely crossing is seldom right
  city.ride_length: 10
  route.distractors: middle
  training.trials: 1 # with no time limit, since a count takes minutes

factors:
  camera:
    pinhole:
      camera: pinhole
      instructions: In this part, you see the city as an **ordinary camera** would.
    piecewise:
      camera: piecewise
      bend.steering: true
      instructions: &bending |
        In this part, you can **see round corners**. When you move by yourself, turn the mouse
        wheel to bend your view into a side street at the next crossing. When you are carried, the
        view bends by itself to show the way ahead.
    curved:
      camera: curved
      bend.steering: true
      instructions: *bending
    grid:
      camera: pinhole
      grid.views: 24
      tasks: [count-objects]
      instructions: |
        In this part, you **cannot move**. Fixed cameras show all of the streets at once. The same
        vehicle may show in several of them: count it only once.
  traffic:
    static: {city.traffic: 0, city.parked: 8, city.moving_targets: false}
    moving: {city.traffic: 3, city.parked: 5, city.moving_targets: true}

strings:
  find-object.title: Find the vehicle
  find-object.prompt: Find the vehicle shown in the corner.
  find-object.instructions: |
    The upper left corner will show a vehicle. Exactly one like it is parked in the city. **Find
    it, and remember where it is.**

    - Drag with the mouse to turn, and move with the arrow keys.
    - Press `Enter` once you have found it.
    - Then mark its place on a map, which shows where you started and which way you faced.
  find-object.feedback: Your mark was off by **{percent}%** of the map's width.
  count-objects.title: Count the vehicles
  count-objects.prompt: How many vehicles like the one in the corner are there?
  count-objects.instructions: |
    The upper left corner will show a vehicle. **Count how many of that kind there are** in the
    whole city. They may be parked or driving.

    Type the number and press `Enter`.
  map.prompt: Where was it? Mark the place on the map.

# Adapt this to what your ethics board approved, and fill in the parts in brackets.
consent: |
  You are invited to take part in a study by [researcher, institution].

  **What you will do.** You will move through a city on a screen, look for vehicles and recall routes.
  It takes about 80 minutes, with breaks.

  **Risks.** Moving pictures make some people dizzy or sick. If you feel unwell, stop and tell the
  experimenter.

  **Your data.** We record your answers, their timing, and your use of the mouse and keyboard, under
  a code and not your name. They are kept for [period], and may be published in that form.

  **Your choice.** Taking part is voluntary. You may stop at any time, without giving a reason, and
  have your data deleted until [date]. For questions, write to [contact].

before:
  - questionnaire: demographics
  - page: Welcome
    text: |
      This study compares ways of showing a city. You will look for vehicles, count them, and
      remember routes. It takes about 80 minutes, with breaks.

      Each task starts with instructions and some practice. Please ask your questions then. If the
      moving pictures make you feel unwell, stop and tell the experimenter.

after_block:
  - questionnaire: ratings
    title: The part you just finished
    items:
      - name: ease
        prompt: How easy was it to solve the tasks?
        labels: [Very hard, Very easy]
      - name: orientation
        prompt: How well could you tell where things were in the city?
        labels: [Not at all, Very well]
  - break: 0
    every: 2

# The paper states no hypotheses. These follow from the benefits that it sets out to measure.
analysis:
  hypotheses:
    finds-faster:
      claim: A vehicle is found sooner with curved rays than with an ordinary camera.
      measure: time_s
      where: task=find-object
      contrast: {camera: [curved, pinhole]}
      direction: lower
    counts-better:
      claim: Counts are more accurate with curved rays than with a grid of fixed cameras.
      measure: relative_error
      where: task=count-objects
      contrast: {camera: [curved, grid]}
      direction: lower
    recalls-no-worse:
      claim: Routes are not recalled less often than with an ordinary camera, by 10 points or more.
      measure: correct
      where: task=recall-path
      contrast: {camera: [curved, pinhole]}
      direction: not-lower
      margin: 0.1
