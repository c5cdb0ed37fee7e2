#!/usr/bin/env bash
# Tests Whet's shaders and CUDA on this machine's GPU, and times them beside its processor. It installs nothing.
set -uo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export LD_LIBRARY_PATH=$here/lib:$scratch${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}

# A driver loads these too, and may need newer ones than are packed. So they stand in only for what is missing or too old.
lacking() {
  ldd "$here/tests" "$here/speeds" 2>&1 |
    sed -nE 's/^\s*(\S+) => not found.*/\1/p; s/.*\/([^/:]+): version .* not found.*/\1/p' | sort -u
}
while name=$(lacking | head -n 1) && [[ -n $name ]]; do
  if [[ ! -f $here/spare/$name || -e $scratch/$name ]]; then
    echo "This system's $name is missing or too old. The report needs glibc $(cat "$here/glibc") or later." >&2
    exit 1
  fi
  ln -s "$here/spare/$name" "$scratch/"
done

# CudaLoader's tests are of the build's layout, and need its toolkit.
RC_PARAMS=seed=1 "$here/tests" --gtest_color=no --gtest_filter='-CudaLoader.*' "$@" 2>&1 |
  grep -vE '^(\[ RUN|\[---|Running main|$)'
tested=${PIPESTATUS[0]}
echo
"$here/speeds" && exit "$tested"
