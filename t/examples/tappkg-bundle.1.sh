# shellcheck shell=bash
tappkg-pack -o repo/ - <<<'<Package Name="Core" Version="2.1.0" OS="Linux"/>'
tappkg-pack -o repo/ - <<<'<Package Name="Probe" Version="1.2.0" OS="Linux">
	<Dependencies><PackageDependency Package="Core" Version="^2"/></Dependencies></Package>'
