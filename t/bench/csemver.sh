# shellcheck shell=bash
# csemver-quad on a million releases, prereleases and CI builds, and on their quads.

awk -v count=$((1000000 * SCALE)) 'BEGIN {
	srand(1)
	for (i = 0; i < count; i++) {
		kind = rand()
		printf "%d.%d.%d", 1 + rand() * 20, rand() * 50, rand() * 100
		if (kind < 0.25)
			printf "-beta.%d", rand() * 100
		else if (kind < 0.4)
			printf "-rc.%d.%d", rand() * 100, rand() * 100
		else if (kind < 0.5)
			printf "-alpha"
		else if (kind < 0.7)
			printf "--ci.%d.BLD", rand() * 700000000
		printf rand() < 0.5 ? "+%08x\n" : "\n", rand() * 2147483647
	}
}' >versions
csemver-quad <versions >quads

race 'csemver-quad' 3 "sh -c 'exec csemver-quad <versions'" \
	'cut -d. -f1' "sh -c 'exec cut -d. -f1 <versions'"
race 'csemver-quad -d' 3 "sh -c 'exec csemver-quad -d <quads'" \
	'cut -d. -f1' "sh -c 'exec cut -d. -f1 <quads'"
