#!/usr/bin/env bash
# Installs the committed package outside the checkout, from `npm pack` and from a git URL, and runs check on the example that has no journeys.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$checkout"
node scripts/setup.js
CHROMIUM_PATH=$(node -e "import('./dist/src/project/chromium.js').then(async (m) => console.log(await m.findChromium()))")
export CHROMIUM_PATH
tarball=$scratch/$(npm pack --silent --pack-destination "$scratch" | tail -n 1)

check() {
  echo "== npm install $*"
  local folder
  folder=$(mktemp -d "$scratch/install.XXXX")
  (cd "$folder" && npm init -y >/dev/null && npm install --silent "$@")
  cp -R examples/packing-list "$folder/app"
  (cd "$folder/app" && npm install --silent --ignore-scripts && ../node_modules/.bin/proofloop check | sed -n 1p)
}

check "$tarball" --ignore-scripts
check "git+file://$checkout"
