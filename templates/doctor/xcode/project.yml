name: Sum
targets:
  Sum:
    type: framework
    platform: macOS
    sources: [Sources/Sum]
    scheme:
      testTargets: [SumTests]
  SumTests:
    type: bundle.unit-test
    platform: macOS
    sources: [Tests/SumTests]
    dependencies:
      - target: Sum
options:
  bundleIdPrefix: com.example
settings:
  GENERATE_INFOPLIST_FILE: YES
