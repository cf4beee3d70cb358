# Compares the styles of Kalkofen, Mendez and Schmalstieg, "Interactive Focus and Context
# Visualization for Augmented Reality" (2007), with dynamic transparency. The paper has no study.
edition: 2
title: Focus and context for X-ray vision
seed: 2007
participants: 16
order: balanced-latin-square
repetitions: 8

settings:
  scenario: vehicle
  orbit.random_start: true
  vehicle.targets: [engine, battery, radiator, steering wheel, fuel tank, suitcase]
  objects.families: [secondary = seat]
  tasks: [judge-depth, pick-target]
  depth.question: inside
  training.time: 60

factors:
  style:
    naive-overlay:
      occlusion: focus-context
      focus.preset: naive
      instructions: In this part, hidden parts are **drawn over** the car.
    dynamic-transparency:
      occlusion: dynamic-transparency
      instructions: In this part, the car turns **see-through** where it hides a part.
    preserved-edges:
      occlusion: focus-context
      focus.preset: all-edges
      instructions: In this part, hidden parts are drawn among **lines for all the car's edges**.
    first-hit:
      occlusion: focus-context
      focus.preset: first-hit
      instructions: In this part, hidden parts show through the car's **outer surface and its edges**.

before:
  - page: Welcome
    text: |
      This study compares four ways of showing what is inside a car. Each has two tasks, and all of
      it takes about twenty minutes.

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
