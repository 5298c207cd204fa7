#!/bin/sh
# build.sh FOLDER puts the runner and avr8js into FOLDER, with a list of their files.
# Where that cannot be done it succeeds all the same, because only `--mcu` needs them.
set -eu

mkdir -p "$1"
folder=$(cd -- "$1" && pwd)
cd -- "$(dirname -- "$0")/../.."
if [ -f "$folder/files" ] && [ -z "$(find src/main package-lock.json -newer "$folder/files")" ]; then
  exit 0
fi
rm -rf "${folder:?}"/*
command -v npm >/dev/null || exit 0

cp package.json package-lock.json src/main/js/*.js "$folder"
cd "$folder"
npm ci --omit=dev --ignore-scripts --no-audit --no-fund --prefer-offline --fetch-retries=0 --fetch-timeout=20000 >/dev/null 2>&1 || exit 0
rm -rf package-lock.json node_modules/.package-lock.json node_modules/avr8js/dist/esm
find . -name '*.d.ts' -delete
list=$(find . -type f | sed 's|^\./||' | sort)
echo "$list" >files
