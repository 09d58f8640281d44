# Shared by the launcher in the checkout and the one in the archive. POSIX sh.

# Sets major to the version of the Java installed at $1, or 0, without starting a process.
read_major() {
  major=0
  [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 0
  while IFS='="' read -r key _ value _; do
    [ "$key" != JAVA_VERSION ] || major=${value%%[!0-9]*}
  done <"$1/release"
}

# Sets java_home to a Java 25 or newer that has the tool $1 (java or javac), or exits.
find_java() {
  if [ -n "${GAINTRACK_JAVA_HOME:-}" ]; then
    set -- "$1" "$GAINTRACK_JAVA_HOME"
  else
    on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || on_path=
    set -- "$1" "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* \
      /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/*/Contents/Home \
      "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
      "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*
  fi
  tool=$1
  shift
  for java_home; do
    read_major "$java_home"
    [ "${major:-0}" -lt 25 ] || [ ! -x "$java_home/bin/$tool" ] || return 0
  done
  echo "gaintrack: found no JDK 25 or newer${GAINTRACK_JAVA_HOME:+ at $GAINTRACK_JAVA_HOME}." \
    "Install one, such as Temurin 25 from https://adoptium.net," \
    "and if it is in an unusual place set GAINTRACK_JAVA_HOME to it." >&2
  exit 1
}

# Runs the jar $1 with the remaining arguments.
run_jar() {
  jar=$1
  shift
  find_java java
  # In the plain C locale, Java would garble arguments and file names that are not ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) { export LC_ALL=C.UTF-8; } 2>/dev/null ;;
  esac
  # Until C2 has compiled the kernels, they allocate. Huge pages and a small young generation
  # spare the page faults, and the load feedback stops a busy C2 from putting kernels off.
  pages=
  if { read -r modes </sys/kernel/mm/transparent_hugepage/enabled; } 2>/dev/null; then
    case $modes in *'[never]'*) ;; *) pages=-XX:+UseTransparentHugePages ;; esac
  fi
  # The JVM's own warnings go to standard error, clear of the results.
  # shellcheck disable=SC2086
  exec "$java_home/bin/java" --add-modules jdk.incubator.vector \
    -XX:+UseSerialGC -Xmn16m $pages -XX:Tier4LoadFeedback=1000 -XX:-UsePerfData \
    -Xlog:disable -Xlog:all=warning:stderr ${GAINTRACK_OPTS:-} -jar "$jar" "$@"
}
