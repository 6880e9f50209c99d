name: proofloop
description: Check each acceptance criterion against the build, tests and screenshots, and summarise it on the pull request
inputs:
  base:
    description: The commit or branch to compare with
    default: ${{ github.event.pull_request.base.sha }}
  project:
    description: The project's folder
    default: .
  strict:
    description: Fail on any caveat
    default: 'false'
  artifact:
    description: The name under which the HTML report is uploaded
    default: proofloop-report
outputs:
  decision:
    description: complete, continue or escalate
    value: ${{ steps.check.outputs.decision }}
runs:
  using: composite
  steps:
    - id: check
      name: Check the criteria
      shell: bash
      env:
        BASE: ${{ inputs.base }}
        PROJECT: ${{ inputs.project }}
        STRICT: ${{ inputs.strict }}
      run: |
        # A default checkout is shallow, and lacks the base.
        if [ -n "$BASE" ] && ! git -C "$PROJECT" rev-parse --quiet --verify --end-of-options "$BASE^{commit}" >/dev/null; then
          git -C "$PROJECT" fetch --quiet --no-tags --depth=1 origin --end-of-options "$BASE"
          BASE=$(git -C "$PROJECT" rev-parse FETCH_HEAD)
        fi
        node "$GITHUB_ACTION_PATH/assets/start.mjs" check --github --project="$PROJECT" --since="$BASE" --strict="$STRICT"
    - name: Upload the report
      if: ${{ !cancelled() && steps.check.outputs.report != '' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.check.outputs.report }}
        include-hidden-files: true
