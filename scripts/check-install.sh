#!/usr/bin/env bash
# Installs the committed package outside the checkout, from `npm pack` and from a git URL, and runs the demo on each.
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
  node examples/demo.js "$folder/node_modules/.bin/proofloop" | tail -n 4
}

check "$tarball" --ignore-scripts
check "git+file://$checkout"
