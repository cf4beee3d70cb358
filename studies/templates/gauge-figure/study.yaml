# After Cole et al. (2009), "How well do line drawings depict shape?" People lay a gauge on a
# surface, and the angle to its true normal says how well a style conveys shape. The shapes, the
# styles and the sample are our own, so this is no replication.
#
# Put your own meshes into shapes/, and list them in shapes.csv with their views. Their number must
# be a multiple of that of the styles. A style of your own is a GLSL file, like those here.
edition: 2
title: How well do shading and lines convey shape?
participants: 16
tasks:
  gauge:
    title: Which way does the surface face?
    prompt: Lay the disc flat on the surface.
    instructions: |
      You will see a solid shape with a red gauge on it: a disc with a pin through its middle.

      Drag until the disc seems to **lie flat on the surface**, so that the pin stands straight
      out of it. Then press Enter.

      Some pictures show little. Go by your impression of the shape.
    response: gauge
trial_list: shapes.csv
practice_list: practice.csv
variables: [shape]
rows: counterbalanced    # a shape is seen in one style only, or its shading would explain its lines
repetitions: 30          # places on each shape, the same for everyone and in every style
settings:
  scenario: model
  model.file: "shapes/{shape}.ply"
  camera: orthographic
  background: white
  outlines: {width: 3, crease: 180}   # contours only, and no creases
  trial.self_paced: false
  training.trials: 4
factors:
  style:
    shaded: {}
    outlined: {effects: [outlines]}
    contours: {shading: paper.glsl, effects: [outlines]}
    suggestive: {shading: facing.glsl, effects: [suggestive.glsl, outlines]}
strings:
  trial.ready: Take the time that you need to set each gauge well.
before:
  - questionnaire: demographics
after_block:
  - break: 15
analysis:
  hypotheses:
    shading:
      claim: Shading conveys shape better than contours alone.
      measure: angular_error
      contrast: {style: [shaded, contours]}
      direction: lower
    more-lines:
      claim: Suggestive contours add to what contours convey.
      measure: angular_error
      contrast: {style: [suggestive, contours]}
      direction: lower
    outlines:
      claim: Outlines on a shaded shape change the error by less than 3 degrees.
      measure: angular_error
      contrast: {style: [outlined, shaded]}
      margin: 3
