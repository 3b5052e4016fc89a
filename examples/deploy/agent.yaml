# yaml-language-server: $schema=../../dist/agent.schema.json
# The agent that compose.yaml serves. Its stores and secrets come from the environment.
prefab: survey
survey_name: Your delivery
brand_name: Riverside Cycles

questions:
  - id: overall
    text: How would you rate your delivery, from one to five?
    type: rating
    scale: 5
  - id: on_time
    text: Did it come on time?
    type: yes_no
  - id: comments
    text: What could we do better?
    type: text
