# shellcheck shell=bash
# tappkg-install beside unzip followed by sync, each into an empty directory.

# shellcheck source=t/bench/payload.bash
. "${here:?}/payload.bash"

# compare FOLDER JOB TARGET
compare() {
	echo "<Package Name='Bench' Version='1.0.0' OS='Linux,MacOS'><Files><File Path='$1/**/*'/></Files></Package>" >package.xml
	tappkg-pack -o "$1.TapPackage" >/dev/null
	prepare='rm -rf target && sync' race "tappkg-install, $2" "$3" \
		"tappkg-install -t target $1.TapPackage" \
		'unzip; sync' "sh -c 'unzip -q -d target $1.TapPackage && sync'" 5
}

compare many "$megabytes MB of binaries" 1
[ -z "$TAP" ] || prepare='rm -rf target && mkdir -p target none && sync' \
	race "tappkg-install, $megabytes MB of binaries" - 'tappkg-install -t target many.TapPackage' \
	'tap package install' \
	"$TAP package install --force --non-interactive -r $PWD/none -t $PWD/target $PWD/many.TapPackage" 3
compare one 'the same as one file' 1
compare small "$((10000 * SCALE)) files of 2 kB" -
