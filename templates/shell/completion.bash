_gs() {
  local IFS=$'\n'
  COMPREPLY=($(gs completion bash -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _gs gs
