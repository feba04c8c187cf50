#!/bin/sh
# A suspect for tests. It is right, except where an atom's name or a switch file asks for a fault.
# Usage: suspect.sh PROVERFUZZ [FORMULA]; with a formula it answers that one and exits.
proverfuzz=$1

hang() {
    echo $$ >>pids
    sleep 600 &
    echo $! >>pids
    wait
}

answer() {
    printf '%s\n' "$1" >>asked
    verdict=$("$proverfuzz" prove "$1" | cut -f 1)
    case $1 in
    *hg1*) hang ;;
    *fb1*) for _ in $(seq 40); do (sleep 600 || echo "@@ $id $verdict") & done && wait ;;
    *tm1*) trap '' TERM && hang ;;
    *sd1*) setsid sh -c 'echo $$ >>pids; exec sleep 600' && hang ;;
    *cr1*) echo "fatal: lost my way" >&2 && exit 3 ;;
    *sg1*) kill -s SEGV $$ ;;
    *ex1*) exit 0 ;;
    *so1*) echo "Stack overflow" >&2 && exit 1 ;;
    *mm1*) printf '1 ~(a&a)\n' | "$proverfuzz" serve unruly >/dev/null ;;
    *fl1*) yes flood | tr -d '\n' ;;
    *by1*) verdict=$(printf '\377\376') ;;
    *ch1*) head -c 300000 /dev/zero | tr '\0' '\377' | tee /dev/stderr ;;
    *er1*) verdict='error =HYPERLINK("x")' ;;
    *mk1*) verdict=$(printf 'error <script>]]>&\033[2J\001') ;;
    *uk1*) verdict=unknown ;;
    *wr1*) verdict=unprovable ;;
    *sl1*) sleep "$(cat delay)" ;;
    *ps1*) poisoned=yes ;;
    *vc1*) [ -z "$poisoned" ] || verdict=unprovable ;;
    *st1*) echo $$ >stopped && kill -s STOP $$ ;;
    esac
    case $1 in *'|'*) [ ! -e fault-or ] || verdict=unprovable ;; esac
    case $1 in *'<->'*) [ ! -e fault-iff ] || exit 4 ;; esac
    case $1 in *'&'*) [ ! -e fault-and ] || verdict=unprovable ;; esac
    case $1 in *'|'*) [ ! -e shy-or ] || verdict=unknown ;; esac
    [ ! -e hang-unprovable ] || [ "$verdict" = provable ] || hang
    case $1 in *nv*) [ ! -e fault-mints ] || verdict=unprovable ;; esac
}

if [ $# -gt 1 ]; then
    answer "$2"
    printf '\nRESULT: %s\n' "$verdict"
    exit
fi
echo "@@ ready"
while read -r id formula; do
    answer "$formula"
    printf '@@ %s %s\n' "$id" "$verdict"
done
