# Made by `make completions` from each command's --help; do not edit.
# It is installed under the name of each command, so each part starts afresh.

complete -c semver-cmp -e
complete -c semver-cmp -l diff -d 'print the first part that differs'
complete -c semver-cmp -s i -l ignore-case -d 'ignore the case of labels'
complete -c semver-cmp -l strict -d 'accept SemVer 2.0.0 only'
complete -c semver-cmp -l help -d 'print this help'
complete -c semver-cmp -l version -d 'print the version of verpack'
