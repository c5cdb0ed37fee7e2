# shellcheck shell=bash
# Completion for whet and whet-gui. The words come from the programs' own help, so they are never out of date.
_whet() {
  local program=$1 current=$2 previous=$3 command=() words='' IFS=$'\n'
  if [[ $program != *-gui ]] && ((COMP_CWORD > 1)); then command=("${COMP_WORDS[1]}"); fi
  local help
  help=$("$program" "${command[@]}" --help 2>/dev/null)

  if [[ $current == -* ]]; then
    words=$(grep -E '^  -' <<<"$help" | grep -oE -- '--[a-z-]+')
  elif [[ $previous == -f || $previous == --filter ]]; then
    words=$("${program%-gui}" filters --format csv | tail -n +2 | cut -d, -f1 | uniq)
  elif [[ $previous == --into ]]; then
    compopt -o filenames
    mapfile -t COMPREPLY < <(compgen -d -- "$current")
    return
  elif [[ $previous == --preset ]]; then
    words=$("${program%-gui}" presets --format csv | tail -n +2 | cut -d, -f1)
  elif [[ $previous == --microphone ]]; then
    words=$(echo default && "${program%-gui}" devices --microphones --format csv 2>/dev/null | tail -n +2 | cut -d, -f1)
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    words=$(sed -nE "s/^  $previous ([a-z0-9-]+\|[a-z0-9|-]+).*/\1/p" <<<"$help" | tr '|' '\n')
  elif [[ $program != *-gui ]] && ((COMP_CWORD == 1)); then
    words=$(sed -nE '/^Subcommands:/,/^$/s/^  ([a-z]+) .*/\1/p' <<<"$help")
  fi

  # Not compgen -W, which would expand what is in a preset's name.
  COMPREPLY=()
  local word
  while read -r word; do
    if [[ -n $word && $word == "$current"* ]]; then COMPREPLY+=("$(printf '%q' "$word")"); fi
  done <<<"$words"
}
complete -o default -F _whet whet whet-gui
