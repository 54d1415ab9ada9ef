# shellcheck shell=bash
# The real dependency graph of the public repository, and what OpenTAP chose from it.
graph=$VECTORS/resolve/graph.tsv

# is_valid REQUEST <RECORDS: the set meets the request and every dependency of its members, going
# by the table and by semver-grep rather than by the resolver.
is_valid() {
	local specifier version
	awk -F '\t' -v request="$1" '
		function need(word, at) {
			at = index(word, ":")
			print chosen[at ? substr(word, 1, at - 1) : word] "|" (at ? substr(word, at + 1) : "")
		}
		NR == FNR { chosen[$1] = $2; next }
		($1 in chosen) && chosen[$1] == $2 { for (i = 3; i <= NF; i++) need($i) }
		END { for (i = split(request, word, ","); i > 0; i--) need(word[i]) }' - "$graph" |
		sort -u >needs
	while IFS='|' read -r version specifier; do
		[ -n "$version" ] && semver-grep -q --loose --dialect opentap -r "$specifier" "$version" || return
	done <needs
}

python3 "$VECTORS/resolve/make-repo.py" repo
tappkg-list --index -r repo -o repo/index.tsv
rows resolve/graph.tsv | sort >wanted
tail -n +2 repo/index.tsv | cut -f 1,2,8- | sort >got
tally_lines "resolve: packages read and indexed" wanted got

solvable=0 solved=0 releases=0 same=0 none=0 sound=0 total=0 alike=0 locked=0
while IFS=$'\t' read -r request answer; do
	status=0
	tappkg-deps -r repo --os Linux -i "$request" >records 2>messages || status=$?
	valid=$([ "$status" -eq 0 ] && is_valid "$request" <records && echo 1 || echo 0)
	total=$((total + 1))
	if { tappkg-deps -r repo/index.tsv --os Linux -i "$request" 2>&1 || true; } |
		cmp -s - <(cat records messages); then
		alike=$((alike + 1))
	fi
	if [ "$answer" = NONE ]; then
		none=$((none + 1)) sound=$((sound + (status == 1 || valid)))
		continue
	fi
	solvable=$((solvable + 1)) solved=$((solved + valid))
	if tappkg-deps -r repo/index.tsv --os Linux -i "$request" --lock | tappkg-deps -i - |
		cmp -s - records; then
		locked=$((locked + 1))
	fi
	tr '\t' '\n' <<<"$answer" | sort >wanted
	! grep -q ':[0-9.]*-[^:]*$' wanted || continue
	releases=$((releases + 1))
	if cut -f 1,2 records | tr '\t' : | sort | diff wanted - >&2; then
		same=$((same + 1))
	else
		echo "  for $request" >&2
	fi
done < <(rows resolve/requests.tsv)
tally "resolve: a valid set where OpenTAP has one" "$solved" "$solvable"
tally "resolve: the same set where it holds releases only" "$same" "$releases"
tally "resolve: none, or a valid set, where OpenTAP has none" "$sound" "$none"
tally "resolve: the same answer from the index" "$alike" "$total"
tally "resolve: the lock reads back to the same set" "$locked" "$solvable"
