# After Kraus et al. 2020, who had people count clusters on screens and in VR. This is no replication.
# For your own data, put CSV files of x,y,z into clouds/ (`particles.columns` names other columns),
# and list them with their numbers of clusters in trials.csv and practice.csv.
edition: 2
title: Do turning and a depth cue help people count clusters?
participants: 16
tasks:
  clusters:
    title: Count the clusters
    prompt: How many clusters are there?
    instructions: |
      Count the **separate, dense groups** of points. Single stray points do not count. One cluster
      may lie behind another.

      Type the number, press `Enter`, and then say how sure you are.
    response: number
    minimum: 1
    maximum: 12
    step: 1
    follow_up: {name: confidence, prompt: How sure are you of your count?, labels: [Guessing, Certain]}
trial_list: trials.csv              # 32 clouds of 4 to 7 clusters
practice_list: practice.csv
rows: counterbalanced               # a person meets each cloud once: 8 in each condition
settings:
  scenario: particles
  particles.radius: 1.2
  axes.box: true
  background: "#181818"
  light.falloff: 0                  # or distant points would be darker in every condition
  training.trials: 2
factors:
  turning:
    fixed: {view.navigation: none, instructions: In this part the view is **fixed**.}
    free: {view.navigation: auto, instructions: In this part you can **drag to turn** the plot.}
  cue:
    plain: {light.exposure: 0.7}    # about as bright as the hues
    hue:                            # or [fog], [depth-halos], or a shader of your own
      effects: [chromadepth]
      chromadepth: {near: 0.25, far: 0.85}
      instructions: Colour shows depth, from **red** in front through green to **blue** at the back.
before:
  - page: Welcome
    text: You will count clusters in 32 scatterplots, in four parts. It takes about 15 minutes.
  - questionnaire: demographics
analysis:
  hypotheses:
    turning-helps:
      claim: Counts are nearer the truth when the plot can be turned.
      measure: absolute_error
      contrast: {turning: [free, fixed]}
      direction: lower
    hue-helps-a-still:
      claim: In a fixed view, counts are nearer the truth when hue shows depth.
      measure: absolute_error
      contrast: {cue: [hue, plain], turning: fixed}
      direction: lower
    surer:
      claim: People are surer of their counts when the plot can be turned.
      measure: confidence
      contrast: {turning: [free, fixed]}
      direction: higher
