# shellcheck shell=bash
mkdir -p Packages/Probe
echo 10 >Packages/Probe/limits.txt
tappkg-pack -o repo/ - <<<'<Package Name="Core" Version="2.1.0" OS="Linux,MacOS"/>'
tappkg-pack -o repo/ - <<<'<Package Name="Probe" Version="1.2.0" OS="Linux,MacOS">
	<Dependencies><PackageDependency Package="Core" Version="^2"/></Dependencies>
	<Files><File Path="Packages/Probe/limits.txt"/></Files>
	<PackageActionExtensions>
	  <ActionStep ActionName="test" ExeFile="test" Arguments="-s Packages/Probe/limits.txt"/>
	</PackageActionExtensions></Package>'
