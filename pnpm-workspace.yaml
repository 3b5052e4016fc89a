packages:
  - cli
  - core
  - kit
  - prefabs
  - search
  - simulator
  - skills
  - spoken

allowBuilds:
  better-sqlite3: true
  hnswlib-node: true

confirmModulesPurge: false
