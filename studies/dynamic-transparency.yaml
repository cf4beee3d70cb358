# After Elmqvist, Assarsson and Tsigas, "Dynamic Transparency for 3D Visualization" (2009).
# This is no replication.
edition: 2
title: Dynamic transparency for 3D visualization
seed: 2009
participants: 16
order: balanced-latin-square
repetitions: 3

settings:
  frame_rate: matched
  training.time: 300

factors:
  transparency:
    inactive:
      occlusion: none
      instructions: In this part, things are **solid**. To see behind something, move.
    active:
      occlusion: dynamic-transparency
      instructions: In this part, whatever hides an object of interest turns **see-through**.
  scenario:
    abstract: {scenario: abstract, tasks: [count-targets, identify-pattern]}
    walkthrough: {scenario: walkthrough, tasks: [find-object, count-objects]}

# Adapt this to what your ethics board approved, and fill in the parts in brackets.
consent: |
  You are invited to take part in a study by [researcher, institution].

  **What you will do.** You will count and find objects in 3D scenes on a screen, and judge distances.
  It takes about an hour.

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
      This study compares ways of showing 3D scenes. It has four parts with two tasks each, and
      takes about an hour.

      Each task starts with instructions and some practice. Please ask your questions then. After
      each part you will rate how it went.

after_block:
  - questionnaire: ratings
    title: The part you just finished
    items:
      - name: efficiency
        prompt: How efficiently could you solve the tasks?
        minimum: 0
        maximum: 4
        labels: [Very inefficiently, Very efficiently]
      - name: ease
        prompt: How easy was it to solve the tasks?
        minimum: 0
        maximum: 4
        labels: [Very hard, Very easy]
      - name: enjoyment
        prompt: How much did you enjoy it?
        minimum: 0
        maximum: 4
        labels: [Not at all, Very much]
  - break: 0

after:
  - questionnaire: overall
    title: Looking back
    items:
      - name: preference
        type: choice
        prompt: Which way of showing the scenes did you prefer?
        options:
          inactive: Solid objects and walls
          neutral: No preference
          active: See-through objects and walls
  - trials: depth
    trial_list: dynamic-transparency-depth.csv # through walls, and as a control without them
    repetitions: 4
    shuffle: true
    settings:
      scenario: walkthrough
      tasks: [judge-depth]
      trial.own_scenes: true
      walkthrough.objects: 30
      depth.difference: 0.5
      depth.height: level
      depth.marks: clear
      training.time: 0
      instructions: The two objects **float in the air**. Walls are see-through in some pictures, and gone in others.
  - questionnaire: depth
    title: Looking back
    items:
      - name: depth_perception
        prompt: How well could you tell how far away things were when walls were see-through?
        minimum: 0
        maximum: 4
        labels: [Not at all, Very well]

# The paper's predictions P1 to P3. It states no margins, so those are ours.
analysis:
  hypotheses:
    faster:
      claim: Tasks take less time with dynamic transparency (P1).
      measure: time_s
      contrast: {transparency: [active, inactive]}
      direction: lower
    counts-no-worse:
      claim: Counts are not less accurate, by 10% of the true number or more (P2).
      measure: relative_error
      contrast: {transparency: [active, inactive]}
      direction: not-higher
      margin: 0.1
    patterns-no-worse:
      claim: Patterns are not identified less often, by 10 points or more (P2).
      measure: correct
      where: task=identify-pattern
      contrast: {transparency: [active, inactive]}
      direction: not-lower
      margin: 0.1
    depth-no-worse:
      claim: Depth is not judged rightly less often through walls, by 10 points or more (P3).
      measure: correct
      where: section=depth
      contrast: {occlusion: [dynamic-transparency, none]}
      direction: not-lower
      margin: 0.1
