# Judging video clips, which needs ffmpeg. Put your own into clips/, and list them in clips.csv.
edition: 2
title: How much coherent motion can people see?
participants: 4
tasks:
  direction:
    prompt: Which way did the dots drift?
    instructions: Some of the dots drift **left** or **right** together. Watch, and then answer.
    ask: after                      # once the clip is over; `during` asks while it plays
    response: choice
    options: {left: Left, right: Right}
    keys: [f, j]
    follow_up:
      - {name: confidence, prompt: "How sure are you?", labels: [Guessing, Certain]}
trial_list: clips.csv
variables: [take]
settings:
  scenario: clip
  clip.file: "clips/{take}-{coherence}.mp4"
  trial.fixation: 0.5
factors:
  coherence: {weak: {}, strong: {}}
analysis:
  hypotheses:
    coherence-helps:
      claim: Strong coherence gives more right answers than weak coherence.
      measure: correct
      contrast: {coherence: [strong, weak]}
      direction: higher
    surer:
      claim: People are surer under strong coherence.
      measure: confidence
      contrast: {coherence: [strong, weak]}
      direction: higher
