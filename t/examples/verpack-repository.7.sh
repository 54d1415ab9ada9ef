# shellcheck shell=bash
# A repository with App, which needs Core.
mkdir repo
echo app >app.txt
echo core >core.txt
tappkg-pack -o repo/Core.TapPackage - <<'XML'
<Package Name="Core" Version="2.1.0" OS="Windows,Linux,MacOS">
  <Files><File Path="core.txt"/></Files>
</Package>
XML
tappkg-pack -o repo/App.TapPackage - <<'XML'
<Package Name="App" Version="1.0.0" OS="Windows,Linux,MacOS">
  <Description>Measures a voltage.</Description>
  <Dependencies><PackageDependency Package="Core" Version="^2.1"/></Dependencies>
  <Files><File Path="app.txt"/></Files>
</Package>
XML
