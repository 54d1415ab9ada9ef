# shellcheck shell=bash source=t/examples/tappkg-deps.1.sh
. "$(dirname "${BASH_SOURCE[0]}")/tappkg-deps.1.sh"
