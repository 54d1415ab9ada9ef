# shellcheck shell=bash
# tappkg-pack beside zip -6.

# shellcheck source=t/bench/payload.bash
. "${here:?}/payload.bash"
mkdir noise
head -c $((megabytes * 1000000)) /dev/urandom >noise/noise.bin

# compare FOLDER JOB TIME_TARGET SIZE_TARGET
compare() {
	local ours theirs
	echo "<Package Name='Bench' Version='1.0.0' OS='Linux'><Files><File Path='$1/**/*'/></Files></Package>" >package.xml
	prepare='rm -f zip.zip' race "tappkg-pack, $2" "$3" "tappkg-pack -o ours.zip" \
		'zip -6' "zip -6 -qrD zip.zip $1" 5
	# Ours holds a manifest too, so the peer gets it.
	unzip -qo ours.zip Packages/Bench/package.xml
	zip -6 -qrD zip.zip "$1" Packages
	ours=$(wc -c <ours.zip) theirs=$(wc -c <zip.zip)
	row '  its size in kB' $((ours / 1000)) 'zip -6' $((theirs / 1000)) \
		"$(awk "BEGIN { printf \"%.3f\", $ours / $theirs }")" "$4" -
	rm -r Packages
}

compare many "$megabytes MB of binaries" 0.4 1.02
[ -z "$TAP" ] || race "tappkg-pack, $megabytes MB of binaries" - "tappkg-pack -o ours.zip" \
	'tap package create' "$TAP package create package.xml -o tap.zip" 3
compare one "the same as one file" 0.4 1.02
compare noise "$megabytes MB that do not compress" 0.4 1.02
compare small "$((10000 * SCALE)) files of 2 kB" - -
