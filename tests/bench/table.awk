# Turns the lines that rows.cpp prints into a table, or with json=1 into an object.
function duration(seconds) {
  if (seconds >= 1) return sprintf("%.2f s ", seconds)
  if (seconds >= 1e-3) return sprintf("%.2f ms", seconds * 1e3)
  if (seconds >= 1e-6) return sprintf("%.2f us", seconds * 1e6)
  return sprintf("%.2f ns", seconds * 1e9)
}

!($1 in ratio) { names[++count] = $1 }
!($1 in ratio) || $3 / $4 < ratio[$1] { ratio[$1] = $3 / $4; goal[$1] = $2; peer[$1] = $3; ours[$1] = $4 }

END {
  if (json) {
    for (i = 1; i <= count; i++)
      object = object sprintf("%s\"%s\": %.3f", i > 1 ? ", " : "", names[i], ratio[names[i]])
    print "{" object "}"
    exit
  }
  printf "%-28s%12s%12s%9s%7s\n", "benchmark", "peer", "ours", "ratio", "goal"
  for (i = 1; i <= count; i++) {
    name = names[i]
    verdict = goal[name] == "-" ? "" : ratio[name] >= goal[name] ? "  met" : "  MISSED"
    printf "%-28s%12s%12s%9.2f%7s%s\n", name, duration(peer[name]), duration(ours[name]),
           ratio[name], goal[name], verdict
  }
}
