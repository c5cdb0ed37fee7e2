# shellcheck shell=bash
# Completion for whet and whet-gui. `whet --completion` prints this, and then fills _whet_words from its own tables.
declare -gA _whet_words

_whet_list() {
  [[ -z ${_whet_words[$1]-} ]] || tr ' ' '\n' <<<"${_whet_words[$1]}"
}

# What may end a chain that begins with $1: a filter, a parameter, or a parameter's value.
_whet_in_chain() {
  local stage=${1##*,}
  local filter=${stage%%=*} setting=${stage#*=}
  setting=${setting##*:}
  if [[ $stage != *=* ]]; then
    _whet_list chain
  elif [[ $setting == *=* ]]; then
    _whet_list "chain $filter ${setting%%=*}"
  else
    _whet_list "chain $filter" | sed 's/$/=/'
  fi
}

# The values of option $3 of command $2. Placeholders are in capitals, and are left to the completion of files.
_whet_values() {
  local whet=${1%-gui} folder=${XDG_CONFIG_HOME:-$HOME/.config}/whet/presets file
  _whet_list "$2 $3" | grep -v '[[:upper:]]'
  if [[ $3 == --preset ]]; then
    _whet_list presets
    for file in "$folder"/*.json; do [[ ! -f $file ]] || basename "$file" .json; done
  elif [[ $3 == --microphone ]]; then
    "$whet" devices --microphones --format csv 2>/dev/null | tail -n +2 | cut -d, -f1
  fi
}

_whet() {
  # Bash cuts words at = and :, so $2 is only the end of the word.
  local command=${1##*/} piece=$2 line=${COMP_LINE:0:COMP_POINT} typed
  local word=${line##* }
  read -ra typed <<<"${line%"$word"}"
  local option=${typed[-1]} commands=${_whet_words["$command commands"]-} words
  [[ -z $commands || ${#typed[@]} == 1 ]] || command+=" ${typed[1]}"
  if [[ $word == --*=* ]]; then option=${word%%=*} word=${word#*=}; fi

  COMPREPLY=()
  local takes=${_whet_words["$command $option"]-}
  if [[ $takes == CHAIN ]]; then
    compopt -o nospace +o default 2>/dev/null
    words=$(_whet_in_chain "$word")
    word=${word##*[,=:]}
  elif [[ $takes == FOLDER ]]; then
    compopt -o dirnames +o default 2>/dev/null
    return 0
  elif [[ -n $takes ]]; then
    words=$(_whet_values "$1" "$command" "$option")
  elif [[ $word == -* ]]; then
    words=$(_whet_list "$command options")
  elif ((${#typed[@]} == 1)); then
    words=$(_whet_list "$command commands")
  fi

  # Not compgen -W, which would expand what is in a preset's name.
  local match
  while read -r match; do
    if [[ -n $match && $match == "$word"* ]]; then COMPREPLY+=("${piece%"$word"}$(printf %q "$match")"); fi
  done <<<"${words-}"
}

