# shellcheck shell=bash
# The semver commands beside sort -V, cut and true.

# versions COUNT [NUMBERS [LABEL]]: releases, betas, release candidates and alphas, named as
# gitversion names them. NUMBERS replaces every X.Y.Z, and LABEL starts every label.
versions() {
	awk -v count="$1" -v numbers="${2-}" -v label="${3-}" '
		function below(n) { return int(rand() * n) }
		BEGIN {
			srand(1)
			while (count--) {
				v = numbers ? numbers : below(20) "." below(50) "." below(100)
				hash = sprintf("+%04x%04x", below(65536), below(65536))
				kind = below(4)
				if (kind == 1)
					v = v "-" label "beta." below(500) hash
				else if (kind == 2)
					v = v "-" label "rc." below(20) hash
				else if (kind == 3)
					v = v "-" label "alpha." below(500) "." below(30) hash ".topic"
				else if (label)
					v = v "-" label below(1000000)
				else if (below(2))
					v = v hash
				print v
			}
		}'
}

count=$((SCALE * 1000000))
versions "$count" >mixed
versions "$count" 9.20.0 >one-number
versions "$count" 9.20.0 nightly.integration-of-the-instrument-drivers.x64. >long-label

race "semver-sort, $SCALE million ($(($(wc -c <mixed) >> 20)) MiB)" 0.1 \
	'semver-sort mixed' 'sort -V' 'sort -V mixed' 5
race 'semver-sort, one X.Y.Z' 1 'semver-sort one-number' 'sort -V' 'sort -V one-number' 3
race 'semver-sort, one long label' 1 'semver-sort long-label' 'sort -V' 'sort -V long-label' 2
race "semver-grep -r, $SCALE million" 3 "semver-grep -r '^9.20 || >=15' mixed" \
	'cut -d. -f1' 'cut -d. -f1 mixed' 10
race "semver-fmt, $SCALE million" 3 "sh -c 'exec semver-fmt <mixed'" \
	'cut -d. -f1' "sh -c 'exec cut -d. -f1 <mixed'" 10
[ "$SCALE" -gt 1 ] || race 'semver-cmp, one call' 1.2 "$(command -v semver-cmp) 1.10.0 ge 1.9.0" \
	true "$(type -P true)" 2000
