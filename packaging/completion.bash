# shellcheck shell=bash
# Bash completion for lifeline. It asks the command for its verbs, options and lessons.

# The lessons' ids, or after a slash their scenes'.
_lifeline_lessons() {
  local pattern='"id": *"[^"]*"'
  [[ $cur == */* ]] && pattern='"[^" ]*/[^" ]*"'
  "$lifeline" list --json "${lessons[@]}" 2>/dev/null | grep -o "$pattern" |
    sed -e 's/"$//' -e 's/.*"//'
}

# Offers the lines of standard input that fit. compgen -W would expand what is in them.
_lifeline_offer() {
  local word
  while IFS= read -r word; do
    [[ $word == "$cur"* ]] && COMPREPLY+=("$word")
  done
}

_lifeline() {
  # shellcheck disable=SC2034  # _init_completion sets them all.
  local cur prev words cword split
  _init_completion -s || return
  local lifeline=${1/#\~\//$HOME/} syntax verb='' lessons=() i word
  syntax=$'\n'$("$lifeline" --syntax 2>/dev/null) || return

  for ((i = 1; i < cword; i++)); do
    word=${words[i]}
    if [[ $word == -- ]]; then
      _filedir
      return
    elif [[ $word == --lessons=* || ${words[i - 1]} == --lessons ]]; then
      word=${word#--lessons=}
      lessons=(--lessons "${word/#\~\//$HOME/}")
    elif [[ -z $verb && $syntax == *$'\n'"verb|$word|"* ]]; then
      verb=$word
    fi
  done

  local kind owner names value help verbs='' options='' argument=''
  while IFS='|' read -r kind owner names value help; do
    if [[ $kind == verb ]]; then
      verbs+=${owner:+$owner$'\n'}
    elif [[ -z $kind || $owner != "$verb" ]]; then
      continue
    elif [[ $names != -* ]]; then
      argument=$names
    elif [[ -n $value && ,$names, == *,"$prev",* ]]; then
      case $value in
        DIR) _filedir -d ;;
        FILE*) _filedir ;;
        *,*) _lifeline_offer <<<"${value//,/$'\n'}" ;;
        NAME) # The help may list them: "...: one, two or three".
          help=${help/ or /, }
          [[ $help == *': '* ]] && help=${help#*: } && _lifeline_offer <<<"${help//, /$'\n'}" ;;
      esac
      return 0
    else
      options+=${names//,/$'\n'}$'\n'
    fi
  done <<<"$syntax"

  if [[ $cur == -* ]]; then
    _lifeline_offer <<<"${options%$'\n'}"
  elif [[ -z $verb ]]; then
    _lifeline_offer <<<"${verbs%$'\n'}"
  elif [[ $argument == DIR ]]; then
    _filedir -d
  elif [[ $argument == SOURCE ]]; then
    _filedir '@(cpp|cc|cxx|c++|pas|pp|dpr|lpr|jsonl)'
    _lifeline_offer < <(_lifeline_lessons)
  fi
  return 0
}

complete -F _lifeline lifeline
