#!/usr/bin/env bash
# Installs the committed package outside the checkout, from `npm pack` and from a git URL, and runs check on the example that has no journeys.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$checkout"
node scripts/setup.js
tarball=$scratch/$(npm pack --silent --pack-destination "$scratch" | tail -n 1)

check() {
  echo "== npm install $*"
  local folder
  folder=$(mktemp -d "$scratch/install.XXXX")
  (cd "$folder" && npm init -y >/dev/null && npm install --silent "$@")
  cp -R examples/packing-list "$folder/app"
  (cd "$folder" && npm install --silent --ignore-scripts @playwright/test && cd app && ../node_modules/.bin/proofloop check | head -n 1)
}

check "$tarball" --ignore-scripts
check "git+file://$checkout"
