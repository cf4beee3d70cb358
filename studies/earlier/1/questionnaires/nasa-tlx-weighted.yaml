# The NASA Task Load Index (Hart and Staveland, 1988) with its fifteen comparisons. The prompts
# are Sightline's own wording.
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
  - name: pair_1
    type: choice
    prompt: &compare Which of these two added more to your workload?
    options:
      effort: &effort "Effort: how much you exerted yourself"
      performance: &performance "Performance: how well you did"
  - name: pair_2
    type: choice
    prompt: *compare
    options:
      temporal: &temporal "Time pressure: feeling hurried"
      frustration: &frustration "Frustration: feeling irritated or tense"
  - name: pair_3
    type: choice
    prompt: *compare
    options:
      mental: &mental "Mental demand: the thinking, searching and remembering"
      physical: &physical "Physical demand: the bodily work"
  - name: pair_4
    type: choice
    prompt: *compare
    options:
      temporal: *temporal
      effort: *effort
  - name: pair_5
    type: choice
    prompt: *compare
    options:
      physical: *physical
      frustration: *frustration
  - name: pair_6
    type: choice
    prompt: *compare
    options:
      performance: *performance
      mental: *mental
  - name: pair_7
    type: choice
    prompt: *compare
    options:
      physical: *physical
      temporal: *temporal
  - name: pair_8
    type: choice
    prompt: *compare
    options:
      frustration: *frustration
      effort: *effort
  - name: pair_9
    type: choice
    prompt: *compare
    options:
      performance: *performance
      temporal: *temporal
  - name: pair_10
    type: choice
    prompt: *compare
    options:
      mental: *mental
      effort: *effort
  - name: pair_11
    type: choice
    prompt: *compare
    options:
      physical: *physical
      performance: *performance
  - name: pair_12
    type: choice
    prompt: *compare
    options:
      frustration: *frustration
      mental: *mental
  - name: pair_13
    type: choice
    prompt: *compare
    options:
      effort: *effort
      physical: *physical
  - name: pair_14
    type: choice
    prompt: *compare
    options:
      temporal: *temporal
      mental: *mental
  - name: pair_15
    type: choice
    prompt: *compare
    options:
      performance: *performance
      frustration: *frustration
scales:
  raw: {method: mean}
  weighted:
    method: weighted
    weights: [pair_1, pair_2, pair_3, pair_4, pair_5, pair_6, pair_7, pair_8, pair_9,
              pair_10, pair_11, pair_12, pair_13, pair_14, pair_15]
