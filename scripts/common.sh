# Sourced by the other scripts: strict mode, the project's root as the working directory, and helpers.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

java="${JAVA_HOME:+$JAVA_HOME/bin/}java"

# Builds a module and what it needs, without tests or documentation.
build() {
  echo "Building $1..." >&2
  mvn -B -q -pl "$1" package -Dmaven.test.skip -Dmaven.javadoc.skip -Dmaven.source.skip >&2
}

# Prints the home of a JDK of this version, or nothing. JAVA_17_HOME and the like come first.
find_jdk() {
  local named="JAVA_$1_HOME" home
  for home in "${!named:-}" "${JAVA_HOME:-}" /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home "$HOME"/.sdkman/candidates/java/*; do
    if [ -x "$home/bin/javac" ] && grep -qs "^JAVA_VERSION=\"$1[.\"]" "$home/release"; then
      echo "$home"
      return
    fi
  done
}
