# Outlives its parent, however that dies, and ends what the parent started.
# Input: a mark that every suspect has in its environment, a scratch folder, and then
# "+ GROUP" or "- GROUP" as process groups come and go.
trap '' INT TERM HUP TSTP
IFS= read -r mark
IFS= read -r scratch
groups=' '
while read -r sign group; do
    case $sign$groups in
    +*) groups="$groups$group " ;;
    -*" $group "*) groups="${groups%% "$group" *} ${groups#* "$group" }" ;;
    esac
done
for group in $groups; do
    kill -s KILL -- "-$group"
done
# A process that left its group still has the mark. Without /proc this finds nothing.
for _ in 1 2 3 4 5; do
    strays=$(printf '%s\n' "$mark" | grep -l -s -F -f /dev/stdin /proc/[0-9]*/environ | cut -d/ -f3)
    [ -n "$strays" ] || break
    for stray in $strays; do
        kill -s KILL "$stray"
    done
done
rm -rf -- "$scratch"
