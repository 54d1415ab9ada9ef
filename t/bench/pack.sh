# shellcheck shell=bash
# tappkg-pack beside zip -6. The payload is this machine's own programs and libraries.

megabytes=$((50 * SCALE))

# Copy binaries of up to 2 MB into many/, over and over if there are too few, and join them in one/.
mkdir many one small
python3 - "$megabytes" $((10000 * SCALE)) <<'PYTHON'
import itertools
import sys
from pathlib import Path


def is_binary(path: Path) -> bool:
    try:
        if path.is_symlink() or not path.is_file() or path.stat().st_size > 2_000_000:
            return False
        with path.open("rb") as file:
            return file.read(4).startswith((b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe"))
    except OSError:
        return False


found = (path for top in ("/usr/bin", "/usr/lib") for path in sorted(Path(top).rglob("*")))
left = int(sys.argv[1]) * 1_000_000
with open("one/all.bin", "wb") as joined:
    for number, path in enumerate(itertools.cycle(filter(is_binary, found))):
        data = path.read_bytes()[:left]
        Path(f"many/{number}-{path.name}").write_bytes(data)
        left -= joined.write(data)
        if left == 0:
            break
with open("one/all.bin", "rb") as joined:
    for number in range(int(sys.argv[2])):
        folder = Path(f"small/Packages/Bench/folder{number // 500}")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"file{number}.bin").write_bytes(joined.read(2000))
PYTHON
mkdir noise
head -c $((megabytes * 1000000)) /dev/urandom >noise/noise.bin

# compare FOLDER JOB TIME_TARGET SIZE_TARGET
compare() {
	local ours theirs
	echo "<Package Name='Bench' Version='1.0.0' OS='Linux'><Files><File Path='$1/**/*'/></Files></Package>" >package.xml
	prepare='rm -f zip.zip' race "tappkg-pack, $2" "$3" "tappkg-pack -o ours.zip" \
		'zip -6' "zip -6 -qrD zip.zip $1" --runs 5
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
	'tap package create' "$TAP package create package.xml -o tap.zip" --runs 3
compare one "the same as one file" 0.4 1.02
compare noise "$megabytes MB that do not compress" 0.4 1.02
compare small "$((10000 * SCALE)) files of 2 kB" - -
