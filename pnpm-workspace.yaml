packages:
  - cli
  - core
  - prefabs
  - search
  - simulator
  - skills

allowBuilds:
  better-sqlite3: true
  hnswlib-node: true
  # Its install script only fetches CUDA files; the CPU runtime ships in the package.
  onnxruntime-node: false
  protobufjs: false
  sharp: false

confirmModulesPurge: false
