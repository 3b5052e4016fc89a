# yaml-language-server: $schema=../dist/agent.schema.json
# Serve it with: swaigkit run examples/survey.yaml
prefab: survey
survey_name: Your visit
brand_name: Riverside Dental
introduction: Thanks for visiting Riverside Dental. May I ask you three short questions?
conclusion: That was all. Thank you, and goodbye.

questions:
  - id: overall
    text: How would you rate your visit, from one to five?
    type: rating
    scale: 5
    labels: { 1: poor, 5: excellent }
  - id: on_time
    text: Were you seen on time?
    type: yes_no
  - id: comments
    text: What could we do better?
    type: text
    required: false

sections:
  - title: Instructions
    bullets:
      - If the caller is in pain, tell them to ring the practice today.
hints: [Riverside Dental, hygienist]

skills:
  - datetime
