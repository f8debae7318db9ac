# Completion for pagesim. It asks the program for its commands, flags and policies.

_pagesim() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} choices lead=
  if ((COMP_CWORD == 1)); then
    choices=$("$program" --help | sed -n '/^commands:/,/^$/s/^  \([a-z-]\+\).*/\1/p')
  elif [[ $word == -* ]]; then
    choices=$("$program" "$command" --help 2>/dev/null |
      sed -n 's/^  \(-., \)\?\(--[a-z0-9-]\+\).*/\2/p')
  elif [[ $command == list-update && $before =~ ^--(policy|adversary)$ ]]; then
    choices=$("$program" "$command" --help | sed -n '/^policies:/,/^$/s/^  \([a-z-]\+\).*/\1/p')
  elif [[ $before =~ ^--(policy|against)$ ]]; then
    choices=$("$program" policies | sed -n '/^Predictors/q; s/^\([a-z0-9-]\+\)\(  .*\|$\)/\1/p')
  fi
  # Only the last item of a list is completed.
  [[ $word != *,* ]] || lead=${word%,*},
  mapfile -t COMPREPLY < <(compgen -P "$lead" -W "${choices:-}" -- "${word##*,}")
}

complete -o default -F _pagesim pagesim
