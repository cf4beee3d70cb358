# After Hubona, Wheeler, Shirah and Brandt (1999), on stereo and shadows in 3D. People place a ball
# so that it completes a figure. It has one figure, one light and one room, where they had several,
# and is no replication. It needs red-cyan glasses.
#
# A file in rooms/ is a table of solids, in which the ball `own` stands at its right place. List
# your own in rooms.csv. Keep the floor and the wall the same in all, since they decide the framing.
edition: 2
title: Do shadows and stereo help people place an object?
participants: 16
tasks:
  place:
    title: Complete the line
    prompt: Place the white ball so that it continues the line, at the same spacing.
    instructions: |
      Three dark balls float in a straight line, at equal steps. Put the **white ball** one step
      further on, at the end that it is nearer to. All four have the same size.

      Drag it across the picture. The wheel takes it **nearer or farther**. Press Enter when it is
      in place.

      Keep the glasses on throughout, with red on the left.
    response: pose
    tolerance: 0.6           # a ball's radius; within it, practice says "Correct"
trial_list: rooms.csv
practice_list: practice.csv
rows: counterbalanced        # ten rooms in each condition, and none twice
settings:
  scenario: shapes
  pose: {object: own, target: hidden, lock: [yaw, pitch, roll], start_distance: 0.2}
  light: {elevation: 85, azimuth: 0}     # from above, so a shadow lies under its ball
  view: {azimuth: 0, elevation: 22, zoom: 1.8}
  stereo: anaglyph           # in every condition, so that the glasses are no confound
  training.trials: 3
factors:
  shadows:
    without: {shading: phong}
    with: {shading: phong-shadows}
  viewing:
    mono: {stereo.eye_distance_cm: 0}
    stereo: {stereo.eye_distance_cm: 2}
before:
  - questionnaire: demographics
after_block:
  - break: 15
analysis:
  hypotheses:
    shadows:
      claim: Shadows make placing more accurate.
      measure: error_distance
      contrast: {shadows: [with, without]}
      direction: lower
    stereo:
      claim: Stereo makes placing more accurate.
      measure: error_distance
      contrast: {viewing: [stereo, mono]}
      direction: lower
    both:
      claim: Shadows help less in stereo than without it.
      measure: error_distance
      contrast: {shadows: [with, without], viewing: [stereo, mono]}
      direction: higher
