# shellcheck shell=bash
# Installs Debian's packages, and never removes one. On other systems it says what to run.

# A Debian package's name for dnf, brew or winget. Nothing, if that has none.
package_for() {
    case $1:$2 in
    dnf:chromium | dnf:unzip | dnf:gawk | dnf:graphviz | brew:gawk | brew:graphviz | brew:shellcheck) echo "$2" ;;
    dnf:firefox-esr | brew:firefox-esr) echo firefox ;;
    dnf:fonts-dejavu-core) echo dejavu-sans-fonts ;;
    dnf:g++) echo gcc-c++ ;;
    dnf:python3-venv) echo python3 ;;
    dnf:shellcheck) echo ShellCheck ;;
    brew:chromium) echo google-chrome ;;
    brew:python3-venv) echo python ;;
    winget:chromium) echo Google.Chrome ;;
    winget:firefox-esr) echo Mozilla.Firefox ;;
    winget:shellcheck) echo koalaman.shellcheck ;;
    esac
}

advise_on_packages() {
    local manager=dnf command="sudo dnf install" names=() name package
    case $(uname -s) in
    Darwin) manager=brew command="brew install" ;;
    MINGW* | MSYS* | CYGWIN*) manager=winget command="winget install" ;;
    *) have dnf || manager=unknown ;;
    esac
    for package in "$@"; do
        name=$(package_for "$manager" "$package")
        [ -z "$name" ] || names+=("$name")
    done
    [ ${#names[@]} = 0 ] || die "please run '$command ${names[*]}', and then this script again"
    [ "$manager" != winget ] || die "this needs what Debian calls '$*': run it in WSL"
    die "please install what Debian calls '$*', and run this script again"
}

install_packages() {
    have apt-get || advise_on_packages "$@"
    local as_root=(env DEBIAN_FRONTEND=noninteractive) answer=
    local by_hand="run 'sudo apt-get install --no-remove $*', and then this script again"
    if [ "$(id -u)" != 0 ] && [ -t 0 ]; then
        read -r -p "Use sudo to install $*? [y/N] " answer || true
        [[ $answer == [Yy]* ]] || die "nothing was installed. To do it yourself, $by_hand"
        as_root=(sudo "${as_root[@]}")
    elif [ "$(id -u)" != 0 ]; then
        sudo -n true 2>/dev/null || die "please $by_hand"
        as_root=(sudo -n "${as_root[@]}")
    fi
    say "Installing system packages: $*"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-remove --no-install-recommends "$@" >/dev/null ||
        die "apt could not install $*, or only by removing other packages. Nothing was removed."
}
