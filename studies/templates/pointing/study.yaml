# After wayfinding studies, in which people learn a place by walking through it and then point to
# landmarks that they cannot see. It asks whether seeing landmarks through walls gives a better
# mental map. It replicates no one study.
#
# Put your own models into landmarks/, one file for each. Every trial has a new building with five
# of them, all hidden from the start. For a scene of your own, lead people through it with
# route.file, and name its landmarks in truth, as in tower|church|bridge.
edition: 2
title: Do see-through walls help people learn where things are?
participants: 16
tasks:
  point:
    title: Explore, then point
    prompt: From where you started, point to the object in the corner.
    instructions: |
      You start in the middle of a building. **Remember that spot, and the way that you face.**

      Five objects stand in its rooms. Walk with the arrow keys, find them, and learn where they
      are. After 75 seconds you may press **Point**; after two minutes the building disappears.

      Then imagine that you are **back at the start, facing as you did then**, and point to each
      object in turn.
    response: direction
repetitions: 5               # buildings in each condition
settings:
  scenario: walkthrough
  walkthrough: {models: landmarks, objects: 5, landmarks: 5, speed: 3, field_of_view: 70}
  direction:
    landmarks: 5             # angular_error is their mean
    from: start              # else people could choose a spot with all of them in view
    least_time: 75
  trial.exposure: 120
  training.trials: 1
factors:
  walls:
    solid: {occlusion: none}
    see-through:
      occlusion: dynamic-transparency
      instructions: In this part you can see the objects **through the walls**.
strings:
  trial.ready: A new building follows. Note the way that you face at the start.
before:
  - questionnaire: demographics
after_block:
  - questionnaire: lost
    items:
      - {name: oriented, prompt: I knew where I was., labels: [Never, Always]}
  - break: 30
analysis:
  hypotheses:
    pointing:
      claim: People point more accurately after seeing landmarks through walls.
      measure: angular_error
      contrast: {walls: [see-through, solid]}
      direction: lower
    oriented:
      claim: They feel better oriented.
      measure: oriented
      contrast: {walls: [see-through, solid]}
      direction: higher
