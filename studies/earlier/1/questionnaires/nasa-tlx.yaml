# The six dimensions of the NASA Task Load Index (Hart and Staveland, 1988), unweighted. The
# prompts are Sightline's own wording.
title: Your workload
items:
  - name: mental
    type: slider
    step: 5
    prompt: How much thinking, searching and remembering did the task take?
    labels: [Very little, Very much]
  - name: physical
    type: slider
    step: 5
    prompt: How much bodily work did the task take, such as moving and steering?
    labels: [Very little, Very much]
  - name: temporal
    type: slider
    step: 5
    prompt: How pressed for time did you feel?
    labels: [Not at all, Extremely]
  - name: performance
    type: slider
    step: 5
    prompt: How far did you fall short of what you set out to do?
    labels: [Not at all, Completely]
  - name: effort
    type: slider
    step: 5
    prompt: How much did you have to exert yourself to do as well as you did?
    labels: [Very little, Very much]
  - name: frustration
    type: slider
    step: 5
    prompt: How irritated, tense or disheartened did you feel?
    labels: [Not at all, Extremely]
scales:
  raw: {method: mean}
