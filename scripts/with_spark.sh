#!/usr/bin/env bash
# Runs a command with GM_DB naming a throwaway standalone Spark cluster on loopback: a master, and
# WORKERS (2) workers of one core and 2 GB each. Their folders are in GM_TEST_CLUSTER.
# Usage: with_spark.sh PYTHON_WITH_PYSPARK COMMAND...
set -euo pipefail
SPARK_HOME=$("$1" -c 'import pyspark; print(pyspark.__path__[0])')
shift
export SPARK_HOME SPARK_LOCAL_IP=127.0.0.1
work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null || true; wait; rm -rf "$work"' EXIT

start() { # NAME CLASS ARGUMENT...
    mkdir "$work/$1"
    touch "$work/$1/log"
    SPARK_LOCAL_DIRS="$work/$1/local" SPARK_DAEMON_MEMORY=256m \
        SPARK_MASTER_OPTS=-Dspark.master.rest.enabled=false \
        "$SPARK_HOME/bin/spark-class" "org.apache.spark.deploy.$2" \
        --host 127.0.0.1 --port 0 --webui-port 0 "${@:3}" >"$work/$1/log" 2>&1 &
    daemons+=($!)
}
await() { # NAME PATTERN: prints the match, once that daemon's log has one
    until grep -m 1 -o "$2" "$work/$1/log"; do
        if ! kill -0 "${daemons[@]}" 2>/dev/null || ((SECONDS > 120)); then
            cat "$work/$1/log" >&2
            echo "Spark's $1 did not start." >&2
            exit 1
        fi
        sleep 0.2
    done
}

start master master.Master
url=$(await master 'spark://127.0.0.1:[0-9]*')
for ((n = 1; n <= ${WORKERS:-2}; n++)); do
    start "worker$n" worker.Worker --cores 1 --memory 2g --work-dir "$work/worker$n/work" "$url"
done
for ((n = 1; n <= ${WORKERS:-2}; n++)); do
    await "worker$n" 'Successfully registered' >/dev/null
done
GM_DB=$url GM_TEST_CLUSTER=$work "$@"
