# shellcheck shell=bash
# The demo's project at its release 1.2.0, with its library in repo/.
cp -R "$ROOT/t/demo/project/." .
git init -q -b main
git add .
git commit -qm Start
git tag v1.1.0
git commit -q --allow-empty -m Improve
git tag -am Release v1.2.0
VERSION=1.1.0 tappkg-pack -o repo/ library.xml
