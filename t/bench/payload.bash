# shellcheck shell=bash
# What is packed and installed: this machine's own programs and libraries, as many/, as one/ and
# cut up as small/.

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
        Path(f"many/{number}-{path.name}.bin").write_bytes(data)
        left -= joined.write(data)
        if left == 0:
            break
with open("one/all.bin", "rb") as joined:
    for number in range(int(sys.argv[2])):
        folder = Path(f"small/Packages/Bench/folder{number // 500}")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"file{number}.bin").write_bytes(joined.read(2000))
PYTHON
