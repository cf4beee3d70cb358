# Its plan is kept for every order, which replaces the word in the next line.
order: balanced-latin-square
seed: 99
participants: 12
repetitions: 2
trial_list: lab.csv
factors:
  camera:
    pinhole: {camera: pinhole}
    piecewise: {camera: piecewise}
    curved: {camera: curved}
  pace:
    own: {trial.self_paced: true}
    set: {trial.self_paced: false}
between: [pace]
