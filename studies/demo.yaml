# All four tasks of the dynamic transparency study, with and without it, in about five minutes.
edition: 2
title: Sightline demo
seed: 5
participants: 4
order: fixed
repetitions: 1

settings:
  trial.feedback: true
  trial.time_limit: 30

accept:
  few-trials: The demo shows each task once, and tests nothing.

factors:
  scenario:
    abstract: {scenario: abstract, tasks: [count-targets, identify-pattern]}
    walkthrough: {scenario: walkthrough, tasks: [find-object, count-objects]}
  transparency:
    active:
      occlusion: dynamic-transparency
      instructions: This time, whatever hides an object of interest turns **see-through**.
    inactive:
      occlusion: none
      instructions: This time, things are **solid**. To see behind something, move.

before:
  - page: Welcome to Sightline
    text: |
      This demo takes about five minutes. You will do four short tasks in 3D scenes, each once
      with **dynamic transparency**, a kind of X-ray vision, and once without it. A trial lasts
      30 seconds at most.

      Press `Esc` at any time to stop.

after:
  - questionnaire: overall
    items:
      - name: preference
        type: choice
        prompt: Which way of showing the scenes did you prefer?
        options:
          inactive: Solid objects and walls
          neutral: No preference
          active: See-through objects and walls

debriefing:
  title: That was the demo
  text: Your times and answers are stored. Close this page to see them.
