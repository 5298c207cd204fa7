#!/bin/sh
# Becomes the Java process. Both launchers read this in, having set:
#   jar    the runnable jar
#   cache  a folder for the class archive, which need not exist or be writable
: "${jar:?}" "${cache:?}"

if ! java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java"); then
  echo "blemu: Java 17 or newer is needed; install it, or set JAVA_HOME" >&2
  exit 2
fi

# Java decodes arguments and file names by the locale, and they are UTF-8 whatever it says.
BLEMU_CALLER_LC_ALL=${LC_ALL-}
LC_ALL=C.UTF-8
export BLEMU_CALLER_LC_ALL LC_ALL

# Short commands are over before the optimising compiler or generated reflection would pay, and on Java 17 only G1 maps
# in the archive's objects.
case ${1-} in
  serve | replay | compare) tuning="-XX:+UseSerialGC" ;;
  test | exec | sweep) tuning="-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dsun.reflect.inflationThreshold=1000" ;;
  *) tuning="-XX:+UseG1GC -XX:TieredStopAtLevel=1 -Dsun.reflect.inflationThreshold=1000" ;;
esac

# An archive of the classes that a training run loads halves the start-up time. It fits one JVM and one jar; the JVM
# ignores one that does not fit, and an empty one records that none could be made. It is a static archive because a
# dynamic one cannot hold picocli's classes.
key=$(echo "$(readlink -f "$java") $jar" | cksum)
archive=$cache/classes-${key%% *}.jsa
# shellcheck disable=SC3013 # Every shell in use has -nt.
if ! { [ "$archive" -nt "$jar" ] && [ "$archive" -nt "$java" ]; } && mkdir -p "$cache" 2>/dev/null && [ -w "$cache" ]; then
  draft=$archive.$$
  {
    "$java" -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$draft.list" -cp "$jar" dev.blemu.cli.CdsTrainingRun &&
      "$java" -Xshare:dump -XX:+UseG1GC -XX:SharedClassListFile="$draft.list" -XX:SharedArchiveFile="$draft" -cp "$jar"
  } </dev/null >/dev/null 2>&1 || rm -f "$draft"
  rm -f "$draft.list"
  touch "$draft" && mv -f "$draft" "$archive"
fi
# A JVM that cannot start exits with 1, which says that a test has failed. So it is tried first, whenever its options or
# limits are not those that it last started with. A debugger would wait for its client in the trial.
options="${BLEMU_JAVA_OPTS-} ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-}"
# shellcheck disable=SC3045 # Every shell in use has ulimit -v and -d.
conditions="v $(ulimit -v) d $(ulimit -d) $options ."
# shellcheck disable=SC3013,SC2086
if ! { [ "$archive.started" -nt "$jar" ] && [ "$archive.started" -nt "$java" ] && read -r last <"$archive.started" &&
  [ "$last" = "$conditions" ]; } &&
  [ "${options#*jdwp}" = "$options" ]; then
  if ! said=$("$java" $tuning -XX:-UsePerfData ${BLEMU_JAVA_OPTS-} --dry-run -jar "$jar" </dev/null 2>&1); then
    printf '%s\n' "$said" "blemu: Java cannot start; it must be 17 or newer, with enough memory and valid options in BLEMU_JAVA_OPTS" >&2
    exit 2
  fi
  { echo "$conditions" >"$archive.started"; } 2>/dev/null || true
fi

# Naming a missing archive would cost the JDK's own as well.
if [ -s "$archive" ]; then
  set -- -XX:SharedArchiveFile="$archive" -jar "$jar" "$@"
else
  set -- -jar "$jar" "$@"
fi

# The JVM's own log would go to standard output, which is for results.
# shellcheck disable=SC2086 # Both variables are lists of words.
exec "$java" $tuning -XX:-UsePerfData -Xlog:disable -Djdk.console=java.base ${BLEMU_JAVA_OPTS-} "$@"
