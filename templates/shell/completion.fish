function __gs_complete
    set -l current (commandline -ct)
    set -l found (gs completion fish -- (commandline -opc)[2..] "$current" 2>/dev/null)
    if set -q found[1]
        printf '%s\n' $found
    else
        __fish_complete_path "$current"
    end
end
complete -c gs -f -a '(__gs_complete)'
