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

# Runs Java with the flags of every run. The JVM's own warnings go to standard error, clear of the results.
exec_java() {
  # Until C2 has compiled the kernels, they allocate. Huge pages and a small young generation
  # spare the page faults.
  pages=
  if { read -r modes </sys/kernel/mm/transparent_hugepage/enabled; } 2>/dev/null; then
    case $modes in *'[never]'*) ;; *) pages=-XX:+UseTransparentHugePages ;; esac
  fi
  # shellcheck disable=SC2086
  exec "$java_home/bin/java" --add-modules jdk.incubator.vector \
    -XX:+UseSerialGC -Xmn16m $pages -XX:-UsePerfData \
    -Xlog:disable -Xlog:all=warning,cds*=off,aot*=off:stderr "$@"
}

# Archives the classes that tracking the example loads. The JVM maps them in place of parsing them.
write_archive() {
  trap '' HUP INT
  (exec_java -XX:DumpLoadedClassList="$archive.new/list" -jar "$jar" \
    track "${jar%/*/*}/examples/heating.csv" --target heat_kw) &&
    (exec_java -Xshare:dump -XX:SharedClassListFile="$archive.new/list" \
      -XX:SharedArchiveFile="$archive.new/archive" -cp "$jar") &&
    rm -f "${archive%-*}"-*.jsa && mv "$archive.new/archive" "$archive" &&
    rm -rf "${archive%-*}"-*.new
}

# Sets archive to the class archive of this jar and this Java, if there is one. If not, has it
# written in the background for later runs, unless that was tried within the hour.
find_archive() {
  folder=${GAINTRACK_CACHE-${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}}
  [ -n "$folder" ] || return 0
  place=$(echo "$jar" | cksum)
  # shellcheck disable=SC2012
  version=$(ls -lni "$jar" "$java_home/release" | cksum)
  archive=$folder/gaintrack/${place%% *}-${version%% *}.jsa
  [ ! -f "$archive" ] || return 0
  (
    find "$archive.new" -prune -mmin +60 -exec rm -rf {} + || true
    mkdir -p "${archive%/*}" && mkdir "$archive.new" && write_archive &
  ) </dev/null >/dev/null 2>&1
  archive=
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
  archive=
  case ${1:--} in -*) ;; *) find_archive ;; esac
  # shellcheck disable=SC2086
  exec_java ${archive:+"-XX:SharedArchiveFile=$archive"} ${GAINTRACK_OPTS:-} -jar "$jar" "$@"
}
