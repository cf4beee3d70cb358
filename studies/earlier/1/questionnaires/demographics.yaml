title: About you
items:
  - {name: age, type: number, prompt: "How old are you, in years?", minimum: 1, maximum: 120, step: 1, optional: true}
  - name: gender
    type: choice
    prompt: What is your gender?
    optional: true
    options: {woman: Woman, man: Man, non_binary: Non-binary, other: I will describe it myself}
  - {name: gender_described, type: text, prompt: How do you describe your gender?, optional: true, when: gender = other}
  - name: vision
    type: choice
    prompt: Is your eyesight normal today?
    options: {normal: "Yes", corrected: "Yes, with glasses or contact lenses", impaired: "No"}
  - name: colour_vision
    type: choice
    prompt: Do you have trouble telling some colours apart, such as red and green?
    options: {normal: "No", deficient: "Yes", unknown: I do not know}
  - name: experience_3d
    prompt: How often do you use 3D games or 3D software?
    labels: [Never, Yearly, Monthly, Weekly, Daily]
